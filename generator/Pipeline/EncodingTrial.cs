using Compiled.Basics;
using Compiled.Compiler;
using Compiled.Generator.Descriptions;
using Compiled.Generator.Diagnostics;
using Compiled.Generator.Reading;
using Compiled.Generator.Translation;
using Compiled.Modelling.Theories;
using Compiled.Planning;
using Compiled.Plans;

namespace Compiled.Generator.Pipeline;

/// <summary>
/// Picks between bits and a literal for each value, for the numbers that can have either. Bits nearly always win, but
/// not for a tangle of arithmetic on a few small ranges, which a table takes in its stride.
/// </summary>
internal static class EncodingTrial
{
    private const int QuickBudget = 2;

    // With no more numbers, sums and cases of a term than these, and no helper number, bits are taken untried.
    private const int FewNumbers = 4;
    private const int FewSums = 8;
    private const int FewCases = 16;

    /// <summary>Call it on a deep stack.</summary>
    public static TranslatedModel Translate(
        ClassModel model,
        Sources sources,
        Encodings encodings,
        int budget,
        CancellationToken cancellation
    )
    {
        var widths = new Widths(model.Shape, encodings);
        var inBits = TranslatedModel.Of(model, sources, widths, cancellation);
        if (model.Domains.All.FindAll(widths.TryNarrow).Count == 0)
        {
            return inBits;
        }

        PlannerOptions options = PlanStage.OptionsFor(budget, isFromFile: false, encodings);
        bool isCostly = IsCostly(inBits, options, cancellation, out Lazy<Planned>? trial);
        inBits = trial is null ? inBits : inBits with { Model = new WrittenModel(inBits.Model!.Content, trial) };
        if (!isCostly)
        {
            return inBits;
        }

        var listed = TranslatedModel.Of(model, sources, widths, cancellation);
        return
            listed.Model is not null
            && Fits(() =>
                Planner.Run(
                    Read(listed.Model, cancellation),
                    new PlannerOptions().Within(budget) with
                    {
                        UsesSolver = false,
                    },
                    cancellation
                )
            )
            ? listed
            : inBits;
    }

    private static ModelDefinition Read(WrittenModel model, CancellationToken cancellation) =>
        ModelFormat.Read(new ByteReader(model.Content, 0, cancellation));

    // It gives a trial only if that is the very planning that the next stage would do.
    private static bool IsCostly(
        TranslatedModel translated,
        PlannerOptions options,
        CancellationToken cancellation,
        out Lazy<Planned>? trial
    )
    {
        trial = null;
        if (translated.Model is null)
        {
            return translated.Problems.TrueForAll(problem => problem.Problem == Problems.TooComplex);
        }

        ModelDefinition model = Read(translated.Model, cancellation);
        int wide = model.Variables.Count(variable => variable.Wide is not null);
        bool isPlain =
            wide <= FewNumbers
            && model.Theory.Words.Count == wide
            && model.Theory.Sums.Count <= FewSums + wide
            && model.Theory.Sums.SelectMany(sum => sum.Terms).All(term => term.Literals.Length <= FewCases);
        if (wide == 0 || isPlain)
        {
            return false;
        }

        // Listing one or two numbers is cheap, so their bits get little time.
        if (wide <= 2)
        {
            return !Fits(() =>
                Planner.Run(
                    model,
                    options with
                    {
                        Budget = Math.Min(options.Budget, QuickBudget),
                        NeedsSweeps = true,
                        UsesSolver = false,
                    },
                    cancellation
                )
            );
        }

        var planning = new Lazy<Planned>(() => Planner.Run(model, options, cancellation));
        trial = planning;
        return !Fits(() => planning.Value);
    }

    private static bool Fits(Func<Planned> plan)
    {
        try
        {
            return plan().Plan.OnDemand.Length == 0;
        }
        catch (BudgetExceededException)
        {
            return false;
        }
    }
}
