using Compiled.Compiler.Formulas;
using Microsoft.CodeAnalysis;

namespace Compiled.Generator.Reading;

/// <summary>A rule of the model.</summary>
/// <param name="Index">Its index in the model.</param>
/// <param name="Check">The C# condition on <c>this</c> that runs it; null if an inner model runs it.</param>
/// <param name="Place">Where it is.</param>
/// <param name="IsWritten">Whether it is a [Rule] of this model's own, rather than a zero weight or an inner model's.</param>
internal sealed record RuleEntry(int Index, string? Check, Location? Place, bool IsWritten);

/// <summary>Adds rules to a model, and remembers what generated code and diagnostics need to know of each.</summary>
internal sealed class RuleList(ModelBuilder builder)
{
    public List<RuleEntry> Entries { get; } = [];

    public void Add(Rule rule, int formula, string? check, Location? place, bool isWritten) =>
        Entries.Add(new RuleEntry(builder.AddRule(rule, formula), check, place, isWritten));
}
