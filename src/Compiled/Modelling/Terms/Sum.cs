using System.Numerics;

namespace Compiled.Modelling.Terms;

/// <summary>
/// An addition that does not round and has not been carried out, since the sum of many terms has too many cases to
/// list.
/// </summary>
internal sealed class Sum(Term left, Term right, object zero) : Term
{
    public Term Left { get; } = left;

    public Term Right { get; } = right;

    /// <summary>Zero in the sum's own type.</summary>
    public object Zero { get; } = zero;

    public Bounds Bounds { get; } = Bounds.Of(left)! + Bounds.Of(right)!;

    /// <summary>At most how many values it has.</summary>
    public double Variety { get; } =
        Math.Min(
            VarietyOf(left) * VarietyOf(right),
            zero is double ? double.MaxValue : (Bounds.Of(left)! + Bounds.Of(right)!).Count
        );

    /// <summary>Whether a term reads a bit of a number, once that is known.</summary>
    public bool? ReadsBits { get; set; }

    /// <summary>The same integer as a sum of its own bits, once that is known.</summary>
    public Sum? InBits { get; set; }

    /// <summary>If it is a quotient of numbers that are not negative: of which.</summary>
    public (Term Dividend, BigInteger Divisor)? Quotient { get; set; }

    public Cases? Listed { get; set; }

    /// <summary>
    /// For a decimal, lists it by the operators as they were written. Regrouping keeps its value, but not its trailing
    /// zeros or the sign of a zero, which a cast to double can show.
    /// </summary>
    public Func<Cases>? Replay { get; set; }

    /// <summary>For a sum or for cases.</summary>
    public static double VarietyOf(Term value) => value is Sum sum ? sum.Variety : ((Cases)value).Items.Length;
}
