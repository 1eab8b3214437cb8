using Compiled.Generator.Descriptions;

namespace Compiled.Generator.Emission;

/// <summary>All that goes into a model's generated file.</summary>
/// <param name="Declaration">The type.</param>
/// <param name="Members">The generated members, less the plan.</param>
/// <param name="Description">The comment at the top.</param>
internal sealed record GeneratedModel(Declaration Declaration, string Members, IEnumerable<string> Description)
{
    /// <summary>The classes that it inherits properties from; empty if there are none.</summary>
    public string Bases { get; init; } = "";

    /// <summary>The stored plan; null after an error.</summary>
    public byte[]? Plan { get; init; }

    /// <summary>For a small model, the codes of what <c>Solve</c> returns.</summary>
    public int[]? FirstSolution { get; init; }

    /// <summary>Whether the plan has a solver part.</summary>
    public bool UsesSolver { get; init; }

    public HiddenRules? HiddenRules { get; init; }
}
