using System.Globalization;

namespace Compiled.Modelling.Theories;

/// <summary>What a rule is called. A rule from a file has a line, and often no name of its own.</summary>
internal sealed record RuleDefinition(string? OwnName, string? Message, int Line = 0)
{
    public string Name => OwnName ?? "line " + Line.ToString(CultureInfo.InvariantCulture);

    /// <summary>Whether it stands for a variable's range, and so has that variable's name.</summary>
    public bool IsRange { get; init; }

    public bool IsNamed => OwnName is not null;

    public override string ToString() => Message is null ? Name : $"{Name}: {Message}";
}
