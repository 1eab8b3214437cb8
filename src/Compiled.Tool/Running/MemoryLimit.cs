using System.Runtime.CompilerServices;
using Compiled.Compiler;

namespace Compiled.Tool.Running;

/// <summary>
/// Holds the whole process within a size. Past it, an allocation fails with <see cref="OutOfMemoryException"/>.
/// </summary>
internal static class MemoryLimit
{
    private const long LeastHeap = 16L << 20;

    /// <summary>Gives the collector's heap what the runtime itself, its code and the stacks leave.</summary>
    public static void Apply(long bytes)
    {
        long outside = (RuntimeFeature.IsDynamicCodeSupported ? 56L << 20 : 16L << 20) + (bytes / 32);
        AppContext.SetData("GCHeapHardLimit", (ulong)Math.Max(LeastHeap, bytes - outside));
        try
        {
            GC.RefreshMemoryLimit();
        }
        catch (InvalidOperationException)
        {
            throw new BudgetExceededException("The tool needs more memory than that to start. Raise --max-memory.");
        }
    }
}
