using Compiled.Generator.Diagnostics;
using Microsoft.CodeAnalysis;

namespace Compiled.Generator.Translation;

/// <summary>
/// A place where the code would fail, the assignments under which it would, and how: "divide by zero".
/// </summary>
internal sealed record Hazard(int Formula, IOperation Operation, string How)
{
    public DiagnosticDescriptor Problem { get; init; } = Problems.CanFail;
}
