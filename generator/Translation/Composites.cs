using System.Collections.Immutable;
using Compiled.Generator.Diagnostics;
using Compiled.Modelling.Terms;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace Compiled.Generator.Translation;

/// <summary>A tuple, a key with its value, or an anonymous object.</summary>
internal sealed class Parts(Term[] values) : Term
{
    public Term[] Values { get; } = values;

    public bool IsTuple { get; init; } = true;

    public static Parts Pair(Term key, Term value) => new([key, value]) { IsTuple = false };
}

/// <summary>One of some objects, collections or functions, or null. Its guards are like those of cases.</summary>
internal sealed class OneOf(Element[] items) : Term
{
    public Element[] Items { get; } = items;
}

/// <summary>A part of static data that cannot be translated, which is an error only if a rule reads it.</summary>
internal sealed class Unknown(ProblemException problem) : Term
{
    public ProblemException Problem { get; } = problem;
}

/// <summary>An ordinal comparer of strings, or a type's default comparer.</summary>
internal sealed class Comparer(StringComparer? strings) : Term
{
    public StringComparer? Strings { get; } = strings;
}

/// <summary>A library's method as a delegate.</summary>
internal sealed class BuiltIn(Func<Term[], Term> run) : Term
{
    public Func<Term[], Term> Run { get; } = run;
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
internal sealed class Function(IMethodSymbol method, ImmutableDictionary<ISymbol, ITypeSymbol> typeArguments) : Term
{
    public IMethodSymbol Method { get; } = method;

    public ImmutableDictionary<ISymbol, ITypeSymbol> TypeArguments { get; } = typeArguments;

    /// <summary>A lambda's body.</summary>
    public IBlockOperation? Body { get; init; }

    /// <summary>What <c>this</c> is.</summary>
    public Instance? Receiver { get; init; }

    /// <summary>For an extension, the parameter that takes the receiver, and the receiver.</summary>
    public (IParameterSymbol Parameter, Term Value)? Extended { get; init; }

    /// <summary>For a lambda or a local function, where its captured variables are.</summary>
    public Closure? Closure { get; init; }
}
