namespace Compiled.Basics.BitTables;

/// <summary>Combines several tables and deletes variables in one go, so that the wide table is never stored.</summary>
internal static unsafe class Bucket
{
    // A slice of 16 KB stays in the first-level cache while each table is joined in.
    private const int SliceWidth = 17;

    /// <summary>The combination of tables whose variables are all in <paramref name="scope"/>.</summary>
    public static BitTable Combine(IReadOnlyList<BitTable> tables, int[] scope)
    {
        if (tables.Count == 0)
        {
            return BitTable.Full(scope);
        }

        BitTable result = BitTable.Empty(scope);
        for (int i = 0; i < tables.Count; i++)
        {
            result.JoinInPlace(tables[i], i == 0 ? Join.Store : Join.And);
        }

        return result;
    }

    /// <summary>The combination over <paramref name="scope"/>, with all but <paramref name="kept"/> deleted.</summary>
    public static BitTable Project(IReadOnlyList<BitTable> tables, int[] scope, int[] kept)
    {
        ulong keptPlaces = Scope.Places(kept, scope);
        if (scope.Length <= Word.Width)
        {
            ulong rows = Word.Full(scope.Length);
            for (int i = 0; i < tables.Count; i++)
            {
                rows &= Word.Broadcast(tables[i].Words[0], (int)Scope.Places(tables[i].Variables, scope));
            }

            return new BitTable(kept, [Word.Project(rows, (int)keptPlaces)]);
        }

        return scope.Length <= SliceWidth || Bits.Count(keptPlaces & Bits.Low(SliceWidth)) < Word.Width
            ? Combine(tables, scope).Project(kept)
            : ProjectBySlices(tables, scope, kept, keptPlaces);
    }

    private static BitTable ProjectBySlices(IReadOnlyList<BitTable> tables, int[] scope, int[] kept, ulong keptPlaces)
    {
        BitTable result = BitTable.Empty(kept);
        ulong[] places = [.. tables.Select(table => Scope.Places(table.Variables, scope))];
        ulong keptSlices = keptPlaces >> SliceWidth;
        ulong goneSlices = ~keptSlices & Bits.Low(scope.Length - SliceWidth);
        long targets = 1L << Bits.Count(keptSlices);
        int shares = scope.Length < Slices.ParallelWidth ? 1 : (int)Math.Min(targets, 8);
        if (shares == 1)
        {
            FillShare(0);
        }
        else
        {
            Parallel.For(0, shares, FillShare);
        }

        return result;

        void FillShare(int share)
        {
            ulong keptInSlice = keptPlaces & Bits.Low(SliceWidth);
            int keptWidth = Bits.Count(keptInSlice);
            ulong* wide = stackalloc ulong[Word.CountFor(SliceWidth)];
            ulong* narrow = stackalloc ulong[Word.CountFor(keptWidth)];
            fixed (ulong* output = result.Words)
            {
                for (long target = targets / shares * share; target < targets / shares * (share + 1); target++)
                {
                    ulong* to = output + (target << (keptWidth - Word.Width));
                    ulong gone = 0;
                    do
                    {
                        CombineSlice(tables, places, (long)(Bits.Deposit((ulong)target, keptSlices) | gone), wide);
                        Kernel.Project(wide, SliceWidth, keptInSlice, gone == 0 ? to : narrow, Kernel.Best);
                        if (gone != 0)
                        {
                            Kernel.Broadcast(narrow, Bits.Low(keptWidth), to, to, keptWidth, Join.Or, Kernel.Best);
                        }

                        gone = (gone - goneSlices) & goneSlices;
                    } while (gone != 0);
                }
            }
        }
    }

    private static void CombineSlice(IReadOnlyList<BitTable> tables, ulong[] places, long slice, ulong* target)
    {
        for (int i = 0; i < tables.Count; i++)
        {
            fixed (ulong* words = tables[i].Words)
            {
                ulong spare;
                ulong* from = Slices.Find(words, places[i], SliceWidth, slice, &spare);
                Kernel.Broadcast(
                    from,
                    places[i] & Bits.Low(SliceWidth),
                    target,
                    target,
                    SliceWidth,
                    i == 0 ? Join.Store : Join.And,
                    Kernel.Best
                );
            }
        }
    }
}
