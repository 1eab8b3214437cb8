using System.Runtime.ExceptionServices;

namespace Compiled.Support;

/// <summary>
/// Runs work whose recursion follows the input on a stack of a known, large size. With a depth limit in the work
/// itself, the outcome is then the same whichever thread asked for it.
/// </summary>
internal static class DeepStack
{
    private static readonly int Size = (IntPtr.Size == 8 ? 512 : 96) << 20;

    [ThreadStatic]
    private static bool _isDeep;

    public static T Run<T>(Func<T> work)
    {
        if (_isDeep)
        {
            return work();
        }

        T result = default!;
        ExceptionDispatchInfo? failure = null;
        var thread = new Thread(
            () =>
            {
                _isDeep = true;
                try
                {
                    result = work();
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
        thread.Start();
        thread.Join();
        failure?.Throw();
        return result;
    }
}
