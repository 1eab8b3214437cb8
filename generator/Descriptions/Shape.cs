using Microsoft.CodeAnalysis;

namespace Compiled.Generator.Descriptions;

/// <summary>How a C# value is made of variables. <see cref="Size"/> is their number.</summary>
internal abstract class Shape(string type, int size)
{
    public string Type { get; } = type;

    public int Size { get; } = size;

    /// <summary>An array's element, or else the shape itself.</summary>
    public Shape Innermost => this is ArrayShape array ? array.Element : this;
}

/// <summary>An array of a fixed size.</summary>
internal sealed class ArrayShape(string type, int[] lengths, Shape element)
    : Shape(type, lengths.Aggregate(element.Size, (size, length) => size * length))
{
    public int[] Lengths { get; } = lengths;

    public Shape Element { get; } = element;
}

/// <summary>A model: its properties, and the arguments of the constructor that makes it.</summary>
internal sealed class ModelShape(string type, List<Member> members)
    : Shape(type, members.Sum(member => member.Shape.Size))
{
    public List<Member> Members { get; } = members;

    public List<Argument> Arguments { get; init; } = [];

    /// <summary>The properties and public fields that hold a value but are not variables.</summary>
    public List<string> LeftAlone { get; init; } = [];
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
