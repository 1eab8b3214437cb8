using System.Collections.Immutable;
using System.Numerics;
using Compiled.Generator.Diagnostics;
using Compiled.Modelling.Terms;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace Compiled.Generator.Translation;

/// <summary>What an expression is worth, as a function of the model's variables.</summary>
internal abstract class Value
{
    /// <summary>Stands for the result of a method that has none.</summary>
    public static readonly Value Void = new Truth(Circuit.True);

    /// <summary>Whether it is a bool, a number, an enum or a string, or null in place of one.</summary>
    public bool IsScalar => this is Truth or Cases or Sum or Real or Rounded or Branches or Vague;

    /// <summary>Whether it is the value of an expression that never completes.</summary>
    public bool IsNone => this is Cases { Items: [] };

    public bool IsAlwaysNull => this is Cases { Items: [{ Constant: null }] };

    /// <summary>Whether it has been compared, on its own or with one more term.</summary>
    public bool IsInspected { get; set; }

    /// <summary>Whether it is a scalar that is the same under every assignment.</summary>
    public bool IsConstant => this is Cases { Items.Length: 1 } or Truth { Formula: Circuit.True or Circuit.False };

    public static Value Of(object? constant) =>
        constant is bool truth ? new Truth(truth ? Circuit.True : Circuit.False) : Cases.Of(constant);
}

/// <summary>A <c>bool</c>.</summary>
internal sealed class Truth(int formula) : Value
{
    public int Formula { get; } = formula;
}

/// <summary>A constant, and when the expression has it. Integers, characters and enums are all big integers.</summary>
internal readonly record struct Case(int Guard, object? Constant);

/// <summary>
/// One of some constants. No two guards hold together, and one holds wherever the expression is reached.
/// </summary>
internal sealed class Cases(Case[] items) : Value
{
    /// <summary>The value of an expression that never completes.</summary>
    public static readonly Cases None = new([]);

    public Case[] Items { get; } = items;

    /// <summary>The limits, if there are cases and each is a finite number; otherwise null.</summary>
    public Bounds? Bounds => field ??= Translation.Bounds.OfCases(Items);

    public bool HasNull => Bounds is null && Array.Exists(Items, item => item.Constant is null);

    /// <summary>Which case holds in each row of a few variables, once that is known.</summary>
    public CaseTable? Table { get; set; }

    public static new Cases Of(object? constant) => new([new Case(Circuit.True, constant)]);

    public static Cases OfInteger(int number) => Of(new BigInteger(number));
}

/// <summary>
/// An addition that does not round and has not been carried out, since the sum of many terms has too many cases to
/// list.
/// </summary>
internal sealed class Sum(Value left, Value right, object zero) : Value
{
    public Value Left { get; } = left;

    public Value Right { get; } = right;

    /// <summary>Zero in the sum's own type.</summary>
    public object Zero { get; } = zero;

    public Bounds Bounds { get; } = Bounds.Of(left)! + Bounds.Of(right)!;

    /// <summary>At most how many values it has.</summary>
    public double Variety { get; } =
        Math.Min(
            VarietyOf(left) * VarietyOf(right),
            zero is double ? double.MaxValue : (Bounds.Of(left)! + Bounds.Of(right)!).Count
        );

    /// <summary>Whether a term reads a bit of a number, once that is known.</summary>
    public bool? ReadsBits { get; set; }

    /// <summary>The same integer as a sum of its own bits, once that is known.</summary>
    public Sum? InBits { get; set; }

    /// <summary>If it is a quotient of numbers that are not negative: of which.</summary>
    public (Value Dividend, BigInteger Divisor)? Quotient { get; set; }

    public Cases? Listed { get; set; }

    /// <summary>
    /// For a decimal, lists it by the operators as they were written. Regrouping keeps its value, but not its trailing
    /// zeros or the sign of a zero, which a cast to double can show.
    /// </summary>
    public Func<Cases>? Replay { get; set; }

    /// <summary>For a sum or for cases.</summary>
    public static double VarietyOf(Value value) => value is Sum sum ? sum.Variety : ((Cases)value).Items.Length;
}

