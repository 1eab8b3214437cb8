using Compiled.Generator.Descriptions;
using Compiled.Generator.Diagnostics;
using Compiled.Generator.Reading;
using Compiled.Modelling.Encoding;
using Compiled.Modelling.Terms;
using Compiled.Modelling.Theories;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace Compiled.Generator.Translation;

/// <summary>Translates a model's rules, factors and objectives, and those of the models inside it.</summary>
internal sealed class MemberTranslator(
    Evaluator evaluator,
    ModelBuilder builder,
    RuleList rules,
    List<ProblemException> problems
)
{
    private const int MostCallsWithoutRecursion = 32;

    // A member that is at fault in one use of its model is not tried in the others.
    private readonly HashSet<ISymbol> _refused = new(SymbolEqualityComparer.Default);

    public static ProblemException TooComplex(ISymbol symbol, TooComplexException reason, string? check = null) =>
        new(
            Problems.TooComplex,
            symbol,
            $"'{symbol.Name}' is too complex: {reason.Message}. "
                + (check is null ? "Split" : $"Check that {check}, split")
                + " it into several members, or narrow the ranges that it multiplies."
        );

    public void Run(ModelUse use)
    {
        foreach (Member member in use.Shape.Members.Where(member => member.SameAs is not null))
        {
            AddComparison(use, member);
        }

        IEnumerable<MarkedMember> wanted = use.Symbols.Marked.Where(marked =>
            marked.Call is not null && (use.Instance.IsOutermost || marked.Mark != Mark.Objective)
        );
        foreach (MarkedMember marked in wanted.Where(marked => !_refused.Contains(marked.Symbol)))
        {
            if (TryAdd(use, marked) is { } problem)
            {
                problems.Add(problem);
                _refused.Add(marked.Symbol);
            }
        }
    }

    private ProblemException? TryAdd(ModelUse use, MarkedMember marked)
    {
        try
        {
            Add(use, marked);
            return null;
        }
        catch (ProblemException problem)
        {
            return problem;
        }
        catch (TooComplexException reason)
        {
            if (evaluator.Frames.Count > MostCallsWithoutRecursion)
            {
                evaluator.Recursion.StartPruning();
            }

            return TooComplex(marked.Symbol, reason, WhatToCheck());
        }
        catch (Exception fault)
            when (fault is not (OperationCanceledException or ListingException) && DoesNotCompile(evaluator.Current))
        {
            // Translation relies on what the language guarantees, which half-typed code does not keep to.
            return evaluator.Unsupported("It does not compile. Mend it first.");
        }
    }

    private string? WhatToCheck() =>
        evaluator switch
        {
            { Frames.Count: > MostCallsWithoutRecursion } => "its recursion ends",
            { OpenLoops: > 0 } => "its loops end",
            { Current: IBinaryOperation { LeftOperand.Type.SpecialType: SpecialType.System_Double } } =>
                "it needs doubles (decimals, as in 0.75m, cost far less)",
            _ => null,
        };

    private bool DoesNotCompile(IOperation? operation) =>
        operation
            ?.SemanticModel?.GetDiagnostics(null, builder.Circuit.Cancellation)
            .Any(found => found.Severity == DiagnosticSeverity.Error) == true;

    private void Add(ModelUse use, MarkedMember marked)
    {
        Term value = evaluator.Translate(marked.Method!, use.Instance, use.IsThere);
        RuleTest? test = use.Instance.IsOutermost ? marked.Call : null;
        string[] needs = evaluator.Footprint.LoopsOnVariables ? [.. evaluator.Footprint.Reads] : [];
        RuleMembers reads = use.Describe(
            marked.Name,
            evaluator.Footprint.Reads.Select(path => path.Substring(use.Instance.Prefix!.Length))
        );
        if (marked.Mark == Mark.Rule)
        {
            rules.Add(
                new RuleDefinition(use.Prefix + marked.Name, marked.Message),
                builder.Circuit.Implies(use.IsThere, evaluator.Algebra.FormulaOf(value)),
                test,
                marked.Symbol.Place(),
                reads,
                needs
            );
        }
        else if (marked.Mark == Mark.Objective)
        {
            AddObjective(marked, value);
        }
        else if (
            builder.Circuit.Any(
                evaluator
                    .Algebra.FactorsOf(value)
                    .Select(part =>
                        AddFactor(
                            marked,
                            evaluator.Algebra.List(evaluator.Choices.Merge(use.IsThere, part, Cases.Of(1.0)))
                        )
                    )
            )
            is var isZero
                and not Circuit.False
        )
        {
            rules.Add(
                new RuleDefinition(use.Prefix + marked.Name, Multiplier.Forbidden),
                Circuit.Not(isZero),
                test,
                marked.Symbol.Place(),
                reads,
                needs
            );
        }
    }

    private void AddComparison(ModelUse use, Member member)
    {
        Member other = use.Shape.Members.Find(candidate => candidate.Name == member.SameAs)!;
        var rule = new RuleDefinition(
            use.Prefix + member.Name,
            $"{use.Prefix}{member.Name} must equal {use.Prefix}{other.Name}."
        );
        RuleTest? test = use.Instance.IsOutermost ? new SameTest(member.Identifier, other.Identifier) : null;
        evaluator.Start();
        rules.Add(
            rule,
            builder.Circuit.Implies(use.IsThere, evaluator.Operators.AreEqual(ValueOf(member), ValueOf(other))),
            test,
            member.Place,
            use.Describe(member.Name, [member.Name, other.Name])
        );

        Term ValueOf(Member variable) =>
            use.Instance.Slots[use.Symbols.Properties[use.Shape.Members.IndexOf(variable)].OriginalDefinition];
    }

    private void RefuseHidden(MarkedMember marked, IEnumerable<int> formulas)
    {
        if (formulas.Any(formula => builder.Circuit[formula].IsHidden))
        {
            throw new ProblemException(
                Problems.BadWeight,
                marked.Symbol,
                $"'{marked.Name}' reads a hidden variable, which tells no two solutions apart. "
                    + "Remove [Hidden], or do not read it here."
            );
        }
    }

    private void AddHazard(int formula, string how) =>
        evaluator.Hazards.Add(new Hazard(formula, evaluator.Current, how) { Problem = Problems.BadWeight });

    // Returns when the factor is zero.
    private int AddFactor(MarkedMember marked, Cases factor)
    {
        RefuseHidden(marked, factor.Items.Select(item => item.Guard));
        var multiplier = Multiplier.Of(evaluator.Algebra, factor, AddHazard);
        builder.AddWeights(multiplier.Cases);
        return multiplier.IsZero;
    }

    private void AddObjective(MarkedMember marked, Term value)
    {
        var amounts = Amounts.Of(evaluator.Algebra, value, AddHazard);
        RefuseHidden(marked, amounts.Parts.Select(part => part.Formula));
        builder.AddObjective(
            marked.Name,
            amounts with
            {
                IsRounded = marked.Method!.ReturnType.SpecialType == SpecialType.System_Double,
            }
        );
    }
}
