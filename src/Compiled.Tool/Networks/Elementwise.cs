using System.Numerics;
using System.Runtime.InteropServices;

namespace Compiled.Tool.Networks;

/// <summary>Arithmetic on blocks of a table, in vectors where the kind of number has them.</summary>
internal static class Elementwise
{
    /// <summary>Adds a term to each sum.</summary>
    public static void Add<T>(Span<T> sums, ReadOnlySpan<T> terms)
        where T : struct, IAdditionOperators<T, T, T>
    {
        int done = 0;
        if (Vector<T>.IsSupported)
        {
            Span<Vector<T>> vectors = MemoryMarshal.Cast<T, Vector<T>>(sums);
            ReadOnlySpan<Vector<T>> others = MemoryMarshal.Cast<T, Vector<T>>(terms[..sums.Length]);
            for (int at = 0; at < vectors.Length; at++)
            {
                vectors[at] += others[at];
            }

            done = vectors.Length * Vector<T>.Count;
        }

        for (int at = done; at < sums.Length; at++)
        {
            sums[at] += terms[at];
        }
    }

    /// <summary>Multiplies each entry by a factor.</summary>
    public static void Multiply<T>(Span<T> product, ReadOnlySpan<T> factors)
        where T : struct, IMultiplyOperators<T, T, T>
    {
        int done = 0;
        if (Vector<T>.IsSupported)
        {
            Span<Vector<T>> vectors = MemoryMarshal.Cast<T, Vector<T>>(product);
            ReadOnlySpan<Vector<T>> others = MemoryMarshal.Cast<T, Vector<T>>(factors[..product.Length]);
            for (int at = 0; at < vectors.Length; at++)
            {
                vectors[at] *= others[at];
            }

            done = vectors.Length * Vector<T>.Count;
        }

        for (int at = done; at < product.Length; at++)
        {
            product[at] *= factors[at];
        }
    }

    /// <summary>Keeps each term that is the greatest so far, and notes the value that it is for.</summary>
    public static void KeepGreater(Span<double> greatest, Span<double> values, ReadOnlySpan<double> terms, int value)
    {
        Span<Vector<double>> vectors = MemoryMarshal.Cast<double, Vector<double>>(greatest);
        Span<Vector<double>> picks = MemoryMarshal.Cast<double, Vector<double>>(values);
        ReadOnlySpan<Vector<double>> others = MemoryMarshal.Cast<double, Vector<double>>(terms);
        for (int at = 0; at < vectors.Length; at++)
        {
            picks[at] = Vector.ConditionalSelect(
                Vector.GreaterThan(others[at], vectors[at]),
                new Vector<double>(value),
                picks[at]
            );
            vectors[at] = Vector.MaxNative(others[at], vectors[at]);
        }

        for (int at = vectors.Length * Vector<double>.Count; at < greatest.Length; at++)
        {
            (greatest[at], values[at]) = terms[at] > greatest[at] ? (terms[at], value) : (greatest[at], values[at]);
        }
    }
}
