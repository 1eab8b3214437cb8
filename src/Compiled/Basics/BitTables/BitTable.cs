namespace Compiled.Basics.BitTables;

/// <summary>
/// A Boolean function as one bit for each assignment. The variables ascend, and the first is the lowest bit of the
/// row number. Operations return new tables.
/// </summary>
internal sealed unsafe class BitTable(int[] variables, ulong[] words)
{
    /// <summary>The most variables that fit one array.</summary>
    public const int MaxWidth = 36;

    private ulong? _determined;

    public int[] Variables { get; } = variables;

    public ulong[] Words { get; } = words;

    /// <summary>
    /// The positions that <see cref="Determines"/> holds for. It is remembered until the rows change.
    /// </summary>
    public ulong Determined => _determined ??= FindPositions(isDetermined: true);

    public int Width => Variables.Length;

    public long Rows => 1L << Width;

    /// <summary>Whether no row is allowed.</summary>
    public bool IsEmpty => AllWordsAre(0);

    /// <summary>Whether every row is allowed.</summary>
    public bool IsFull => AllWordsAre(Word.Full(Width));

    public bool this[long row] => Bits.Has(Words, row);

    public static BitTable Empty(int[] variables) => new(variables, new ulong[Word.CountFor(variables.Length)]);

    public static BitTable Full(int[] variables)
    {
        BitTable table = Empty(variables);
        ulong full = Word.Full(variables.Length);
        for (int i = 0; i < table.Words.Length; i++)
        {
            table.Words[i] = full;
        }

        return table;
    }

    public int PositionOf(int variable) => Array.IndexOf(Variables, variable);

    /// <summary>The rows that both tables allow.</summary>
    public BitTable Combine(BitTable other) => Bucket.Combine([this, other], Scope.Union(Variables, other.Variables));

    /// <summary>The rows that either table allows.</summary>
    public BitTable Disjoin(BitTable other)
    {
        BitTable result = Empty(Scope.Union(Variables, other.Variables));
        result.JoinInPlace(this, Join.Store);
        result.JoinInPlace(other, Join.Or);
        return result;
    }

    /// <summary>Joins in a table whose variables are among these.</summary>
    public void JoinInPlace(BitTable other, Join join = Join.And)
    {
        _determined = null;
        fixed (
            ulong* source = other.Words,
                target = Words
        )
        {
            Slices.Broadcast(source, Scope.Places(other.Variables, Variables), target, target, Width, join);
        }
    }

    /// <summary>The rows of the other variables that some value of this one extends.</summary>
    public BitTable Delete(int variable) => Project(Scope.Without(Variables, variable));

    /// <summary>Deletes all but the given variables, which are among the table's.</summary>
    public BitTable Project(int[] kept)
    {
        BitTable result = Empty(kept);
        fixed (
            ulong* source = Words,
                target = result.Words
        )
        {
            Slices.Project(source, Width, Scope.Places(kept, Variables), target);
        }

        return result;
    }

    /// <summary>The rows of the other variables where this one has a given value.</summary>
    public BitTable Condition(int variable, bool value) =>
        Bucket.Project(
            [this, new BitTable([variable], [value ? 2UL : 1UL])],
            Variables,
            Scope.Without(Variables, variable)
        );

    /// <summary>Whether the variable at a position makes a difference to any row.</summary>
    public bool DependsOn(int position) => AnyPair(position, bothAllowed: false);

    /// <summary>Whether the others leave the variable at a position at most one value.</summary>
    public bool Determines(int position) => !AnyPair(position, bothAllowed: true);

    /// <summary>
    /// The positions of the variables that are true in some allowed row, and of those that are false in one.
    /// </summary>
    public (ulong EverTrue, ulong EverFalse) FindValues()
    {
        ulong rows = 0;
        ulong everTrue = 0;
        ulong everFalse = 0;
        for (int i = 0; i < Words.Length; i++)
        {
            ulong word = Words[i];
            ulong isUsed = (ulong)((long)(word | (0 - word)) >> 63);
            rows |= word;
            everTrue |= (uint)i & isUsed;
            everFalse |= ~(uint)i & isUsed;
        }

        (everTrue, everFalse) = (everTrue << Word.Width, everFalse << Word.Width);
        for (int position = 0; position < Word.Width; position++)
        {
            everTrue |= (rows & ~Word.WhereFalse(position)) != 0 ? 1UL << position : 0;
            everFalse |= (rows & Word.WhereFalse(position)) != 0 ? 1UL << position : 0;
        }

        return (everTrue & Bits.Low(Width), everFalse & Bits.Low(Width));
    }

    /// <summary>The same function without the variables that make no difference.</summary>
    public BitTable Trim()
    {
        ulong needed = FindPositions(isDetermined: false);
        return needed == Bits.Low(Width) ? this : Project(Scope.Select(Variables, needed));
    }

    /// <summary>Forbids the rows whose bits under <paramref name="places"/> equal <paramref name="values"/>.</summary>
    public void ForbidInPlace(ulong places, ulong values)
    {
        _determined = null;
        ulong rows = Word.Broadcast(1UL << (int)Bits.Extract(values, places & 63), (int)places & 63);
        ulong free = (~places & Bits.Low(Width)) >> Word.Width;
        ulong at = 0;
        do
        {
            Words[(values >> Word.Width) | at] &= ~rows;
            at = (at - free) & free;
        } while (at != 0);
    }

    public bool HasSameRows(BitTable other)
    {
        for (int i = 0; i < Words.Length; i++)
        {
            if (Words[i] != other.Words[i])
            {
                return false;
            }
        }

        return true;
    }

    public BitTable Copy() => new(Variables, (ulong[])Words.Clone());

    private ulong FindPositions(bool isDetermined)
    {
        ulong positions = 0;
        for (int position = 0; position < Width; position++)
        {
            positions |= (isDetermined ? Determines(position) : DependsOn(position)) ? 1UL << position : 0;
        }

        return positions;
    }

    private bool AllWordsAre(ulong expected)
    {
        foreach (ulong word in Words)
        {
            if (word != expected)
            {
                return false;
            }
        }

        return true;
    }

    // Looks for two rows that differ only at the position and are both allowed, or else of which just one is.
    private bool AnyPair(int position, bool bothAllowed)
    {
        bool isInWord = position < Word.Width;
        int stride = isInWord ? 0 : 1 << (position - Word.Width);
        int shift = isInWord ? 1 << position : 0;
        ulong rows = isInWord ? Word.WhereFalse(position) : ulong.MaxValue;
        for (int i = 0; i < Words.Length; i = (i + 1 + stride) & ~stride)
        {
            ulong partner = Words[i | stride] >> shift;
            if (((bothAllowed ? Words[i] & partner : Words[i] ^ partner) & rows) != 0)
            {
                return true;
            }
        }

        return false;
    }
}
