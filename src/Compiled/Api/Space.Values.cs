using System.Numerics;
using Compiled.Basics;
using Compiled.Basics.Numbers;
using Compiled.Compiler;
using Compiled.Plans;
using Compiled.Plans.Combining;
using Compiled.Queries;

namespace Compiled;

// The questions about variables' values.
public sealed partial class Space<T>
{
    private ulong[]? _possible;

    /// <summary>Whether some solution has a choice.</summary>
    public bool Allows(Choice<T> choice) => Allows(choice, default);

    /// <inheritdoc cref="Allows(Choice{T})"/>
    public bool Allows(Choice<T> choice, CancellationToken cancellationToken) =>
        Own(choice) is { IsWide: false, IsDerived: false } restriction
        && Resolve(cancellationToken).Engine is var engine
        && engine.ImageOf(restriction) is { Part: < 0 } image
            ? image.IsAllowedBy(engine.Plan.Cells, PossibleFacts(choice.Variable, out _, cancellationToken))
            : With(choice).HasSolution(cancellationToken);

    /// <summary>The values of a variable that some solution has. Those of a wide range are listed lazily.</summary>
    public IReadOnlyList<TValue> Possible<TValue>(Variable<T, TValue> variable) => Possible(variable, default);

    /// <inheritdoc cref="Possible{TValue}(Variable{T, TValue})"/>
    public IReadOnlyList<TValue> Possible<TValue>(Variable<T, TValue> variable, CancellationToken cancellationToken) =>
        Own(variable).IsWide
            ? ListWide(variable, variable.ValueOf, variable.Find, cancellationToken)
            : variable.ValuesAdmittedBy(PossibleFacts(variable, out Engine engine, cancellationToken), engine);

    /// <inheritdoc cref="Possible{TValue}(Variable{T, TValue})"/>
    public IReadOnlyList<object?> Possible(Variable<T> variable) => Possible(variable, default);

    /// <inheritdoc cref="Possible{TValue}(Variable{T, TValue})"/>
    public IReadOnlyList<object?> Possible(Variable<T> variable, CancellationToken cancellationToken) =>
        Own(variable).IsWide
            ? ListWide(variable, variable.BoxedValue, variable.FindBoxed, cancellationToken)
            : variable.BoxedValuesAdmittedBy(PossibleFacts(variable, out Engine engine, cancellationToken), engine);

    /// <summary>
    /// The least and the greatest value of a variable that some solution has. Both are null only if no solution has
    /// another value.
    /// </summary>
    /// <exception cref="NoSolutionException">There is no solution.</exception>
    public (TValue Min, TValue Max) Bounds<TValue>(
        Variable<T, TValue> variable,
        CancellationToken cancellationToken = default
    )
    {
        (BigInteger least, BigInteger most) = BoundingCodes(Own(variable), cancellationToken);
        return (variable.ValueOf(least), variable.ValueOf(most));
    }

    /// <inheritdoc cref="Bounds{TValue}"/>
    public (object? Min, object? Max) Bounds(Variable<T> variable, CancellationToken cancellationToken = default)
    {
        (BigInteger least, BigInteger most) = BoundingCodes(Own(variable), cancellationToken);
        return (variable.BoxedValue(least), variable.BoxedValue(most));
    }

    /// <summary>
    /// For each value of a variable, how many solutions have it. Each count is worked out when it is read.
    /// </summary>
    /// <exception cref="BudgetExceededException">What the choices leave of a solver plan does not fit.</exception>
    public IReadOnlyDictionary<TValue, BigInteger> Counts<TValue>(Variable<T, TValue> variable) =>
        Counts(variable, default);

    /// <inheritdoc cref="Counts{TValue}(Variable{T, TValue})"/>
    public IReadOnlyDictionary<TValue, BigInteger> Counts<TValue>(
        Variable<T, TValue> variable,
        CancellationToken cancellationToken
    ) => CountEach(Own(variable), variable.ValueOf, variable.Find, cancellationToken);

    /// <inheritdoc cref="Counts{TValue}(Variable{T, TValue})"/>
    public IReadOnlyDictionary<object?, BigInteger> Counts(Variable<T> variable) => Counts(variable, default);

    /// <inheritdoc cref="Counts{TValue}(Variable{T, TValue})"/>
    public IReadOnlyDictionary<object?, BigInteger> Counts(Variable<T> variable, CancellationToken cancellationToken) =>
        CountEach(Own(variable), variable.BoxedValue, variable.FindBoxed, cancellationToken);