/// <summary>
/// One of some numbers that have too many values to list, or null. Its guards are like those of cases.
/// </summary>
internal sealed class Branches(Element[] items) : Value
{
    /// <summary>None is branches itself, and none is null in only some of its cases.</summary>
    public Element[] Items { get; } = items;
}

/// <summary>A function of a wide sum that never turns back, with each of C#'s roundings in its place.</summary>
internal sealed record Curve(Sum Source, Func<object?, object?> Function, bool IsRising);

/// <summary>A number that is known only as a curve.</summary>
internal sealed class Rounded(Curve curve) : Value
{
    public Curve Curve { get; } = curve;
}

/// <summary>
/// A <c>double</c> that has not been worked out. Every use gets C#'s own result, with each rounding in its place. Only
/// an objective takes the other view of it, as a sum that does not round.
/// </summary>
internal sealed class Real(Func<Cases> list, Func<Value?> regroup) : Value
{
    public Cases Exact => field ??= list();

    public Curve? Curve { get; set; }

    /// <summary>If it is a product: of what.</summary>
    public (Value Left, Value Right)? Product { get; init; }

    /// <summary>A sum, or else the exact cases.</summary>
    public Value Regrouped => field ??= regroup() ?? Exact;
}

/// <summary>A tuple, a key with its value, or an anonymous object.</summary>
internal sealed class Parts(Value[] values) : Value
{
    public Value[] Values { get; } = values;

    public bool IsTuple { get; init; } = true;

    public static Parts Pair(Value key, Value value) => new([key, value]) { IsTuple = false };
}

/// <summary>A value that is there, or is the one meant, only when its guard holds.</summary>
internal readonly record struct Element(int Guard, Value Value);

/// <summary>One of some objects, collections or functions, or null. Its guards are like those of cases.</summary>
internal sealed class OneOf(Element[] items) : Value
{
    public Element[] Items { get; } = items;
}

/// <summary>A part of static data that cannot be translated, which is an error only if a rule reads it.</summary>
internal sealed class Unknown(ProblemException problem) : Value
{
    public ProblemException Problem { get; } = problem;
}

/// <summary>An ordinal comparer of strings, or a type's default comparer.</summary>
internal sealed class Comparer(StringComparer? strings) : Value
{
    public StringComparer? Strings { get; } = strings;
}

/// <summary>A library's method as a delegate.</summary>
internal sealed class BuiltIn(Func<Value[], Value> run) : Value
{
    public Func<Value[], Value> Run { get; } = run;
}

/// <summary>What translating some code has met so far.</summary>
internal sealed class Footprint
{
    /// <summary>The paths of the model's members that it reads, without their indices.</summary>
    public SortedSet<string> Reads { get; } = new(StringComparer.Ordinal);

    /// <summary>Whether it has a loop that ends only thanks to the variables' ranges.</summary>
    public bool LoopsOnVariables { get; set; }

    public void Add(Footprint other)
    {
        Reads.UnionWith(other.Reads);
        LoopsOnVariables |= other.LoopsOnVariables;
    }
}

/// <summary>A method with its target known: what a call runs, and what a delegate holds.</summary>
/// <param name="method">The method's definition.</param>
/// <param name="typeArguments">What the type parameters in its code stand for.</param>
internal sealed class Function(IMethodSymbol method, ImmutableDictionary<ISymbol, ITypeSymbol> typeArguments) : Value
{
    public IMethodSymbol Method { get; } = method;

    public ImmutableDictionary<ISymbol, ITypeSymbol> TypeArguments { get; } = typeArguments;

    /// <summary>A lambda's body.</summary>
    public IBlockOperation? Body { get; init; }

    /// <summary>What <c>this</c> is.</summary>
    public Instance? Receiver { get; init; }

    /// <summary>For an extension, the parameter that takes the receiver, and the receiver.</summary>
    public (IParameterSymbol Parameter, Value Value)? Extended { get; init; }

    /// <summary>For a lambda or a local function, where its captured variables are.</summary>
    public Closure? Closure { get; init; }
}
