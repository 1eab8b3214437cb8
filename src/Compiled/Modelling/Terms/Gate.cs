namespace Compiled.Modelling.Terms;

internal enum GateKind
{
    Constant,

    /// <summary>The variable <see cref="Gate.Left"/> has the value number <see cref="Gate.Right"/>.</summary>
    Value,

    /// <summary>Both of the formulas <see cref="Gate.Left"/> and <see cref="Gate.Right"/> hold.</summary>
    And,

    /// <summary>The circuit's sum number <see cref="Gate.Left"/> is within its bounds.</summary>
    Sum,
}

/// <summary>A part of a <see cref="Circuit"/>. Its inputs always come before it.</summary>
internal sealed class Gate(GateKind kind, int left, int right, int[]? support, bool isHidden)
{
    public GateKind Kind { get; } = kind;

    public int Left { get; } = left;

    public int Right { get; } = right;

    /// <summary>The variables that the gate reads, or null if they are too many for a truth table.</summary>
    public int[]? Support { get; } = support;

    /// <summary>Whether it reads a hidden variable.</summary>
    public bool IsHidden { get; } = isHidden;

    /// <summary>Whether it reads a bit of a number, other than through a sum.</summary>
    public bool ReadsBits { get; init; }

    /// <summary>How many gates have it as an input.</summary>
    public int Users { get; set; }
}
