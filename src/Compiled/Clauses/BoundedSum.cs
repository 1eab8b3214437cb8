namespace Compiled.Clauses;

/// <summary>
/// A part of a sum: the amount of the one literal that holds, or zero. No two of them can hold together.
/// </summary>
internal sealed record Term(int[] Literals, long[] Amounts);

/// <summary>
/// Defines <paramref name="Output"/> to hold exactly when the terms add up to between the two bounds.
/// </summary>
internal sealed record BoundedSum(int Output, Term[] Terms, long Lower, long Upper);
