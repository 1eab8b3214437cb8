using Compiled.Basics;
using Compiled.Modelling.Theories;
using Compiled.Plans.SolverParts.Building;
using Compiled.Solving;

namespace Compiled.Compiler.Checking;

/// <summary>
/// Finds the rules that contradict each other, that kill a value, or that add nothing, and says so in words. That takes the
/// solver, which stops when its share of a budget is spent.
/// </summary>
internal sealed class RuleChecks(ModelDefinition model, int budget, CancellationToken cancellation)
{
    public const int MostNames = 10;

    private const long WorkPerMegabyte = 100_000;

    private RuleSolver Solver =>
        field ??= new RuleSolver(model.Theory, cancellation)
        {
            MaxConflicts = 100L * budget,
            FindAssignments = clauses => PairRelations.FindAssignments(model, clauses),
        };

    private bool HasWorkLeft => Solver.Work < WorkPerMegabyte * budget;

    /// <summary>The rules that leave no solution, or none if the budget is too small to find them.</summary>
    /// <param name="nameOf">What to call a rule.</param>
    public (List<int> Rules, string Message) FindContradiction(Func<RuleDefinition, string> nameOf)
    {
        List<int>? rules = Solver.FindConflict([], except: -1, cancellation);
        string names = Wording.Some([.. model.DescribeRules(rules ?? []).Select(nameOf)], MostNames);
        return (
            rules ?? [],
            rules is null ? "The model has no solution. Finding the rules at fault takes a larger budget."
            : rules.Count == 1 ? $"The model has no solution, because {names} never holds. Loosen or remove it."
            : $"The model has no solution, because these rules contradict each other: {names}. Loosen or remove one."
        );
    }

    /// <summary>The rules that rule out a value which no solution has.</summary>
    public (List<int> Rules, string Message) ExplainDeadValue(int index, int code)
    {
        ModelVariable variable = model.Variables[index];
        List<int>? rules = HasWorkLeft
            ? Solver.FindConflict([variable.Literals[code]], except: -1, cancellation)
            : null;
        string cause = rules is null ? "" : $", because of {NamesOf(rules)}";
        return (rules ?? [], $"In no solution is {variable.Name} {model.Domains[variable.Domain][code]}{cause}.");
    }

    /// <summary>Each rule that follows from others, with those.</summary>
    public IEnumerable<(int Rule, SortedSet<int> Others, string Message)> FindRedundantRules()
    {
        for (int rule = 0; rule < model.Theory.Rules.Count && HasWorkLeft; rule++)
        {
            if (FindImplying(rule) is { } others)
            {
                string reason = others.Count == 0 ? "is always true" : $"follows from {NamesOf(others)}";
                yield return (rule, others, $"{model.Theory.Rules[rule].Name} {reason}, so it can be removed.");
            }
        }
    }

    private string NamesOf(IEnumerable<int> rules) =>
        Wording.Some([.. rules.Select(rule => model.Theory.Rules[rule].Name)], MostNames);

    // Other rules that imply each of a rule's clauses, or null.
    private SortedSet<int>? FindImplying(int rule)
    {
        SortedSet<int> others = [];
        foreach (int[] clause in Solver.ClausesOf(rule))
        {
            if (
                !HasWorkLeft
                || Solver.FindConflict(Array.ConvertAll(clause, Literal.Not), rule, cancellation) is not { } needed
            )
            {
                return null;
            }

            others.UnionWith(needed);
        }

        return others;
    }
}
