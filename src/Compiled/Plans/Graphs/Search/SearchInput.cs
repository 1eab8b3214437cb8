namespace Compiled.Plans.Graphs.Search;

/// <summary>A component as the search takes it, with the variables numbered so that related ones are close.</summary>
/// <param name="Clauses">Each has two or more literals, of different variables.</param>
/// <param name="IsHidden">For each variable, whether one value that works is enough.</param>
/// <param name="FactOf">
/// For each variable, the fact that it is false, which the fact that it is true follows; negative if it is not kept.
/// </param>
/// <param name="Priorities">For each variable, how much the join tree wants it decided early.</param>
internal sealed record SearchInput(List<int[]> Clauses, bool[] IsHidden, int[] FactOf, double[] Priorities)
{
    public int Variables => FactOf.Length;
}
