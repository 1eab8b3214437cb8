using System.Numerics;
using Compiled.Numbers;
using Compiled.Queries;
using Compiled.Support;

namespace Compiled;

// The questions about variables' values.
public sealed partial class Space<T>
{
    private ulong[]? _possible;

    private ulong[] PossibleFacts => _possible ?? Once.Publish(ref _possible, FindPossibleFacts());

    /// <summary>Whether some solution has a choice.</summary>
    public bool Allows(Choice<T> choice) =>
        Own(choice).IsWide
            ? With(choice).IsConsistent
            : choice.Restriction.IsAllowedBy(Engine.Plan.Cells, PossibleFacts);

    /// <summary>The values of a variable that some solution has. Those of a wide range are listed lazily.</summary>
    public IReadOnlyList<TValue> Possible<TValue>(Variable<T, TValue> variable) =>
        Own(variable).IsWide
            ? ListWide(variable, variable.ValueOf, variable.Find)
            : variable.ValuesAdmittedBy(PossibleFacts);

    /// <inheritdoc cref="Possible{TValue}"/>
    public IReadOnlyList<object?> Possible(Variable<T> variable) =>
        Own(variable).IsWide
            ? ListWide(variable, variable.BoxedValue, variable.FindBoxed)
            : variable.BoxedValuesAdmittedBy(PossibleFacts);

    /// <summary>
    /// The least and the greatest value of a variable that some solution has. Both are null only if no solution has
    /// another value.
    /// </summary>
    /// <exception cref="NoSolutionException">There is no solution.</exception>
    public (TValue Min, TValue Max) Bounds<TValue>(Variable<T, TValue> variable)
    {
        (BigInteger least, BigInteger most) = BoundingCodes(Own(variable));
        return (variable.ValueOf(least), variable.ValueOf(most));
    }

    /// <inheritdoc cref="Bounds{TValue}"/>
    public (object? Min, object? Max) Bounds(Variable<T> variable)
    {
        (BigInteger least, BigInteger most) = BoundingCodes(Own(variable));
        return (variable.BoxedValue(least), variable.BoxedValue(most));
    }

    /// <summary>
    /// For each value of a variable, how many solutions have it. Each count is worked out when it is read.
    /// </summary>
    public IReadOnlyDictionary<TValue, BigInteger> Counts<TValue>(Variable<T, TValue> variable) =>
        CountEach(Own(variable), variable.ValueOf, variable.Find);

    /// <inheritdoc cref="Counts{TValue}"/>
    public IReadOnlyDictionary<object?, BigInteger> Counts(Variable<T> variable) =>
        CountEach(Own(variable), variable.BoxedValue, variable.FindBoxed);

    /// <summary>The combinations of some variables' values that at least one solution has.</summary>
    public Marginal<T> Marginalize(params Variable<T>[] variables) => Marginalize(variables, default);

    /// <summary>The combinations of some variables' values that at least one solution has.</summary>
    public Marginal<T> Marginalize(IEnumerable<Variable<T>> variables, CancellationToken cancellationToken)
    {
        Variable<T>[] columns = [.. Check.NotNull(variables).Select(variable => Own(variable, nameof(variables)))];
        int mostRows = Combinations.MostValues / Math.Max(1, columns.Length);
        if (Array.Exists(columns, column => column.Size > mostRows && PossibleCodesOf(column).Count > mostRows))
        {
            throw Combinations.TooMany(columns.Length, mostRows, hasWide: true);
        }

        var rows = new Combinations(ImagesOf(columns));
        Workspace workspace = Engine.Workspaces.Rent();
        if (workspace.Propagator.MoveTo(_choices, _choices.Length))
        {
            rows.Fill(workspace.Propagator, cancellationToken);
        }

        Engine.Workspaces.Return(workspace);
        return new Marginal<T>(columns, rows);
    }

    internal PossibleCodes PossibleCodesOf(Variable wide) => Measures.PossibleCodesOf(wide.Image);

    private LazyValues<TValue> ListWide<TValue>(
        Variable variable,
        Func<BigInteger, TValue> valueOf,
        Func<TValue, BigInteger> codeOf
    )
    {
        PossibleCodes codes = PossibleCodesOf(variable);
        return new(
            variable.Name,
            codes.Count,
            position => valueOf(codes[position]),
            value => codeOf(value) is { Sign: >= 0 } code && codes.Contains(code)
        );
    }

    private ValueCounts<TValue> CountEach<TValue>(
        Variable variable,
        Func<BigInteger, TValue> valueOf,
        Func<TValue, BigInteger> codeOf
    ) =>
        new(
            new LazyValues<TValue>(variable.Name, variable.Size, valueOf, value => codeOf(value).Sign >= 0),
            codeOf,
            code => Measures.CountOf(variable.Image, code)
        );

    private (BigInteger Least, BigInteger Most) BoundingCodes(Variable<T> variable)
    {
        Measures measures = Solvable();
        NumberSet present = variable.PresentCodes;
        if (variable.IsWide)
        {
            measures =
                present.Count == variable.Size ? measures : With((Choice<T>)variable.NewChoice(present)).Measures;
            return measures.BoundsOf(variable.Definition.Wide!) ?? default;
        }

        // An enum's codes follow its declaration, and not its numbers.
        IEnumerable<BigInteger> possible = present
            .List()
            .Where(code => Engine.Plan.Cells.Admits(PossibleFacts, variable.Literals[(int)code]));
        BigInteger[] codes = [.. variable.IsNumeric ? possible : possible.OrderBy(variable.BoxedValue)];
        return codes.Length == 0 ? default : (codes[0], codes[^1]);
    }

    private ulong[] FindPossibleFacts()
    {
        Workspace workspace = Engine.Workspaces.Rent();
        ulong[] facts = Bits.NewSet(Engine.Plan.Cells.Facts);
        if (workspace.Propagator.MoveTo(_choices, _choices.Length))
        {
            Array.Copy(workspace.Propagator.Possible.Words, facts, facts.Length);
        }

        Engine.Workspaces.Return(workspace);
        return facts;
    }
}
