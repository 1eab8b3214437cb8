namespace Compiled.Tool.Running;

/// <summary>
/// Where a run's results and messages go, whether a person is watching, and how that person stops it.
/// </summary>
internal sealed record Terminal(TextWriter Output, TextWriter Error, bool IsInteractive, CancellationToken Interrupt)
{
    /// <summary>Holds the process within some bytes, if the run has it to itself.</summary>
    public Action<long>? LimitMemory { get; init; }

    public Func<Stream> OpenInput { get; init; } = () => Stream.Null;

    public void Warn(string warning) => Error.WriteLine("warning: " + warning);
}

/// <summary>The process's exit codes. Those of <c>solve</c> are the SAT competition's.</summary>
internal static class ExitCode
{
    public const int Success = 0;
    public const int BadInput = 1;
    public const int LimitReached = 2;
    public const int Satisfiable = 10;
    public const int Unsatisfiable = 20;
    public const int Interrupted = 130;
    public const int ClosedPipe = 141;
}

/// <summary>The command cannot do what it was asked. The message says why, and what to do.</summary>
internal sealed class UsageException(string message) : Exception(message);
