using System.Numerics;
using Compiled.Plans.Combining;

namespace Compiled.Plans.SolverParts;

/// <summary>
/// A solver part's solutions in an order that needs no plan: by the values of its inputs in turn, each counted on from
/// the value that the first solution has. The early ones are so near each other that the solver finds them at once.
/// </summary>
internal static class Listing
{
    public static IEnumerable<ulong[]> All(PartQueries part, CancellationToken cancellation)
    {
        LoadedPart loaded = part.Loaded;
        ulong[] first = loaded.Solve(part.Choices, cancellation)!;
        VariableImage[] digits = [.. part.Tools.Inputs(cancellation).SelectMany(variable => variable.Digits)];
        int[][] orders = Array.ConvertAll(digits, digit => OrderOf(digit, first, loaded));
        var witnesses = new Witnesses(loaded);
        witnesses.Keep(first);
        var levels = new Level[digits.Length + 1];
        levels[0] = part.Choices.Aggregate(witnesses.Root, (level, choice) => level.Below(choice));
        witnesses.HasSolution(levels[0], cancellation);
        int[] tried = new int[digits.Length + 1];
        int at = 0;
        while (at >= 0)
        {
            cancellation.ThrowIfCancellationRequested();
            if (at == digits.Length)
            {
                // Hidden values are not left to whichever solution the search came upon.
                yield return loaded.Part.Theory.Hidden.Count == 0
                    ? levels[at].Solution!
                    : loaded.Solve(levels[at].Choices, cancellation)!;
                at--;
            }
            else if (tried[at] == orders[at].Length)
            {
                tried[at--] = 0;
            }
            else if (
                orders[at][tried[at]++] is int code
                && witnesses.MayAdmit(levels[at], loaded.Part.OwnOf(digits[at].Literals[code]), cancellation)
            )
            {
                levels[at + 1] = levels[at].Below(digits[at].Only(code));
                at += witnesses.HasSolution(levels[at + 1], cancellation) ? 1 : 0;
            }
        }
    }

    /// <summary>The solution with a number, which takes the part's plan.</summary>
    public static ulong[] At(PartQueries part, BigInteger index, CancellationToken cancellation)
    {
        Replanned plan = part.Plan(cancellation);
        ulong[] first = part.Loaded.Solve(part.Choices, cancellation)!;
        Measures measures = plan.Measures;
        List<Restriction> taken = [.. part.Choices];
        List<Restriction> takenInPlan = [];
        foreach (VariableImage variable in part.Tools.Inputs(cancellation))
        {
            foreach (
                (VariableImage digit, VariableImage inPlan) in variable.Digits.Zip(
                    plan.ImageOf(variable).Digits,
                    (digit, inPlan) => (digit, inPlan)
                )
            )
            {
                int[] order = OrderOf(digit, first, part.Loaded);
                int at = 0;
                BigInteger count;
                for (; index >= (count = measures.CountOf(inPlan, order[at], cancellation)); at++)
                {
                    index -= count;
                }

                taken.Add(digit.Only(order[at]));
                if (count != measures.Count(cancellation))
                {
                    takenInPlan.Add(inPlan.Only(order[at]));
                    measures = plan.Under([.. takenInPlan], cancellation);
                }
            }
        }

        return part.Loaded.Solve([.. taken], cancellation)!;
    }

    private static int[] OrderOf(VariableImage digit, ulong[] first, LoadedPart loaded)
    {
        int start = Array.FindIndex(digit.Literals, literal => loaded.Holds(first, literal));
        return [.. Enumerable.Range(start, digit.Literals.Length).Select(code => code % digit.Literals.Length)];
    }
}
