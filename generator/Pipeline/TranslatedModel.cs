using Compiled.Generator.Checks;
using Compiled.Generator.Descriptions;
using Compiled.Generator.Diagnostics;
using Compiled.Generator.Reading;
using Compiled.Generator.Translation;
using Compiled.Modelling.Encoding;
using Compiled.Modelling.Terms;
using Compiled.Modelling.Theories;

namespace Compiled.Generator.Pipeline;

/// <summary>A class's variables and rules as a model, and what else translating it found.</summary>
internal sealed record TranslatedModel
{
    /// <summary>Null after an error.</summary>
    public WrittenModel? Model { get; init; }

    public List<RuleEntry> Rules { get; init; } = [];

    public List<VariableEntry> Variables { get; init; } = [];

    public List<StaticValue> Statics { get; init; } = [];

    public List<StaticType> StaticTypes { get; init; } = [];

    public List<ProblemException> Problems { get; init; } = [];

    /// <summary>Call it on a deep stack.</summary>
    public static TranslatedModel Of(ClassModel model, Sources sources, Widths widths, CancellationToken cancellation)
    {
        while (true)
        {
            try
            {
                return Once(model, sources, widths, cancellation);
            }
            catch (ListingException)
            {
                // More values are listed from now on.
            }
        }
    }

    private static TranslatedModel Once(
        ClassModel model,
        Sources sources,
        Widths widths,
        CancellationToken cancellation
    )
    {
        List<ProblemException> problems = [];
        var builder = new ModelBuilder(cancellation);
        var rules = new RuleList(builder);
        var variables = new VariableTranslator(model, widths, builder, rules, problems);
        var evaluator = new Evaluator(sources, builder, widths, variables.TryNarrow, cancellation);
        Microsoft.CodeAnalysis.INamedTypeSymbol type = model.SymbolsOf(model.Shape).Type;
        (List<StaticValue> statics, List<StaticType> staticTypes) = ([], []);
        WrittenModel? written = null;
        try
        {
            variables.Run();
            variables.Uses.ForEach(new MemberTranslator(evaluator, builder, rules, problems).Run);
            variables.Uses.ForEach(new TableTranslator(builder, variables, rules, problems).Run);
            (statics, staticTypes) = new Fingerprints(evaluator, type).Describe();
            problems.AddRange(HazardCheck.Run(evaluator.Hazards, builder, variables.NameOf, cancellation));
            if (problems.Count == 0)
            {
                written = new WrittenModel(ModelFormat.Write(builder.Model, cancellation));
                problems.AddRange(
                    LossCheck.Run(variables.Uses, evaluator, builder, cancellation) is { } loss ? [loss] : []
                );
            }
        }
        catch (TooComplexException reason)
        {
            problems.Add(MemberTranslator.TooComplex(type, reason));
        }

        return new TranslatedModel
        {
            Model = problems.Count == 0 ? written : null,
            Rules = rules.Entries,
            Variables = variables.Entries,
            Statics = statics,
            StaticTypes = staticTypes,
            Problems = problems,
        };
    }
}
