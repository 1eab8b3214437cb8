using System.Collections.Immutable;
using Compiled.Compiler.Formulas;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace Compiled.Generator.Translation;

/// <summary>What an expression is worth, as a function of the model's variables.</summary>
internal abstract class Value;

/// <summary>A <c>bool</c>.</summary>
internal sealed class Truth(int formula) : Value
{
    public int Formula { get; } = formula;
}

/// <summary>A constant, and when the expression has it. Integers, characters and enums are all big integers.</summary>
internal readonly record struct Case(int Guard, object? Constant);

/// <summary>One of some constants. No two guards hold together, and one holds wherever the expression is reached.</summary>
internal sealed class Cases(Case[] items) : Value
{
    /// <summary>The value of an expression that never completes.</summary>
    public static readonly Cases None = new([]);

    public Case[] Items { get; } = items;

    public bool IsConstant => Items.Length == 1;

    public static Cases Of(object? constant) => new([new Case(Circuit.True, constant)]);
}

/// <summary>An addition that has not been carried out, since the sum of many terms has too many cases to list.</summary>
internal sealed class Sum(Value left, Value right, object zero) : Value
{
    public Value Left { get; } = left;

    public Value Right { get; } = right;

    /// <summary>Zero in the sum's own type.</summary>
    public object Zero { get; } = zero;

    public Bounds Bounds { get; } = Bounds.Of(left) + Bounds.Of(right);

    public Cases? Listed { get; set; }
}

/// <summary>A tuple, or an array with the last index changing fastest.</summary>
internal sealed class Items(Value[] values, int[]? lengths = null) : Value
{
    public Value[] Values { get; } = values;

    public int[] Lengths { get; } = lengths ?? [values.Length];
}

/// <summary>An instance of a model, with its variables by name.</summary>
internal sealed class Instance(INamedTypeSymbol type, Dictionary<string, Value> variables) : Value
{
    public INamedTypeSymbol Type { get; } = type;

    public Dictionary<string, Value> Variables { get; } = variables;

    /// <summary>The computed members that have been translated and that cannot fail.</summary>
    public Dictionary<ISymbol, Value> Known { get; } = new(SymbolEqualityComparer.Default);
}

/// <summary>An element of a sequence, which is there only when its guard holds.</summary>
internal readonly record struct Element(int Guard, Value Value);

/// <summary>A LINQ sequence. As in C#, it is worked out each time it is enumerated.</summary>
internal sealed class Sequence(IEnumerable<Element> elements) : Value
{
    public IEnumerable<Element> Elements { get; } = elements;
}

/// <summary>A lambda or a method group, with the frame that made it and that frame's locals at the time.</summary>
internal sealed class Function(IMethodSymbol method, IBlockOperation? body, Instance? receiver, Frame origin) : Value
{
    public IMethodSymbol Method { get; } = method;

    public IBlockOperation? Body { get; } = body;

    public Instance? Receiver { get; } = receiver;

    public Frame Origin { get; } = origin;

    public ImmutableDictionary<ISymbol, Value> Captured { get; } = origin.State.Locals;
}
