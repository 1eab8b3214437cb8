using System.Runtime.CompilerServices;
using Compiled.Basics;

namespace Compiled.Plans;

/// <summary>Words whose changes can be taken back, newest first.</summary>
internal sealed class UndoableWords(ulong[] words)
{
    // Each entry is the old words, then their place and count in one more.
    private ulong[] _log = new ulong[256];

    public readonly ulong[] Words = words;

    /// <summary>A point that <see cref="Restore"/> can go back to.</summary>
    public int Mark { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(int index, ulong word)
    {
        Reserve(1);
        _log[Mark++] = Words[index];
        _log[Mark++] = ((ulong)index << 32) | 1;
        Words[index] = word;
    }

    /// <summary>Remembers words that the caller is about to change.</summary>
    public void Save(int index, int count)
    {
        Reserve(count);
        Array.Copy(Words, index, _log, Mark, count);
        Mark += count;
        _log[Mark++] = ((ulong)index << 32) | (uint)count;
    }

    public void Restore(int mark)
    {
        int top = Mark;
        while (top > mark)
        {
            ulong entry = _log[--top];
            int count = (int)entry;
            top -= count;
            if (count == 1)
            {
                Words[entry >> 32] = _log[top];
            }
            else
            {
                Array.Copy(_log, top, Words, (int)(entry >> 32), count);
            }
        }

        Mark = top;
    }

    /// <summary>Adds to a list the place of each entry since a mark.</summary>
    public void ListChanges(int mark, IntList places)
    {
        for (int top = Mark; top > mark; top -= 1 + (int)_log[top - 1])
        {
            places.Add((int)(_log[top - 1] >> 32));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Reserve(int count)
    {
        if (Mark + count >= _log.Length)
        {
            Array.Resize(ref _log, Math.Max(2 * _log.Length, Mark + count + 1));
        }
    }
}
