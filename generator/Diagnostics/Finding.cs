using Microsoft.CodeAnalysis;

namespace Compiled.Generator.Diagnostics;

/// <summary>
/// A diagnostic from a stage that knows no syntax. It is at a rule, a variable or a file's line, or else at the type.
/// </summary>
internal sealed record Finding(DiagnosticDescriptor Problem, string Message)
{
    public int[] Rules { get; init; } = [];

    public int Variable { get; init; } = -1;

    public string? File { get; init; }

    public int Line { get; init; }

    public static Finding Of(Exception fault) =>
        new(
            Problems.Fault,
            $"The generator failed on this model, which is a fault in Compiled: {fault.GetType().Name}: {fault.Message}"
        );
}
