namespace Compiled.Basics;

/// <summary>
/// Lends working state to one caller at a time, without a lock. A thread usually gets back what it returned. What is
/// not returned, because the work threw, is simply dropped.
/// </summary>
internal sealed class Pool<T>(Func<T> create)
    where T : class
{
    private const int Slots = 32;

    // A cache line apart, so that threads do not disturb each other.
    private const int Spacing = 16;

    private readonly Holder[] _slots = new Holder[(Slots + 1) * Spacing];

    private static int Slot => ((Environment.CurrentManagedThreadId & (Slots - 1)) + 1) * Spacing;

    public T Rent() => Interlocked.Exchange(ref _slots[Slot].Item, null) ?? create();

    public void Return(T item) => Volatile.Write(ref _slots[Slot].Item, item);

    private struct Holder
    {
        public T? Item;
    }
}
