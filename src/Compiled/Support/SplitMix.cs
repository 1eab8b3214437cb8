namespace Compiled.Support;

/// <summary>A small generator (SplitMix64) for tie-breaks that must repeat on every machine and framework.</summary>
internal sealed class SplitMix(ulong seed)
{
    private ulong _state = seed;

    public static ulong Mix(ulong value)
    {
        value = (value ^ (value >> 30)) * 0xBF58476D1CE4E5B9;
        value = (value ^ (value >> 27)) * 0x94D049BB133111EB;
        return value ^ (value >> 31);
    }

    public int Next(int limit) => (int)(((Mix(_state += 0x9E3779B97F4A7C15) >> 32) * (ulong)limit) >> 32);
}
