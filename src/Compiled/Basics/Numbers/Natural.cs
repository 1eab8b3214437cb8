using System.Numerics;
using System.Runtime.CompilerServices;

namespace Compiled.Basics.Numbers;

/// <summary>An exact count, held in a machine word until it outgrows one.</summary>
internal readonly struct Natural : IEquatable<Natural>
{
    private readonly ulong _small;
    private readonly StrongBox<BigInteger>? _big;

    public Natural(ulong value) => _small = value;

    private Natural(BigInteger value) => _big = new StrongBox<BigInteger>(value);

    public bool IsZero => _small == 0 && _big is null;

    public BigInteger Value => _big is null ? _small : _big.Value;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Natural operator +(Natural left, Natural right)
    {
        ulong sum = left._small + right._small;
        return left._big is null && right._big is null && sum >= left._small ? new Natural(sum) : AddLarge(left, right);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Natural operator *(Natural left, Natural right)
    {
        if (left._big is null && right._big is null)
        {
#if NET
            if (Math.BigMul(left._small, right._small, out ulong product) == 0)
            {
                return new Natural(product);
            }
#else
            if (right._small == 0 || left._small <= ulong.MaxValue / right._small)
            {
                return new Natural(left._small * right._small);
            }
#endif
        }

        return MultiplyLarge(left, right);
    }

    public bool Equals(Natural other) => _small == other._small && (_big == other._big || Value == other.Value);

    public override bool Equals(object? obj) => obj is Natural other && Equals(other);

    public override int GetHashCode() => Value.GetHashCode();

    private static Natural AddLarge(Natural left, Natural right) =>
        left.IsZero ? right
        : right.IsZero ? left
        : new Natural(left.Value + right.Value);

    private static Natural MultiplyLarge(Natural left, Natural right)
    {
        if (left.IsZero || right.IsZero)
        {
            return default;
        }

        return left._small == 1 ? right
            : right._small == 1 ? left
            : new Natural(left.Value * right.Value);
    }
}
