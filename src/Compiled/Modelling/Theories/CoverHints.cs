namespace Compiled.Modelling.Theories;

/// <summary>What a test model's file says about its covers. Variables go by their indices.</summary>
internal sealed class CoverHints
{
    /// <summary>
    /// Variables that have a strength of their own among themselves, which may be lower than the cover's.
    /// </summary>
    public readonly List<(int[] Variables, int Strength)> Groups = [];

    /// <summary>Variables that are combined with the others at a higher strength; at 0, not at all.</summary>
    public readonly List<(int Variable, int Strength)> Strengths = [];

    /// <summary>The codes of values that make a test fail, and so hide the other values of their row.</summary>
    public readonly List<(int Variable, int[] Codes)> Negatives = [];
}
