namespace Compiled.Basics;

/// <summary>Lazy fields without a lock: racing threads may each do the work, and all get the first result.</summary>
internal static class Once
{
    public static T Publish<T>(ref T? field, T value)
        where T : class => Interlocked.CompareExchange(ref field, value, null) ?? value;
}
