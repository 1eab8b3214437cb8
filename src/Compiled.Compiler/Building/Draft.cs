using Compiled.Compiler.Values;
using Compiled.Conditions;
using Compiled.Modelling.Encoding;
using Compiled.Modelling.Theories;
using Compiled.Plans;

namespace Compiled.Compiler.Building;

/// <summary>What a builder starts from.</summary>
/// <param name="Model">A model, which is not changed.</param>
/// <param name="Values">Its domains after the first.</param>
/// <param name="Warnings">What was odd about its file.</param>
/// <param name="Typed">Its public objects, if it has been planned.</param>
internal sealed record Start(
    ModelDefinition Model,
    ValueSet[] Values,
    string[] Warnings,
    TypedModel<Solution>? Typed = null
);

/// <summary>
/// The variables and objectives of a model that is being built, by their names. It keeps a rough encoding of the variables,
/// on which each expression is tried when it comes.
/// </summary>
internal sealed class Draft : IVocabulary
{
    private static readonly Domain<Solution> Truths = new Domain<Solution, bool>(
        code => code != 0,
        (bool value) => value ? 1 : 0
    );

    private readonly ModelBuilder _rough;
    private readonly Dictionary<string, int> _indices = new(StringComparer.Ordinal);
    private readonly Dictionary<int, Variable<Solution>> _variables = [];

    public Draft(Start start)
    {
        (Start, _rough) = (start, Resume(start.Model, default));
        for (int index = start.Model.Variables.Count - 1; index >= 0; index--)
        {
            _indices[start.Model.Variables[index].Name] = index;
        }

        Values = [.. start.Values];
    }

    public Start Start { get; }

    public ModelDefinition Model => _rough.Model;

    public bool HasStringWithNull => false;

    /// <summary>The domains after the first.</summary>
    public List<ValueSet> Values { get; }

    /// <summary>The variables that the start does not have.</summary>
    public List<Declaration> Declarations { get; } = [];

    /// <summary>The objectives that the start does not have.</summary>
    public List<Objective<Solution>> Objectives { get; } = [];

    /// <summary>The variables that have objects, which the program may be holding.</summary>
    public IEnumerable<Variable<Solution>> Variables => _variables.Values;

    /// <summary>A builder that adds to a copy of a model.</summary>
    public static ModelBuilder Resume(ModelDefinition model, CancellationToken cancellation) =>
        new(new ModelFormulas(model.WithTheory(model.Theory.Copy), cancellation));

    public Variable<Solution> Add(Declaration declaration)
    {
        CheckNew(declaration.Name);
        int index = declaration.AddTo(_rough, Declaration.MostListed);
        Values.AddRange(declaration.Values is { } values ? [values] : []);
        Declarations.Add(declaration);
        _indices.Add(declaration.Name, index);
        return VariableAt(index);
    }

    public Objective<Solution> Add(ModelObjective definition)
    {
        Model.Objectives.Add(definition);
        Objectives.Add(new Objective<Solution>(null, definition));
        return Objectives[^1];
    }

    /// <exception cref="ArgumentException">A variable or an objective has the name.</exception>
    public void CheckNew(string name)
    {
        if (_indices.ContainsKey(name) || Model.Objectives.Exists(objective => objective.Name == name))
        {
            throw new ArgumentException(
                $"The model has {(_indices.ContainsKey(name) ? "a variable" : "an objective")} named '{name}' already.",
                nameof(name)
            );
        }
    }

    public Variable<Solution> VariableAt(int index)
    {
        if (!_variables.TryGetValue(index, out Variable<Solution>? variable))
        {
            int domain = Model.Variables[index].Domain;
            _variables[index] = variable = (
                domain == ModelDefinition.BooleanDomain ? Truths : Values[domain - 1].Domain
            ).NewVariable(new VariableImage(Model, index), Model.Domains[domain]);
        }

        return variable;
    }

    public IVariable? Find(string name) => _indices.TryGetValue(name, out int index) ? VariableAt(index) : null;

    public string NameOf(string path) => path;

    public object Own(object handle) =>
        handle switch
        {
            Variable<Solution> variable when variable.Equals(_variables.GetValueOrDefault(variable.Index)) => variable,
            Variable<Solution> { Index: >= 0 } variable
                when variable.Index < Start.Model.Variables.Count
                    && variable.Equals(Start.Typed?.VariableAt(variable.Index)) => variable,
            Objective<Solution> objective when Objectives.Contains(objective) => objective.Definition,
            Objective<Solution> objective when Start.Typed is { } typed => objective.DefinitionIn(typed, "expression"),
            _ => throw new ArgumentException(
                $"{handle} is {(handle is Variable ? "a variable" : "an objective")} of another builder or model."
            ),
        };
}
