using System.Numerics;
using Compiled.Basics;
using Compiled.Basics.Numbers;
using Compiled.Modelling.Theories;

namespace Compiled.Plans;

/// <summary>One of a model's variables in its plan: a literal for each value, or else bits.</summary>
internal sealed class VariableImage
{
    private Restriction?[]? _restrictions;

    public VariableImage(Plan plan, int index)
    {
        Index = index;
        Definition = plan.Model.Variables[index];
        Literals = Array.ConvertAll(Definition.Literals, plan.ImageOf);
        Switch = Switch.Of(plan.Cells, Literals);
        Wide = Definition.Wide is { } wide ? wide with { Bits = Array.ConvertAll(wide.Bits, plan.ImageOf) } : null;
        Part =
            plan.OnDemand.Length == 0
                ? -1
                : Array.FindIndex(plan.OnDemand, part => Array.Exists(Wide?.Bits ?? Literals, part.Has));
    }

    /// <summary>A derived variable, before any plan has it.</summary>
    public VariableImage(Derivation derivation)
    {
        (Index, Part, Derivation, Literals) = (-1, -1, derivation, [Literal.False, Literal.False]);
        Definition = new ModelVariable("a condition", ModelDefinition.BooleanDomain, Literals);
    }

    /// <summary>A builder's variable, before any plan has it.</summary>
    public VariableImage(ModelDefinition model, int index) =>
        (Index, Part, Definition, Literals, Wide) = (
            index,
            -1,
            model.Variables[index],
            model.Variables[index].Literals,
            model.Variables[index].Wide
        );

    /// <summary>A Boolean variable of no model that is one of a plan's literals.</summary>
    public VariableImage(int literal)
    {
        (Index, Part, Literals) = (-1, -1, [Literal.Not(literal), literal]);
        Definition = new ModelVariable("a literal", ModelDefinition.BooleanDomain, Literals);
    }

    private VariableImage(VariableImage whole, int bit) =>
        (Index, Definition, Part, Literals) = (whole.Index, whole.Definition, whole.Part, [Literal.Not(bit), bit]);

    public readonly int Index;

    public readonly ModelVariable Definition;

    /// <summary>What defines it, if it is derived and this is not its image in an extended plan.</summary>
    public readonly Derivation? Derivation;

    /// <summary>The position of its part among those on demand, or -1.</summary>
    public readonly int Part;

    /// <summary>For each value, its literal in the plan. A wide variable has none.</summary>
    public readonly int[] Literals;

    /// <summary>A quicker way to read it, if it has two values.</summary>
    public readonly Switch Switch = new(-1, 0, 0);

    /// <summary>For a wide variable, its bits in the plan.</summary>
    public readonly WideCoding? Wide;

    /// <summary>How many values it has.</summary>
    public BigInteger Size => Wide?.Patterns.Count ?? Literals.Length;

    /// <summary>A wide variable's bits as variables of their own, the highest first; or else just itself.</summary>
    public VariableImage[] Digits =>
        Wide is null ? [this] : [.. Enumerable.Reverse(Wide.Bits).Select(bit => new VariableImage(this, bit))];

    /// <summary>The restriction to one value.</summary>
    public Restriction Only(BigInteger code)
    {
        if (Wide is not null)
        {
            return new Restriction(this, NumberSet.Of(code, code));
        }

        Restriction?[] known = _restrictions ?? Once.Publish(ref _restrictions, new Restriction?[Literals.Length]);
        return known[(int)code] ?? Once.Publish(ref known[(int)code], new Restriction(this, NumberSet.Of(code, code)));
    }
}
