using System.Numerics;
using Compiled.Modelling.Terms;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace Compiled.Generator.Translation;

/// <summary>Making arrays, and enumerating collections.</summary>
internal sealed class Collections(Evaluator evaluator)
{
    // The oldest Roslyn supported has no operation for a collection expression, which is then known by its syntax.
    private const OperationKind CollectionExpression = (OperationKind)127;

    private Circuit Circuit => evaluator.Circuit;

    private Types Types => evaluator.Types;

    /// <summary>How often a set or a dictionary that ignores case has been enumerated.</summary>
    public int ReadsOfCaseless { get; private set; }

    public static bool IsCollectionExpression(IOperation operation) =>
        operation.Kind == CollectionExpression
        || operation is { Kind: OperationKind.None, Syntax: CollectionExpressionSyntax };

    /// <summary>Whether .NET leaves the order of a collection open.</summary>
    public static bool IsUnordered(Term value) =>
        Alternatives.Of(value).Any(item => item.Value is Sequence { IsUnordered: true } or Store { IsUnordered: true });

    /// <summary>Whether <see cref="InAnyOrder"/> may give an order that is not C#'s.</summary>
    public static bool HasOtherOrder(Term value) =>
        Alternatives
            .Of(value)
            .Any(item => item.Value is Sequence { InAnyOrder: not null } or Store { IsUnordered: true });

    public Term Create(IArrayCreationOperation operation) =>
        Create(
            [.. operation.DimensionSizes],
            operation.Initializer is { } initializer ? Flatten(initializer) : null,
            operation.Type
        );

    /// <summary>A <c>stackalloc</c>, whose operands are its size and then any elements.</summary>
    public Term Allocate(IOperation operation) =>
        Create(
            [operation.ChildOperations.First()],
            operation.ChildOperations.Count > 1 ? operation.ChildOperations.Skip(1) : null,
            Types.IsSpan(operation.Type) ? operation.Type : operation.Parent?.Type
        );

    /// <summary>A collection expression, or the arguments of a params collection.</summary>
    public Term Collect(IOperation operation)
    {
        ITypeSymbol? type = operation.Type ?? operation.Parent?.Type;
        ITypeSymbol elementType = Types.ElementOf(type)
            ?? throw evaluator.Unsupported("Collect the values into an array.");
        List<Element> elements = [];
        bool isUnordered = false;
        foreach (
            IOperation part in operation.ChildOperations.Where(part =>
                part is not IArgumentOperation { IsImplicit: true }
            )
        )
        {
            if (part.Syntax is SpreadElementSyntax)
            {
                IOperation spread = part.ChildOperations.FirstOrDefault()
                    ?? throw evaluator.Unsupported("Use Concat rather than a spread.");
                (Term source, ITypeSymbol? from) = SourceOf(spread);
                isUnordered |= IsUnordered(source);
                elements.AddRange(
                    (IsUnordered(source) ? InAnyOrder(source) : ElementsOf(source)).Select(element =>
                        Convert(element, from, elementType)
                    )
                );
            }
            else
            {
                elements.Add(Convert(new Element(Circuit.True, evaluator.Evaluate(part)), part.Type, elementType));
            }
        }

        // For an interface that can be added to, C# makes a List.
        type = Types.Actual(type!);
        type = type.Name is "IList" or "ICollection"
            ? evaluator
                .Sources.Compilation.GetTypeByMetadataName("System.Collections.Generic.List`1")!
                .Construct(Types.Actual(elementType))
            : type;
        return evaluator.Stores.Fill(elements, type, isUnordered: isUnordered);
    }

    /// <summary>What a foreach or a spread would enumerate, and the type of its elements.</summary>
    public (Term Source, ITypeSymbol? Type) SourceOf(IOperation source)
    {
        while (
            source is IConversionOperation { IsImplicit: true, OperatorMethod: null } widened
            && widened.Operand.Type is not null
        )
        {
            source = widened.Operand;
        }

        Term value = evaluator.Evaluate(source);
        ITypeSymbol? type = Types.Actual(source.Type);
        return type?.SpecialType == SpecialType.System_String
            ? (Characters(value), evaluator.Sources.Compilation.GetSpecialType(SpecialType.System_Char))
            : (
                value,
                Types.ElementOf(type)
                    ?? (
                        value is Cases
                            ? null
                            : throw evaluator.Unsupported("Enumerate it as an array or as an IEnumerable<T>.")
                    )
            );
    }

    /// <summary>A string as a sequence.</summary>
    public Term Characters(Term text) =>
        evaluator.Alternatives.Join(
            evaluator
                .Algebra.List(text)
                .Items.Select(item => new Element(
                    item.Guard,
                    item.Constant is string known
                        ? new Items([.. known.Select(letter => Cases.OfInteger(letter))])
                        : Cases.Of(null)
                ))
        );

    /// <summary>
    /// The elements in C#'s order. A null fails here, and the rest is worked out when it is enumerated.
    /// </summary>
    public IEnumerable<Element> ElementsOf(Term value) => List(value, isInOrder: true);

    /// <summary>The same for a use to which their order makes no difference.</summary>
    public IEnumerable<Element> InAnyOrder(Term value) => List(value, isInOrder: false);

