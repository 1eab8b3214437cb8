using System.Collections.Immutable;
using System.Composition;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Editing;
using Microsoft.CodeAnalysis.Simplification;

namespace Compiled.CodeFixes;

/// <summary>Adds the attributes that make a property a variable, or say that it is none.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp)]
[Shared]
public sealed class PropertyFixes : CodeFixProvider
{
    private const string CannotConstruct = "CMP003";
    private const string NotAVariable = "CMP007";

    private static readonly Mark InModel = new("Compiled", "InModel");
    private static readonly Mark NotInModel = new("Compiled", "NotInModel");
    private static readonly Mark Range = new("System.ComponentModel.DataAnnotations", "Range", "(0, 100)");
    private static readonly Mark Step = new("Compiled", "RangeStep", "(0.01)");

    /// <inheritdoc/>
    public override ImmutableArray<string> FixableDiagnosticIds { get; } =
        ImmutableArray.Create(CannotConstruct, "CMP004", NotAVariable, "CMP011", "CMP021", "CMP024");

    /// <summary>There is none: several rules may read one property, and each range needs its own limits.</summary>
    public override FixAllProvider? GetFixAllProvider() => null;

    /// <inheritdoc/>
    public override async Task RegisterCodeFixesAsync(CodeFixContext context)
    {
        SemanticModel? model = await context
            .Document.GetSemanticModelAsync(context.CancellationToken)
            .ConfigureAwait(false);
        if (
            model is null
            || Edits.SymbolAt(model, context)
                is not IPropertySymbol
                {
                    IsStatic: false,
                    IsIndexer: false,
                    DeclaringSyntaxReferences: [var first, ..]
                } property
        )
        {
            return;
        }

        SyntaxNode declaration = await first.GetSyntaxAsync(context.CancellationToken).ConfigureAwait(false);
        HashSet<string> has =
        [
            .. AttributesOf(declaration)
                .SelectMany(list => list.Attributes)
                .Select(attribute => attribute.Name.GetLastToken().ValueText.Replace("Attribute", "")),
        ];
        Solution solution = context.Document.Project.Solution;
        foreach (
            Diagnostic diagnostic in context.Diagnostics.Where(_ =>
                !has.Overlaps(["NotInModel", "Rule", "Factor", "Objective"])
                && solution.GetDocument(first.SyntaxTree) is not (null or SourceGeneratedDocument)
            )
        )
        {
            // A rule or a constructor that takes the property needs it.
            bool canLeaveOut = diagnostic.Id is not (NotAVariable or CannotConstruct) && !has.Contains(InModel.Name);
            Mark[][] mends = [ToMakeVariable(property, declaration, has), canLeaveOut ? [NotInModel] : []];
            foreach (Mark[] marks in mends.Where(marks => marks.Length > 0))
            {
                string title =
                    $"Add [{string.Join(", ", marks.Select(mark => mark.Name + mark.Arguments))}] to {property.Name}";
                context.RegisterCodeFix(
                    CodeAction.Create(
                        title,
                        cancellation =>
                            Edits.ReplaceAsync(solution, [declaration], (node, _) => Add(node, marks), cancellation),
                        marks[0].Name
                    ),
                    diagnostic
                );
            }
        }
    }

    private static SyntaxList<AttributeListSyntax> AttributesOf(SyntaxNode declaration) =>
        (declaration as ParameterSyntax)?.AttributeLists
        ?? (declaration as MemberDeclarationSyntax)?.AttributeLists
        ?? default;

    // Nothing, if no attribute alone would do.
    private static Mark[] ToMakeVariable(IPropertySymbol property, SyntaxNode declaration, HashSet<string> has)
    {
        if (
            property.GetMethod?.DeclaredAccessibility != Accessibility.Public
            || property.SetMethod?.DeclaredAccessibility != Accessibility.Public
        )
        {
            return [];
        }

        bool isNullable = property.Type.OriginalDefinition.SpecialType == SpecialType.System_Nullable_T;
        ITypeSymbol type = isNullable ? ((INamedTypeSymbol)property.Type).TypeArguments[0] : property.Type;
        bool isListed = has.Contains("AllowedValues");
        bool isList = type.SpecialType == SpecialType.None && has.Overlaps(["Length", "MaxLength"]);
        bool hasCode =
            declaration is PropertyDeclarationSyntax { AccessorList: { } accessors } written
            && (
                written.Modifiers.Any(SyntaxKind.PartialKeyword)
                || accessors.Accessors.Any(accessor => accessor is not { Body: null, ExpressionBody: null })
            );
        Mark[] needed = type.SpecialType switch
        {
            SpecialType.System_Decimal => [Range, Step],
            >= SpecialType.System_SByte and <= SpecialType.System_UInt64 when !isListed => [Range],
            _ => [],
        };
        return
        [
            .. needed.Concat(isListed || isList || hasCode ? [InModel] : []).Where(mark => !has.Contains(mark.Name)),
        ];
    }

    // The editor shortens the names, once they have their usings.
    private static SyntaxNode Add(SyntaxNode declaration, Mark[] marks)
    {
        AttributeListSyntax list = SyntaxFactory.AttributeList(
            SyntaxFactory.SeparatedList(
                marks.Select(mark =>
                    SyntaxFactory.Attribute(
                        SyntaxFactory
                            .ParseName($"global::{mark.Namespace}.{mark.Name}Attribute")
                            .WithAdditionalAnnotations(Simplifier.Annotation),
                        mark.Arguments.Length == 0 ? null : SyntaxFactory.ParseAttributeArgumentList(mark.Arguments)
                    )
                )
            )
        );
        SyntaxTriviaList leading = declaration.GetLeadingTrivia();
        declaration = declaration.WithoutLeadingTrivia();
        return (
            declaration is ParameterSyntax parameter
                ? parameter.WithAttributeLists(
                    parameter.AttributeLists.Insert(0, list.WithTrailingTrivia(SyntaxFactory.Space))
                )
                : (SyntaxNode)
                    ((MemberDeclarationSyntax)declaration).WithAttributeLists(AttributesOf(declaration).Insert(0, list))
        ).WithLeadingTrivia(leading);
    }

    private sealed record Mark(string Namespace, string Name, string Arguments = "");
}
