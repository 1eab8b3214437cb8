using System.Collections.Immutable;
using System.Text;
using Compiled.Compiler;
using Compiled.Generator.Descriptions;
using Compiled.Generator.Diagnostics;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Compiled.Generator.Reading;

/// <summary>A type's declaration as text.</summary>
/// <param name="File">The position of its file in the project.</param>
/// <param name="Header">The using directives that hold in that file.</param>
/// <param name="Start">Where it is in the file.</param>
/// <param name="Text">It, within its namespaces.</param>
internal sealed record ExportedType(int File, string Header, int Start, string Text);

/// <summary>What another project needs to have a type's rules in a model of its own.</summary>
internal sealed record Export(ValueList<ExportedType> Types, ValueList<string> Tables);

/// <summary>
/// A rule is translated from its source, which another project's compiler cannot see. So a library lists in its
/// metadata the declarations of its public models, and of the types that their members use.
/// </summary>
internal static class Exports
{
    public const string SourceKey = "Compiled.Source";
    public const string TableKey = "Compiled.Table:";

    /// <summary>Null unless it is a library's public type that is a model or has rules.</summary>
    public static Export? Of(INamedTypeSymbol type, Compilation compilation, CancellationToken cancellation)
    {
        if (
            compilation.Options.OutputKind != OutputKind.DynamicallyLinkedLibrary
            || !Properties.IsPublic(type)
            || !(type.IsModel() || DroppedRules.Declares(type))
            || type.GetAttributes().Find(Symbols.ModelAttribute)?.Named("File") is not null
            || compilation.Assembly.Metadata().Contains((SourceKey, "none"))
        )
        {
            return null;
        }

        INamedTypeSymbol[] own = [.. type.Ancestry().Where(owner => owner.IsIn(compilation))];
        IEnumerable<ISymbol> roots = own.SelectMany(owner => owner.GetMembers())
            .Where(member => member.DeclaredAccessibility != Accessibility.Private && IsWorthReading(member))
            .Concat(own)
            .Concat(MarkedMembers.Find(type).Select(marked => marked.Symbol))
            .Concat(
                MarkedMembers
                    .Find(type)
                    .Select(marked => marked.Resource)
                    .OfType<ISymbol>()
                    .Where(text => !text.IsShown() || !Properties.IsPublic(text.ContainingType))
                    .Select(text => text.ContainingType)
            );
        IEnumerable<SyntaxNode> declarations = Dependencies
            .TypesReachedFrom(roots, type, new Sources(compilation, cancellation), cancellation)
            .Select(Outermost)
            .Where(reached =>
                reached.IsIn(compilation) && (reached.TypeKind != TypeKind.Enum || !Properties.IsPublic(reached))
            )
            .SelectMany(reached => reached.DeclaringSyntaxReferences)
            .Select(reference => reference.GetSyntax(cancellation))
            .Where(node => node is BaseTypeDeclarationSyntax or DelegateDeclarationSyntax)
            .Distinct();
        List<SyntaxTree> trees = [.. compilation.SyntaxTrees];
        UsingDirectiveSyntax[] global =
        [
            .. trees.SelectMany(tree => UsingsOf(tree.GetRoot(cancellation))).Where(IsGlobal),
        ];
        return new Export(
            new(
                declarations.Select(node => new ExportedType(
                    trees.IndexOf(node.SyntaxTree),
                    Header(global.Concat(UsingsOf(node.SyntaxTree.GetRoot(cancellation)))),
                    node.SpanStart,
                    node.Ancestors()
                        .OfType<BaseNamespaceDeclarationSyntax>()
                        .Aggregate(TextOf(node), (text, space) =>
                            $"namespace {TextOf(space.Name)} {{ {Header(space.Usings)}{text} }}"
                        )
                ))
            ),
            new(own.SelectMany(ProjectFiles.TablesOn).Select(table => table.File))
        );
    }

    /// <summary>The entries of the assembly's metadata: one for each file and each table.</summary>
    public static IEnumerable<(string Key, string Value)> Join(ImmutableArray<Export> exports, ProjectFiles files) =>
        exports
            .SelectMany(export => export.Types)
            .Distinct()
            .OrderBy(type => type.File)
            .ThenBy(type => type.Start)
            .GroupBy(type => type.File)
            .Select(
                (file, index) =>
                    ($"{SourceKey}:{index}", file.First().Header + string.Join(" ", file.Select(type => type.Text)))
            )
            .Concat(
                from table in exports.SelectMany(export => export.Tables).Distinct()
                let text = TryOpen(table, files)
                where text is not null
                select (TableKey + table, text)
            );

    // A fault is the model's to report.
    private static string? TryOpen(string table, ProjectFiles files)
    {
        try
        {
            return files.Open(files.Find(table, null));
        }
        catch (Exception fault) when (fault is ProblemException or ModelFileException)
        {
            return null;
        }
    }

    private static bool IsWorthReading(ISymbol member) =>
        member is IPropertySymbol or IFieldSymbol
        || member is IMethodSymbol { MethodKind: MethodKind.Ordinary, ReturnsVoid: false } method
            && method.ReturnType.Primitive() is > SpecialType.System_Void and < SpecialType.System_String;

    private static INamedTypeSymbol Outermost(INamedTypeSymbol type) =>
        type.ContainingType is { } outer ? Outermost(outer) : type.OriginalDefinition;

    private static SyntaxList<UsingDirectiveSyntax> UsingsOf(SyntaxNode root) => ((CompilationUnitSyntax)root).Usings;

    private static bool IsGlobal(UsingDirectiveSyntax directive) =>
        directive.GlobalKeyword.IsKind(SyntaxKind.GlobalKeyword);

    private static string Header(IEnumerable<UsingDirectiveSyntax> usings) =>
        string.Concat(usings.Select(directive => TextOf(directive.WithGlobalKeyword(default)) + " ").Distinct());

    // Comments and the code that the preprocessor leaves out are trivia.
    private static string TextOf(SyntaxNode node)
    {
        var text = new StringBuilder();
        foreach (SyntaxToken token in node.DescendantTokens())
        {
            bool needsSpace = token.HasLeadingTrivia && text.Length > 0 && text[text.Length - 1] != ' ';
            text.Append(needsSpace ? " " : "").Append(token.Text).Append(token.HasTrailingTrivia ? " " : "");
        }

        return text.ToString().Trim();
    }
}
