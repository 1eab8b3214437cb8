using System.Collections.Immutable;
using Compiled.Basics;
using Compiled.Generator.Descriptions;
using Compiled.Generator.Diagnostics;
using Compiled.Generator.Pipeline;
using Compiled.Generator.Reading;
using Compiled.Generator.Translation;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Compiled.Generator;

/// <summary>Compiles each type that is marked [ConstraintModel], and adds its members.</summary>
[Generator(LanguageNames.CSharp)]
public sealed class ModelGenerator : IIncrementalGenerator
{
    /// <summary>The tracking name of the stage that plans.</summary>
    internal const string PlanningStage = "Planning";

    internal Encodings Encodings { get; init; } = new();

    internal TranslationCache Cache => field ?? Once.Publish(ref field, new TranslationCache(Encodings));

    /// <inheritdoc/>
    public void Initialize(IncrementalGeneratorInitializationContext context)
    {
        IncrementalValueProvider<ImmutableArray<AdditionalText>> files = context.AdditionalTextsProvider.Collect();
        IncrementalValueProvider<HelpLinks> links = context.AnalyzerConfigOptionsProvider.Select(
            static (options, _) => HelpLinks.Read(options.GlobalOptions)
        );
        IncrementalValuesProvider<TypeReading> readings = context
            .SyntaxProvider.ForAttributeWithMetadataName(
                Symbols.ModelAttribute,
                static (node, _) => node is TypeDeclarationSyntax,
                static (found, _) => found
            )
            .Combine(files)
            .Select(
                (input, cancellation) => Read(input.Left, new ProjectFiles(input.Right, cancellation), cancellation)
            )
            .Where(static reading => reading is not null)!;
        IncrementalValuesProvider<ModelSource> sources = readings
            .Select(static (reading, _) => reading.Source)
            .Where(static source => source is not null)
            .Combine(files)
            .Select(static (input, cancellation) => FileStage.Read(input.Left!, input.Right, cancellation));
        IncrementalValueProvider<ImmutableArray<PlanResult>> plans = sources
            .Select(
                static (source, _) =>
                    new PlanRequest(source.Declaration.HintName, source.Model, source.Budget, source.File is not null)
                    {
                        MayBeMissing = source.MayBeMissing,
                    }
            )
            .Select((request, cancellation) => PlanStage.Run(request, Encodings, cancellation))
            .WithTrackingName(PlanningStage)
            .Collect();

        context.RegisterSourceOutput(
            sources
                .Combine(plans)
                .Select(static (input, _) => (Source: input.Left, Plan: PlanOf(input.Left, input.Right)!)),
            static (output, input) => OutputStage.AddModel(output, input.Source, input.Plan)
        );
        context.RegisterSourceOutput(
            readings.Combine(links).Combine(sources.Collect().Combine(plans)),
            static (output, input) =>
            {
                (
                    (TypeReading reading, HelpLinks help),
                    (ImmutableArray<ModelSource> all, ImmutableArray<PlanResult> results)
                ) = input;
                ModelSource? source = all.FirstOrDefault(source => source.Declaration == reading.Source?.Declaration);
                foreach (Diagnostic diagnostic in Reporting.Locate(reading, source, PlanOf(source, results)))
                {
                    output.ReportDiagnostic(help.AddTo(diagnostic));
                }
            }
        );
        RegisterStrays(context, readings, links);
        RegisterExports(context, files);
        RegisterLosses(context);
    }

    private static void RegisterLosses(IncrementalGeneratorInitializationContext context) =>
        context.RegisterSourceOutput(
            context
                .SyntaxProvider.CreateSyntaxProvider(
                    static (node, _) =>
                        node is TypeDeclarationSyntax type
                        && (
                            type.BaseList is not null || type.Members.Any(member => member is PropertyDeclarationSyntax)
                        ),
                    ReadLosses
                )
                .SelectMany(static (entries, _) => entries)
                .Collect()
                .Select(static (entries, _) => new ValueList<(string, string)>(entries.Distinct())),
            OutputStage.AddLosses
        );

    private static ValueList<(string, string)> ReadLosses(
        GeneratorSyntaxContext context,
        CancellationToken cancellation
    ) =>
        context.SemanticModel.GetDeclaredSymbol(context.Node, cancellation) is INamedTypeSymbol type
        && SetterTrial.Run(type, context.SemanticModel.Compilation, cancellation) is [_, ..] losses
            ? new([(Loss.KeyOf(type.NameInMetadata()), Loss.Write(losses))])
            : ValueList<(string, string)>.Empty;

