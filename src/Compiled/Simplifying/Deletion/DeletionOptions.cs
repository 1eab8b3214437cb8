namespace Compiled.Simplifying.Deletion;

/// <summary>How a variable is deleted from the tables that have it.</summary>
internal enum DeletionMethod
{
    /// <summary>The choice of Algorithm 9.</summary>
    Best,

    /// <summary>Always combine all the tables (Marginalize0).</summary>
    CombineAll,

    /// <summary>Always combine them in pairs (Marginalize1).</summary>
    Pairwise,

    /// <summary>By functional dependence (Marginalize2) where there is one, and otherwise in pairs.</summary>
    Dependence,
}

/// <summary>Which variable is deleted next.</summary>
internal enum DeletionOrder
{
    /// <summary>The one whose deletion makes the fewest table entries.</summary>
    Cheapest,

    /// <summary>
    /// The paper's: the one with the fewest neighbours, with a lead of two for one that a table determines.
    /// </summary>
    FewestNeighbours,
}

/// <summary>The settings of the deletion algorithm of Díaz-Macías and Moral.</summary>
internal sealed record DeletionOptions
{
    public DeletionMethod Method { get; init; }

    public DeletionOrder Order { get; init; }

    /// <summary>Breaks ties in the order. With 0, the lowest variable goes first.</summary>
    public int Seed { get; init; }

    /// <summary>How many runs, each with other ties, may try to get past a limit.</summary>
    public int Attempts { get; init; } = 1;

    /// <summary>
    /// K: up to this many variables in a bucket, results are marginals of the whole bucket (the B variants).
    /// </summary>
    public int WholeBucketWidth { get; init; } = 14;

    /// <summary>N: from this many tables in a bucket on, they are grouped before a pairwise deletion.</summary>
    public int GroupingCount { get; init; } = 30;

    /// <summary>W: whether a table is split into a part with the variable and a part without.</summary>
    public bool Splits { get; init; } = true;

    /// <summary>
    /// Whether tables learn from their neighbours each time the cheapest deletion has doubled in cost.
    /// </summary>
    public bool Tightens { get; init; } = true;

    /// <summary>A variable is left in place if deleting it needs a table over more variables than this.</summary>
    public int MaxWidth { get; init; } = 32;

    /// <summary>A bucket with more pairs of tables than this is not deleted in pairs.</summary>
    public int MaxPairs { get; init; } = 1 << 14;

    /// <summary>The run ends when the next deletion would take the tables past this many bytes.</summary>
    public long MaxBytes { get; init; } = 4L << 30;
}
