namespace Compiled.Generator.Descriptions;

/// <summary>A type as a partial declaration has to repeat it.</summary>
/// <param name="Keyword">What it is, such as "record struct".</param>
/// <param name="Name">Its identifier.</param>
/// <param name="TypeParameters">The identifiers of its type parameters.</param>
internal sealed record TypeHeader(string Keyword, string Name, ValueList<string> TypeParameters);

/// <summary>What the project's language version and references let generated code use.</summary>
[Flags]
internal enum Abilities
{
    None = 0,
    Utf8Literals = 1,
    JsonConverter = 2,
    TrimAnnotations = 4,
}

/// <summary>What it takes to add another part to a model's type.</summary>
/// <param name="HintName">The generated file's name, which also identifies the model.</param>
/// <param name="Type">The type's full name.</param>
/// <param name="Name">The type's own name.</param>
/// <param name="Namespace">The namespace, or null for the global one.</param>
/// <param name="Nesting">Each enclosing type and then the type itself.</param>
internal sealed record Declaration(
    string HintName,
    string Type,
    string Name,
    string? Namespace,
    ValueList<TypeHeader> Nesting
)
{
    /// <summary>The names that the generator adds to every model.</summary>
    public static readonly string[] GeneratedNames =
    [
        "Solve",
        "Sample",
        "All",
        "Given",
        "Choices",
        "Vars",
        "Objectives",
        "IsValid",
        "BrokenRules",
    ];

    /// <summary>Whether it is a read-only struct.</summary>
    public bool IsReadOnly { get; init; }

    /// <summary>Whether it is a class that has a base class or can be one.</summary>
    public bool IsInHierarchy { get; init; }

    /// <summary>For a plain class that can be given a base class, its accessibility; otherwise null.</summary>
    public string? AccessOfBase { get; init; }

    /// <summary>Whether it is an <c>IValidatableObject</c> that leaves the method to the generator.</summary>
    public bool IsValidatable { get; init; }

    public Abilities Abilities { get; init; }

    public bool IsGeneric => Nesting.Any(type => type.TypeParameters.Count > 0);

    /// <summary>How many braces are open around the type's members.</summary>
    public int Depth => Nesting.Count + (Namespace is null ? 0 : 1);

    public bool Can(Abilities ability) => (Abilities & ability) != 0;
}
