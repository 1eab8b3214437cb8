using System.Collections.Immutable;
using Compiled.Generator.Diagnostics;
using Compiled.Generator.Emission;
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
                .Concat(
                    source is not null && plan is not null && OutputStage.IsTooLarge(source, plan)
                        ? [DescribeSize(source)]
                        : []
                )
                .Where(finding => IsNews(finding, reading))
                .Select(finding => Locate(finding, reading, source?.File))
        );

    private static Finding DescribeSize(ModelSource source) =>
        new(
            Problems.BadBudget,
            $"The plan of {source.Declaration.Name} is over {FileWriter.LargestWithoutUtf8 >> 20} MB, "
                + "which needs C# 11 and ReadOnlySpan. Raise LangVersion, "
                + "and target .NET 8 or reference System.Memory."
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

        // The rule to blame may be an inner model's or a base class's, so a code fix is told whose budget it is.
        return Diagnostic.Create(
            finding.Problem,
            place,
            rules.Skip(1),
            ImmutableDictionary<string, string?>.Empty.Add("Model", reading.Bases[^1]),
            finding.Message
        );
    }
}
