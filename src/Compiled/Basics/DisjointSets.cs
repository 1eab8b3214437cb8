using System.Runtime.CompilerServices;

namespace Compiled.Basics;

/// <summary>Union-find with path halving. A set's leader is its least member.</summary>
internal readonly struct DisjointSets(int count)
{
    private readonly int[] _leaders = [.. Enumerable.Range(0, count)];

    /// <summary>
    /// The member that another points to: itself if it leads its set, and otherwise a lesser one of the set.
    /// </summary>
    public int ParentOf(int member) => _leaders[member];

    /// <summary>
    /// Makes a member a set of its own. The other members of its set have to be separated too before they are used.
    /// </summary>
    public void Separate(int member) => _leaders[member] = member;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Find(int member)
    {
        int[] leaders = _leaders;
        while (leaders[member] != member)
        {
            member = leaders[member] = leaders[leaders[member]];
        }

        return member;
    }

    /// <summary>Joins a leader's set with a member's, and returns the leader of both.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Unite(int leader, int member)
    {
        int other = Find(member);
        return _leaders[Math.Max(leader, other)] = Math.Min(leader, other);
    }

    /// <summary>Joins the sets of some members, and returns their leader; -1 if there is none.</summary>
    public int UniteAll(IEnumerable<int> members)
    {
        int leader = -1;
        foreach (int member in members)
        {
            leader = leader < 0 ? Find(member) : Unite(leader, member);
        }

        return leader;
    }
}
