using System.Collections.Immutable;
using Compiled.Compiler.Formulas;
using Compiled.Generator.Diagnostics;
using Compiled.Generator.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace Compiled.Generator.Translation;

/// <summary>
/// Finds what a call reaches, and runs it. The project's own methods are translated from their source, at each use.
/// </summary>
internal sealed class Calls(Evaluator evaluator)
{
    private const int MostCalls = 400;

    // C# 14's extension blocks are newer than the oldest Roslyn supported.
    private static readonly System.Reflection.PropertyInfo? ExtensionParameter = typeof(INamedTypeSymbol).GetProperty(
        "ExtensionParameter"
    );

    private Types Types => evaluator.Types;

    /// <summary>Whether a member is in an extension block.</summary>
    public static bool IsExtension(ISymbol member) => ReceiverParameterOf(member) is not null;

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

        if ((evaluator.Linq.TryCall(call) ?? evaluator.Library.TryCall(call)) is { } known)
        {
            return known;
        }

        Value function = Bind(method, Receive(method, call.Instance), call.Instance, call.ConstrainedToType);
        return Invoke(function, Arguments(call.Arguments));
    }

    public Value MakeFunction(IOperation target) =>
        target switch
        {
            IAnonymousFunctionOperation lambda => Enclose(lambda.Symbol, lambda.Body, []),
            IMethodReferenceOperation group => Bind(
                group.Method,
                Receive(group.Method, group.Instance),
                group.Instance,
                group.ConstrainedToType
            ),
            _ => evaluator.Evaluate(target),
        };

    public Value Invoke(Value function, params Value[] arguments) =>
        function switch
        {
            Function known => Run(known, arguments),
            { IsNone: true } => function,
            _ => throw evaluator.Unsupported("Pass a lambda, or a method of this project."),
        };

    /// <summary>The function that a call reaches; or no value, if the call fails.</summary>
    /// <param name="method">The method that the code names.</param>
    /// <param name="owner">The receiver, if there is one.</param>
    /// <param name="target">The receiver's code.</param>
    /// <param name="constrained">For an interface's static member, the type parameter that it is called on.</param>
    public Value Bind(IMethodSymbol method, Value? owner, IOperation? target, ITypeSymbol? constrained)
    {
        ITypeSymbol[] typeArguments = [.. method.TypeArguments.Select(argument => Types.Actual(argument))];
        if (method.MethodKind == MethodKind.LocalFunction)
        {
            return Enclose(method.OriginalDefinition, null, typeArguments);
        }

        if (owner is not null && (method.IsStatic || method.ReducedFrom is not null || IsExtension(method)))
        {
            return BindExtension(method, owner, typeArguments);
        }

        method = Types.InActualType(method);
        if (owner is null)
        {
            return BindExactly(
                constrained is null ? method : Dispatch(method, Types.Actual(constrained)),
                null,
                typeArguments
            );
        }

        if (owner is not Instance instance)
        {
            return owner.IsNone || owner.IsAlwaysNull
                ? evaluator.Fail(owner.IsNone ? Circuit.False : Circuit.True, "be called on null")
                : throw NoSource(method);
        }

        bool isOfBase = target?.Syntax is BaseExpressionSyntax;
        return BindExactly(
            Dispatch(method, isOfBase ? Types.Actual(target!.Type) : instance.Type),
            instance,
            typeArguments
        );
    }

    /// <summary>
    /// The function for a method that needs no dispatch, of a type that has its actual type arguments.
    /// </summary>
    public static Function BindExactly(IMethodSymbol method, Instance? receiver, ITypeSymbol[] typeArguments) =>
        new(Sources.DefinitionOf(method), ArgumentsOf(method, typeArguments)) { Receiver = receiver };

    public Value Run(Function function, Value[] arguments)
    {
        IMethodSymbol method = function.Method;
        // A model can have one generic interface's code several times, each with other type arguments.
        bool isOneOfSeveral =
            method.IsGenericMethod || method.ContainingType is { TypeKind: TypeKind.Interface, IsGenericType: true };
        Instance? memory =
            function.Closure is null && arguments.Length == 0 && !isOneOfSeveral ? function.Receiver : null;
        if (memory is null)
        {
            return RunBody(function, arguments);
        }

        if (!memory.Known.TryGetValue(method, out (Value Value, Footprint Footprint) known))
        {
            (Footprint outer, int hazards) = (evaluator.Footprint, evaluator.Hazards.Count);
            evaluator.Footprint = known.Footprint = new Footprint();
            known.Value = RunBody(function, arguments);
            evaluator.Footprint = outer;
            if (evaluator.Hazards.Count == hazards)
            {
                memory.Known[method] = known;
            }
        }

        evaluator.Scan(known.Footprint.Reads.Count);
        evaluator.Footprint.Add(known.Footprint);
        return known.Value;
    }

    /// <summary>The values of arguments, in the order of the parameters.</summary>
    public Value[] Arguments(IEnumerable<IArgumentOperation> arguments) =>
        [
            .. arguments
                .Select(argument => (argument.Parameter!.Ordinal, Value: evaluator.Evaluate(argument.Value)))
                .OrderBy(entry => entry.Ordinal)
                .Select(entry => entry.Value),
        ];

    private static IParameterSymbol? ReceiverParameterOf(ISymbol member) =>
        member.ContainingType is { TypeKind: not (TypeKind.Class or TypeKind.Struct or TypeKind.Interface) } block
            ? ExtensionParameter?.GetValue(block.OriginalDefinition) as IParameterSymbol
            : null;

    private static ImmutableDictionary<ISymbol, ITypeSymbol> ArgumentsOf(
        IMethodSymbol method,
        ITypeSymbol[] typeArguments
    ) =>
        Types.With(
            Types.WithArgumentsOf(Types.NoArguments, method.ContainingType),
            Sources.DefinitionOf(method).TypeParameters,
            typeArguments
        );

    private Value? Receive(IMethodSymbol method, IOperation? target) =>
        target is null || method.MethodKind == MethodKind.LocalFunction ? null : evaluator.Evaluate(target);

    private Function Enclose(IMethodSymbol method, IBlockOperation? body, ITypeSymbol[] typeArguments) =>
        new(method, Types.With(evaluator.Frame.TypeArguments, method.TypeParameters, typeArguments))
        {
            Body = body,
            Receiver = evaluator.Frame.Receiver,
            Closure = new Closure(evaluator.Frame),
        };

    // The receiver goes to the block's parameter, or, in a method group of the older kind, to the method's first.
    private Function BindExtension(IMethodSymbol method, Value owner, ITypeSymbol[] typeArguments)
    {
        method = Types.InActualType(method.GetConstructedReducedFrom() ?? method);
        IMethodSymbol definition = Sources.DefinitionOf(method);
        return new Function(definition, ArgumentsOf(method, typeArguments))
        {
            Extended = (ReceiverParameterOf(method) ?? definition.Parameters[0], owner),
        };
    }

    private IMethodSymbol Dispatch(IMethodSymbol method, ITypeSymbol? type) =>
        (type is INamedTypeSymbol known ? Overrides.Resolve(method, known) : null)
        ?? throw evaluator.Unsupported(
            $"Which '{method.Name}' it runs is not known at build time. Call it on the type itself."
        );

    private ProblemException NoSource(IMethodSymbol method) =>
        evaluator.Unsupported(
            $"The source of '{method.Name}' is not in this project. "
                + "Write a helper of your own, or use Logic, Math.Abs, Min and Max, or LINQ's simple operators."
        );

    private Value RunBody(Function function, Value[] arguments)
    {
        IMethodSymbol method = function.Method;
        IOperation body = function.Body ?? evaluator.Sources.BodyOf(method) ?? throw NoSource(method);
        if (method.IsAsync || evaluator.Sources.IsIterator(body))
        {
            throw evaluator.Unsupported(
                "A rule cannot call an async method or one with yield. "
                    + "Return the value itself, an array or a LINQ sequence."
            );
        }

        if (evaluator.Frames.Count > MostCalls)
        {
            throw new ProblemException(
                Problems.TooComplex,
                evaluator.Current,
                $"{Evaluator.Quote(evaluator.Current)} calls itself more than {MostCalls} deep. "
                    + "A recursion has to end on constants; use a loop."
            );
        }

        Frame frame = Open(function, arguments);
        evaluator.Frames.Add(frame);
        evaluator.Statements.Run(body);
        Value result = evaluator.Merging.MergeFirst(frame.Returns);
        evaluator.Frames.RemoveAt(evaluator.Frames.Count - 1);
        frame.IsRunning = false;
        return result;
    }

    private Frame Open(Function function, Value[] arguments)
    {
        var frame = new Frame(function.TypeArguments) { Receiver = function.Receiver, Closure = function.Closure };
        IEnumerable<IParameterSymbol> open = function.Method.Parameters;
        if (function.Extended is var (receiver, value))
        {
            frame.Declare(receiver, value);
            open = open.Where(parameter => !parameter.Is(receiver));
        }

        IParameterSymbol[] parameters = [.. open];
        if (parameters.Length != arguments.Length)
        {
            throw evaluator.Unsupported("Call it in its usual form, with the receiver before the dot.");
        }

        for (int index = 0; index < arguments.Length; index++)
        {
            frame.Declare(parameters[index], arguments[index]);

            // An indexer's body may know the parameters as the property's.
            if (function.Method.AssociatedSymbol is IPropertySymbol { IsIndexer: true } indexer)
            {
                frame.Declare(indexer.Parameters[index], arguments[index]);
            }
        }

        return frame;
    }
}
