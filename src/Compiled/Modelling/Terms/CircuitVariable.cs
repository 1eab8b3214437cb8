namespace Compiled.Modelling.Terms;

/// <summary>A variable of a <see cref="Circuit"/>: a user's, one bit of a number, or a name for some cases.</summary>
/// <param name="Values">For each value, the formula that the variable has it.</param>
/// <param name="IsHidden">Whether it tells no two solutions apart.</param>
internal sealed record CircuitVariable(int[] Values, bool IsHidden)
{
    /// <summary>The index of the model's variable that it is or is a bit of; -1 for a helper.</summary>
    public int Owner { get; init; } = -1;

    /// <summary>The number that it is a bit of.</summary>
    public BinaryNumber? Number { get; init; }

    /// <summary>For a name, the formula that each value stands for. Exactly one of them always holds.</summary>
    public int[]? Meanings { get; init; }
}

/// <summary>Boolean variables that spell a number.</summary>
internal sealed class BinaryNumber(int length)
{
    /// <summary>The formula of each bit, the lowest first.</summary>
    public int[] Bits { get; } = new int[length];

    /// <summary>
    /// What the bits always keep to: a variable's range, or for a helper a formula that exactly one number satisfies
    /// under each assignment. It goes into the theory only if a bit is used.
    /// </summary>
    public int Definition { get; set; }
}
