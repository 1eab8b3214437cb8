using System.Collections.Immutable;
using Compiled.Generator.Diagnostics;
using Compiled.Generator.Reading;
using Compiled.Modelling.Terms;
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

    private readonly Dictionary<ISymbol, (Term Value, Footprint Footprint)> _staticProperties = new(
        SymbolEqualityComparer.Default
    );

    private Types Types => evaluator.Types;

    /// <summary>Whether a member is in an extension block.</summary>
    public static bool IsExtension(ISymbol member) => ReceiverParameterOf(member) is not null;

    public Term Call(IInvocationOperation call)
    {
        IMethodSymbol method = call.TargetMethod;
        if (method.MethodKind == MethodKind.DelegateInvoke)
        {
            return Deliver(Invoke(evaluator.Evaluate(call.Instance!), Arguments(call.Arguments)), call);
        }

        if (method.Parameters.Any(parameter => parameter.RefKind is RefKind.Ref))
        {
            throw evaluator.Unsupported("A helper cannot have ref parameters. Return a tuple, or use out.");
        }

        Term result;
        if (Types.NameOf(method.ContainingType) is not null || method is { Name: "Equals", IsImplicitlyDeclared: true })
        {
            result = evaluator.Library.TryCall(call)
                ?? CallLibrary(Describe(method, Receive(method, call.Instance), call.Arguments), call.Instance);
        }
        else
        {
            Term? owner = Receive(method, call.Instance);
            Term[] arguments = Arguments(call.Arguments);
            result = Invoke(Bind(method, owner, call.Instance, call.ConstrainedToType), arguments);
        }

        return Deliver(result, call);
    }

    /// <summary>A call of a library's method, with its arguments worked out.</summary>
    public Call Describe(IMethodSymbol method, Term? owner, IEnumerable<IArgumentOperation> arguments)
    {
        IArgumentOperation[] given =
        [
            .. arguments.Where(argument => argument.ArgumentKind != ArgumentKind.DefaultValue),
        ];
        return Describe(
            method,
            owner,
            [.. given.Select(argument => argument.Parameter!).OrderBy(parameter => parameter.Ordinal)],
            Arguments(given)
        );
    }

    public Term MakeFunction(IOperation target) =>
        target switch
        {
            IAnonymousFunctionOperation lambda => Enclose(lambda.Symbol, lambda.Body, []),
            IMethodReferenceOperation group when Types.NameOf(group.Method.ContainingType) is not null => Wrap(group),
            IMethodReferenceOperation group => Bind(
                group.Method,
                Receive(group.Method, group.Instance),
                group.Instance,
                group.ConstrainedToType
            ),
            _ => evaluator.Evaluate(target),
        };

    public Term Invoke(Term function, params Term[] arguments) =>
        function switch
        {
            Function known => Run(known, arguments),
            BuiltIn known => known.Run(arguments),
            OneOf => evaluator.Alternatives.Map(function, one => Invoke(one, arguments)),
            { IsNone: true } or { IsAlwaysNull: true } => evaluator.Operators.RequireValue(function),
            _ => throw evaluator.Unsupported("Pass a lambda, or a method of this project."),
        };

    /// <summary>The function that a call reaches; or no value, if the call fails.</summary>
    /// <param name="method">The method that the code names.</param>
    /// <param name="owner">The receiver, if there is one.</param>
    /// <param name="target">The receiver's code.</param>
    /// <param name="constrained">For an interface's static member, the type parameter that it is called on.</param>
    public Term Bind(IMethodSymbol method, Term? owner, IOperation? target, ITypeSymbol? constrained)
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

        if (owner is OneOf)
        {
            return evaluator.Alternatives.Map(owner, one => Bind(method, one, target, constrained));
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

    public Term Run(Function function, Term[] arguments)
    {
        IMethodSymbol method = function.Method;
        // A model can have one generic interface's code several times, each with other type arguments.
        bool isOneOfSeveral =
            method.IsGenericMethod || method.ContainingType is { TypeKind: TypeKind.Interface, IsGenericType: true };
        Dictionary<ISymbol, (Term Value, Footprint Footprint)>? memory =
            function.Closure is not null || function.Extended is not null || arguments.Length > 0 || isOneOfSeveral
                ? null
            : function.Receiver is { } receiver ? (receiver.Birth is null ? receiver.Known : null)
            : method.MethodKind == MethodKind.PropertyGet
            && function.TypeArguments.IsEmpty
            && !evaluator.Statics.IsInitializing
                ? _staticProperties
            : null;
        if (memory is null)
        {
            return RunBody(function, arguments);
        }

        if (!memory.TryGetValue(method, out (Term Value, Footprint Footprint) known))
        {
            (Footprint outer, int mark) = (evaluator.Footprint, evaluator.Heap.Mark);

            // A result that has failed, or has left out a call, holds only under the conditions here.
            (int, int) before = (evaluator.Hazards.Count, evaluator.Recursion.Pruned);
            evaluator.Footprint = known.Footprint = new Footprint();
            known.Value = RunBody(function, arguments);
            evaluator.Footprint = outer;
            if ((evaluator.Hazards.Count, evaluator.Recursion.Pruned) == before)
            {
                evaluator.Heap.Freeze(mark);
                memory[method] = known;
            }
        }

        evaluator.Budget.Scan(known.Footprint.Reads.Count);
        evaluator.Footprint.Add(known.Footprint);
        return known.Value;
    }

    /// <summary>Runs a method's code in a frame of its own.</summary>
    public Term RunCode(Function function, Term[] arguments, Action code)
    {
        CheckOrigin(function.Method);
        if (evaluator.Recursion.Prunes(function.Method))
        {
            return Cases.None;
        }

        if (evaluator.Frames.Count > MostCalls)
        {
            evaluator.Recursion.StartPruning();
            throw new ProblemException(
                Problems.TooComplex,
                evaluator.Current,
                $"{Evaluator.Quote(evaluator.Current)} calls itself more than {MostCalls} deep. "
                    + "Check that it ends for every value; if it does, use a loop."
            );
        }

        Frame frame = Open(function, arguments);
        evaluator.Frames.Add(frame);
        code();
        if (function.Method.ReturnsVoid && !frame.State.HasEnded)
        {
            evaluator.Statements.Return(Term.Void);
        }

        Term result = evaluator.Choices.MergeFirst(frame.Returns);
        evaluator.Frames.RemoveAt(evaluator.Frames.Count - 1);
        frame.IsRunning = false;
        return result;
    }

    /// <summary>The values of arguments, in the order of the parameters. One that is out has none.</summary>
    public Term[] Arguments(IEnumerable<IArgumentOperation> arguments, Func<IOperation, Term>? evaluate = null) =>
        [
            .. arguments
                .Select(argument =>
                    (
                        argument.Parameter!.Ordinal,
                        Value: argument.Parameter.RefKind == RefKind.Out
                            ? Cases.None
                            : (evaluate ?? evaluator.Evaluate)(argument.Value)
                    )
                )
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

    private Term? Receive(IMethodSymbol method, IOperation? target) =>
        target is null || method.MethodKind == MethodKind.LocalFunction ? null : evaluator.Evaluate(target);

    private Function Enclose(IMethodSymbol method, IBlockOperation? body, ITypeSymbol[] typeArguments) =>
        new(method, Types.With(evaluator.Frame.TypeArguments, method.TypeParameters, typeArguments))
        {
            Body = body,
            Receiver = evaluator.Frame.Receiver,
            Closure = new Closure(evaluator.Frame),
        };

    // The receiver goes to the block's parameter, or, in a method group of the older kind, to the method's first.
    private Function BindExtension(IMethodSymbol method, Term owner, ITypeSymbol[] typeArguments)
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
                + "Write a helper of your own, or use what the manual lists of Logic, Math, strings and LINQ."
        );

    private Term RunBody(Function function, Term[] arguments)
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

        return method.GetAttributes().Find("System.Diagnostics.ConditionalAttribute") is null
            ? RunCode(function, arguments, () => evaluator.Statements.Run(body))
            : throw evaluator.Unsupported("Whether it runs depends on the build. Leave it out of the rule.");
    }

    // Borrowed code shares a compilation with the project's, where a name may find what the real one could not see.
    private void CheckOrigin(IMethodSymbol method)
    {
        string? lender = Imports.LenderOf(method);
        bool isDirect =
            evaluator.Frames.Count > 1
            && evaluator.Current is IInvocationOperation call
            && Sources.DefinitionOf(call.TargetMethod).Is(method)
            && !Overrides.IsOverridable(method);
        if (
            isDirect
            && Imports.LenderOf(evaluator.Current.Syntax.SyntaxTree) != lender
            && (lender is null || !Imports.IsExported(method))
        )
        {
            throw evaluator.Unsupported(
                $"'{method.Name}' has the name of a method in another project that the model uses. Rename one."
            );
        }
    }

    private Call Describe(IMethodSymbol method, Term? owner, IParameterSymbol[] parameters, Term[] arguments)
    {
        int[] comparers =
        [
            .. Enumerable
                .Range(0, parameters.Length)
                .Where(at => parameters[at].Type.Name is "IEqualityComparer" or "IComparer"),
        ];
        Term? comparer = comparers.Length == 0 ? null : arguments[comparers[0]];
        if (comparers.Length > 1 || comparer is not (null or Comparer or { IsAlwaysNull: true }))
        {
            throw evaluator.Unsupported(
                "The comparers that a rule can use are StringComparer.Ordinal and OrdinalIgnoreCase."
            );
        }

        return new Call(
            method,
            [.. owner is null ? [] : (Term[])[owner], .. arguments.Where((_, at) => !comparers.Contains(at))],
            (owner is null ? "" : "s")
                + string.Concat(parameters.Where((_, at) => !comparers.Contains(at)).Select(Translation.Call.LetterOf)),
            Types.Actual(method.ReturnType)
        )
        {
            Comparer = (comparer as Comparer)?.Strings,
            HasComparer = comparer is not null,
        };
    }

    // An object of the project's can implement one of the framework's interfaces, or override one of its methods.
    private Term CallLibrary(Call call, IOperation? target) =>
        !call.Method.IsStatic
        && call.Method.ReducedFrom is null
        && !call.Method.ContainingType.IsNullable()
        && Alternatives.Of(call[0]).Any(item => item.Value is Instance)
            ? Invoke(Bind(call.Method, call[0], target, null), [.. call.Arguments.Skip(1)])
            : evaluator.Library.TryCall(call)
                ?? evaluator.Linq.TryCall(call)
                ?? evaluator.Pure.TryCall(call.Method, call.Arguments)
                ?? throw NoSource(call.Method);

    private BuiltIn Wrap(IMethodReferenceOperation group)
    {
        (Term? owner, ITypeSymbol result) = (
            Receive(group.Method, group.Instance),
            Types.Actual(group.Method.ReturnType)
        );
        return new BuiltIn(arguments =>
            CallLibrary(
                Describe(
                    group.Method,
                    owner,
                    [.. group.Method.Parameters.Skip(group.Method.Parameters.Length - arguments.Length)],
                    arguments
                ) with
                {
                    Result = result,
                },
                group.Instance
            )
        );
    }

    // The values of out parameters come back beside the result.
    private Term Deliver(Term result, IInvocationOperation call)
    {
        IArgumentOperation[] outputs =
        [
            .. call
                .Arguments.Where(argument => argument.Parameter!.RefKind == RefKind.Out)
                .OrderBy(argument => argument.Parameter!.Ordinal),
        ];
        for (int at = 0; at < outputs.Length; at++)
        {
            evaluator.Assignments.Store(
                outputs[at].Value,
                (result as Parts)?.Values[at + 1] ?? Cases.None,
                outputs[at].Value.Type
            );
        }

        return outputs.Length > 0 && result is Parts all ? all.Values[0] : result;
    }

    private Frame Open(Function function, Term[] arguments)
    {
        var frame = new Frame(function.TypeArguments)
        {
            Receiver = function.Receiver,
            Closure = function.Closure,
            Method = function.Method,
            Caller = evaluator.Frame,
            OuterGuards = evaluator.GuardCount,
        };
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
            if (
                function.Method.AssociatedSymbol is IPropertySymbol { IsIndexer: true } indexer
                && index < indexer.Parameters.Length
            )
            {
                frame.Declare(indexer.Parameters[index], arguments[index]);
            }
        }

        return frame;
    }
}
