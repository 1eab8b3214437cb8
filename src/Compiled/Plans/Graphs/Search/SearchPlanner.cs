using Compiled.Basics;
using Compiled.Basics.BitTables;
using Compiled.Modelling.Theories;
using Compiled.Simplifying;
using Compiled.Simplifying.Decomposing;

namespace Compiled.Plans.Graphs.Search;

/// <summary>What a search came to: a plan, a contradiction, or neither if it ran out of its budget.</summary>
internal sealed record SearchOutcome(GraphPlan? Part, bool IsContradictory, long Work);

/// <summary>Prepares a component for the search, and makes a part of the trace.</summary>
internal sealed class SearchPlanner(
    Component component,
    Decomposition? decomposition,
    PlannerOptions options,
    CancellationToken cancellation
)
{
    // A part that is left to the solver can still be planned at run time, so a refusal has to be surer.
    private const int FallToFallBack = 12;
    private const int FallToRefuse = 20;

    private const int LeastNodes = 200;
    private const long ShortWork = 100_000_000;

    private int Width => decomposition?.Elimination.Width ?? component.Size;

    /// <summary>Searches a component. Where another plan is on offer, it may take only about as long as that would.</summary>
    public static bool TryPlan(Candidate candidate)
    {
        (Allowance allowance, Offer? offer) = (candidate.Allowance, candidate.Offer);
        var search = new SearchPlanner(
            candidate.Component,
            candidate.Decomposition,
            candidate.Options,
            candidate.Cancellation
        );
        SearchOutcome outcome = DeepStack.Run(() =>
            search.Run(
                Math.Min(allowance.WorkLeft, offer?.Work ?? long.MaxValue),
                allowance.BytesLeft,
                givesUpEarly: candidate.Options.GivesUpEarly && offer is null
            )
        );
        allowance.Spend(offer is null ? outcome.Work : 0);
        return outcome.Part is null
            ? outcome.IsContradictory && allowance.TryTake(null)
            : allowance.TryTake(outcome.Part with { Reason = candidate.Obstacle });
    }

    /// <summary>
    /// Gives a short search to a component of many-valued variables that diagrams tie together, as rule tables do. Those are
    /// reduced already, so simplifying with a solver would take ten times as long as the search, and gain little.
    /// </summary>
    public static bool TryDiagrams(Candidate candidate)
    {
        (Component component, PlannerOptions options) = (candidate.Component, candidate.Options);
        int nodes = component.Cnf.Groups.Sum(group =>
            group.Count(literal => !component.Roles[Literal.Variable(literal)].HasFlag(Role.Kept))
        );
        if (
            !options.KeepsVariables
            || options.IsHasty
            || nodes < LeastNodes
            || 2 * component.Cnf.Groups.Sum(group => group.Length) < component.Size
        )
        {
            return false;
        }

        var search = new SearchPlanner(
            component,
            Decomposition.Find(component, options.Rewrites, double.MaxValue, candidate.Cancellation),
            options,
            candidate.Cancellation
        );
        SearchOutcome outcome = DeepStack.Run(() =>
            search.Run(
                Math.Min(candidate.Allowance.WorkLeft, ShortWork),
                candidate.Allowance.BytesLeft,
                givesUpEarly: true
            )
        );
        return outcome.Part is { } part && candidate.Allowance.TryTake(part with { Reason = candidate.Obstacle });
    }

    private SearchOutcome Run(long maxWork, long maxBytes, bool givesUpEarly)
    {
        // The search takes long clauses whole: unlike a chain's helpers, they cost nothing once they are satisfied.
        Problem problem = component.ToProblem();
        List<int> cellOf =
        [
            -1,
            .. Enumerable
                .Range(1, component.Size)
                .Select(variable => decomposition?.Encoding.ImageOf(Literal.Of(variable)).Cell ?? 0),
        ];
        foreach (int[] group in problem.Cnf.Groups)
        {
            problem.SpellOut(group);
            cellOf.AddRange(
                Enumerable.Repeat(cellOf[Literal.Variable(group[0])], problem.Cnf.Variables - cellOf.Count)
            );
        }

        (int[] variableAt, double[] priorities) = Order(cellOf);
        int[] placeOf = new int[variableAt.Length];
        for (int place = 0; place < variableAt.Length; place++)
        {
            placeOf[variableAt[place]] = place;
        }

        // Only the variables that are kept get a cell.
        int[] factOf = new int[variableAt.Length];
        var images = new CellLiteral[component.Size + 1];
        int cells = 0;
        for (int place = 1; place < variableAt.Length; place++)
        {
            int cell = problem.Has(variableAt[place], Role.Kept) ? cells++ : -1;
            factOf[place] = 2 * cell;
            if (variableAt[place] < images.Length)
            {
                images[variableAt[place]] = new CellLiteral(cell, 1, true);
            }
        }

        List<int[]> clauses = problem.Cnf.Clauses.ConvertAll(clause =>
            Array.ConvertAll(clause, literal =>
                Literal.Substitute(literal, Literal.Of(placeOf[Literal.Variable(literal)]))
            )
        );
        var input = new SearchInput(
            clauses,
            Array.ConvertAll(variableAt, variable => problem.Has(variable, Role.Hidden)),
            factOf,
            priorities
        );
        var search = new CountingSearch(input, new GraphBuilder(2 * cells), options, cancellation)
        {
            MaxWork = maxWork,
            MaxBytes = maxBytes,
            SearchForecast = givesUpEarly
                ? new SearchForecast(maxWork, options.UsesSolver ? FallToFallBack : FallToRefuse)
                : null,
        };
        Graph? graph = search.Run();
        bool isContradictory = graph is { Content.Length: 0 };
        GraphPlan? part =
            graph is null || isContradictory
                ? null
                : new GraphPlan(component, new Cells([.. Enumerable.Repeat(2, cells)]), images, graph)
                {
                    Width = Width,
                };
        return new SearchOutcome(part, isContradictory, search.Work);
    }

    private (int[] VariableAt, double[] Priorities) Order(List<int> cellOf)
    {
        int count = cellOf.Count;
        if (decomposition is null)
        {
            return ([.. Enumerable.Range(0, count)], new double[count]);
        }

        var branching = new Branching(decomposition.Elimination);
        Groups variablesOf = Groups.Invert(branching.Ranks.Length, [.. cellOf]);
        int[] variableAt =
        [
            0,
            .. branching.Preorder.SelectMany(cell => new ArraySegment<int>(
                variablesOf.Items,
                variablesOf.Start[cell],
                variablesOf.Count(cell)
            )),
        ];

        // The narrower the tree is for its size, the more it counts against the other signals.
        double trust = Math.Min(1e7, 100 * Word.Rows(3 * count / (2 * Width)) / count) / branching.Ranks.Length;
        return (
            variableAt,
            Array.ConvertAll(variableAt, variable => variable == 0 ? 0 : -trust * branching.Ranks[cellOf[variable]])
        );
    }
}
