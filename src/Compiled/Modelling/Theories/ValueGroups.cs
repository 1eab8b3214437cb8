using Compiled.Basics;

namespace Compiled.Modelling.Theories;

/// <summary>
/// The groups of which exactly one literal holds, and which so act as variables with many values. Of two that share a
/// variable, only the earlier counts.
/// </summary>
internal sealed class ValueGroups
{
    private readonly int[] _groupOf;

    /// <param name="variables">One more than the highest variable.</param>
    /// <param name="groups">Groups of which at most one holds, each ascending.</param>
    /// <param name="clauses">Clauses, each ascending.</param>
    /// <param name="mostValues">Larger groups are left out.</param>
    public ValueGroups(int variables, List<int[]> groups, List<int[]> clauses, int mostValues = int.MaxValue)
    {
        _groupOf = [.. Enumerable.Repeat(-1, variables)];
        HashSet<int[]> needed = new(
            groups.Count == 0 ? [] : clauses.Where(clause => clause.Length > 2),
            SequenceComparer.Instance
        );
        foreach (int[] group in groups.Where(group => group.Length <= mostValues && needed.Contains(group)))
        {
            if (Array.TrueForAll(group, literal => IndexOf(literal) < 0))
            {
                Array.ForEach(group, literal => _groupOf[Literal.Variable(literal)] = All.Count);
                All.Add(group);
            }
        }
    }

    public List<int[]> All { get; } = [];

    /// <summary>The group that has a literal's variable, or -1.</summary>
    public int IndexOf(int literal) =>
        Literal.Variable(literal) < _groupOf.Length ? _groupOf[Literal.Variable(literal)] : -1;

    /// <summary>The group that has all of some literals, or null.</summary>
    public int[]? FindAround(int[] literals) =>
        IndexOf(literals[0]) is int index and >= 0
        && Array.TrueForAll(literals, literal => Array.BinarySearch(All[index], literal) >= 0)
            ? All[index]
            : null;
}
