using System.Numerics;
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

    private static bool IsFinite(object? constant) => Algebra.IsFinite(Cases.Of(constant));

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
            AddObjective(marked, evaluator.Algebra.Regroup(value));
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
                new RuleDefinition(use.Prefix + marked.Name, "A weight of zero forbids this."),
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

    private void RefuseHidden(MarkedMember marked, IEnumerable<Case> cases)
    {
        if (cases.Any(item => builder.Circuit[item.Guard].IsHidden))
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
        RefuseHidden(marked, factor.Items);
        AddHazard(
            evaluator.Algebra.When(factor, constant => constant is not (>= 0.0 and <= double.MaxValue)),
            "be negative, infinite or NaN, which no weight may"
        );
        builder.AddWeights(
            factor
                .Items.Where(item => item.Constant is > 0.0 and <= double.MaxValue)
                .Select(item => (item.Guard, (double)item.Constant!))
        );
        return evaluator.Algebra.When(factor, constant => constant is 0.0);
    }

    private void AddObjective(MarkedMember marked, Term value)
    {
        if (value is Cases cases)
        {
            AddHazard(evaluator.Algebra.When(cases, constant => !IsFinite(constant)), "be infinite or NaN");
            value = new Cases(Array.FindAll(cases.Items, item => IsFinite(item.Constant)));
        }

        List<Cases> terms = [];
        foreach (Cases term in evaluator.Algebra.TermsOf(value))
        {
            evaluator.Budget.Spend(term.Items.Length);
            terms.Add(term);
        }

        RefuseHidden(marked, terms.SelectMany(term => term.Items));

        // What becomes of one is the factor that all the amounts have.
        BigInteger[] amounts =
        [
            .. evaluator.Algebra.ToWholeNumbers([.. terms, Cases.OfInteger(1)]).SelectMany(term => term),
        ];
        (int Literal, BigInteger Amount)[] parts =
        [
            .. terms
                .SelectMany(term => term.Items)
                .Zip(amounts, (item, amount) => (item.Guard, amount))
                .Where(part => !part.amount.IsZero)
                .SelectMany(part => builder.Clausifier.Split(part.Guard), (part, literal) => (literal, part.amount)),
        ];
        int[] literals = Array.ConvertAll(parts, part => part.Literal);
        builder.Model.Objectives.Add(
            new ModelObjective(marked.Name, literals, Array.ConvertAll(parts, part => part.Amount))
            {
                Divisor = amounts[^1],
                IsRounded = marked.Method!.ReturnType.SpecialType == SpecialType.System_Double,
            }
        );
    }
}
