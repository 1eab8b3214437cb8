using System.Runtime.InteropServices;
using System.Text;
using Compiled.Tool;
using Compiled.Tool.Running;

using var interrupt = new CancellationTokenSource();
using PosixSignalRegistration registration = PosixSignalRegistration.Create(PosixSignal.SIGINT, context =>
{
    // A second Ctrl-C ends the process the usual way.
    context.Cancel = !interrupt.IsCancellationRequested;
    interrupt.Cancel();
});

// These are flushed by the run, and not disposed, which would write again what could not be written.
TextWriter output = StandardOutput.Open();
var error = new StreamWriter(Console.OpenStandardError(), new UTF8Encoding(false)) { AutoFlush = true };
return CommandLine.Run(
    args,
    new Terminal(output, error, IsInteractive: !Console.IsErrorRedirected, interrupt.Token)
    {
        OpenInput = Console.OpenStandardInput,
        LimitMemory = MemoryLimit.Apply,
    }
);
