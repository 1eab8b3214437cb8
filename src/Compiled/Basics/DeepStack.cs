using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;

namespace Compiled.Basics;

/// <summary>
/// Runs work whose recursion follows the input on a stack of a known, large size. With a depth limit in the work
/// itself, the outcome is then the same whichever thread asked for it. A browser has no threads, so there the work runs
/// in place, and has to ask for <see cref="HasRoom"/> as it goes down.
/// </summary>
internal static class DeepStack
{
    private static readonly int Size = (IntPtr.Size == 8 ? 512 : 96) << 20;

    [ThreadStatic]
    private static bool _isDeep;

    private static bool _hasNoThreads;

    /// <summary>Whether the stack has room for another level.</summary>
    public static bool HasRoom
    {
        get
        {
#if NET
            return RuntimeHelpers.TryEnsureSufficientExecutionStack();
#else
            try
            {
                RuntimeHelpers.EnsureSufficientExecutionStack();
                return true;
            }
            catch (InsufficientExecutionStackException)
            {
                return false;
            }
#endif
        }
    }

    /// <summary>Runs work as a platform without threads has to.</summary>
    public static T RunInPlace<T>(Func<T> work)
    {
        (bool wasDeep, _isDeep) = (_isDeep, true);
        try
        {
            return work();
        }
        finally
        {
            _isDeep = wasDeep;
        }
    }

    /// <summary>Runs work in place, and once more on a deep stack if it finds no room there.</summary>
    public static T RunIfNeeded<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (InsufficientExecutionStackException) when (!_isDeep)
        {
            return Run(work);
        }
    }

    public static T Run<T>(Func<T> work)
    {
        if (_isDeep || _hasNoThreads)
        {
            return RunInPlace(work);
        }

        T result = default!;
        ExceptionDispatchInfo? failure = null;
        var thread = new Thread(
            () =>
            {
                try
                {
                    result = RunInPlace(work);
                }
                catch (Exception exception)
                {
                    failure = ExceptionDispatchInfo.Capture(exception);
                }
            },
            Size
        )
        {
            IsBackground = true,
        };
        try
        {
            thread.Start();
        }
        catch (PlatformNotSupportedException)
        {
            _hasNoThreads = true;
            return RunInPlace(work);
        }

        thread.Join();
        failure?.Throw();
        return result;
    }
}
