using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.Editing;
using Microsoft.CodeAnalysis.Simplification;

namespace Compiled.CodeFixes;

/// <summary>Finds what a diagnostic is about, and changes it in whichever file it is declared.</summary>
internal static class Edits
{
    /// <summary>What is declared or named there. A positional record's parameter stands for its property.</summary>
    public static ISymbol? SymbolAt(SemanticModel model, CodeFixContext context)
    {
        SyntaxNode node = model
            .SyntaxTree.GetRoot(context.CancellationToken)
            .FindNode(context.Span, getInnermostNodeForTie: true);
        ISymbol? symbol = model.GetDeclaredSymbol(node, context.CancellationToken)
            ?? model.GetSymbolInfo(node, context.CancellationToken).Symbol;
        return symbol is IParameterSymbol { ContainingType.IsRecord: true }
            ? symbol.ContainingType.GetMembers(symbol.Name).FirstOrDefault()
            : symbol;
    }

    public static async Task<Solution> ReplaceAsync(
        Solution solution,
        SyntaxNode[] nodes,
        Func<SyntaxNode, SyntaxGenerator, SyntaxNode> change,
        CancellationToken cancellation
    )
    {
        var editor = new SolutionEditor(solution);
        foreach (SyntaxNode node in nodes)
        {
            DocumentEditor document = await editor
                .GetDocumentEditorAsync(solution.GetDocumentId(node.SyntaxTree), cancellation)
                .ConfigureAwait(false);
            document.ReplaceNode(node, change);
        }

        Solution changed = editor.GetChangedSolution();
        foreach (DocumentId? id in nodes.Select(node => solution.GetDocumentId(node.SyntaxTree)).Distinct())
        {
            Document imported = await ImportAdder
                .AddImportsAsync(changed.GetDocument(id)!, Simplifier.Annotation, null, cancellation)
                .ConfigureAwait(false);
            changed = imported.Project.Solution;
        }

        return changed;
    }
}
