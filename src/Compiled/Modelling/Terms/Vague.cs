namespace Compiled.Modelling.Terms;

/// <summary>An integer that is known only to be in one of some intervals, which are its cases' constants.</summary>
internal sealed class Vague(Cases intervals) : Term
{
    public Cases Intervals { get; } = intervals;
}
