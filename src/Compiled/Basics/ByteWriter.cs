using System.Numerics;
using System.Text;

namespace Compiled.Basics;

/// <summary>Writes the plan format's primitives. <see cref="ByteReader"/> reads them.</summary>
internal sealed class ByteWriter(CancellationToken cancellation)
{
    private readonly List<byte> _bytes = [];

    /// <summary>Seven bits a byte, lowest first; the top bit says that more follow.</summary>
    public void Number(long value)
    {
        cancellation.ThrowIfCancellationRequested();
        ulong rest = (ulong)value;
        for (; rest >= 0x80; rest >>= 7)
        {
            _bytes.Add((byte)(rest | 0x80));
        }

        _bytes.Add((byte)rest);
    }

    /// <summary>A number whose sign is its lowest bit, so that small ones of either sign are short.</summary>
    public void Signed(long value) => Number((value << 1) ^ (value >> 63));

    /// <summary>The same for a number of any size.</summary>
    public void Big(BigInteger value)
    {
        BigInteger rest = value.Sign < 0 ? ~(value << 1) : value << 1;
        for (; rest > long.MaxValue; rest >>= 7)
        {
            _bytes.Add((byte)((rest & 0x7F) | 0x80));
        }

        Number((long)rest);
    }

    public void Word(ulong value)
    {
        for (int shift = 0; shift < 64; shift += 8)
        {
            _bytes.Add((byte)(value >> shift));
        }
    }

    public void Double(double value) => Word((ulong)BitConverter.DoubleToInt64Bits(value));

    public void Block(byte[] bytes)
    {
        Number(bytes.Length);
        _bytes.AddRange(bytes);
    }

    public void Text(string text) => Block(Encoding.UTF8.GetBytes(text));

    /// <summary>A count, then each item as its difference from the one before. Returns the first item.</summary>
    public int Numbers(IReadOnlyList<int> items, int previous = 0)
    {
        Number(items.Count);
        for (int i = 0; i < items.Count; i++)
        {
            Signed((long)items[i] - (i == 0 ? previous : items[i - 1]));
        }

        return items.Count > 0 ? items[0] : previous;
    }

    public void List<T>(IReadOnlyCollection<T> items, Action<T> write)
    {
        Number(items.Count);
        foreach (T item in items)
        {
            write(item);
        }
    }

    /// <summary>Lists of numbers, each counted from the start of the one before.</summary>
    public void Lists(IReadOnlyCollection<int[]> lists)
    {
        int previous = 0;
        List(lists, items => previous = Numbers(items, previous));
    }

    public byte[] ToArray() => [.. _bytes];
}
