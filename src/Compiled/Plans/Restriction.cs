using Compiled.Basics;
using Compiled.Basics.Numbers;
using Compiled.Modelling.Theories;

namespace Compiled.Plans;

/// <summary>
/// A choice as a plan sees it: some of one variable's codes. That is a list of literals, unless it is several values of
/// a wide variable.
/// </summary>
internal sealed class Restriction
{
    /// <param name="variable">The variable.</param>
    /// <param name="codes">The codes that are allowed.</param>
    /// <param name="source">What it was made for.</param>
    public Restriction(VariableImage variable, NumberSet codes, object? source = null)
    {
        Variable = variable;
        Codes = codes;
        Source = source;
        Part = variable.Part;
        IsWide = variable.Wide is not null;
        Admitted = IsWide ? [] : Pick(variable.Literals, codes);
        Patterns = codes.Count > 1 && codes.Count < variable.Size ? variable.Wide?.PatternsOf(codes) : null;
        Range = Patterns is null ? null : new BitRange(variable.Index, variable.Wide!.Bits, Patterns);
        Required = Require(variable.Literals, variable.Wide);
    }

    /// <summary>A choice that rules nothing out, in any plan.</summary>
    public static Restriction Always => field ??= new VariableImage(Literal.True).Only(1);

    public readonly VariableImage Variable;

    public readonly NumberSet Codes;

    /// <summary>Whether its variable is derived, so that only its image in an extended plan can be applied.</summary>
    public bool IsDerived => Variable.Derivation is not null;

    /// <summary>The position of its variable's part among those on demand, or -1.</summary>
    public readonly int Part;

    /// <summary>
    /// What it was made for, so that the floors above can hand out their own object again. Nothing here reads it.
    /// </summary>
    public readonly object? Source;

    /// <summary>Whether the variable is wide, so that the possible facts do not show whether this can hold.</summary>
    public readonly bool IsWide;

    /// <summary>Unless the variable is wide, the plan's literals of which one must hold.</summary>
    public readonly int[] Admitted;

    /// <summary>The plan's literals that must all hold.</summary>
    public readonly int[] Required;

    /// <summary>The numbers that the variable's bits may spell, if literals cannot say that.</summary>
    public readonly NumberSet? Patterns;

    /// <summary>The same with the plan's literals for the bits.</summary>
    public readonly BitRange? Range;

    public int[] RequiredInTheory => Require(Variable.Definition.Literals, Variable.Definition.Wide);

    /// <summary>What <see cref="Patterns"/> says, as clauses of the theory.</summary>
    public IEnumerable<int[]> ClausesInTheory => Patterns is null ? [] : Variable.Definition.Wide!.ClausesFor(Patterns);

    public NumberSet OtherCodes => Codes.GapsWithin(0, Variable.Size - 1);

    /// <summary>For a variable that is not wide.</summary>
    public bool IsAllowedBy(Cells cells, ulong[] facts)
    {
        foreach (int literal in Admitted)
        {
            if (cells.Admits(facts, literal))
            {
                return true;
            }
        }

        return false;
    }

    private static int[] Pick(int[] literals, NumberSet codes)
    {
        var picked = new IntList();
        foreach (Interval interval in codes.Intervals)
        {
            picked.AddRange(literals, (int)interval.First, (int)interval.Count);
        }

        return picked.ToArray();
    }

    private int[] Require(int[] literals, WideCoding? wide)
    {
        if (Codes.IsEmpty)
        {
            return [Literal.False];
        }

        if (Codes.Count == 1)
        {
            return wide?.LiteralsOf(wide.Patterns[Codes.First]) ?? [literals[(int)Codes.First]];
        }

        return wide is null ? Array.ConvertAll(Pick(literals, OtherCodes), Literal.Not) : [];
    }
}
