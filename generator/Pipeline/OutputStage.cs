using System.Collections.Immutable;
using System.Text;
using Compiled.Generator.Descriptions;
using Compiled.Generator.Diagnostics;
using Compiled.Generator.Emission;
using Compiled.Generator.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Text;

namespace Compiled.Generator.Pipeline;

/// <summary>Hands the generated files to the compiler.</summary>
internal static class OutputStage
{
    /// <summary>Whether a plan is more than the project's version of C# can hold.</summary>
    public static bool IsTooLarge(ModelSource source, PlanResult plan) =>
        plan.Plan?.Length > FileWriter.LargestWithoutUtf8 && !source.Declaration.Can(Abilities.Utf8Literals);

    public static void AddModel(SourceProductionContext output, ModelSource source, PlanResult plan)
    {
        IEnumerable<string> leftAlone =
            source.LeftAlone.Count == 0
                ? []
                : ["Not variables, and so left alone:", .. source.LeftAlone.Select(name => "  " + name), ""];
        var model = new GeneratedModel(source.Declaration, source.Members, leftAlone.Concat(plan.Description))
        {
            Plan = IsTooLarge(source, plan) ? null : plan.Plan,
            Bases = source.Bases,
            FirstSolution = plan.FirstSolution,
            UsesSolver = plan.UsesSolver,
            HiddenRules = source.HiddenRules,
        };
        output.AddSource(
            source.Declaration.HintName,
            SourceText.From(FileWriter.Write(model, output.CancellationToken), Encoding.UTF8)
        );
    }

    /// <summary>
    /// Lists the hidden rules of the types that are not models. The file's name is one that no type's can be.
    /// </summary>
    public static void AddHiddenRules(SourceProductionContext output, ValueList<HiddenRules> rules) =>
        AddMetadata(
            output,
            "Compiled-rules.g.cs",
            "The rules that another project's compiler cannot see, so that a model there does not drop them.",
            new(rules.Select(hidden => (hidden.Key, hidden.Names)))
        );

    /// <summary>Lists what other projects need to have this one's rules in their models.</summary>
    public static void AddExports(SourceProductionContext output, ValueList<(string, string)> entries) =>
        AddMetadata(
            output,
            "Compiled-source.g.cs",
            "The public models and the types that they use, so that a model in another project can have their rules.",
            entries
        );

    /// <summary>Lists the values that a library's classes do not keep.</summary>
    public static void AddLosses(SourceProductionContext output, ValueList<(string, string)> entries) =>
        AddMetadata(
            output,
            "Compiled-losses.g.cs",
            "Values that the public classes' properties do not keep, so that no model in another project counts on them.",
            entries
        );

    /// <summary>Warns of each rule that no model has, as its own or by inheritance.</summary>
    public static void ReportStrays(
        SourceProductionContext output,
        ImmutableArray<StrayRule> strays,
        ImmutableArray<TypeReading> models,
        HelpLinks links
    )
    {
        HashSet<string> inherited = [.. models.SelectMany(model => model.Bases)];
        foreach (
            StrayRule stray in strays
                .Distinct()
                .Where(stray => stray.Heritable is null || !inherited.Contains(stray.Heritable))
        )
        {
            output.ReportDiagnostic(links.AddTo(Diagnostic.Create(Problems.DroppedRule, stray.Place, stray.Warning)));
        }
    }

    private static void AddMetadata(
        SourceProductionContext output,
        string file,
        string purpose,
        ValueList<(string, string)> entries
    )
    {
        if (entries.Count > 0)
        {
            output.AddSource(file, SourceText.From(FileWriter.WriteMetadata(purpose, entries), Encoding.UTF8));
        }
    }
}
