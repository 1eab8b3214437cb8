using System.ComponentModel;
using System.Globalization;
using System.Numerics;
using Compiled.Basics;
using Compiled.Basics.Numbers;
using Compiled.Modelling.Theories;
using Compiled.Planning;
using Compiled.Plans;
using Compiled.Plans.Combining;
using Compiled.Plans.SolverParts;

namespace Compiled.Runtime;

/// <summary>
/// For generated code: ties a stored plan to the type <typeparamref name="T"/>. The two exchange a solution as
/// <i>codes</i>, the number of each variable's value: -1 for a value that it does not range over, -2 for a
/// variable whose array or inner model is missing, and -3 for a value that its annotations reject.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Model<T>
{
    private const int Unknown = -1;
    private const int MostValuesToTry = 1 << 12;

    // Generated code says all about the model before it asks anything, so the plan is opened on first use.
    private readonly byte[] _plan = [];
    private Mapping<T> _mapping;
    private Func<byte[], Engine>? _open;

    private TypedModel<T>? _typed;

    /// <summary>Opens a stored plan.</summary>
    /// <param name="plan">The plan's bytes.</param>
    /// <param name="create">Makes a solution from all its codes.</param>
    /// <param name="read">Gives one variable's code in a solution.</param>
    /// <exception cref="NotSupportedException">The plan is from a newer version of Compiled.</exception>
    public Model(byte[] plan, Func<int[], T> create, Func<T, int, int> read)
    {
        PlanFormat.Open(_plan = Check.NotNull(plan));
        _mapping = new Mapping<T>(Check.NotNull(create), Check.NotNull(read));
    }

    /// <summary>Opens a stored plan in which some variable has more values than an <c>int</c> can number.</summary>
    /// <inheritdoc cref="Model{T}(byte[], Func{int[], T}, Func{T, int, int})"/>
    public Model(byte[] plan, Func<int[], T> create, Func<T, int, decimal> read)
        : this(plan, create, (solution, index) => (int)Math.Min(read(solution, index), int.MaxValue)) =>
        _mapping = _mapping with { ReadLong = Check.NotNull(read) };

    internal Model(Engine engine, Mapping<T> mapping) => (_mapping, _open) = (mapping, _ => engine);

    /// <summary>All the solutions.</summary>
    public Space<T> All => Typed.All;

    internal TypedModel<T> Typed => _typed ?? Open();

    internal Engine Engine => Typed.Engine;

    /// <summary>Gives the plan's next domain its type. The first, of <c>bool</c>, is there already.</summary>
    public Model<T> AddDomain<TValue>(Func<int, TValue> valueOf, Func<TValue, int> codeOf)
    {
        _mapping.Domains.Add(new Domain<T, TValue>(Check.NotNull(valueOf), Check.NotNull(codeOf)));
        return this;
    }

    /// <summary>The same for a domain with more values than an <c>int</c> can number.</summary>
    public Model<T> AddLongDomain<TValue>(Func<decimal, TValue> valueOf, Func<TValue, decimal> codeOf)
    {
        _mapping.Domains.Add(new Domain<T, TValue>(Check.NotNull(valueOf), Check.NotNull(codeOf)));
        return this;
    }

    /// <summary>
    /// Brings in the solver and the planner, for a plan that leaves some part to them, or is too heavy for clicks.
    /// </summary>
    public void UseSolver() => _open = plan => WithSolver(PlanFormat.Read(plan, Planner.OpenSolver));

    /// <summary>
    /// For a model from a file, names the properties that differ from their variables, as in "3=High_resolution 7=_5G".
    /// </summary>
    public void Rename(string properties) => _mapping = _mapping with { Renamed = Check.NotNull(properties) };

    /// <summary>
    /// Gives the messages that are in resources, by a rule's name without its indices and its key, as in
    /// "Rooms[].Fits TooSmall".
    /// </summary>
    public void Translate(Func<string, string?> textOf) =>
        _mapping = _mapping with { Translate = rule => textOf($"{Paths.WithoutIndices(rule.Name)} {rule.Message}") };

    /// <summary>The variable at an index.</summary>
    public Variable<T, TValue> Variable<TValue>(int index) => (Variable<T, TValue>)Typed.VariableAt(index);

    /// <summary>The objective at an index.</summary>
    public Objective<T> Objective(int index) => new(Typed, Engine.Model.Objectives[index]);

    /// <summary>The rule at an index.</summary>
    public Rule Rule(int index) => Typed.RuleAt(index);

    /// <summary>Adds the broken rules of a model inside this one, named by their path.</summary>
    public void AddInnerRules(List<Rule> broken, string path, IReadOnlyList<Rule> inner)
    {
        Check.NotNull(broken);
        foreach (Rule rule in Check.NotNull(inner))
        {
            // A variable that is out of range has been listed already, as one of this model's.
            string name = $"{path}.{rule.Name}";
            if (Typed.IndexOf(name) < 0 || !broken.Exists(listed => listed.Name == name))
            {
                int own = Engine.Model.Theory.Rules.FindIndex(known =>
                    known.Name == name && known.Message == rule.Definition.Message
                );
                broken.Add(
                    own >= 0 ? Typed.RuleAt(own) : new Rule(rule.Definition with { OwnName = name }, _ => rule.Message)
                );
            }
        }
    }

    /// <summary>
    /// Checks a solution that is about to be handed out against its codes and against the rules themselves.
    /// </summary>
    /// <exception cref="InvalidOperationException">It has lost a value, or it breaks a rule.</exception>
    public void Confirm(T solution, int[] codes, IReadOnlyList<Rule>? broken)
    {
        for (int index = 0; index < Typed.VariableCount; index++)
        {
            BigInteger given = Engine.Decoder.Read(Check.NotNull(codes), index);
            if (Typed.Read(solution, index) != given)
            {
                throw new InvalidOperationException(DescribeLoss(solution, index, given));
            }
        }

        if (broken is { Count: > 0 } && IsSolution(codes))
        {
            throw new InvalidOperationException(
                $"A solution of {typeof(T).Name} breaks "
                    + $"{string.Join(", ", broken.Select(rule => rule.Name))}, "
                    + "so the build's plan and the running code disagree. "
                    + "Either static data that the rule reads has changed, or this is a fault in Compiled. "
                    + "Only Debug builds make this check."
            );
        }
    }

    /// <summary>
    /// Makes a solution with each value of some variables, so that the checks on a new solution see them all.
    /// </summary>
    public void TryEachValue(int first, int count)
    {
        IEnumerable<Variable<T>> variables = Enumerable
            .Range(first, count)
            .Select(Typed.VariableAt)
            .Where(variable => !variable.Definition.IsHidden);
        foreach (
            Choice choice in variables
                .SelectMany(variable => NumberSet.Of(0, variable.Size - 1).List().Select(variable.ChoiceOf))
                .Take(MostValuesToTry)
        )
        {
            All.With((Choice<T>)choice).TrySolve(out _);
        }
    }

    /// <summary>
    /// Makes all the solutions if they are few, and otherwise a selection, so that the checks on a new solution see
    /// combinations of values.
    /// </summary>
    public void TrySolutions() => new SolutionTrial<T>(Typed).Run();

    /// <summary>Whether some codes are a solution's, and not those of a configuration that is to break a rule.</summary>
    public bool IsSolution(int[] codes) => Check.NotNull(codes).Length == Engine.Decoder.Length;

    /// <summary>A rule for each variable that is outside its range, or null if none is.</summary>
    /// <exception cref="InvalidOperationException">An enum variable has an undeclared value.</exception>
    public List<Rule>? CheckRanges(T solution)
    {
        List<Rule>? broken = null;
        Variable? undeclared = null;
        for (int index = 0; index < Typed.VariableCount; index++)
        {
            int code = Typed.ReadShort(solution, index);
            if (code < 0)
            {
                Variable variable = Typed.VariableAt(index);
                (broken ??= []).Add(DescribeOutOfRange(variable, code));
                undeclared ??= code == Unknown && variable.PlainType.IsEnum ? variable : null;
            }
        }

        return undeclared is null ? broken : throw UndeclaredValue.NewException(undeclared, solution!, broken!);
    }

    /// <summary>The broken rules of a model from a file, which has no C# to run.</summary>
    public IReadOnlyList<Rule> CheckRules(T solution)
    {
        return CheckRanges(solution) ?? Typed.FindBroken(solution).ConvertAll(Typed.RuleAt);
    }

    /// <summary>The engine of a plan, which plans again for clicks if it is heavy.</summary>
    internal static Engine WithSolver(Plan plan) =>
        new(
            new PlanForms(plan),
            lighten: plan.IsHeavy ? cancellation => Planner.RunHastily(plan.Model, plan.Budget, [], cancellation) : null
        );

    private TypedModel<T> Open() =>
        Once.Publish(
            ref _typed,
            new TypedModel<T>(_open?.Invoke(_plan) ?? new Engine(PlanFormat.Read(_plan, null)), _mapping)
        );

    private string DescribeLoss(T solution, int index, BigInteger given)
    {
        Variable variable = Typed.VariableAt(index);
        BigInteger code = Typed.Read(solution, index);

        // A value outside the variable's range has no code.
        string? kept =
            code >= 0 ? variable.NameOf(code)
            : code == TypedModel<T>.Missing ? "missing"
            : Convert.ToString(
                Paths.Get(solution!, typeof(T), Typed.PathOf(index)) ?? "null",
                CultureInfo.InvariantCulture
            );
        return $"{variable.Name} does not keep the value that a solution of {typeof(T).Name} gives it: it is given "
            + $"{variable.NameOf(given)}, and is {kept} once all properties are set, in the order of their declaration. "
            + "Make it an automatic property, or mark it [NotInModel]. If it is in a base class that you cannot edit, "
            + "exclude the value with a [Rule], or hide the property with a 'new' one.";
    }

    private static Rule DescribeOutOfRange(Variable variable, int code)
    {
        string message =
            code == TypedModel<T>.Missing
                ? $"{variable.Name} is missing: an array or a model on its path is null, or the array has another size."
                : variable.DescribeValues();
        return new Rule(new RuleDefinition(variable.Name, message) { IsRange = true });
    }
}
