using System.Numerics;
using Compiled.Basics.Diagrams;
using Compiled.Basics.Numbers;

namespace Compiled.Plans;

/// <summary>What a walk does with alternatives (add) and with independent parts (multiply).</summary>
internal interface ISemiring<T>
{
    T Zero { get; }

    T One { get; }

    T Add(T left, T right);

    T Multiply(T left, T right);
}

/// <summary>Counts solutions exactly.</summary>
internal readonly struct Counting : ISemiring<Natural>
{
    public Natural Zero => default;

    public Natural One => new(1);

    public Natural Add(Natural left, Natural right) => left + right;

    public Natural Multiply(Natural left, Natural right) => left * right;
}

/// <summary>Adds up the solutions' weights.</summary>
internal readonly struct Weighing : ISemiring<Scaled>
{
    public Scaled Zero => default;

    public Scaled One => Scaled.One;

    public Scaled Add(Scaled left, Scaled right) => left + right;

    public Scaled Multiply(Scaled left, Scaled right) => left * right;
}

/// <summary>Finds the greatest weight of a solution.</summary>
internal readonly struct Heaviest : ISemiring<Scaled>
{
    public Scaled Zero => default;

    public Scaled One => Scaled.One;

    public Scaled Add(Scaled left, Scaled right) => right.IsAbove(left) ? right : left;

    public Scaled Multiply(Scaled left, Scaled right) => left * right;
}

/// <summary>Finds the least cost of a solution. Null is no solution.</summary>
internal readonly struct Cheapest : ISemiring<BigInteger?>
{
    public BigInteger? Zero => null;

    public BigInteger? One => BigInteger.Zero;

    public BigInteger? Add(BigInteger? left, BigInteger? right) => left is null || right < left ? right : left;

    public BigInteger? Multiply(BigInteger? left, BigInteger? right) => left + right;
}

/// <summary>Finds the function "some solution has these bits".</summary>
internal readonly struct Projecting(Diagrams diagrams) : ISemiring<int>
{
    public int Zero => Diagrams.False;

    public int One => Diagrams.True;

    public int Add(int left, int right) => diagrams.Or(left, right);

    public int Multiply(int left, int right) => diagrams.And(left, right);
}
