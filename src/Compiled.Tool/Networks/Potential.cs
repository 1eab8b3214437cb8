using System.Numerics;
using System.Runtime.InteropServices;
using Compiled.Basics.Numbers;

namespace Compiled.Tool.Networks;

/// <summary>A table of numbers over some variables, of which the first changes fastest.</summary>
/// <param name="Scope">The variables.</param>
/// <param name="Entries">The entries.</param>
internal sealed record Potential<T>(int[] Scope, T[] Entries)
{
    /// <summary>Once it is normalized, how many powers of two its least entry above zero is below 1.</summary>
    public int Depth { get; init; }
}

/// <summary>Keeps the greatest entry of a table of doubles near 1.</summary>
internal static class Potential
{
    /// <summary>
    /// Takes a power of two out of a table's entries, which rounds nothing, and multiplies it into a factor.
    /// </summary>
    public static Potential<double> Normalize(int[] scope, double[] entries, ref Scaled factor)
    {
        (Vector<double> mosts, Vector<double> leasts) = (Vector<double>.Zero, new(double.MaxValue));
        Span<Vector<double>> vectors = MemoryMarshal.Cast<double, Vector<double>>(entries.AsSpan());
        foreach (Vector<double> next in vectors)
        {
            mosts = Vector.MaxNative(mosts, next);
            leasts = Vector.ConditionalSelect(
                Vector.GreaterThan(next, Vector<double>.Zero),
                Vector.MinNative(leasts, next),
                leasts
            );
        }

        (double most, double least) = (0, double.MaxValue);
        Span<double> rest = entries.AsSpan(vectors.Length * Vector<double>.Count);
        for (int lane = 0; lane < Vector<double>.Count; lane++)
        {
            double other = lane < rest.Length ? rest[lane] : 0;
            (most, least) = (
                Math.Max(most, Math.Max(mosts[lane], other)),
                Math.Min(Math.Min(least, leasts[lane]), other > 0 ? other : least)
            );
        }

        int shift = most == 0 ? 0 : Math.ILogB(most) + 1;

        // A little slack saves most passes over a table.
        if (Math.Abs(shift) < 8)
        {
            shift = 0;
        }

        double scale = Math.ScaleB(1, -shift);
        for (int at = 0; at < entries.Length && shift != 0; at++)
        {
            entries[at] *= scale;
        }

        factor *= Scaled.From(1, shift);
        return new Potential<double>(scope, entries)
        {
            Depth = most == 0 ? 0 : 8 + Math.Max(0, shift - Math.ILogB(least)),
        };
    }
}
