using System.Collections.Immutable;
using System.Composition;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Editing;

namespace Compiled.CodeFixes;

/// <summary>Mends a model's declaration: makes it partial, or accepts a solver plan.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp)]
[Shared]
public sealed class ModelFixes : CodeFixProvider
{
    private const string UnusableType = "CMP001";
    private const string OverBudget = "CMP013";

    /// <inheritdoc/>
    public override ImmutableArray<string> FixableDiagnosticIds { get; } =
        ImmutableArray.Create(UnusableType, OverBudget);

    /// <inheritdoc/>
    public override FixAllProvider GetFixAllProvider() => WellKnownFixAllProviders.BatchFixer;

    /// <inheritdoc/>
    public override async Task RegisterCodeFixesAsync(CodeFixContext context)
    {
        if (
            await context.Document.GetSemanticModelAsync(context.CancellationToken).ConfigureAwait(false)
            is not { } model
        )
        {
            return;
        }

        foreach (Diagnostic diagnostic in context.Diagnostics)
        {
            if (
                diagnostic.Id == UnusableType
                && Edits.SymbolAt(model, context) is INamedTypeSymbol type
                && PartsToMend(type) is [_, ..] parts
            )
            {
                Offer("Make it partial", parts, MakePartial);
            }
            else if (diagnostic.Id == OverBudget && AttributeOf(diagnostic, model.Compilation) is { } attribute)
            {
                Offer("Accept the solver with Budget = 0", [attribute], SetBudget);
            }

            void Offer(string title, SyntaxNode[] nodes, Func<SyntaxNode, SyntaxGenerator, SyntaxNode> change) =>
                context.RegisterCodeFix(
                    CodeAction.Create(
                        title,
                        cancellation =>
                            Edits.ReplaceAsync(context.Document.Project.Solution, nodes, change, cancellation),
                        title
                    ),
                    diagnostic
                );
        }
    }

    private static SyntaxNode[] PartsToMend(INamedTypeSymbol? type) =>
        type is null
            ? []
            :
            [
                .. type
                    .DeclaringSyntaxReferences.Select(part => part.GetSyntax())
                    .OfType<TypeDeclarationSyntax>()
                    .Where(part => !part.Modifiers.Any(SyntaxKind.PartialKeyword)),
                .. PartsToMend(type.ContainingType),
            ];

    // It has to be the last modifier, and takes over the indentation where it is the first too.
    private static TypeDeclarationSyntax MakePartial(SyntaxNode node, SyntaxGenerator generator)
    {
        var type = (TypeDeclarationSyntax)node;
        SyntaxToken partial = SyntaxFactory.Token(
            type.Keyword.LeadingTrivia,
            SyntaxKind.PartialKeyword,
            SyntaxFactory.TriviaList(SyntaxFactory.Space)
        );
        return type.WithKeyword(type.Keyword.WithLeadingTrivia()).AddModifiers(partial);
    }

    private static SyntaxNode? AttributeOf(Diagnostic diagnostic, Compilation compilation) =>
        diagnostic.Properties.TryGetValue("Model", out string? name) && name is not null
            ? compilation
                .Assembly.GetTypeByMetadataName(name)
                ?.GetAttributes()
                .FirstOrDefault(attribute =>
                    attribute.AttributeClass?.ToDisplayString() == "Compiled.ConstraintModelAttribute"
                )
                ?.ApplicationSyntaxReference?.GetSyntax()
            : null;

    private static AttributeSyntax SetBudget(SyntaxNode node, SyntaxGenerator generator)
    {
        var attribute = (AttributeSyntax)node;
        var budget = (AttributeArgumentSyntax)generator.AttributeArgument("Budget", generator.LiteralExpression(0));
        return
            attribute.ArgumentList?.Arguments.FirstOrDefault(argument =>
                argument.NameEquals?.Name.Identifier.ValueText == "Budget"
            )
                is { } old
            ? attribute.ReplaceNode(old.Expression, budget.Expression)
            : attribute.AddArgumentListArguments(budget);
    }
}
