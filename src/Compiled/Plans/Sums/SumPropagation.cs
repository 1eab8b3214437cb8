namespace Compiled.Plans.Sums;

/// <summary>
/// Keeps the facts of a part with a sum to those that some solution has. Its only state is the possible facts. A pass is
/// costly, so one serves all the literals of a choice.
/// </summary>
internal sealed class SumPropagation(SumDiagram diagram, UndoableWords possible) : ListedState
{
    public override bool Exclude(int cell, int first, int end, int kept)
    {
        Clear(possible, first, end, kept);
        return true;
    }

    public override void Settle(CancellationToken cancellation)
    {
        ulong[] kept = new ulong[possible.Words.Length];
        SumReach.AddPossible(diagram, possible.Words, kept, cancellation);
        for (int word = 0; word < diagram.Facts.Length; word++)
        {
            ulong lost = possible.Words[word] & diagram.Facts[word] & ~kept[word];
            if (lost != 0)
            {
                possible.Set(word, possible.Words[word] ^ lost);
            }
        }
    }

    public override void Solve(ulong[] facts, CancellationToken cancellation) =>
        new SumReach(diagram, possible.Words, cancellation).Solve(facts);
}
