using System.Numerics;
using Compiled.Basics;
using Compiled.Modelling.Theories;
using Compiled.Plans;
using Compiled.Plans.Combining;
using Compiled.Queries;
using Compiled.Solving;

namespace Compiled;

/// <summary>
/// Ties a plan to the type <typeparamref name="T"/>, and keeps the public objects for its variables and rules. The
/// floors below know only their indices.
/// </summary>
internal sealed partial class TypedModel<T>
{
    /// <summary>The code of a variable whose array or inner model is missing.</summary>
    public const int Missing = -2;

    // Among so few conditions, an explanation can name even one that another implies.
    private const int MostConditionsToName = 8;

    private readonly Mapping<T> _mapping;
    private readonly Func<int[], T> _create;
    private readonly Func<T, int, int> _read;
    private readonly Variable<T>?[] _variables;
    private Rule?[]? _rules;
    private Dictionary<string, int>? _indexByName;

    public TypedModel(Engine engine, Mapping<T> mapping)
    {
        (Engine, _mapping, _create, _read) = (engine, mapping, mapping.Create, mapping.Read);
        _variables = new Variable<T>?[engine.Model.Variables.Count];
        All = new Space<T>(this, []);
    }

    public Space<T> All { get; }

    public Engine Engine { get; }

    public int VariableCount => _variables.Length;

    private List<Domain<T>> Domains => _mapping.Domains;

    /// <summary>The indices of the variables that are not hidden.</summary>
    public int[] Visible =>
        field ??= [.. Enumerable.Range(0, _variables.Length).Where(index => !Engine.Model.Variables[index].IsHidden)];

    /// <summary>The indices of those that are wide.</summary>
    public int[] VisibleWide =>
        field ??= Array.FindAll(Visible, index => Engine.Model.Variables[index].Wide is not null);

    public RuleReads Reads => field ??= new RuleReads(Engine.Model);

    public Variable<T> VariableAt(int index) =>
        _variables[index]
        ?? Once.Publish(
            ref _variables[index],
            Domains[Engine.Model.Variables[index].Domain].NewVariable(this, new VariableImage(Engine.Plan, index))
        );

    /// <summary>Takes in a variable that a builder has handed out, before any is asked for.</summary>
    public void Adopt(Variable<T> variable) =>
        _variables[variable.Index] = variable.Join(this, new VariableImage(Engine.Plan, variable.Index));

    public static InvalidOperationException NotBuilt(string name) =>
        new($"{name} is in no model yet. Call its builder's Build first; in a rule, read it with Get.");

    public Rule RuleAt(int index)
    {
        Rule?[] rules = _rules ?? Once.Publish(ref _rules, new Rule?[Engine.Model.Theory.Rules.Count]);
        return rules[index]
            ?? Once.Publish(ref rules[index], new Rule(Engine.Model.DescribeRule(index), _mapping.Translate));
    }

    public int IndexOf(string name)
    {
        Dictionary<string, int> indices = _indexByName ?? Once.Publish(ref _indexByName, IndexNames());
        return indices.TryGetValue(name, out int index) ? index : -1;
    }

    /// <summary>A solution from its codes in some engine's plan, which may have derived variables too.</summary>
    public T Create(Engine engine, int[] codes) => _create(engine == Engine ? codes : Recode(engine, codes));

    /// <summary>
    /// A configuration that is meant to break a rule. One code too many tells the check on solutions so.
    /// </summary>
    public T CreateUnchecked(Func<ModelVariable, BigInteger> codeOf) =>
        _create(Encode(index => codeOf(Engine.Model.Variables[index]), 1));

    public T Create(Engine engine, ulong[] facts) =>
        Create(engine, engine.Decoder.Decode(facts, new int[engine.Decoder.Length]));

    private int[] Recode(Engine engine, int[] codes) => Encode(index => engine.Decoder.Read(codes, index), 0);

    /// <summary>A variable's code in a solution; negative if it is outside the variable's range.</summary>
    public BigInteger Read(T solution, int index) =>
        _mapping.ReadLong is null || solution is null
            ? ReadShort(solution, index)
            : new BigInteger(_mapping.ReadLong(solution, index));

    /// <summary>The same, where a code that does not fit is the greatest that does.</summary>
    public int ReadShort(T solution, int index) =>
        solution is null ? throw new ArgumentNullException(nameof(solution)) : _read(solution, index);

    /// <summary>The codes of a solution, as the decoder gives them.</summary>
    public int[] CodesOf(T solution) => Encode(index => Read(solution, index), 0);