    /// <summary>Elements that are worked out, and are there, only where a condition holds.</summary>
    public IEnumerable<Element> Under(int condition, Func<IEnumerable<Element>> list)
    {
        IEnumerator<Element>? elements = null;
        try
        {
            while (
                evaluator.AndThen(condition, () =>
                    (elements ??= list().GetEnumerator()).MoveNext() ? Circuit.True : Circuit.False
                ) != Circuit.False
            )
            {
                yield return elements!.Current with
                {
                    Guard = Circuit.And(condition, elements.Current.Guard),
                };
            }
        }
        finally
        {
            elements?.Dispose();
        }
    }

    /// <summary>A value that has to be an <c>int</c> known at build time.</summary>
    public int ConstantOf(Term value) =>
        evaluator.Algebra.List(value) is { Items: [{ Constant: BigInteger number }] }
        && number == Constants.Wrap(number, NumberKind.Int32)
            ? (int)number
            : throw evaluator.Unsupported(
                "A size or count here has to be constant at build time. Use the largest, and filter with Where."
            );

    private static IEnumerable<IOperation> Flatten(IOperation operation) =>
        operation is IArrayInitializerOperation initializer
            ? initializer.ElementValues.SelectMany(Flatten)
            : [operation];

    private Term Create(IOperation[] dimensions, IEnumerable<IOperation>? initial, ITypeSymbol? type)
    {
        Term[] sizes = Array.ConvertAll(dimensions, evaluator.Evaluate);
        Term Default() =>
            evaluator.Conversions.DefaultOf(
                Types.ElementOf(type) ?? throw evaluator.Unsupported("Use an array or a span.")
            );
        if (sizes is [{ IsConstant: false } size] && evaluator.Algebra.List(size) is { IsConstant: false } cases)
        {
            return evaluator.Stores.Fill(
                evaluator.Linq.Select(ElementsOf(evaluator.Linq.Range(Cases.OfInteger(0), cases)), _ => Default()),
                Types.Actual(type)
            );
        }

        int[] lengths = Array.ConvertAll(sizes, ConstantOf);
        if (Array.Exists(lengths, length => length < 0))
        {
            return evaluator.Fail(Circuit.True, "have a negative size");
        }

        long count = lengths.Aggregate(1L, (product, length) => Math.Min(int.MaxValue, product * length));
        evaluator.Budget.Spend(count);
        Term[] values = [.. initial?.Select(evaluator.Evaluate) ?? Enumerable.Repeat(Default(), (int)count)];
        return evaluator.Heap.Add(new Items(values, lengths) { Type = Types.Actual(type) });
    }

    private IEnumerable<Element> List(Term value, bool isInOrder) =>
        evaluator.Operators.RequireValue(value) switch
        {
            Items items => Metered(items, items.Values.Select(item => new Element(Circuit.True, item))),
            Sequence sequence => Metered(sequence, (isInOrder ? null : sequence.InAnyOrder) ?? sequence.Elements),
            Store store => Metered(store, Locked(store, isInOrder)),
            OneOf choice when Array.TrueForAll(choice.Items, item => item.Value is Items) => SideBySide(choice.Items),
            OneOf choice => choice.Items.SelectMany(item => Under(item.Guard, () => List(item.Value, isInOrder))),
            { IsNone: true } => [],
            _ => throw evaluator.Unsupported(
                "Only arrays, the framework's collections and LINQ sequences over them can be enumerated."
            ),
        };

    private IEnumerable<Element> Locked(Store store, bool isInOrder)
    {
        if (isInOrder && store.IsUnordered)
        {
            throw evaluator.Unsupported(
                "The order of a frozen or immutable set or dictionary is not fixed, nor that of one with removals. "
                    + "Use All, Any, Count, Sum, Min or Max on it, or sort it with OrderBy first."
            );
        }

        store.Locks++;
        try
        {
            foreach (Element element in store.Elements.Where(element => element.Guard != Circuit.False))
            {
                yield return element;
            }
        }
        finally
        {
            store.Locks--;
        }
    }

    // One of several arrays is enumerated position by position.
    private IEnumerable<Element> SideBySide(Element[] arrays)
    {
        for (
            int at = 0;
            Array.FindAll(arrays, array => ((Items)array.Value).Values.Length > at) is { Length: > 0 } longer;
            at++
        )
        {
            Array.ForEach(longer, array => evaluator.Heap.NoteRead((Items)array.Value));
            yield return new Element(
                longer.Length == arrays.Length ? Circuit.True : Circuit.Any(longer.Select(array => array.Guard)),
                evaluator.Alternatives.Join(
                    longer.Select(array => array with { Value = ((Items)array.Value).Values[at] })
                )
            );
        }
    }

    // Sequences can be joined to themselves, so even walking one has to be paid for.
    private IEnumerable<Element> Metered(Collection source, IEnumerable<Element> elements)
    {
        evaluator.Budget.Scan(8);
        StepBudget.CheckStack();
        ReadsOfCaseless += source.Comparer?.Equals("a", "A") == true ? 1 : 0;
        foreach (Element element in elements)
        {
            evaluator.Heap.NoteRead(source);
            evaluator.Budget.Scan(4);
            yield return element;
        }
    }

    private Element Convert(Element element, ITypeSymbol? from, ITypeSymbol to)
    {
        evaluator.Budget.Spend(1);
        return element with
        {
            Value = evaluator.Under(element.Guard, () => evaluator.Conversions.Convert(element.Value, from, to)),
        };
    }
}
