using System.Runtime.CompilerServices;
using Compiled.Plans;
using Compiled.Support;

namespace Compiled.Queries;

/// <summary>Turns the facts of a solution into the number of each variable's value.</summary>
internal sealed class Decoder
{
    private readonly Plan _plan;

    // A variable with two values is read from one literal. The others are listed apart, with all their literals.
    private readonly int[] _second;
    private readonly (int Variable, int[] Literals)[] _others;

    public Decoder(Plan plan)
    {
        _plan = plan;
        _second = new int[plan.Model.Variables.Count];
        List<(int, int[])> others = [];
        for (int variable = 0; variable < _second.Length; variable++)
        {
            int[] literals = plan.Model.Variables[variable].Literals;
            if (literals.Length == 2)
            {
                _second[variable] = plan.ImageOf(literals[1]);
            }
            else
            {
                others.Add((variable, Array.ConvertAll(literals, plan.ImageOf)));
            }
        }

        _others = [.. others];
    }

    /// <summary>
    /// Fills and returns <paramref name="codes"/>. The deleted hidden variables are added to the facts first.
    /// </summary>
    public int[] Decode(ulong[] facts, int[] codes)
    {
        foreach (Completion completion in _plan.Completions)
        {
            Bits.Add(facts, _plan.Cells.First[completion.Cell] + (AllHold(completion.Clauses, facts) ? 0 : 1));
        }

        int[] second = _second;
        for (int variable = 0; variable < second.Length; variable++)
        {
            codes[variable] = Truth(second[variable], facts);
        }

        foreach ((int variable, int[] literals) in _others)
        {
            int code = 0;
            for (int value = 1; value < literals.Length; value++)
            {
                code += value * Truth(literals[value], facts);
            }

            codes[variable] = code;
        }

        return codes;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Truth(int literal, ulong[] facts) =>
        ((int)(facts[literal >> 7] >> (literal >> 1)) ^ literal) & 1;

    private static bool AllHold(int[][] clauses, ulong[] facts)
    {
        foreach (int[] clause in clauses)
        {
            int holds = 0;
            foreach (int literal in clause)
            {
                holds |= Truth(literal, facts);
            }

            if (holds == 0)
            {
                return false;
            }
        }

        return true;
    }
}
