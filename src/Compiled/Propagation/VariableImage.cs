using Compiled.Models;
using Compiled.Plans;
using Compiled.Support;

namespace Compiled.Propagation;

/// <summary>One of a model's variables in its plan.</summary>
internal sealed class VariableImage(Plan plan, int index)
{
    private Restriction?[]? _restrictions;

    public int Index { get; } = index;

    public ModelVariable Definition { get; } = plan.Model.Variables[index];

    /// <summary>For each value, its literal in the plan.</summary>
    public int[] Literals { get; } = Array.ConvertAll(plan.Model.Variables[index].Literals, plan.ImageOf);

    public int Size => Literals.Length;

    /// <summary>The restriction to one value.</summary>
    public Restriction Only(int code)
    {
        Restriction?[] known = _restrictions ?? Once.Publish(ref _restrictions, new Restriction?[Size]);
        return known[code] ?? Once.Publish(ref known[code], new Restriction(this, [code]));
    }
}
