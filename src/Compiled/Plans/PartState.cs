using System.Runtime.CompilerServices;
using Compiled.Basics;

namespace Compiled.Plans;

/// <summary>A part under some choices, for one thread at a time. Literals are the plan's.</summary>
internal abstract class PartState;

/// <summary>A state that keeps its part's facts in the shared set to just those that some solution has.</summary>
internal abstract class ListedState : PartState
{
    /// <summary>Whether no choice can change it.</summary>
    public virtual bool IsConstant => false;

    /// <summary>A point that <see cref="Restore"/> can go back to. The shared set is restored apart.</summary>
    public virtual int Mark => 0;

    public virtual void Restore(int mark) { }

    /// <summary>Takes out a cell's facts from one up to another, but for one to keep. The cell has some left.</summary>
    /// <returns>Whether the consequences wait for <see cref="Settle"/>.</returns>
    public abstract bool Exclude(int cell, int first, int end, int kept);

    /// <summary>Draws the consequences that wait. If no solution is left, none of its facts is.</summary>
    public virtual void Settle(CancellationToken cancellation) { }

    /// <summary>Adds the facts of one solution to a set.</summary>
    public abstract void Solve(ulong[] facts, CancellationToken cancellation);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected static void Clear(UndoableWords possible, int first, int end, int kept)
    {
        for (int fact = first; fact < end; fact++)
        {
            if (fact != kept && Bits.Has(possible.Words, fact))
            {
                possible.Set(fact >> 6, possible.Words[fact >> 6] & ~(1UL << fact));
            }
        }
    }
}

/// <summary>
/// The state of an <see cref="OnDemandPart"/>. Its choices never change, and making another costs nothing: it works only
/// when it is asked, and keeps what it finds.
/// </summary>
internal abstract class OnDemandState : PartState
{
    /// <summary>The state with one more choice, on a variable of its part.</summary>
    public abstract OnDemandState With(Restriction choice);

    public abstract bool HasSolution(CancellationToken cancellation);

    /// <summary>Whether some solution has a literal, if there is a solution.</summary>
    public abstract bool Admits(int literal, CancellationToken cancellation);

    /// <summary>The same without a search, so that only a no is certain.</summary>
    public abstract bool MayAdmit(int literal, CancellationToken cancellation);

    /// <summary>Adds the facts of a solution to a set, if there is one. The same choices give the same solution.</summary>
    public abstract bool TrySolve(ulong[] facts, CancellationToken cancellation);

    /// <summary>The visible variables, other than wide ones, that have a value here and not in another state.</summary>
    public abstract List<int> ListLost(OnDemandState other, CancellationToken cancellation);
}
