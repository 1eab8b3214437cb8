using Compiled.Modelling.Terms;
using Microsoft.CodeAnalysis;

namespace Compiled.Generator.Translation;

/// <summary>An object or a collection. Unlike other values, it has an identity and may change.</summary>
internal abstract class Reference : Term
{
    /// <summary>Where the code made it, for as long as the code may change it.</summary>
    public Birth? Birth { get; set; }

    /// <summary>Whether a static's initializer made it, so that there is just one.</summary>
    public bool IsStatic { get; set; }

    /// <summary>How many enumerations under way rely on its staying as it is.</summary>
    public int Locks { get; set; }
}

/// <summary>A model with its variables, or an object that the code has made.</summary>
internal sealed class Instance(INamedTypeSymbol type) : Reference
{
    public INamedTypeSymbol Type { get; } = type;

    /// <summary>Whether it is the whole model, rather than one inside it.</summary>
    public bool IsOutermost => Prefix?.Length == 0;

    /// <summary>For a model, what its members' paths start with, without the indices.</summary>
    public string? Prefix { get; init; }

    /// <summary>Whether the code has made it, so that a field that was not set has its default.</summary>
    public bool IsMade { get; init; }

    /// <summary>Whether its constructor or its initializer is running.</summary>
    public bool IsOpen { get; set; }

    /// <summary>Its values, by the definitions of their properties, fields and captured parameters.</summary>
    public Dictionary<ISymbol, Term> Slots { get; } = new(SymbolEqualityComparer.Default);

    /// <summary>The computed members that have been translated and that cannot fail.</summary>
    public Dictionary<ISymbol, (Term Value, Footprint Footprint)> Known =>
        field ??= new(SymbolEqualityComparer.Default);
}

/// <summary>An object that can be enumerated.</summary>
internal abstract class Collection : Reference
{
    /// <summary>The object's own type, where that is known.</summary>
    public ITypeSymbol? Type { get; init; }

    /// <summary>For a set, a dictionary or its keys: what compares its strings, unless that is the default.</summary>
    public StringComparer? Comparer { get; init; }
}

/// <summary>An array or a span of a known size, with the last index changing fastest.</summary>
internal sealed class Items(Term[] values, int[]? lengths = null) : Collection
{
    public Term[] Values { get; } = values;

    public int[] Lengths { get; } = lengths ?? [values.Length];
}

/// <summary>A LINQ sequence. As in C#, it is worked out each time it is enumerated.</summary>
internal class Sequence(IEnumerable<Element> elements) : Collection
{
    public IEnumerable<Element> Elements { get; } = elements;

    /// <summary>The same elements in some other order, where those are cheaper or are all that is known.</summary>
    public IEnumerable<Element>? InAnyOrder { get; init; }

    /// <summary>Whether .NET leaves its order open.</summary>
    public bool IsUnordered { get; init; }
}

/// <summary>The elements that share a key.</summary>
internal sealed class Group(Term key, IEnumerable<Element> elements) : Sequence(elements)
{
    public Term Key { get; } = key;
}

internal enum StoreKind
{
    List,
    Set,

    /// <summary>Its elements are pairs.</summary>
    Dictionary,
}

/// <summary>A list, a set or a dictionary; or an array whose size depends on the variables.</summary>
internal sealed class Store(StoreKind kind) : Collection
{
    public StoreKind Kind { get; } = kind;

    public List<Element> Elements { get; set; } = [];

    /// <summary>How many elements are there, once that is known.</summary>
    public Term? Size { get; set; }

    /// <summary>Whether it is known that an element is there only if all before it are.</summary>
    public bool IsPacked { get; set; }

    /// <summary>Whether .NET leaves its order open.</summary>
    public bool IsUnordered { get; set; }

    /// <summary>For a set or a dictionary whose keys are all constants, where each is.</summary>
    public Dictionary<object, List<int>>? Index { get; set; } = kind == StoreKind.List ? null : [];

    public Term KeyAt(int at) =>
        Kind == StoreKind.Dictionary ? ((Parts)Elements[at].Value).Values[0] : Elements[at].Value;
}
