using Compiled.Generator.Descriptions;
using Compiled.Modelling.Encoding;
using Compiled.Modelling.Theories;
using Microsoft.CodeAnalysis;

namespace Compiled.Generator.Translation;

/// <summary>A rule of the model.</summary>
/// <param name="Check">How the type runs it; null if an inner model does.</param>
/// <param name="Place">Where it is.</param>
/// <param name="IsWritten">
/// Whether it is a [Rule] of this model's own, rather than a zero weight or an inner model's.
/// </param>
internal sealed record RuleEntry(RuleCheck? Check, Location? Place, bool IsWritten)
{
    public RuleMembers? Reads { get; init; }
}

/// <summary>Adds rules to a model, and remembers what generated code and diagnostics need to know of each.</summary>
internal sealed class RuleList(ModelBuilder builder)
{
    /// <summary>In the order of the model's rules.</summary>
    public List<RuleEntry> Entries { get; } = [];

    /// <summary>Returns its index.</summary>
    public int Add(
        RuleDefinition rule,
        int formula,
        RuleTest? test,
        Location? place,
        RuleMembers? reads = null,
        string[]? needs = null
    )
    {
        int index = builder.AddRule(rule, formula);
        Entries.Add(
            new RuleEntry(
                test is null ? null : new RuleCheck(index, test, needs ?? []),
                place,
                IsWritten: test is CallTest { IsFactor: false }
            )
            {
                Reads = reads,
            }
        );
        return index;
    }
}
