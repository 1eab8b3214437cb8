using Compiled.Basics.BitTables;

namespace Compiled.Simplifying.Decomposing;

/// <summary>When a <see cref="Decomposition"/> tries to rewrite a component's clauses. No limit changes an answer.</summary>
internal sealed record RewriteLimits
{
    /// <summary>Groups are looked for only among more variables than this.</summary>
    public int MostWithoutGroups { get; init; } = Word.Width;

    /// <summary>Clauses over more cells than each of these are tried as chains.</summary>
    public int[] ChainLengths { get; init; } = [8, 4];
}
