using Compiled.Basics;

namespace Compiled.Plans.Combining;

/// <summary>
/// Finds the variables of a model, and those derived from them, in a plan that was extended. The derived ones come
/// after the model's own.
/// </summary>
/// <param name="plan">The extended plan.</param>
/// <param name="derived">What it was extended by.</param>
/// <param name="sharesCells">Whether it has the first plan's cells and images, with more after them.</param>
internal sealed class Extension(Plan plan, Derivation[] derived, bool sharesCells)
{
    private readonly VariableImage?[] _images = new VariableImage?[plan.Model.Variables.Count];
    private readonly Dictionary<string, int> _indices = derived
        .Select((derivation, at) => (derivation.Key, Index: plan.Model.Variables.Count - derived.Length + at))
        .ToDictionary(entry => entry.Key, entry => entry.Index, StringComparer.Ordinal);

    public bool Has(Derivation derivation) => _indices.ContainsKey(derivation.Key);

    public VariableImage ImageOf(VariableImage variable)
    {
        if (variable.Derivation is null && sharesCells)
        {
            return variable;
        }

        int index = variable.Derivation is null ? variable.Index : _indices[variable.Derivation.Key];
        return _images[index] ?? Once.Publish(ref _images[index], new VariableImage(plan, index));
    }

    public Restriction ImageOf(Restriction choice) =>
        ImageOf(choice.Variable) is var image && image == choice.Variable
            ? choice
            : new Restriction(image, choice.Codes, choice.Source);
}
