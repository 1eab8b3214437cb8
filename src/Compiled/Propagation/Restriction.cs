using Compiled.Clauses;
using Compiled.Plans;

namespace Compiled.Propagation;

/// <summary>A choice as a plan sees it: some of one variable's codes, as literals.</summary>
internal sealed class Restriction
{
    /// <param name="variable">The variable.</param>
    /// <param name="codes">The codes that are allowed, ascending.</param>
    /// <param name="source">What it was made for.</param>
    public Restriction(VariableImage variable, int[] codes, object? source = null)
    {
        Variable = variable;
        Codes = codes;
        Source = source;
        Admitted = Array.ConvertAll(codes, code => variable.Literals[code]);
        Required = Require(variable.Literals);
    }

    public VariableImage Variable { get; }

    public int[] Codes { get; }

    /// <summary>
    /// What it was made for, so that the floors above can hand out their own object again. Nothing here reads it.
    /// </summary>
    public object? Source { get; }

    /// <summary>The plan's literals of which one must hold.</summary>
    public int[] Admitted { get; }

    /// <summary>The plan's literals that must all hold.</summary>
    public int[] Required { get; }

    public int[] RequiredInTheory => Require(Variable.Definition.Literals);

    public int[] OtherCodes => [.. Enumerable.Range(0, Variable.Size).Except(Codes)];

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

    private int[] Require(int[] literals) =>
        Codes.Length switch
        {
            0 => [Literal.False],
            1 => [literals[Codes[0]]],
            _ => Array.ConvertAll(OtherCodes, code => Literal.Not(literals[code])),
        };
}
