using Compiled.Generator.Diagnostics;
using Compiled.Generator.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Text;

namespace Compiled.Generator.Pipeline;

/// <summary>Gives the findings of the cached stages their places in today's source.</summary>
internal static class Reporting
{
    public static IEnumerable<Diagnostic> Locate(TypeReading reading, ModelSource? source, PlanResult? plan) =>
        reading.Diagnostics.Concat(
            (source?.Findings ?? [])
                .Concat(plan?.Findings ?? [])
                .Where(finding => IsNews(finding, reading))
                .Select(finding => Locate(finding, reading, source?.File))
        );

    // An inner model reports on its own rules, and ruling out some sets of flags is what rules on flags are for.
    private static bool IsNews(Finding finding, TypeReading reading) =>
        finding.Problem == Problems.RedundantRule
            ? reading.Rules[finding.Rules[0]].IsWritten
            : finding.Variable < 0 || !reading.Variables[finding.Variable].IsFlags;

    private static Diagnostic Locate(Finding finding, TypeReading reading, string? file)
    {
        Location[] rules = [.. finding.Rules.Select(rule => Imports.Own(reading.Rules[rule].Place)).OfType<Location>()];
        var start = new LinePosition(Math.Max(0, finding.Line - 1), 0);
        string? path = finding.Line > 0 ? finding.File ?? file : null;
        Location? inFile = path is null ? null : Location.Create(path, default, new LinePositionSpan(start, start));
        Location? atVariable = finding.Variable >= 0 ? Imports.Own(reading.Variables[finding.Variable].Place) : null;
        Location place = inFile ?? rules.FirstOrDefault() ?? atVariable ?? reading.Place;
        return Diagnostic.Create(finding.Problem, place, rules.Skip(1), finding.Message);
    }
}
