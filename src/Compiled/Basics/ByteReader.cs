using System.Numerics;
using System.Text;

namespace Compiled.Basics;

/// <summary>Reads what <see cref="ByteWriter"/> wrote.</summary>
internal sealed class ByteReader(byte[] bytes, int position = 0, CancellationToken cancellation = default)
{
    private int _position = position;

    public long Long()
    {
        ulong value = 0;
        for (int shift = 0; ; shift += 7)
        {
            byte next = bytes[_position++];
            value |= (ulong)(next & 0x7F) << shift;
            if (next < 0x80)
            {
                return (long)value;
            }
        }
    }

    public int Number()
    {
        cancellation.ThrowIfCancellationRequested();
        return (int)Long();
    }

    /// <summary>A number of things that follow, of which each takes a byte or more.</summary>
    /// <exception cref="FormatException">There are fewer bytes.</exception>
    public int Count() =>
        Number() is int count && (uint)count <= (uint)(bytes.Length - _position)
            ? count
            : throw new FormatException("The data ends too soon.");

    /// <summary>Goes past some numbers if they are all zero.</summary>
    public bool TrySkipZeros(int count)
    {
        for (int at = _position; at < _position + count; at++)
        {
            if (bytes[at] != 0)
            {
                return false;
            }
        }

        _position += count;
        return true;
    }

    public long Signed()
    {
        long value = Long();
        return (long)((ulong)value >> 1) ^ -(value & 1);
    }

    public BigInteger Big()
    {
        BigInteger value = 0;
        for (int shift = 0; ; shift += 7)
        {
            byte next = bytes[_position++];
            value += (BigInteger)(next & 0x7F) << shift;
            if (next < 0x80)
            {
                return value.IsEven ? value >> 1 : ~(value >> 1);
            }
        }
    }

    public ulong Word()
    {
        ulong value = 0;
        for (int shift = 0; shift < 64; shift += 8)
        {
            value |= (ulong)bytes[_position++] << shift;
        }

        return value;
    }

    public double Double() => BitConverter.Int64BitsToDouble((long)Word());

    /// <summary>Steps over a block, and returns a reader for its content.</summary>
    public ByteReader Section() => new(bytes, Skip(out _), cancellation);

    public byte[] Block()
    {
        int start = Skip(out int length);
        byte[] block = new byte[length];
        Array.Copy(bytes, start, block, 0, length);
        return block;
    }

    public string Text() => Encoding.UTF8.GetString(bytes, Skip(out int length), length);

    public int[] Numbers(int previous = 0)
    {
        int[] items = new int[Count()];
        for (int i = 0; i < items.Length; i++)
        {
            items[i] = previous += (int)Signed();
        }

        return items;
    }

    public T[] List<T>(Func<T> read)
    {
        var items = new T[Count()];
        for (int i = 0; i < items.Length; i++)
        {
            items[i] = read();
        }

        return items;
    }

    public int[][] Lists()
    {
        int[][] lists = new int[Count()][];
        for (int i = 0, previous = 0; i < lists.Length; i++)
        {
            lists[i] = Numbers(previous);
            previous = lists[i].Length > 0 ? lists[i][0] : previous;
        }

        return lists;
    }

    private int Skip(out int length)
    {
        length = Count();
        _position += length;
        return _position - length;
    }
}
