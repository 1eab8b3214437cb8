using Compiled.Generator.Descriptions;
using Compiled.Generator.Diagnostics;
using Compiled.Generator.Translation;
using Microsoft.CodeAnalysis;

namespace Compiled.Generator.Pipeline;

/// <summary>What was read from a type. Only <see cref="Source"/> goes on; the rest places diagnostics.</summary>
internal sealed record TypeReading(Location Place)
{
    public ModelSource? Source { get; init; }

    public List<Diagnostic> Diagnostics { get; init; } = [];

    public List<RuleEntry> Rules { get; init; } = [];

    public List<VariableEntry> Variables { get; init; } = [];

    /// <summary>The names in metadata of the classes that it derives from.</summary>
    public List<string> Bases { get; init; } = [];
}

/// <summary>
/// A model as a plain value, with no symbols, syntax or locations, so that an edit elsewhere leaves it equal.
/// </summary>
internal sealed record ModelSource(Declaration Declaration, int Budget)
{
    /// <summary>The file that the attribute names; once that is read, its path.</summary>
    public string? File { get; init; }

    /// <summary>The names of the type's own members, which a file's variables cannot take.</summary>
    public ValueList<string> TakenNames { get; init; } = ValueList<string>.Empty;

    /// <summary>Whether a type that names a file holds any value of its own.</summary>
    public bool HasOwnMembers { get; init; }

    /// <summary>Whether a type that names a file has validation attributes.</summary>
    public bool HasClassValidators { get; init; }

    /// <summary>The paths of the properties and fields that hold a value but are not variables.</summary>
    public ValueList<string> LeftAlone { get; init; } = ValueList<string>.Empty;

    /// <summary>The variables that are null where their owner is not there.</summary>
    public ValueList<int> MayBeMissing { get; init; } = ValueList<int>.Empty;

    public HiddenRules? HiddenRules { get; init; }

    /// <summary>The generated members, less the plan.</summary>
    public string Members { get; init; } = "";

    /// <inheritdoc cref="Emission.GeneratedModel.Bases"/>
    public string Bases { get; init; } = "";

    /// <summary>The variables and rules; null after an error.</summary>
    public WrittenModel? Model { get; init; }

    /// <summary>What was wrong with the file.</summary>
    public List<Finding>? Findings { get; init; }
}

/// <summary>All that planning depends on.</summary>
internal sealed record PlanRequest(string HintName, WrittenModel? Model, int Budget, bool IsFromFile)
{
    /// <inheritdoc cref="ModelSource.MayBeMissing"/>
    public ValueList<int> MayBeMissing { get; init; } = ValueList<int>.Empty;
}

/// <summary>What planning gave. It is compared by reference: a cached one is the same object.</summary>
internal sealed class PlanResult(string hintName)
{
    public string HintName { get; } = hintName;

    /// <summary>The stored plan; null after an error.</summary>
    public byte[]? Plan { get; init; }

    /// <summary>For a small model, the codes of what <c>Solve</c> returns.</summary>
    public int[]? FirstSolution { get; init; }

    public bool UsesSolver { get; init; }

    /// <summary>The plan in words.</summary>
    public List<string> Description { get; init; } = [];

    public List<Finding> Findings { get; init; } = [];
}
