using Microsoft.CodeAnalysis;

namespace Compiled.Generator.Descriptions;

/// <summary>How a C# value is made of variables. <see cref="Size"/> is their number.</summary>
internal abstract class Shape(string type, int size)
{
    public string Type { get; } = type;

    public int Size { get; } = size;

    /// <summary>The scalar or the model that it holds some number of, or else the shape itself.</summary>
    public Shape Innermost => this is Holder holder ? holder.Element.Innermost : this;

    /// <summary>How many variables come before the first of those.</summary>
    public int Lead => this is Holder holder ? (this is BoundedShape ? 1 : 0) + holder.Element.Lead : 0;
}

/// <summary>A shape that holds some number of another.</summary>
internal abstract class Holder(string type, int size, Shape element) : Shape(type, size)
{
    public Shape Element { get; } = element;
}

/// <summary>An array of a fixed size.</summary>
internal sealed class ArrayShape(string type, int[] lengths, Shape element)
    : Holder(type, lengths.Aggregate(element.Size, (size, length) => size * length), element)
{
    public int[] Lengths { get; } = lengths;
}

/// <summary>
/// A holder whose first variable says how many elements are there. The variables of the others are null, so that each
/// value counts once.
/// </summary>
internal abstract class BoundedShape(string type, Member count, int most, Shape element)
    : Holder(type, 1 + (most * element.Size), element)
{
    /// <summary>The first variable.</summary>
    public Member Count { get; } = count;

    public int Most { get; } = most;
}

/// <summary>A model that may be null. Its count is a bool.</summary>
internal sealed class OptionalShape(string type, Member hasValue, ModelShape model)
    : BoundedShape(type, hasValue, 1, model)
{
    public const string CountName = "HasValue";

    /// <summary>Whether it is a <c>Nullable</c> struct.</summary>
    public bool IsStruct { get; init; }
}

/// <summary>A list or an array whose length is within bounds.</summary>
internal sealed class ListShape(string type, Member count, int most, Shape element)
    : BoundedShape(type, count, most, element)
{
    /// <summary>How a value is made of a <c>List</c>.</summary>
    public ListKind Kind { get; init; }
}

/// <summary>The kinds of type that a list can have.</summary>
internal enum ListKind
{
    /// <summary><c>List</c>, or one of its interfaces.</summary>
    List,
    Array,

    /// <summary>A class whose constructor takes a list.</summary>
    Wrapper,
    ImmutableArray,
    ImmutableList,
}

/// <summary>A model: its properties, and the arguments of the constructor that makes it.</summary>
internal sealed class ModelShape(string type, List<Member> members)
    : Shape(type, members.Sum(member => member.Shape.Size))
{
    public List<Member> Members { get; } = members;

    public List<Argument> Arguments { get; init; } = [];

    /// <summary>Whether it is in an optional model or a list, so that its variables can be null.</summary>
    public bool MayBeMissing { get; init; }

    /// <summary>The properties and public fields that hold a value but are not variables.</summary>
    public List<string> LeftAlone { get; init; } = [];

    /// <summary>Whether the type as a whole has validation attributes, which generated code has to run.</summary>
    public bool HasClassValidators { get; init; }
}

/// <summary>A number from an attribute, and where that is.</summary>
internal sealed record Weight(double Value, Location? Place);

/// <summary>A property that holds variables, the first of them at an offset from its owner's first.</summary>
internal sealed class Member(string identifier, string name, Shape shape, int offset)
{
    public string Identifier { get; } = identifier;

    public string Name { get; } = name;

    public Shape Shape { get; } = shape;

    public int Offset { get; } = offset;

    public bool IsHidden { get; init; }

    /// <summary>Whether its accessors have code in another project, so that generated code has to read it back.</summary>
    public bool MayLoseValue { get; init; }

    public Location? Place { get; init; }

    public Weight? Weight { get; init; }

    public Weight? Assumption { get; init; }

    /// <summary>The name of the property that [Compare] says this one has to equal.</summary>
    public string? SameAs { get; init; }

    /// <summary>The validation attributes that the build cannot follow, which generated code has to run.</summary>
    public List<AttributeCall> Validators { get; init; } = [];
}

/// <summary>An argument of a model's constructor: a member's value, or else a constant.</summary>
/// <param name="Parameter">The parameter's identifier; null if the argument goes by position.</param>
/// <param name="Member">The member.</param>
/// <param name="Constant">The constant.</param>
internal sealed record Argument(string? Parameter, Member? Member, Constant? Constant);
