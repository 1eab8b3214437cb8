using Compiled.Plans;

namespace Compiled.Queries.Covering;

/// <summary>Something to combine: the values of a variable, or some classes that exclude each other.</summary>
/// <param name="Variable">The variable, unless the classes are about several.</param>
/// <param name="Classes">The classes; null for the variable's own values.</param>
internal sealed record Dimension(VariableImage? Variable, Restriction[]? Classes)
{
    /// <summary>Whether only the values at a wide variable's boundaries are wanted.</summary>
    public bool IsAtBoundaries { get; init; }
}

/// <summary>Every combination of so many among some dimensions, or among some columns.</summary>
internal sealed record Goal(int[] Members, int Strength)
{
    /// <summary>
    /// Whether a combination is wanted, given its dimensions or, over columns, its items; null if all are.
    /// </summary>
    public Func<int[], bool>? Filter { get; init; }
}

/// <summary>What a cover has to have, and what it may cost.</summary>
internal sealed record CoverRequest(Dimension[] Dimensions, Goal[] Goals)
{
    /// <summary>How long the search for fewer rows may go on, as a multiple of the default.</summary>
    public double Effort { get; init; } = 1;

    /// <summary>A limit on the memory for the combinations.</summary>
    public long MostBytes { get; init; } = 1L << 31;
}