    public BigInteger CodeIn(T solution, Variable variable)
    {
        if (variable.Condition is not null)
        {
            Space<T> same = All.WithValuesOf(solution);
            return !same.IsConsistent
                    ? throw new ArgumentException($"It is not a solution. {same.Explain()}", nameof(solution))
                : same.Allows((Choice<T>)variable.ChoiceOf(1)) ? 1
                : 0;
        }

        BigInteger code = Read(solution, variable.Index);
        return code >= 0 ? code : throw new ArgumentException(variable.DescribeValues(), nameof(solution));
    }

    /// <summary>The indices of the rules that a configuration breaks. All its values have to be in range.</summary>
    public List<int> FindBroken(T solution)
    {
        Workspace workspace = Engine.Workspaces.Rent();
        List<int> broken = workspace.RuleChecker.FindBroken(
            Engine.Model.Variables.SelectMany(
                (variable, index) =>
                    variable.Wide?.LiteralsOf(variable.Wide.Patterns[_read(solution, index)])
                    ?? [variable.Literals[_read(solution, index)]]
            )
        );
        workspace.Return();
        return broken;
    }

    /// <summary>
    /// Whether all of a configuration's values, the hidden ones too, are in range and keep the rules.
    /// </summary>
    public bool Satisfies(T solution, CancellationToken cancellation)
    {
        Variable<T>[] all = [.. Enumerable.Range(0, _variables.Length).Select(VariableAt)];
        if (Array.Exists(all, variable => _read(solution, variable.Index) < 0))
        {
            return false;
        }

        int[] literals =
        [
            .. all.SelectMany(variable => variable.Image.Only(Read(solution, variable.Index)).RequiredInTheory),
        ];
        Workspace workspace = Engine.Workspaces.Rent();
        bool holds = workspace.RuleSolver(cancellation).FindConflict(literals, except: -1, cancellation) is null;
        workspace.Return();
        return holds;
    }

    /// <summary>
    /// Explains why the user's choices have no solution together with the given ones; null if they have, or if the
    /// solver meets too many conflicts.
    /// </summary>
    public Explanation<T>? Explain(
        Restriction[] given,
        Restriction[] choices,
        string? conclusion,
        CancellationToken cancellation,
        long mostConflicts = long.MaxValue
    )
    {
        choices =
            choices.Count(choice => choice.IsDerived) > MostConditionsToName ? EssentialChoices.Of(choices) : choices;
        Engine engine = EngineFor([.. choices, .. given], cancellation);
        if (
            Conflicts.Find(engine, engine.ImagesOf(given), engine.ImagesOf(choices), mostConflicts, cancellation)
            is not { } conflict
        )
        {
            return null;
        }

        return new Explanation<T>(
            Array.ConvertAll(conflict.Choices, Choice<T>.Of),
            [.. conflict.Rules.Select(RuleAt)],
            conclusion
        );
    }

    /// <summary>
    /// The minimal sets of some choices to give up for a solution with the given ones, smallest first.
    /// </summary>
    public IEnumerable<Choice<T>[]> Repair(Restriction[] given, Restriction[] choices, CancellationToken cancellation)
    {
        Choice<T>[] distinct = [.. choices.Select(Choice<T>.Of).Distinct()];
        Engine engine = EngineFor([.. choices, .. given], cancellation);
        Restriction[] images = Array.ConvertAll(distinct, choice => engine.ImageOf(choice.Restriction));
        foreach (int[] repair in new RepairSearch(engine, engine.ImagesOf(given), images, cancellation).Run())
        {
            yield return Array.ConvertAll(repair, index => distinct[index]);
        }
    }

    /// <summary>Checks that a variable is this model's, since all models loaded at run time share a type.</summary>
    public void CheckOwns(Variable variable, string parameter)
    {
        if (variable.Engine != Engine)
        {
            throw Foreign(variable, parameter);
        }
    }

    // Out of line, so that the check itself inlines.
    private static ArgumentException Foreign(Variable variable, string parameter) =>
        new(
            variable.Definition.IsHidden
                    ? $"{variable.Name} is hidden, so it cannot be chosen or asked about. Read it from a solution."
                : variable.Index < 0 || variable.Image.Derivation is not null
                    ? $"'{variable.Name}' is a condition on another model."
                : $"{variable.Name} is a variable of another model. Look it up in this one by its name.",
            parameter
        );

    private int[] Encode(Func<int, BigInteger> codeAt, int spare)
    {
        int[] codes = new int[Engine.Decoder.Length + spare];
        for (int index = 0; index < _variables.Length; index++)
        {
            Engine.Decoder.Write(codes, index, codeAt(index));
        }

        return codes;
    }

    private Dictionary<string, int> IndexNames()
    {
        var indices = new Dictionary<string, int>(StringComparer.Ordinal);
        List<ModelVariable> variables = Engine.Model.Variables;
        for (int index = variables.Count - 1; index >= 0; index--)
        {
            indices[variables[index].Name] = index;
        }

        return indices;
    }
}
