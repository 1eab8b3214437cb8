namespace Compiled.Basics.BitTables;

/// <summary>
/// Shares very wide operations among threads. Fixing a table's last variables gives a contiguous slice of it, and of
/// every table over some of its variables.
/// </summary>
internal static unsafe class Slices
{
    /// <summary>From this width on a table no longer fits a core's own cache, and a second core pays.</summary>
    public const int ParallelWidth = 25;

    private const int SplitWidth = 3;

    public static void Project(ulong* source, int width, ulong kept, ulong* target)
    {
        if (width < ParallelWidth)
        {
            Kernel.Project(source, width, kept, target, Kernel.Best);
            return;
        }

        ProjectInParallel(source, width, kept, target);
    }

    public static void Broadcast(ulong* source, ulong places, ulong* left, ulong* target, int width, Join join)
    {
        if (width < ParallelWidth)
        {
            Kernel.Broadcast(source, places, left, target, width, join, Kernel.Best);
            return;
        }

        BroadcastInParallel(source, places, left, target, width, join);
    }

    /// <summary>
    /// Finds the slice of a table over <paramref name="places"/> that goes with one slice of the wide table. A slice
    /// of less than a word is copied to <paramref name="spare"/>.
    /// </summary>
    public static ulong* Find(ulong* table, ulong places, int sliceWidth, long slice, ulong* spare)
    {
        int width = Bits.Count(places & Bits.Low(sliceWidth));
        ulong row = Bits.Extract((ulong)slice, places >> sliceWidth) << width;
        if (width >= Word.Width)
        {
            return table + (row >> 6);
        }

        *spare = (table[row >> 6] >> (int)row) & Word.Full(width);
        return spare;
    }

    private static void ProjectInParallel(ulong* source, int width, ulong kept, ulong* target)
    {
        int sliceWidth = width - SplitWidth;
        ulong keptInSlice = kept & Bits.Low(sliceWidth);
        if (keptInSlice == Bits.Low(sliceWidth) && Bits.Count(kept) == width - 1)
        {
            // The deleted variable picks between slices, so each share of the result joins two pieces of the source.
            ulong gone = Bits.Low(width) ^ kept;
            int pieceWidth = sliceWidth - 1;
            Parallel.For(0, 1 << SplitWidth, piece =>
            {
                ulong* first = source + (Bits.Deposit((ulong)piece << pieceWidth, kept) >> 6);
                ulong* to = target + ((long)piece << (pieceWidth - Word.Width));
                Kernel.Broadcast(
                    first + (gone >> 6),
                    Bits.Low(pieceWidth),
                    first,
                    to,
                    pieceWidth,
                    Join.Or,
                    Kernel.Best
                );
            });
        }
        else if (kept >> sliceWidth == Bits.Low(SplitWidth) && Bits.Count(keptInSlice) >= Word.Width)
        {
            Parallel.For(0, 1 << SplitWidth, slice =>
            {
                ulong* from = source + ((long)slice << (sliceWidth - Word.Width));
                Kernel.Project(from, sliceWidth, keptInSlice, Find(target, kept, sliceWidth, slice, null), Kernel.Best);
            });
        }
        else
        {
            Kernel.Project(source, width, kept, target, Kernel.Best);
        }
    }

    private static void BroadcastInParallel(
        ulong* source,
        ulong places,
        ulong* left,
        ulong* target,
        int width,
        Join join
    )
    {
        int sliceWidth = width - SplitWidth;
        Parallel.For(0, 1 << SplitWidth, slice =>
        {
            ulong spare;
            long start = (long)slice << (sliceWidth - Word.Width);
            ulong* from = Find(source, places, sliceWidth, slice, &spare);
            Kernel.Broadcast(
                from,
                places & Bits.Low(sliceWidth),
                left + start,
                target + start,
                sliceWidth,
                join,
                Kernel.Best
            );
        });
    }
}
