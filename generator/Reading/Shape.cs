namespace Compiled.Generator.Reading;

/// <summary>How a C# value is made of variables, in the terms that generated code needs. <see cref="Size"/> is their number.</summary>
internal abstract class Shape(string type, int size)
{
    public string Type { get; } = type;

    public int Size { get; } = size;
}

/// <summary>One variable, and the values that it ranges over.</summary>
internal sealed class Scalar(string type, string[] names, object?[] constants) : Shape(type, 1)
{
    public static readonly Scalar Boolean = new("bool", ["false", "true"], [false, true]);

    public string[] Names { get; } = names;

    public object?[] Constants { get; } = constants;

    /// <summary>The number of the domain in the model.</summary>
    public int Domain { get; set; }

    /// <summary>Whether the values are sets of flags.</summary>
    public bool IsFlags { get; init; }

    /// <summary>For a nullable type, the values other than null.</summary>
    public Scalar? Underlying { get; init; }

    /// <summary>The body of a method from <c>code</c> to the value.</summary>
    public string[] ValueOfCode { get; init; } = [];

    /// <summary>The body of a method from <c>value</c> to its code, or -1.</summary>
    public string[] CodeOfValue { get; init; } = [];

    /// <summary>For each value, the weight that its enum member gives it.</summary>
    public (double Weight, Microsoft.CodeAnalysis.Location? Place)?[] Weights { get; init; } = [];
}

/// <summary>An array of a fixed size.</summary>
internal sealed class ArrayShape(string type, int[] lengths, Shape element) : Shape(type, lengths.Aggregate(element.Size, (size, length) => size * length))
{
    public int[] Lengths { get; } = lengths;

    public Shape Element { get; } = element;
}

/// <summary>A property that holds variables, the first of them at an offset from its owner's first.</summary>
internal sealed record Member(string Identifier, string Name, Shape Shape, int Offset, bool IsHidden)
{
    /// <summary>Where the property is, for a model that is a class.</summary>
    public Microsoft.CodeAnalysis.IPropertySymbol? Symbol { get; init; }
}

/// <summary>A model: its properties, and the arguments of the constructor that makes it.</summary>
internal sealed class ModelShape(string type, List<Member> members) : Shape(type, members.Sum(member => member.Shape.Size))
{
    public List<Member> Members { get; } = members;

    /// <summary>The constructor's parameters by name, each with the member whose value it takes.</summary>
    public List<(string Parameter, Member Member)> Arguments { get; init; } = [];
}
