namespace Compiled.Basics;

/// <summary>A small generator (SplitMix64) for choices that must repeat on every machine and framework.</summary>
internal sealed class SplitMix(ulong seed)
{
    private const ulong Step = 0x9E3779B97F4A7C15;

    private ulong _state = seed;

    public static ulong Mix(ulong value)
    {
        value = (value ^ (value >> 30)) * 0xBF58476D1CE4E5B9;
        value = (value ^ (value >> 27)) * 0x94D049BB133111EB;
        return value ^ (value >> 31);
    }

    /// <summary>A generator that another seeds.</summary>
    public static SplitMix From(Random random) =>
        new(((ulong)random.Next() << 33) ^ ((ulong)random.Next() << 16) ^ (uint)random.Next());

    public int Next(int limit) => (int)(((Mix(_state += Step) >> 32) * (ulong)limit) >> 32);

    /// <summary>A number from zero up to but not including one.</summary>
    public double NextDouble() => (long)(Mix(_state += Step) >> 11) / (double)(1L << 53);

    public void Shuffle(int[] items, int start, int end)
    {
        for (int last = end - 1; last > start; last--)
        {
            int other = start + Next(last - start + 1);
            (items[last], items[other]) = (items[other], items[last]);
        }
    }
}
