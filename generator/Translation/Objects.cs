using Compiled.Generator.Reading;
using Compiled.Modelling.Terms;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace Compiled.Generator.Translation;

/// <summary>
/// Objects of the project's own types: making them, and their fields. One does not change once it is made.
/// </summary>
internal sealed class Objects(Evaluator evaluator)
{
    private Types Types => evaluator.Types;

    private Sources Sources => evaluator.Sources;

    /// <summary>For each type of object in static data, the slots that have been read.</summary>
    public Dictionary<ISymbol, List<ISymbol>> ReadInStatics { get; } = new(SymbolEqualityComparer.Default);

    public Term Create(IObjectCreationOperation operation)
    {
        var type = (INamedTypeSymbol)Types.Actual(operation.Type)!;
        Term made;
        if (type.IsIn(Sources.Compilation) && type.TypeKind != TypeKind.Enum)
        {
            Term[] arguments = Arguments(operation.Arguments);
            made = evaluator.Heap.Add(new Instance(type) { IsMade = true, IsOpen = true });
            Construct(Types.InActualType(operation.Constructor!), (Instance)made, arguments);
        }
        else
        {
            made =
                Types.IsPair(type) && operation.Arguments.Length == 2
                    ? new Parts(evaluator.Calls.Arguments(operation.Arguments)) { IsTuple = false }
                    : evaluator.Stores.Create(
                        evaluator.Calls.Describe(operation.Constructor!, null, operation.Arguments) with
                        {
                            Result = type,
                        }
                    );
        }

        return Finish(made, operation.Initializer);
    }

    /// <summary>A new object, as its initializer finds it after a constructor without parameters.</summary>
    public Instance Begin(IMethodSymbol constructor)
    {
        Instance made = evaluator.Heap.Add(new Instance(constructor.ContainingType) { IsMade = true, IsOpen = true });
        Construct(constructor, made, []);
        return made;
    }

    public Term Copy(IWithOperation operation) =>
        evaluator.Alternatives.Map(evaluator.Operators.RequireValue(evaluator.Evaluate(operation.Operand)), value =>
        {
            if (value is not Instance original || original.Type.Lineage().Exists(HasCopyConstructor))
            {
                throw evaluator.Unsupported("Make the copy with new.");
            }

            Instance copy = evaluator.Heap.Add(new Instance(original.Type) { IsMade = original.IsMade, IsOpen = true });
            foreach (KeyValuePair<ISymbol, Term> slot in original.Slots)
            {
                NoteRead(original, slot.Key);
                evaluator.Footprint.Reads.UnionWith(original.Prefix is null ? [] : [original.Prefix + slot.Key.Name]);
                copy.Slots.Add(slot.Key, slot.Value);
            }

            return Finish(copy, operation.Initializer);
        });

    public Term Read(Instance instance, IFieldSymbol field) => Read(instance, Sources.SlotOf(field), field.Type);

    /// <summary>The value of a field, an automatic property or a captured parameter.</summary>
    public Term Read(Instance instance, ISymbol slot, ITypeSymbol type)
    {
        NoteRead(instance, slot);
        if (instance.Slots.TryGetValue(slot, out Term? value))
        {
            return value is Unknown unknown ? throw unknown.Problem : value;
        }

        return instance.IsMade && HasStorage(slot)
            ? evaluator.Conversions.DefaultOf(type)
            : throw evaluator.Members.NotAVariable((slot as IFieldSymbol)?.AssociatedSymbol ?? slot);
    }

