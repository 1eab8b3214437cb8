using Compiled.Basics;
using Compiled.Compiler;
using Compiled.Modelling.Theories;
using Compiled.Plans;

namespace Compiled.Planning;

/// <summary>Says, in the user's names, which variables and rules put a model over its budget.</summary>
internal static class Blame
{
    private const int MostVariables = 12;
    private const int MostRules = 5;
    private const int LeastRounds = 3;
    private const int MostRounds = 50;

    /// <summary>The exception for a knot among some of the theory's variables.</summary>
    public static BudgetExceededException Describe(
        ModelDefinition model,
        IEnumerable<int> knot,
        PlannerOptions options,
        string cause,
        string? advice = null
    )
    {
        Theory theory = model.Theory.SpellOut();
        HashSet<int> blamed = [.. knot];
        AddRelatives(model, theory, blamed);
        string[] names =
        [
            .. model
                .Variables.Where(variable => variable.LiteralsOrBits.Any(IsBlamed))
                .Select(variable => variable.Name),
        ];
        int[] scores = new int[theory.Rules.Count];
        for (int clause = 0; clause < theory.Clauses.Count; clause++)
        {
            if (theory.RuleOfClause[clause] != Theory.Background)
            {
                scores[theory.RuleOfClause[clause]] += theory.Clauses[clause].Count(IsBlamed);
            }
        }

        int[] rules =
        [
            .. Enumerable
                .Range(0, scores.Length)
                .Where(rule => scores[rule] > 0)
                .OrderByDescending(rule => scores[rule]),
        ];
        return new BudgetExceededException(
            $"{cause}, so the plan does not fit in {options.Budget} MB. "
                + $"The variables most to blame: {Wording.Some(names, MostVariables)}. "
                + "The rules that tie them together: "
                + $"{Wording.Some([.. rules.Select(rule => theory.Rules[rule].Name)], MostRules)}. "
                + (advice ?? $"Loosen or split those rules, or {options.Advice}."),
            rules
        );

        bool IsBlamed(int literal) => literal > Literal.False && blamed.Contains(Literal.Variable(literal));
    }

    /// <summary>The exception for a sum that fits neither as a chain nor when it is left for run time.</summary>
    public static BudgetExceededException DescribeSum(ModelDefinition model, BandedSum sum, PlannerOptions options) =>
        Describe(
            model,
            sum.Literals.Select(Literal.Variable),
            options,
            $"A sum of {sum.Terms.Length} terms has too many different partial sums",
            "Use rounder amounts, or smaller factors and divisors. "
                + "Only one such sum fits among variables that rules tie "
                + "together, and it cannot read a hidden one."
        );

    // A helper means nothing to the user, so the blame spreads to what its definition mentions.
    private static void AddRelatives(ModelDefinition model, Theory theory, HashSet<int> blamed)
    {
        HashSet<int> named =
        [
            .. model.Variables.SelectMany(variable => variable.LiteralsOrBits).Select(Literal.Variable),
        ];
        int[][] definitions =
        [
            .. theory
                .Clauses.Where((_, index) => theory.RuleOfClause[index] == Theory.Background)
                .Concat(theory.Sums.Select(sum => sum.Literals.ToArray())),
        ];

        // A loop's helpers can be many steps from any rule.
        int[][] rules = [.. theory.Clauses.Where((_, index) => theory.RuleOfClause[index] != Theory.Background)];
        for (
            int round = 0;
            round < LeastRounds
                || (round < MostRounds && !rules.Any(clause => clause.Select(Literal.Variable).Any(blamed.Contains)));
            round++
        )
        {
            int[] reached =
            [
                .. definitions
                    .Where(literals =>
                        literals
                            .Select(Literal.Variable)
                            .Any(variable => blamed.Contains(variable) && !named.Contains(variable))
                    )
                    .SelectMany(literals => literals.Select(Literal.Variable)),
            ];
            blamed.UnionWith(reached);
        }
    }
}
