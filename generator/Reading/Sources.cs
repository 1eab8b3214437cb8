using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace Compiled.Generator.Reading;

/// <summary>The bodies and initializers of the project's own members, each bound once.</summary>
internal sealed class Sources(Compilation compilation, CancellationToken cancellation)
{
    private readonly Dictionary<SyntaxTree, SemanticModel> _models = [];
    private readonly Dictionary<ISymbol, IOperation?> _operations = new(SymbolEqualityComparer.Default);
    private readonly Dictionary<IOperation, bool> _iterators = [];

    public Compilation Compilation { get; } = compilation;

    /// <summary>The declaration of a method that has its body, without type arguments.</summary>
    public static IMethodSymbol DefinitionOf(IMethodSymbol method) =>
        method.OriginalDefinition.PartialImplementationPart ?? method.OriginalDefinition;

    /// <summary>Null if the method has no body in this project.</summary>
    public IOperation? BodyOf(IMethodSymbol method)
    {
        method = DefinitionOf(method);
        if (method.MethodKind == MethodKind.Constructor)
        {
            return PartsOf(method).Body;
        }

        if (!_operations.TryGetValue(method, out IOperation? body))
        {
            SyntaxNode? node = SyntaxOf(method);
            bool hasBody =
                node
                is MethodDeclarationSyntax
                    or AccessorDeclarationSyntax
                    or ArrowExpressionClauseSyntax
                    or LocalFunctionStatementSyntax;
            body = (hasBody ? Bind(node!) : null) switch
            {
                IMethodBodyOperation declared => declared.BlockBody ?? declared.ExpressionBody,
                ILocalFunctionOperation local => local.Body,
                var other => other,
            };
            _operations[method] = body;
        }

        return body;
    }

    /// <summary>A constructor's call of another, and its body. Either may be missing.</summary>
    public (IOperation? Chain, IOperation? Body) PartsOf(IMethodSymbol constructor)
    {
        constructor = DefinitionOf(constructor);
        if (!_operations.TryGetValue(constructor, out IOperation? whole))
        {
            SyntaxNode? node = constructor.IsImplicitlyDeclared ? null : SyntaxOf(constructor);
            node = node is TypeDeclarationSyntax primary
                ? primary.BaseList?.Types.OfType<PrimaryConstructorBaseTypeSyntax>().FirstOrDefault()
                : node;
            _operations[constructor] = whole = node is null ? null : Bind(node);
        }

        return whole is IConstructorBodyOperation declared
            ? (declared.Initializer, declared.BlockBody ?? declared.ExpressionBody)
            : (whole, null);
    }

    /// <summary>
    /// What an object's value for a field is kept under: the property if the field is all that its getter gives.
    /// </summary>
    public ISymbol SlotOf(IFieldSymbol field) =>
        field.AssociatedSymbol is IPropertySymbol { GetMethod: { } getter } property && BodyOf(getter) is null
            ? property.OriginalDefinition
            : field.OriginalDefinition;

    /// <summary>Whether a body has a yield of its own, and so does not run when it is called.</summary>
    public bool IsIterator(IOperation body)
    {
        if (!_iterators.TryGetValue(body, out bool isIterator))
        {
            IEnumerable<SyntaxNode> own = body.Syntax.DescendantNodes(node =>
                node is not (ExpressionSyntax or LocalFunctionStatementSyntax)
            );
            _iterators.Add(body, isIterator = own.Any(node => node is YieldStatementSyntax));
        }

        return isIterator;
    }

    /// <summary>
    /// The value that a field or an automatic property starts with; null if it has no initializer in this project.
    /// </summary>
    public IOperation? InitializerOf(ISymbol member)
    {
        member = member.OriginalDefinition;
        if (!_operations.TryGetValue(member, out IOperation? value))
        {
            EqualsValueClauseSyntax? start = SyntaxOf(member) switch
            {
                VariableDeclaratorSyntax field => field.Initializer,
                PropertyDeclarationSyntax property => property.Initializer,
                _ => null,
            };
            value = start is null ? null : (Bind(start) as ISymbolInitializerOperation)?.Value;
            _operations[member] = value;
        }

        return value;
    }

    /// <summary>Whether a type's static constructor names a member, and so may set or change it.</summary>
    public bool IsInStaticConstructor(ISymbol member) =>
        member.ContainingType.StaticConstructors.Any(constructor =>
            SyntaxOf(constructor)?.DescendantTokens().Any(token => token.ValueText == member.Name) == true
        );

    /// <summary>Whether one static member's initializer runs before another's of the same type.</summary>
    public static bool IsInitializedBefore(ISymbol first, ISymbol second)
    {
        ImmutableArray<ISymbol> members = first.OriginalDefinition.ContainingType.GetMembers();
        return members.IndexOf(first.OriginalDefinition) < members.IndexOf(second.OriginalDefinition);
    }

    public SyntaxNode? SyntaxOf(ISymbol symbol) =>
        symbol
            .OriginalDefinition.DeclaringSyntaxReferences.FirstOrDefault(reference =>
                Compilation.ContainsSyntaxTree(reference.SyntaxTree)
            )
            ?.GetSyntax(cancellation);

    private IOperation? Bind(SyntaxNode node)
    {
        if (!_models.TryGetValue(node.SyntaxTree, out SemanticModel? model))
        {
            model = Compilation.GetSemanticModel(node.SyntaxTree);
            _models.Add(node.SyntaxTree, model);
        }

        return model.GetOperation(node, cancellation);
    }
}
