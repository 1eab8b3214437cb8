using Compiled.Basics;

namespace Compiled.Plans.JoinTrees;

/// <summary>A bit table as bytes.</summary>
internal static class TableFormat
{
    // The words of wide tables are stored as runs: a length and one of these kinds.
    private const int Zeros = 0;
    private const int Repeats = 1;
    private const int OneRow = 2;
    private const int Verbatim = 3;

    public static void Write(ByteWriter writer, ulong[] words)
    {
        if (words.Length == 1)
        {
            writer.Number((long)words[0]);
            return;
        }

        for (int start = 0, end; start < words.Length; start = end)
        {
            int kind = KindAt(start);
            end = start + 1;
            while (end < words.Length && KindAt(end) == kind)
            {
                end++;
            }

            writer.Number(((long)(end - start) << 2) + kind);
            for (int at = start; at < end && kind >= OneRow; at++)
            {
                if (kind == OneRow)
                {
                    writer.Number(Bits.Lowest(words[at]));
                }
                else
                {
                    writer.Word(words[at]);
                }
            }
        }

        int KindAt(int at) =>
            words[at] == 0 ? Zeros
            : at > 0 && words[at] == words[at - 1] ? Repeats
            : Bits.Count(words[at]) == 1 ? OneRow
            : Verbatim;
    }

    public static ulong[] Read(ByteReader reader, int count)
    {
        if (count == 1)
        {
            return [(ulong)reader.Long()];
        }

        ulong[] words = new ulong[count];
        int at = 0;
        while (at < count)
        {
            long run = reader.Long();
            for (long end = at + (run >> 2); at < end; at++)
            {
                words[at] = (run & 3) switch
                {
                    Zeros => 0,
                    Repeats => words[at - 1],
                    OneRow => 1UL << reader.Number(),
                    _ => reader.Word(),
                };
            }
        }

        return words;
    }
}
