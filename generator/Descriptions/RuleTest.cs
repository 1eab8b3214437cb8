namespace Compiled.Generator.Descriptions;

/// <summary>How an object of the model's type can be tested against one rule.</summary>
internal abstract record RuleTest;

/// <summary>Runs a rule or a factor.</summary>
/// <param name="Identifier">The member's identifier.</param>
/// <param name="IsMethod">Whether it is a method rather than a property.</param>
/// <param name="IsFactor">Whether it gives a weight, of which zero fails.</param>
internal sealed record CallTest(string Identifier, bool IsMethod, bool IsFactor) : RuleTest
{
    /// <summary>The interface that it has to be called through, if any.</summary>
    public string? Interface { get; init; }

    /// <summary>Whether another method of its name might take the call.</summary>
    public bool IsOverloaded { get; init; }

    /// <summary>The base model that has to run it, since it is not accessible from here.</summary>
    public string? Lender { get; init; }
}

/// <summary>A variable may not have the value with a code.</summary>
internal sealed record ValueTest(int Variable, int Code) : RuleTest;

/// <summary>Some variables have to be a row of a table.</summary>
/// <param name="Variables">Their indices, in the order of the diagram's layers.</param>
/// <param name="Diagram">The stored diagram.</param>
internal sealed record TableTest(int[] Variables, string Diagram) : RuleTest;

/// <summary>Two properties have to be equal.</summary>
internal sealed record SameTest(string First, string Second) : RuleTest;

/// <summary>The paths of the members that a rule reads. Neither those nor its name have indices.</summary>
internal sealed record RuleMembers(string Rule, string[] Members);

/// <summary>A rule that a type runs itself.</summary>
/// <param name="Index">Its index in the model.</param>
/// <param name="Test">How to run it.</param>
/// <param name="Needs">The members that must be in range for it to be sure to end.</param>
internal sealed record RuleCheck(int Index, RuleTest Test, string[] Needs);