    /// <summary>The combinations of some variables' values that at least one solution has.</summary>
    public Marginal<T> Marginalize(params Variable<T>[] variables) => Marginalize(variables, default);

    /// <summary>The combinations of some variables' values that at least one solution has.</summary>
    public Marginal<T> Marginalize(IEnumerable<Variable<T>> variables, CancellationToken cancellationToken)
    {
        Variable<T>[] columns = [.. Check.NotNull(variables).Select(variable => Own(variable, nameof(variables)))];
        int mostRows = Combinations.MostValues / Math.Max(1, columns.Length);
        if (
            Array.Exists(columns, column =>
                column.Size > mostRows && PossibleCodesOf(column, cancellationToken).Count > mostRows
            )
        )
        {
            throw Combinations.TooMany(columns.Length, mostRows, hasWide: true);
        }

        (Engine engine, Restriction[] choices) = Knowing(columns).Resolve(cancellationToken);
        var rows = new Combinations(ImagesOf(engine, columns));
        Workspace workspace = engine.Workspaces.Rent();
        Propagator propagator = workspace.Propagate(cancellationToken);
        if (propagator.MoveTo(choices, choices.Length))
        {
            rows.Fill(propagator, cancellationToken);
        }

        workspace.Return();
        return new Marginal<T>(columns, rows);
    }

    internal PossibleCodes PossibleCodesOf(Variable wide, CancellationToken cancellation)
    {
        Setting setting = SettingOf(cancellation);
        return setting.Measure(cancellation).PossibleCodesOf(setting.Engine.ImageOf(wide.Image), cancellation);
    }

    private LazyValues<TValue> ListWide<TValue>(
        Variable variable,
        Func<BigInteger, TValue> valueOf,
        Func<TValue, BigInteger> codeOf,
        CancellationToken cancellation
    )
    {
        PossibleCodes codes = PossibleCodesOf(variable, cancellation);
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
        Func<TValue, BigInteger> codeOf,
        CancellationToken cancellation
    )
    {
        Setting setting = Knowing(variable).SettingOf(cancellation);
        return new(
            new LazyValues<TValue>(variable.Name, variable.Size, valueOf, value => codeOf(value).Sign >= 0),
            variable,
            codeOf,
            code => setting.Measure(cancellation).CountOf(setting.Engine.ImageOf(variable.Image), code, cancellation)
        );
    }

    private (BigInteger Least, BigInteger Most) BoundingCodes(Variable<T> variable, CancellationToken cancellation)
    {
        Setting setting = Solvable(cancellation);
        NumberSet present = variable.PresentCodes;
        if (variable.IsWide)
        {
            setting =
                present.Count == variable.Size
                    ? setting
                    : With((Choice<T>)variable.NewChoice(present)).SettingOf(cancellation);
            return setting.Measure(cancellation).BoundsOf(setting.Engine.ImageOf(variable.Image), cancellation)
                ?? default;
        }

        ulong[] facts = PossibleFacts(variable, out Engine engine, cancellation);

        // An enum's codes follow its declaration, and not its numbers.
        IEnumerable<BigInteger> possible = present
            .List()
            .Where(code => engine.Plan.Cells.Admits(facts, engine.ImageOf(variable.Image).Literals[(int)code]));
        BigInteger[] codes =
        [
            .. variable.IsNumeric || (!present.IsEmpty && variable.BoxedValue(present.First) is not IComparable)
                ? possible
                : possible.OrderBy(variable.BoxedValue),
        ];
        return codes.Length == 0 ? default : (codes[0], codes[^1]);
    }

    // One set serves all the model's own variables outside the solver parts.
    private ulong[] PossibleFacts(Variable variable, out Engine engine, CancellationToken cancellation)
    {
        (engine, Restriction[] choices) = Knowing(variable).Resolve(cancellation);
        VariableImage image = engine.ImageOf(variable.Image);
        bool isShared = image.Part < 0 && variable.Image.Derivation is null;
        if (isShared && _possible is not null)
        {
            return _possible;
        }

        Workspace workspace = engine.Workspaces.Rent();
        Propagator propagator = workspace.Propagate(cancellation);
        ulong[] facts = propagator.MoveTo(choices, choices.Length)
            ? (ulong[])propagator.PossibleFor(image).Clone()
            : Bits.NewSet(engine.Plan.Cells.Facts);
        workspace.Return();
        return isShared ? Once.Publish(ref _possible, facts) : facts;
    }
}
