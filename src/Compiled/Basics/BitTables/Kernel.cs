using System.Runtime.CompilerServices;

namespace Compiled.Basics.BitTables;

/// <summary>The instructions that a table operation runs on.</summary>
internal enum KernelPath
{
    Portable,

    /// <summary>Registers of 128 bits; or in the generator, of whatever width the processor has.</summary>
    Vector,
    Avx2,
    Avx512,
}

/// <summary>
/// The two operations that all others are made of, on raw rows: project a table on some of its variables, and
/// broadcast a table into a wider one. All tables keep their variables in one order, so neither transposes.
/// </summary>
internal static unsafe class Kernel
{
    // Below this width, setting up a vector loop costs more than it saves.
    private const int VectorWidth = 11;

    [ThreadStatic]
    private static ulong[]? _scratch;

    public static KernelPath Best { get; } =
#if NET
        Avx512Lanes.IsSupported ? KernelPath.Avx512
        : Avx2Lanes.IsSupported ? KernelPath.Avx2
        : Simd128Lanes.IsSupported ? KernelPath.Vector
        :
#elif VECTORS
        System.Numerics.Vector.IsHardwareAccelerated ? KernelPath.Vector :
#endif
            KernelPath.Portable;

    /// <summary>Deletes every variable outside <paramref name="kept"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Project(ulong* source, int width, ulong kept, ulong* target, KernelPath path)
    {
        if (width <= Word.Width)
        {
            *target = Word.Project(*source, (int)kept);
        }
        else if (width < VectorWidth || path == KernelPath.Portable)
        {
            ProjectWords(source, width, kept, target);
        }
        else
        {
            ProjectWide(source, width, kept, target, Loops.For(path));
        }
    }

    /// <summary>
    /// Sets target to left joined with the source, whose variables are at <paramref name="places"/>. The target may
    /// be <paramref name="left"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Broadcast(
        ulong* source,
        ulong places,
        ulong* left,
        ulong* target,
        int width,
        Join join,
        KernelPath path
    )
    {
        if (width <= Word.Width)
        {
            *target = Joined(*left, Word.Broadcast(*source, (int)places) & Word.Full(width), join);
        }
        else if (width < VectorWidth || path == KernelPath.Portable)
        {
            BroadcastWords(source, places, left, target, width, join);
        }
        else
        {
            BroadcastWide(source, places, left, target, width, join, Loops.For(path));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Joined(ulong left, ulong rows, Join join) =>
        join == Join.And ? left & rows
        : join == Join.Or ? left | rows
        : rows;

    private static void ProjectWords(ulong* source, int width, ulong kept, ulong* target)
    {
        int inWord = (int)kept & 63;
        int shift = Bits.Count((ulong)inWord);
        ulong keptWords = kept >> Word.Width;
        ulong gone = ~keptWords & Bits.Low(width - Word.Width);
        ulong at = 0;
        long row = 0;
        do
        {
            ulong rows = 0;
            ulong other = 0;
            do
            {
                rows |= source[at | other];
                other = (other - gone) & gone;
            } while (other != 0);
            rows = Word.Project(rows, inWord) << (int)row;
            target[row >> 6] = (row & 63) == 0 ? rows : target[row >> 6] | rows;
            row += 1L << shift;
            at = (at - keptWords) & keptWords;
        } while (at != 0);
    }

    private static void BroadcastWords(ulong* source, ulong places, ulong* left, ulong* target, int width, Join join)
    {
        int inWord = (int)places & 63;
        int shift = Bits.Count((ulong)inWord);
        ulong placedWords = places >> Word.Width;
        ulong words = (ulong)Word.CountFor(width);
        for (ulong at = 0; at < words; at++)
        {
            ulong row = Bits.Extract(at, placedWords) << shift;
            target[at] = Joined(left[at], Word.Broadcast(source[row >> 6] >> (int)row, inWord), join);
        }
    }

    // The variables past the register go first and together, since that only moves whole registers. The others then
    // go one at a time, from a table that halves each time.
    private static void ProjectWide(ulong* source, int width, ulong kept, ulong* target, Loops loops)
    {
        ulong inRegister = Bits.Low(loops.Width);
        ulong gone = ~kept & inRegister;
        int gathered = Bits.Count(kept | inRegister);
        if (gone == 0)
        {
            loops.Gather(source, width, kept, target);
            return;
        }

        bool isOneStep = gathered == width && (gone & (gone - 1)) == 0;
        fixed (ulong* scratch = Scratch(isOneStep ? 0 : Math.Min(gathered, width - 1)))
        {
            if (gathered < width)
            {
                loops.Gather(source, width, kept | inRegister, scratch);
                source = scratch;
                width = gathered;
            }

            for (int position = loops.Width - 1; gone != 0 && width >= VectorWidth; position--)
            {
                if (((gone >> position) & 1) != 0)
                {
                    gone ^= 1UL << position;
                    Halve(loops, source, gone == 0 ? target : scratch, --width, position);
                    source = scratch;
                }
            }

            if (gone != 0)
            {
                ProjectWords(source, width, Bits.Low(width) ^ gone, target);
            }
        }
    }

    private static void BroadcastWide(
        ulong* source,
        ulong places,
        ulong* left,
        ulong* target,
        int width,
        Join join,
        Loops loops
    )
    {
        ulong inRegister = Bits.Low(loops.Width);
        ulong missing = ~places & inRegister;
        int spread = Bits.Count(places | inRegister);
        if (missing == 0)
        {
            loops.Spread(source, places, left, target, width, join);
        }
        else if (spread < width)
        {
            fixed (ulong* scratch = Scratch(spread))
            {
                BroadcastWords(source, Bits.Low(spread) ^ missing, scratch, scratch, spread, Join.Store);
                loops.Spread(scratch, places | inRegister, left, target, width, join);
            }
        }
        else if ((missing & (missing - 1)) == 0)
        {
            Stretch(loops, source, width - 1, left, target, Bits.Lowest(missing), join);
        }
        else
        {
            // The missing variable with the lowest position comes last, in the only pass at full width.
            ulong last = missing & (0 - missing);
            fixed (ulong* scratch = Scratch(width - 1))
            {
                BroadcastWords(source, Bits.Extract(places, ~last), scratch, scratch, width - 1, Join.Store);
                Stretch(loops, scratch, width - 1, left, target, Bits.Lowest(last), join);
            }
        }
    }

    private static ulong[] Scratch(int width)
    {
        const int LargestKept = 22;
        int words = Word.CountFor(width);
        if (width > LargestKept)
        {
            return new ulong[words];
        }

        if (_scratch is null || _scratch.Length < words)
        {
            _scratch = new ulong[words];
        }

        return _scratch;
    }

    private static void Halve(Loops loops, ulong* source, ulong* target, int targetWidth, int position)
    {
#if NET
        loops.Halve(source, target, targetWidth, position);
#else
        ProjectWords(source, targetWidth + 1, Bits.Low(targetWidth + 1) ^ (1UL << position), target);
#endif
    }

    private static void Stretch(
        Loops loops,
        ulong* source,
        int sourceWidth,
        ulong* left,
        ulong* target,
        int position,
        Join join
    )
    {
#if NET
        loops.Stretch(source, sourceWidth, left, target, position, join);
#else
        BroadcastWords(source, Bits.Low(sourceWidth + 1) ^ (1UL << position), left, target, sourceWidth + 1, join);
#endif
    }
}
