using Compiled.Models;
using Compiled.Plans;
using Compiled.Propagation;
using Compiled.Queries;
using Compiled.Support;

namespace Compiled;

/// <summary>
/// Ties a plan to the type <typeparamref name="T"/>, and keeps the public objects for its variables and rules. The
/// floors below know only their indices.
/// </summary>
internal sealed class TypedModel<T>
{
    private readonly Func<int[], T> _create;
    private readonly Func<T, int, int> _read;
    private readonly Variable<T>?[] _variables;
    private Rule?[]? _rules;
    private Dictionary<string, int>? _indexByName;

    public TypedModel(Plan plan, Func<int[], T> create, Func<T, int, int> read)
    {
        Engine = new Engine(plan);
        _create = create;
        _read = read;
        _variables = new Variable<T>?[plan.Model.Variables.Count];
        All = new Space<T>(this, []);
    }

    public Space<T> All { get; }

    public Engine Engine { get; }

    public int VariableCount => _variables.Length;

    public List<Domain<T>> Domains { get; } = [new Domain<T, bool>(code => code != 0, value => value ? 1 : 0)];

    /// <summary>The indices of the variables that are not hidden.</summary>
    public int[] Visible =>
        field ??= [.. Enumerable.Range(0, _variables.Length).Where(index => !Engine.Model.Variables[index].IsHidden)];

    public Variable<T> VariableAt(int index) =>
        _variables[index]
        ?? Once.Publish(ref _variables[index], Domains[Engine.Model.Variables[index].Domain].NewVariable(this, index));

    public Rule RuleAt(int index)
    {
        Rule?[] rules = _rules ?? Once.Publish(ref _rules, new Rule?[Engine.Model.Theory.Rules.Count]);
        return rules[index] ?? Once.Publish(ref rules[index], new Rule(Engine.Model.DescribeRule(index)));
    }

    public Domain<T> DomainOf(Variable variable) => Domains[variable.Definition.Domain];

    public int IndexOf(string name)
    {
        Dictionary<string, int> indices = _indexByName ?? Once.Publish(ref _indexByName, IndexNames());
        return indices.TryGetValue(name, out int index) ? index : -1;
    }

    public T Create(int[] codes) => _create(codes);

    public T Create(ulong[] facts) => _create(Engine.Decoder.Decode(facts, new int[_variables.Length]));

    /// <summary>A variable's code in a solution; negative if it is outside the variable's range.</summary>
    public int Read(T solution, int index) =>
        solution is null ? throw new ArgumentNullException(nameof(solution)) : _read(solution, index);

    public int CodeIn(T solution, Variable variable)
    {
        int code = Read(solution, variable.Index);
        return code >= 0 ? code : throw new ArgumentException(variable.DescribeValues(), nameof(solution));
    }

    /// <summary>The indices of the rules that a configuration breaks. All its values have to be in range.</summary>
    public List<int> FindBroken(T solution)
    {
        Workspace workspace = Engine.Workspaces.Rent();
        List<int> broken = workspace.RuleChecker.FindBroken(
            Engine.Model.Variables.Select((variable, index) => variable.Literals[_read(solution, index)])
        );
        Engine.Workspaces.Return(workspace);
        return broken;
    }

    /// <summary>
    /// Whether all of a configuration's values, the hidden ones too, are in range and keep the rules.
    /// </summary>
    public bool Satisfies(T solution) =>
        Enumerable.Range(0, _variables.Length).All(index => _read(solution, index) >= 0)
        && FindBroken(solution).Count == 0;

    /// <summary>
    /// Explains why the user's choices have no solution together with the given ones; null if they have.
    /// </summary>
    public Explanation<T>? Explain(
        Restriction[] given,
        Restriction[] choices,
        string? conclusion,
        CancellationToken cancellation
    )
    {
        if (Conflicts.Find(Engine, given, choices, cancellation) is not { } conflict)
        {
            return null;
        }

        return new Explanation<T>(
            Array.ConvertAll(conflict.Choices, Choice<T>.Of),
            [.. conflict.Rules.Select(RuleAt)],
            conclusion
        );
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
        new($"{variable.Name} is a variable of another model.", parameter);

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