    private static void RegisterExports(
        IncrementalGeneratorInitializationContext context,
        IncrementalValueProvider<ImmutableArray<AdditionalText>> files
    ) =>
        context.RegisterSourceOutput(
            context
                .SyntaxProvider.CreateSyntaxProvider(
                    static (node, _) =>
                        node is TypeDeclarationSyntax type
                        && (
                            type.BaseList is not null
                            || type.Members.Append(type).Any(member => member.AttributeLists.Count > 0)
                        ),
                    static (found, cancellation) =>
                        found.SemanticModel.GetDeclaredSymbol(found.Node, cancellation) is INamedTypeSymbol type
                            ? Exports.Of(type, found.SemanticModel.Compilation, cancellation)!
                            : null!
                )
                .Where(static export => export is not null)
                .Collect()
                .Combine(files)
                .Select(
                    static (input, cancellation) =>
                        new ValueList<(string, string)>(
                            Exports.Join(input.Left, new ProjectFiles(input.Right, cancellation))
                        )
                ),
            OutputStage.AddExports
        );

    private static void RegisterStrays(
        IncrementalGeneratorInitializationContext context,
        IncrementalValuesProvider<TypeReading> readings,
        IncrementalValueProvider<HelpLinks> links
    )
    {
        IncrementalValueProvider<ImmutableArray<StrayRule>> subclasses = context
            .SyntaxProvider.CreateSyntaxProvider(
                static (node, _) => node is TypeDeclarationSyntax { BaseList: not null },
                ReadSubclass
            )
            .Where(static stray => stray is not null)
            .Collect()!;
        IncrementalValueProvider<ImmutableArray<StrayRule>> strays = Join(
            Join(
                ForEachRule(context, StrayRule.OfMember),
                ForEach(context, "Compiled.RuleTableAttribute", StrayRule.OfTable)
            ),
            subclasses
        );
        context.RegisterSourceOutput(strays.Combine(readings.Collect()).Combine(links), static (output, input) =>
            OutputStage.ReportStrays(output, input.Left.Left, input.Left.Right, input.Right)
        );
        context.RegisterSourceOutput(
            ForEachRule(context, StrayRule.HiddenBeside)
                .Select(static (all, _) => new ValueList<HiddenRules>(all.Distinct())),
            OutputStage.AddHiddenRules
        );
    }

    private static StrayRule? ReadSubclass(GeneratorSyntaxContext context, CancellationToken cancellation) =>
        context.SemanticModel.GetDeclaredSymbol(context.Node, cancellation) is INamedTypeSymbol type
            ? StrayRule.OfSubclass(type)
            : null;

    private static IncrementalValueProvider<ImmutableArray<T>> ForEachRule<T>(
        IncrementalGeneratorInitializationContext context,
        Func<ISymbol, T?> read
    )
        where T : class =>
        Join(ForEach(context, "Compiled.RuleAttribute", read), ForEach(context, "Compiled.FactorAttribute", read));

    private static IncrementalValueProvider<ImmutableArray<T>> ForEach<T>(
        IncrementalGeneratorInitializationContext context,
        string attribute,
        Func<ISymbol, T?> read
    )
        where T : class =>
        context
            .SyntaxProvider.ForAttributeWithMetadataName(
                attribute,
                static (_, _) => true,
                (found, _) => read(found.TargetSymbol)!
            )
            .Where(static result => result is not null)
            .Collect();

    private static IncrementalValueProvider<ImmutableArray<T>> Join<T>(
        IncrementalValueProvider<ImmutableArray<T>> first,
        IncrementalValueProvider<ImmutableArray<T>> second
    ) => first.Combine(second).Select(static (both, _) => both.Left.AddRange(both.Right));

    private static PlanResult? PlanOf(ModelSource? source, ImmutableArray<PlanResult> plans) =>
        plans.FirstOrDefault(plan => plan.HintName == source?.Declaration.HintName);

    // The attribute on a second part of the type is the compiler's error to report, and must not add the members twice.
    private TypeReading? Read(
        GeneratorAttributeSyntaxContext context,
        ProjectFiles files,
        CancellationToken cancellation
    ) =>
        context.TargetSymbol is INamedTypeSymbol { TypeKind: TypeKind.Class or TypeKind.Struct } type
        && type.GetAttributes().Find(Symbols.ModelAttribute) == context.Attributes[0]
            ? new TypeStage(type, context.SemanticModel.Compilation, files, Cache, cancellation).Run(
                context.Attributes[0]
            )
            : null;
}
