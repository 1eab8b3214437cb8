using System.Globalization;
using Compiled.Conditions;
using Compiled.Conditions.Extending;
using Compiled.Modelling.Theories;
using Compiled.Plans;
using Compiled.Plans.Combining;

namespace Compiled;

// Conditions as choices, and the names that they are made of.
internal sealed partial class TypedModel<T> : IVocabulary
{
    // The first condition makes it, so that a program without any does not carry the planner.
#pragma warning disable CA1859 // A call on the class itself would keep it.
    private IExtending? _extending;
#pragma warning restore CA1859

    ModelDefinition IVocabulary.Model => Engine.Model;

    bool IVocabulary.HasStringWithNull =>
        Domains.Exists(domain => domain is Domain<T, string?> texts && texts.ValueOf(0) is null);

    private Dictionary<int, string> Properties =>
        field ??= _mapping
            .Renamed.Split([' '], StringSplitOptions.RemoveEmptyEntries)
            .Select(entry => entry.Split('='))
            .ToDictionary(entry => int.Parse(entry[0], CultureInfo.InvariantCulture), entry => entry[1]);

    private Dictionary<string, int> IndicesOfProperties =>
        field ??= Properties.ToDictionary(entry => entry.Value, entry => entry.Key, StringComparer.Ordinal);

    IVariable? IVocabulary.Find(string name) => IndexOf(name) is int index and >= 0 ? VariableAt(index) : null;

    string IVocabulary.NameOf(string path) =>
        IndicesOfProperties.TryGetValue(path, out int index) ? Engine.Model.Variables[index].Name : path;

    object IVocabulary.Own(object handle) =>
        handle switch
        {
            Objective<T> objective => objective.DefinitionIn(this, "expression"),
            Variable<T> { Condition: null } variable when variable.Model == this => variable,
            _ => throw new ArgumentException($"{handle} is not one of this model's own variables."),
        };

    /// <summary>The properties that lead to a variable.</summary>
    public string PathOf(int index) =>
        Properties.TryGetValue(index, out string? property) ? property : Engine.Model.Variables[index].Name;

    /// <summary>The choice that a condition holds.</summary>
    public Choice<T> ChoiceOf(Condition condition) =>
        condition is Membership { Variable: Variable<T> variable } values
            ? new Choice<T>(variable, values.Codes, values.IsBound) { Said = values.Said }
            : Derive(condition);

    /// <summary>The same, on a derived variable even where the condition is on one of the model's.</summary>
    public Choice<T> Derive(Condition condition)
    {
        _extending ??= new Extender(Engine);
        return (Choice<T>)
            Domains[ModelDefinition.BooleanDomain].NewVariable(this, new VariableImage(condition)).NarrowChoiceOf(1);
    }

    /// <summary>An engine whose plan has the variables of some choices.</summary>
    public Engine EngineFor(IEnumerable<Restriction> choices, CancellationToken cancellation) =>
        choices.Select(choice => choice.Variable.Derivation).OfType<Derivation>().ToArray()
            is { Length: > 0 } derivations
            ? _extending!.Extend(derivations, cancellation)
            : Engine;
}
