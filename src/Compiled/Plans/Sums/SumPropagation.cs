using Compiled.Basics;
using Compiled.Plans.Combining;

namespace Compiled.Plans.Sums;

/// <summary>
/// Keeps the facts of the parts with a sum to those that some solution has. Its only state is the possible facts.
/// </summary>
internal sealed class SumPropagation(PlanLayout layout, UndoableWords possible)
{
    /// <summary>Marks the facts that the sums allow as possible.</summary>
    public void ReportAll(CancellationToken cancellation) =>
        Array.ForEach(layout.Sums, diagram => SumReach.AddPossible(diagram, null, possible.Words, cancellation));

    /// <summary>The sum whose part has a fact, or -1.</summary>
    public int Find(int fact)
    {
        int sum = layout.Sums.Length - 1;
        while (sum >= 0 && !Bits.Has(layout.FactsOfSums[sum], fact))
        {
            sum--;
        }

        return sum;
    }

    /// <summary>
    /// Draws the consequences after facts were taken out of the possible ones. If no solution is left, none of its
    /// facts is.
    /// </summary>
    public void Restrict(int sum, CancellationToken cancellation)
    {
        ulong[] kept = new ulong[possible.Words.Length];
        SumReach.AddPossible(layout.Sums[sum], possible.Words, kept, cancellation);
        for (int word = 0; word < kept.Length; word++)
        {
            ulong lost = possible.Words[word] & layout.FactsOfSums[sum][word] & ~kept[word];
            if (lost != 0)
            {
                possible.Set(word, possible.Words[word] ^ lost);
            }
        }
    }

    /// <summary>Adds the facts of one solution to a set.</summary>
    public void Solve(ulong[] facts, CancellationToken cancellation)
    {
        foreach (SumDiagram diagram in layout.Sums)
        {
            new SumReach(diagram, possible.Words, cancellation).Solve(facts);
        }
    }
}
