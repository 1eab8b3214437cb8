using Compiled.Generator.Diagnostics;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace Compiled.Generator.Translation;

/// <summary>Properties, fields and calls. The project's own are translated from their source, at each use.</summary>
internal sealed class Members(Evaluator evaluator, Compilation compilation)
{
    private const int MostCalls = 400;

    private readonly Dictionary<SyntaxTree, SemanticModel> _models = [];
    private readonly Dictionary<ISymbol, IOperation?> _bodies = new(SymbolEqualityComparer.Default);
    private readonly Dictionary<ISymbol, Value> _statics = new(SymbolEqualityComparer.Default);

    /// <summary>The member that a call reaches on an instance of a type.</summary>
    public static ISymbol Resolve(ISymbol member, INamedTypeSymbol type)
    {
        member = member.ContainingType.TypeKind == TypeKind.Interface ? type.FindImplementationForInterfaceMember(member) ?? member : member;
        for (INamedTypeSymbol? owner = type; owner is not null && (member.IsVirtual || member.IsAbstract || member.IsOverride); owner = owner.BaseType)
        {
            if (owner.GetMembers(member.Name).FirstOrDefault(candidate => Overrides(candidate, member)) is { } found)
            {
                return found;
            }
        }

        return member;
    }

    public static ISymbol? Overridden(ISymbol member) => (member as IMethodSymbol)?.OverriddenMethod ?? (ISymbol?)(member as IPropertySymbol)?.OverriddenProperty;

    public Value ReadProperty(IPropertyReferenceOperation operation) => Read(
        operation.Property,
        operation.Instance is null ? null : evaluator.Evaluate(operation.Instance),
        Arguments(operation.Arguments),
        isVirtual: operation.Instance?.Syntax is not BaseExpressionSyntax);

    public Value ReadField(IFieldReferenceOperation operation) => Read(operation.Field, operation.Instance is null ? null : evaluator.Evaluate(operation.Instance), []);

    /// <summary>Reads a property or field of a value, or a static one.</summary>
    public Value Read(ISymbol member, Value? owner, Value[] indices, bool isVirtual = true)
    {
        if (owner is not (null or Instance))
        {
            return evaluator.Library.ReadMember(member, owner, indices);
        }

        var instance = owner as Instance;
        member = instance is not null && isVirtual ? Resolve(member, instance.Type) : member;
        if (member is IPropertySymbol { GetMethod: { } getter } && BodyOf(getter) is not null)
        {
            return Run(new Function(getter, null, instance, evaluator.Frame), indices);
        }

        return instance is null ? ReadStatic(member)
            : member is IPropertySymbol && instance.Variables.TryGetValue(member.Name, out Value? variable) && IsTheVariable(member, instance.Type) ? variable
            : throw NotAVariable(member);
    }

    public Value Call(IInvocationOperation call)
    {
        IMethodSymbol method = call.TargetMethod;
        if (method.MethodKind == MethodKind.DelegateInvoke)
        {
            return Invoke(evaluator.Evaluate(call.Instance!), Arguments(call.Arguments));
        }

        if (method.Parameters.Any(parameter => parameter.RefKind is RefKind.Ref or RefKind.Out))
        {
            throw evaluator.Unsupported("A helper cannot have ref or out parameters. Return a tuple.");
        }

        return (evaluator.Linq.TryCall(call) ?? evaluator.Library.TryCall(call)) ?? Run(Bind(method, call.Instance), Arguments(call.Arguments));
    }

    public Value MakeFunction(IOperation target) => target switch
    {
        IAnonymousFunctionOperation lambda => new Function(lambda.Symbol, lambda.Body, evaluator.Frame.Receiver, evaluator.Frame),
        IMethodReferenceOperation group => Bind(group.Method, group.Instance),
        _ => evaluator.Evaluate(target),
    };

    public Value Invoke(Value function, params Value[] arguments) =>
        function is Function known ? Run(known, arguments) : throw evaluator.Unsupported("Pass a lambda, or a method of this project.");

    public Value Run(Function function, Value[] arguments)
    {
        IMethodSymbol method = function.Method.OriginalDefinition.PartialImplementationPart ?? function.Method.OriginalDefinition;
        bool isNested = method.MethodKind is MethodKind.AnonymousFunction or MethodKind.LocalFunction;
        Instance? memory = isNested || arguments.Length > 0 || evaluator.MayRound ? null : function.Receiver;
        if (memory is not null && memory.Known.TryGetValue(method, out Value? known))
        {
            return known;
        }

        IOperation body = function.Body ?? BodyOf(method) ?? throw evaluator.Unsupported(
            $"The source of '{method.Name}' is not in this project. Write a helper of your own, or use Logic, Math.Abs, Min and Max, or LINQ's simple operators.");
        var frame = new Frame(function.Receiver) { Closure = isNested ? function : null };
        for (int index = 0; index < arguments.Length; index++)
        {
            frame.Set(method.Parameters[index], arguments[index]);

            // An indexer's body knows the parameters as the property's.
            if (method.AssociatedSymbol is IPropertySymbol indexer)
            {
                frame.Set(indexer.Parameters[index], arguments[index]);
            }
        }

        int hazards = evaluator.Hazards.Count;
        Value result = InFrame(frame, () =>
        {
            evaluator.Statements.Run(body);
            return evaluator.Merging.MergeFirst(frame.Returns);
        });
        if (memory is not null && evaluator.Hazards.Count == hazards)
        {
            memory.Known[method] = result;
        }

        return result;
    }

