using System.Numerics;
using Compiled.Compiler.Formulas;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace Compiled.Generator.Translation;

/// <summary>Making, indexing and enumerating arrays.</summary>
internal sealed class Collections(Evaluator evaluator)
{
    public static ITypeSymbol? ElementTypeOf(ITypeSymbol? collection) => collection switch
    {
        IArrayTypeSymbol array => array.ElementType,
        INamedTypeSymbol { TypeArguments: [ITypeSymbol element] } => element,
        _ => null,
    };

    public Value Create(IArrayCreationOperation operation)
    {
        int[] lengths = [.. operation.DimensionSizes.Select(size => ConstantOf(evaluator.Evaluate(size)))];
        long count = lengths.Aggregate(1L, (product, length) => Math.Min(int.MaxValue, product * Math.Max(0, length)));
        evaluator.Spend(count);
        return operation.Initializer is { } initializer
            ? new Items([.. Flatten(initializer).Select(evaluator.Evaluate)], lengths)
            : new Items([.. Enumerable.Repeat(evaluator.Operators.DefaultOf(ElementTypeOf(operation.Type)), (int)count)], lengths);
    }

    /// <summary>A collection expression. It is known by its syntax, since the oldest Roslyn supported has no operation for it.</summary>
    public Value Collect(IOperation operation)
    {
        ITypeSymbol? type = operation.Type ?? operation.Parent?.Type;
        if (type is not (IArrayTypeSymbol or { Name: "IEnumerable" or "IReadOnlyList" or "IReadOnlyCollection" or "List" or "ReadOnlySpan" or "Span" }))
        {
            throw evaluator.Unsupported("Collect the values into an array.");
        }

        List<Element> elements = [];
        foreach (IOperation part in operation.ChildOperations.Where(part => part is not IArgumentOperation))
        {
            if (part.Syntax is not SpreadElementSyntax)
            {
                elements.Add(new Element(Circuit.True, evaluator.Operators.Convert(evaluator.Evaluate(part), part.Type, ElementTypeOf(type))));
                continue;
            }

            IOperation spread = part.ChildOperations.FirstOrDefault() ?? throw evaluator.Unsupported("Use Concat rather than a spread.");
            elements.AddRange(ElementsOf(evaluator.Evaluate(spread))
                .Select(element => element with { Value = evaluator.Operators.Convert(element.Value, ElementTypeOf(spread.Type), ElementTypeOf(type)) }));
        }

        return Materialize(elements);
    }

    /// <summary>An array of the elements; or, if which of them are there depends on the variables, a fixed sequence.</summary>
    public static Value Materialize(IEnumerable<Element> elements)
    {
        Element[] all = [.. elements];
        return Array.TrueForAll(all, element => element.Guard == Circuit.True) ? new Items(Array.ConvertAll(all, element => element.Value)) : new Sequence(all);
    }

    public Value Index(IArrayElementReferenceOperation operation)
    {
        Value array = evaluator.Evaluate(operation.ArrayReference);
        return Index(array, [.. operation.Indices.Select(index => index is IUnaryOperation { OperatorKind: UnaryOperatorKind.Hat } fromEnd && array is Items items
            ? evaluator.Arithmetic.Apply(BinaryOperatorKind.Subtract, Number(items.Values.Length), evaluator.Evaluate(fromEnd.Operand), SpecialType.System_Int32)
            : evaluator.Evaluate(index))]);
    }

    /// <summary>An element. An index that depends on the variables picks among all those that it can reach.</summary>
    public Value Index(Value array, Value[] indices) => array switch
    {
        Items items => Select(items, indices, 0, 0),
        Cases { Items: [] } => array,
        _ => throw evaluator.Unsupported("Only an array whose size is known at build time can be indexed."),
    };

    public IEnumerable<Element> ElementsOf(Value value) => value switch
    {
        Items items => items.Values.Select(item => new Element(Circuit.True, item)),
        Sequence sequence => sequence.Elements,
        Cases { Items: [] } => [],
        _ => throw evaluator.Unsupported("Only arrays and LINQ sequences over them can be enumerated."),
    };

    public static Cases Number(int number) => Cases.Of(new BigInteger(number));

    /// <summary>A value that has to be an <c>int</c> known at build time.</summary>
    public int ConstantOf(Value value) => evaluator.Arithmetic.List(value) is { Items: [{ Constant: BigInteger number }] } && number == Constants.Wrap(number, SpecialType.System_Int32)
        ? (int)number
        : throw evaluator.Unsupported("A size or count here has to be constant at build time. Use the largest, and filter with Where.");

    private static IEnumerable<IOperation> Flatten(IOperation operation) =>
        operation is IArrayInitializerOperation initializer ? initializer.ElementValues.SelectMany(Flatten) : [operation];

    private Value Select(Items array, Value[] indices, int dimension, int start)
    {
        if (dimension == indices.Length)
        {
            return array.Values[start];
        }

        int length = array.Lengths[dimension];
        Cases index = evaluator.Arithmetic.List(indices[dimension]);
        evaluator.Spend(index.Items.Length);
        evaluator.Fail(evaluator.When(index, constant => !IsInside(constant)), $"be outside the array, whose length there is {length}");
        return evaluator.Merging.MergeFirst([.. index.Items.Where(item => IsInside(item.Constant))
            .Select(item => (item.Guard, Select(array, indices, dimension + 1, (start * length) + (int)(BigInteger)item.Constant!)))]);

        bool IsInside(object? constant) => constant is BigInteger position && position >= 0 && position < length;
    }
}