    /// <summary>Assigns to a field or a property of an object that is being made.</summary>
    public void Assign(Term owner, IMemberReferenceOperation target, Term value)
    {
        if (owner is not Instance { IsOpen: true } instance)
        {
            throw evaluator.Unsupported(
                "A rule can assign only to its own locals and to the elements of what it has made, "
                    + "and to a property only while it makes the object."
            );
        }

        ISymbol slot = target.Member is IFieldSymbol field ? Sources.SlotOf(field) : target.Member.OriginalDefinition;
        if (target.Member is IPropertySymbol property)
        {
            if (
                property.SetMethod is { } setter
                && evaluator.Calls.Bind(setter, instance, target.Instance, null) is Function function
            )
            {
                if (Sources.BodyOf(function.Method) is not null)
                {
                    evaluator.Calls.Run(
                        function,
                        [.. evaluator.Calls.Arguments(((IPropertyReferenceOperation)target).Arguments), value]
                    );
                    return;
                }

                slot = function.Method.AssociatedSymbol!;
            }

            slot = BackingOf(slot) is { } backing
                ? Sources.SlotOf(backing)
                : throw evaluator.Members.NotAVariable(slot);
        }

        int guard = evaluator.Heap.Change(instance);
        instance.Slots[slot] =
            guard == Circuit.True ? value : evaluator.Choices.Merge(guard, value, Read(instance, slot, target.Type!));
    }

    /// <summary>The values that a tuple, a pair or an object is taken apart into, with their types.</summary>
    public (Term[] Values, ITypeSymbol[] Types) Deconstruct(
        Term value,
        ITypeSymbol? type,
        int count,
        IMethodSymbol? method
    )
    {
        type = Types.Actual(type).Unwrap();
        if (type is INamedTypeSymbol named && (named.IsTupleType || Types.IsPair(named)))
        {
            ITypeSymbol[] own = named.IsTupleType
                ? [.. named.TupleElements.Select(element => element.Type)]
                : [.. named.TypeArguments];
            return (ValuesOf(evaluator.Alternatives.Map(value, evaluator.Operators.RequireValue)), own);
        }

        if (method is null || method.IsStatic || method.ReducedFrom is not null || !method.IsIn(Sources.Compilation))
        {
            throw evaluator.Unsupported(
                "A tuple, a pair, a record or an object with its own Deconstruct can be taken apart. "
                    + "Read the properties."
            );
        }

        Term parts = evaluator.Alternatives.Map(value, one => method.IsImplicitlyDeclared
                ? new Parts([
                    .. method.Parameters.Select(parameter =>
                        evaluator.Members.Read(Positional(method, parameter), one, [])
                    ),
                ])
            : evaluator.Calls.Invoke(
                evaluator.Calls.Bind(method, one, null, null),
                [.. method.Parameters.Select(_ => Cases.None)]
            )
                is Parts result
                ? new Parts([.. result.Values.Skip(1)])
            : Cases.None);
        return (ValuesOf(parts), [.. method.Parameters.Select(parameter => Types.Actual(parameter.Type))]);

        Term[] ValuesOf(Term whole) => (whole as Parts)?.Values ?? [.. Enumerable.Repeat(Cases.None, count)];
    }

    private static ISymbol Positional(IMethodSymbol deconstruct, IParameterSymbol parameter) =>
        deconstruct.ContainingType.Lineage().SelectMany(owner => owner.GetMembers(parameter.Name)).Last();

    private static bool HasCopyConstructor(INamedTypeSymbol type) =>
        type.InstanceConstructors.Any(constructor =>
            constructor is { IsImplicitlyDeclared: false, Parameters: [var only] } && only.Type.Is(type)
        );

    private static IFieldSymbol? BackingOf(ISymbol property) =>
        Properties.FieldsOf(property.ContainingType).FirstOrDefault(field => field.AssociatedSymbol.Is(property));

    private bool HasStorage(ISymbol slot) =>
        slot.IsIn(Sources.Compilation) && (slot is IFieldSymbol || BackingOf(slot) is not null);

    private void NoteRead(Instance instance, ISymbol slot)
    {
        if (instance.IsStatic)
        {
            List<ISymbol> slots = ReadInStatics.TryGetValue(instance.Type, out List<ISymbol>? known)
                ? known
                : ReadInStatics[instance.Type] = [];
            if (!slots.Contains(slot, SymbolEqualityComparer.Default))
            {
                slots.Add(slot);
            }
        }
    }

