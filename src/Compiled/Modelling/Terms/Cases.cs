using System.Numerics;

namespace Compiled.Modelling.Terms;

/// <summary>A constant, and when the expression has it. Integers, characters and enums are all big integers.</summary>
internal readonly record struct Case(int Guard, object? Constant);

/// <summary>
/// One of some constants. No two guards hold together, and one holds wherever the expression is reached.
/// </summary>
internal sealed class Cases(Case[] items) : Term
{
    /// <summary>The most values that a variable may have with a case for each.</summary>
    public const int MostValues = 1 << 16;

    /// <summary>The value of an expression that never completes.</summary>
    public static readonly Cases None = new([]);

    public Case[] Items { get; } = items;

    /// <summary>The limits, if there are cases and each is a finite number; otherwise null.</summary>
    public Bounds? Bounds => field ??= Terms.Bounds.OfCases(Items);

    public bool HasNull => Bounds is null && Array.Exists(Items, item => item.Constant is null);

    /// <summary>Which case holds in each row of a few variables, once that is known.</summary>
    public CaseTable? Table { get; set; }

    public static new Cases Of(object? constant) => new([new Case(Circuit.True, constant)]);

    public static Cases OfInteger(int number) => Of(new BigInteger(number));
}
