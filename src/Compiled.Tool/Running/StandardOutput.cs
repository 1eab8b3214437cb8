using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace Compiled.Tool.Running;

/// <summary>
/// Standard output that says when its reader has gone. The console's own stream goes on as if it had not.
/// </summary>
internal static class StandardOutput
{
    private const int BrokenPipe = 32;
    private const int WindowsBrokenPipe = unchecked((int)0x8007006D);
    private const int WindowsNoData = unchecked((int)0x800700E8);
    private const int WindowsOutput = -11;
    private const int PipeSignal = 13;

    public static TextWriter Open() =>
        new StreamWriter(OpenStream(), new UTF8Encoding(false), 1 << 16) { NewLine = "\n" };

    public static bool IsClosed(IOException error) => error.HResult is BrokenPipe or WindowsBrokenPipe or WindowsNoData;

    private static Stream OpenStream()
    {
        if (!OperatingSystem.IsWindows())
        {
            // With its default action back, the signal ends the process as it does any other filter.
            _ = SetAction(PipeSignal, 0);
        }
        else if (Console.IsOutputRedirected)
        {
            var stream = new FileStream(
                new SafeFileHandle(GetStdHandle(WindowsOutput), ownsHandle: false),
                FileAccess.Write,
                0
            );
            if (!stream.CanSeek)
            {
                return stream;
            }

            stream.Dispose();
        }

        return Console.OpenStandardOutput();
    }

    [DllImport("libc", EntryPoint = "signal")]
    [DefaultDllImportSearchPaths(DllImportSearchPath.SafeDirectories)]
    private static extern nint SetAction(int signal, nint action);

    [DllImport("kernel32")]
    [DefaultDllImportSearchPaths(DllImportSearchPath.System32)]
    private static extern nint GetStdHandle(int which);
}
