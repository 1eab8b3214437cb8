using Microsoft.CodeAnalysis;

namespace Compiled.Generator.Diagnostics;

/// <summary>Ends the reading of one member with a diagnostic.</summary>
internal sealed class ProblemException(DiagnosticDescriptor problem, Location? location, string message)
    : Exception(message)
{
    public ProblemException(DiagnosticDescriptor problem, ISymbol symbol, string message)
        : this(problem, symbol.Locations.FirstOrDefault(place => place.IsInSource), message) { }

    public ProblemException(DiagnosticDescriptor problem, IOperation operation, string message)
        : this(problem, operation.Syntax.GetLocation(), message) { }

    public DiagnosticDescriptor Problem { get; } = problem;

    public Location? Place { get; } = location;

    public bool IsError => Problem.DefaultSeverity == DiagnosticSeverity.Error;
}
