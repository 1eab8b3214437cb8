using System.Numerics;
using Compiled.Compiler.Formulas;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace Compiled.Generator.Translation;

/// <summary>Making, indexing and enumerating arrays.</summary>
internal sealed class Collections(Evaluator evaluator)
{
    // The oldest Roslyn supported has no operation for a collection expression, which is then known by its syntax.
    private const OperationKind CollectionExpression = (OperationKind)127;

    private Types Types => evaluator.Types;

    public static bool IsCollectionExpression(IOperation operation) =>
        operation.Kind == CollectionExpression
        || operation is { Kind: OperationKind.None, Syntax: CollectionExpressionSyntax };

    /// <summary>
    /// An array of the elements; or, if which of them are there depends on the variables, a fixed sequence.
    /// </summary>
    public static Collection Materialize(IEnumerable<Element> elements, ITypeSymbol? type)
    {
        Element[] all = [.. elements];
        return Array.TrueForAll(all, element => element.Guard == Circuit.True)
            ? new Items(Array.ConvertAll(all, element => element.Value)) { Type = type }
            : new Sequence(all) { Type = type };
    }

    public Value Create(IArrayCreationOperation operation)
    {
        int[] lengths = [.. operation.DimensionSizes.Select(size => ConstantOf(evaluator.Evaluate(size)))];
        if (Array.Exists(lengths, length => length < 0))
        {
            return evaluator.Fail(Circuit.True, "have a negative size");
        }

        long count = lengths.Aggregate(1L, (product, length) => Math.Min(int.MaxValue, product * length));
        evaluator.Spend(count);
        Value[] values = operation.Initializer is { } initializer
            ? [.. Flatten(initializer).Select(evaluator.Evaluate)]
            : [.. Enumerable.Repeat(evaluator.Conversions.DefaultOf(Types.ElementOf(operation.Type)), (int)count)];
        return new Items(values, lengths) { Type = Types.Actual(operation.Type) };
    }

    /// <summary>A collection expression, or the arguments of a params collection.</summary>
    public Value Collect(IOperation operation)
    {
        ITypeSymbol? type = operation.Type ?? operation.Parent?.Type;
        ITypeSymbol elementType = Types.ElementOf(type)
            ?? throw evaluator.Unsupported("Collect the values into an array.");
        List<Element> elements = [];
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
                (IEnumerable<Element> spreadOut, ITypeSymbol? from) = Enumerate(spread);
                elements.AddRange(spreadOut.Select(element => Convert(element, from, elementType)));
            }
            else
            {
                elements.Add(Convert(new Element(Circuit.True, evaluator.Evaluate(part)), part.Type, elementType));
            }
        }

        return Materialize(elements, type!.TypeKind == TypeKind.Interface ? null : Types.Actual(type));
    }

    public Value Index(IArrayElementReferenceOperation operation)
    {
        Value array = evaluator.Evaluate(operation.ArrayReference);
        return Index(
            array,
            [
                .. operation.Indices.Select(index =>
                    index is IUnaryOperation { OperatorKind: UnaryOperatorKind.Hat } fromEnd && array is Items items
                        ? evaluator.Arithmetic.Apply(
                            BinaryOperatorKind.Subtract,
                            Cases.OfInteger(items.Values.Length),
                            evaluator.Evaluate(fromEnd.Operand),
                            SpecialType.System_Int32
                        )
                        : evaluator.Evaluate(index)
                ),
            ]
        );
    }

    /// <summary>An element. An index that depends on the variables picks among all those that it can reach.</summary>
    public Value Index(Value array, Value[] indices) =>
        array switch
        {
            Items items => Select(items, indices, 0, 0),
            Cases => evaluator.Operators.RequireValue(array),
            _ => throw evaluator.Unsupported("Only an array whose size is known at build time can be indexed."),
        };

    /// <summary>The elements that a foreach or a spread would get from an expression, and their type.</summary>
    public (IEnumerable<Element> Elements, ITypeSymbol? Type) Enumerate(IOperation source)
    {
        while (
            source is IConversionOperation { IsImplicit: true, OperatorMethod: null } widened
            && widened.Operand.Type is not null
        )
        {
            source = widened.Operand;
        }

        Value value = evaluator.Evaluate(source);
        IEnumerable<Element> elements = ElementsOf(value);
        return (
            elements,
            Types.ElementOf(Types.Actual(source.Type))
                ?? (
                    value is Collection
                        ? throw evaluator.Unsupported("Enumerate it as an array or as an IEnumerable<T>.")
                        : null
                )
        );
    }

    public IEnumerable<Element> ElementsOf(Value value) =>
        value switch
        {
            Items items => Metered(items.Values.Select(item => new Element(Circuit.True, item))),
            Sequence sequence => Metered(sequence.Elements),
            { IsNone: true } or { IsAlwaysNull: true } => ElementsOfNull(value),
            _ => throw evaluator.Unsupported("Only arrays and LINQ sequences over them can be enumerated."),
        };

    /// <summary>A value that has to be an <c>int</c> known at build time.</summary>
    public int ConstantOf(Value value) =>
        evaluator.Arithmetic.List(value) is { Items: [{ Constant: BigInteger number }] }
        && number == Constants.Wrap(number, SpecialType.System_Int32)
            ? (int)number
            : throw evaluator.Unsupported(
                "A size or count here has to be constant at build time. Use the largest, and filter with Where."
            );

    private static IEnumerable<IOperation> Flatten(IOperation operation) =>
        operation is IArrayInitializerOperation initializer
            ? initializer.ElementValues.SelectMany(Flatten)
            : [operation];

    private Element[] ElementsOfNull(Value value)
    {
        evaluator.Operators.RequireValue(value);
        return [];
    }

    // Sequences can be joined to themselves, so even walking one has to be paid for.
    private IEnumerable<Element> Metered(IEnumerable<Element> elements)
    {
        evaluator.Scan(8);
        Evaluator.CheckStack();
        foreach (Element element in elements)
        {
            evaluator.Scan(4);
            yield return element;
        }
    }

    private Element Convert(Element element, ITypeSymbol? from, ITypeSymbol to)
    {
        evaluator.Spend(1);
        return element with
        {
            Value = evaluator.Under(element.Guard, () => evaluator.Conversions.Convert(element.Value, from, to)),
        };
    }

    private Value Select(Items array, Value[] indices, int dimension, int start)
    {
        if (dimension == indices.Length)
        {
            return array.Values[start];
        }

        int length = array.Lengths[dimension];
        Cases index = evaluator.Arithmetic.List(indices[dimension]);
        evaluator.Spend(index.Items.Length);
        evaluator.Fail(
            evaluator.When(index, constant => !IsInside(constant)),
            $"be outside the array, whose length there is {length}"
        );
        return evaluator.Merging.MergeFirst([
            .. index
                .Items.Where(item => IsInside(item.Constant))
                .Select(item =>
                    (
                        item.Guard,
                        Select(array, indices, dimension + 1, (start * length) + (int)(BigInteger)item.Constant!)
                    )
                ),
        ]);

        bool IsInside(object? constant) => constant is BigInteger position && position >= 0 && position < length;
    }
}
