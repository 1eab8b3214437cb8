using System.Numerics;
using System.Runtime.CompilerServices;
using Compiled.Basics;
using Compiled.Modelling.Theories;

namespace Compiled.Plans.Combining;

/// <summary>
/// Turns the facts of a solution into its codes, an <c>int</c> for each variable. Where a code may not fit, the
/// variable's entry says where the code is: in three more after all the variables', the lowest first.
/// </summary>
internal sealed class Decoder
{
    private const int IntsInLongCode = 3;

    private readonly Plan _plan;

    // A variable with two values is read from one literal. The others are listed apart, with all their literals or
    // bits.
    private readonly int[] _second;
    private readonly Listed[] _others;
    private readonly Wide[] _wide;
    private readonly Dictionary<int, int> _placesOfLongCodes = [];

    public Decoder(Plan plan)
    {
        _plan = plan;
        Length = plan.Model.Variables.Count;
        _second = new int[Length];
        List<Listed> others = [];
        List<Wide> wide = [];
        for (int variable = 0; variable < _second.Length; variable++)
        {
            (int[] literals, WideCoding? coding) = (
                plan.Model.Variables[variable].Literals,
                plan.Model.Variables[variable].Wide
            );
            if (coding is not null)
            {
                bool isLong = coding.Patterns.Count > ModelVariable.MostShortCodes;
                bool isPlain = !isLong && coding.Bits.Length < 63 && coding.Patterns.Intervals.Length == 1;
                wide.Add(
                    new Wide(
                        variable,
                        coding with
                        {
                            Bits = Array.ConvertAll(coding.Bits, plan.ImageOf),
                        },
                        isPlain ? (long)coding.Patterns.First : -1
                    )
                );
                if (isLong)
                {
                    _placesOfLongCodes.Add(variable, Length);
                    Length += IntsInLongCode;
                }
            }
            else if (literals.Length == 2)
            {
                _second[variable] = plan.ImageOf(literals[1]);
            }
            else
            {
                others.Add(new Listed(variable, Array.ConvertAll(literals, plan.ImageOf)));
            }
        }

        (_others, _wide) = ([.. others], [.. wide]);
    }

    /// <summary>How long an array of codes is.</summary>
    public readonly int Length;

    public BigInteger Read(int[] codes, int variable) =>
        _placesOfLongCodes.TryGetValue(variable, out int at)
            ? (uint)codes[at] + ((BigInteger)(uint)codes[at + 1] << 32) + ((BigInteger)(uint)codes[at + 2] << 64)
            : codes[variable];

    public void Write(int[] codes, int variable, BigInteger code)
    {
        if (!_placesOfLongCodes.TryGetValue(variable, out int at))
        {
            codes[variable] = (int)code;
            return;
        }

        codes[variable] = at;
        for (int part = 0; part < IntsInLongCode; part++)
        {
            codes[at + part] = unchecked((int)(uint)((code >> (32 * part)) & uint.MaxValue));
        }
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

        foreach (Listed other in _others)
        {
            (int variable, int[] literals) = other;
            int code = 0;
            for (int value = 1; value < literals.Length; value++)
            {
                code += value * Truth(literals[value], facts);
            }

            codes[variable] = code;
        }

        if (_wide.Length > 0)
        {
            DecodeWide(facts, codes);
        }

        return codes;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Truth(int literal, ulong[] facts) =>
        ((int)(facts[literal >> 7] >> (literal >> 1)) ^ literal) & 1;

    private static ulong Spell(int[] bits, int start, ulong[] facts)
    {
        ulong word = 0;
        for (int bit = Math.Min(bits.Length, start + 64) - 1; bit >= start; bit--)
        {
            word = (word << 1) | (uint)Truth(bits[bit], facts);
        }

        return word;
    }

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

    private void DecodeWide(ulong[] facts, int[] codes)
    {
        foreach ((int variable, WideCoding coding, long offset) in _wide)
        {
            ulong low = Spell(coding.Bits, 0, facts);
            if (offset >= 0)
            {
                codes[variable] = (int)((long)low - offset);
            }
            else
            {
                Write(codes, variable, coding.CodeOf(((BigInteger)Spell(coding.Bits, 64, facts) << 64) + low));
            }
        }
    }

    private sealed record Listed(int Variable, int[] Literals);

    private sealed record Wide(int Variable, WideCoding Coding, long Offset);
}
