#if VECTORS && !NET
using System.Numerics;

namespace Compiled.Basics.BitTables;

/// <summary>The vector path in the generator, which has only <see cref="Vector{T}"/>, and so no shuffles.</summary>
internal readonly struct VectorLanes : ILanes<Vector<ulong>>
{
    public int Width =>
        Vector<ulong>.Count == 2 ? 7
        : Vector<ulong>.Count == 4 ? 8
        : 9;

    public Vector<ulong> And(Vector<ulong> left, Vector<ulong> right) => left & right;

    public Vector<ulong> Or(Vector<ulong> left, Vector<ulong> right) => left | right;
}
#endif