    /// <summary>The values of arguments, in the order of the parameters.</summary>
    public Value[] Arguments(IEnumerable<IArgumentOperation> arguments) =>
        [.. arguments.Select(argument => (argument.Parameter!.Ordinal, Value: evaluator.Evaluate(argument.Value))).OrderBy(entry => entry.Ordinal).Select(entry => entry.Value)];

    /// <summary>Whether a method has a body in this project.</summary>
    public bool HasSource(IMethodSymbol method) => BodyOf(method) is not null;

    private static bool Overrides(ISymbol? candidate, ISymbol member)
    {
        while (candidate is not null && !SymbolEqualityComparer.Default.Equals(candidate.OriginalDefinition, member.OriginalDefinition))
        {
            candidate = Overridden(candidate);
        }

        return candidate is not null;
    }

    // A base type's property that another of the same name hides is not the variable.
    private static bool IsTheVariable(ISymbol member, INamedTypeSymbol? type)
    {
        while (type is not null && type.GetMembers(member.Name).IsEmpty)
        {
            type = type.BaseType;
        }

        return SymbolEqualityComparer.Default.Equals(type?.OriginalDefinition, member.ContainingType.OriginalDefinition);
    }

    private Function Bind(IMethodSymbol method, IOperation? target)
    {
        if (method.MethodKind == MethodKind.LocalFunction || target is null)
        {
            return new Function(method, null, method.MethodKind == MethodKind.LocalFunction ? evaluator.Frame.Receiver : null, evaluator.Frame);
        }

        var receiver = evaluator.Evaluate(target) as Instance;
        return new Function(receiver is null || target.Syntax is BaseExpressionSyntax ? method : (IMethodSymbol)Resolve(method, receiver.Type), null, receiver, evaluator.Frame);
    }

    private Value InFrame(Frame frame, Func<Value> evaluate)
    {
        if (evaluator.Frames.Count == MostCalls)
        {
            throw new ProblemException(
                Problems.TooComplex, evaluator.Current, $"{Evaluator.Quote(evaluator.Current)} calls itself more than {MostCalls} deep. A recursion has to end on constants; use a loop.");
        }

        evaluator.Frames.Add(frame);
        Value result = evaluate();
        evaluator.Frames.RemoveAt(evaluator.Frames.Count - 1);
        return result;
    }

    // A read-only static with an initializer is a table of constants, unless a static constructor may set it again.
    private Value ReadStatic(ISymbol member)
    {
        if (_statics.TryGetValue(member, out Value? known))
        {
            return known;
        }

        bool isFixed = member is IFieldSymbol { IsReadOnly: true } or IPropertySymbol { SetMethod: null }
            && !member.ContainingType.StaticConstructors.SelectMany(constructor => constructor.DeclaringSyntaxReferences)
                .Any(reference => reference.GetSyntax().DescendantTokens().Any(token => token.ValueText == member.Name));
        EqualsValueClauseSyntax? start = SourceOf(member) switch
        {
            VariableDeclaratorSyntax field => field.Initializer,
            PropertyDeclarationSyntax property => property.Initializer,
            _ => null,
        };
        return isFixed && start is not null && OperationOf(start) is ISymbolInitializerOperation initializer
            ? _statics[member] = InFrame(new Frame(null), () => evaluator.Evaluate(initializer.Value))
            : throw NotAVariable(member);
    }

    private ProblemException NotAVariable(ISymbol member)
    {
        string advice = member switch
        {
            { IsStatic: true } => "A static can be read if it is const, or read-only with an initializer in this project.",
            IPropertySymbol { Type: IArrayTypeSymbol } => "Give the array a [Size], and a [Range] if it holds integers.",
            IPropertySymbol property when Constants.Unwrap(property.Type)!.TypeKind != TypeKind.Enum && Constants.RangeOf(Constants.KindOf(property.Type)) is not null =>
                "Give it a [Range(min, max)], and a public set or init.",
            _ => "Variables are public settable properties of type bool, an enum, a ranged integer, a sized array or another model, without [NotInModel].",
        };
        return new ProblemException(Problems.NotAVariable, evaluator.Current, $"'{member.Name}' is not a variable of the model, so its value is not known. {advice}");
    }

    private SyntaxNode? SourceOf(ISymbol symbol) =>
        symbol.OriginalDefinition.DeclaringSyntaxReferences.FirstOrDefault(reference => compilation.ContainsSyntaxTree(reference.SyntaxTree))?.GetSyntax();

    private IOperation? OperationOf(SyntaxNode node)
    {
        if (!_models.TryGetValue(node.SyntaxTree, out SemanticModel? model))
        {
            _models.Add(node.SyntaxTree, model = compilation.GetSemanticModel(node.SyntaxTree));
        }

        return model.GetOperation(node);
    }

    private IOperation? BodyOf(IMethodSymbol method)
    {
        method = method.OriginalDefinition.PartialImplementationPart ?? method.OriginalDefinition;
        if (!_bodies.TryGetValue(method, out IOperation? body))
        {
            body = SourceOf(method) is { } node and (MethodDeclarationSyntax or AccessorDeclarationSyntax or ArrowExpressionClauseSyntax or LocalFunctionStatementSyntax)
                ? OperationOf(node)
                : null;
            _bodies[method] = body = body switch
            {
                IMethodBodyOperation declared => declared.BlockBody ?? declared.ExpressionBody,
                ILocalFunctionOperation local => local.Body,
                _ => body,
            };
        }

        return body;
    }
}