    private Term[] Arguments(IEnumerable<IArgumentOperation> arguments) =>
        evaluator.Calls.Arguments(arguments, evaluator.Statics.Attempt);

    private Term Finish(Term made, IObjectOrCollectionInitializerOperation? initializer)
    {
        Initialize(made, initializer);
        (made as Instance)?.IsOpen = false;
        return made;
    }

    private void Initialize(Term target, IObjectOrCollectionInitializerOperation? initializer)
    {
        foreach (IOperation step in initializer?.Initializers ?? Enumerable.Empty<IOperation>())
        {
            evaluator.WithImplicit(target, () =>
            {
                if (step is IMemberInitializerOperation inner)
                {
                    Initialize(evaluator.Evaluate(inner.InitializedMember), inner.Initializer);
                    return Term.Void;
                }

                return evaluator.Evaluate(step);
            });
        }
    }

    // Unless it calls another of its own, a constructor runs the initializers, then its base's, and then its body.
    private void Construct(IMethodSymbol constructor, Instance instance, Term[] arguments) =>
        evaluator.Calls.RunCode(Calls.BindExactly(constructor, instance, []), arguments, () =>
        {
            IMethodSymbol definition = Sources.DefinitionOf(constructor);
            INamedTypeSymbol type = definition.ContainingType;
            (IOperation? chain, IOperation? body) = Sources.PartsOf(definition);
            IInvocationOperation? call = chain switch
            {
                null => null,
                _ => ((chain as IExpressionStatementOperation)?.Operation ?? chain) as IInvocationOperation
                    ?? throw evaluator.Unsupported("It does not compile. Mend it first."),
            };
            bool isDefault = type.IsValueType && definition.IsImplicitlyDeclared;
            if (!isDefault && (call is null || !call.TargetMethod.ContainingType.OriginalDefinition.Is(type)))
            {
                RunInitializers(definition, instance);
            }

            if (call is not null)
            {
                Chain(Types.InActualType(call.TargetMethod), instance, Arguments(call.Arguments));
            }
            else if (Types.Actual(type.BaseType) is INamedTypeSymbol { SpecialType: SpecialType.None } parent)
            {
                Chain(parent.InstanceConstructors.FirstOrDefault(other => other.Parameters.IsEmpty), instance, []);
            }

            evaluator.Statements.Run(body);
        });

    private void Chain(IMethodSymbol? constructor, Instance instance, Term[] arguments)
    {
        if (constructor?.ContainingType.SpecialType != SpecialType.System_Object)
        {
            Construct(
                constructor?.IsIn(Sources.Compilation) == true
                    ? constructor
                    : throw evaluator.Unsupported(
                        $"The build cannot follow the constructor of the class that {instance.Type.Name} derives from."
                    ),
                instance,
                arguments
            );
        }
    }

    private void RunInitializers(IMethodSymbol constructor, Instance instance)
    {
        bool isPrimary = !constructor.IsImplicitlyDeclared && Sources.SyntaxOf(constructor) is TypeDeclarationSyntax;
        foreach (IFieldSymbol field in Properties.FieldsOf(constructor.ContainingType))
        {
            ISymbol member = field.AssociatedSymbol ?? field;
            if (Sources.InitializerOf(member) is { } value)
            {
                instance.Slots[Sources.SlotOf(field)] = evaluator.Statics.Attempt(value);
            }
            else if (isPrimary && member is IPropertySymbol && Sources.SyntaxOf(member) is ParameterSyntax)
            {
                instance.Slots[member] = evaluator.Frame.Find(
                    constructor.Parameters.First(parameter => parameter.Name == member.Name)
                )!;
            }
        }

        // The members of a class or a struct can read its primary constructor's parameters.
        foreach (IParameterSymbol parameter in constructor.Parameters.Where(_ => isPrimary && !instance.Type.IsRecord))
        {
            instance.Slots[parameter] = evaluator.Frame.Find(parameter)!;
        }
    }
}
