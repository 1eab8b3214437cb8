using Compiled.Compiler;
using Compiled.Modelling.Theories;
using Compiled.Plans;
using Compiled.Plans.Graphs;
using Compiled.Plans.SolverParts;
using Compiled.Plans.SolverParts.Building;
using Compiled.Plans.Sums;
using Compiled.Simplifying;

namespace Compiled.Planning;

/// <summary>Puts the components' plans side by side in one plan, with one numbering of cells.</summary>
internal static class PlanAssembly
{
    /// <exception cref="BudgetExceededException">A sum that was left for run time is too large even so.</exception>
    public static Planned Join(
        ModelDefinition model,
        ProblemBuilder source,
        List<ComponentPlan> parts,
        PlannerOptions options
    )
    {
        Problem problem = source.Problem;
        List<Remainder> remainders = source.Fallback.Plan(problem);
        parts.RemoveAll(part => source.IsLeft(part.Component));
        problem.Completions.RemoveAll(completion => source.IsLeft(completion.Variable));
        source.Deferred.RemoveAll(sum => source.IsLeft(Literal.Variable(sum.Tests[0].Output)));
        if (problem.IsContradictory)
        {
            return Contradiction(model);
        }

        var cells = new Cells([
            1,
            .. parts.SelectMany(part => part.Cells.Sizes),
            .. problem.Completions.Select(_ => 2),
            .. source.Deferred.Select(sum => sum.Bands.Length),
            .. remainders.SelectMany(remainder => Enumerable.Repeat(2, remainder.Part.Kept)),
        ]);
        int[] images = [Literal.True, .. Enumerable.Repeat(-1, problem.Cnf.Variables - 1)];
        List<(ComponentPlan Plan, int FirstCell)> alone = [];
        int next = 1;
        List<SumAssembly> sums = source.Deferred.ConvertAll(sum => new SumAssembly(
            sum,
            cells,
            problem.Cnf.Cancellation
        ));
        Dictionary<ComponentPlan, SumAssembly> sumOf = SumAssembly.Claim(sums, parts, model, problem);
        foreach (ComponentPlan part in parts)
        {
            int firstCell = next;
            next += part.Cells.Count;
            if (sumOf.TryGetValue(part, out SumAssembly? sum))
            {
                sum.Roots.Add(part.AddTo(sum.Builder, cells, firstCell));
            }
            else
            {
                alone.Add((part, firstCell));
            }

            for (int variable = 1; variable < part.Images.Length; variable++)
            {
                (int cell, int value, bool isPositive) = part.Images[variable];
                images[part.Component.Variables[variable]] =
                    cell < 0 ? -1 : Literal.Of(cells.First[firstCell + cell] + value, isPositive);
            }
        }

        Completion[] completions =
        [
            .. problem.Completions.Select(completion =>
            {
                images[completion.Variable] = Literal.Of(cells.First[next] + 1);
                return new Completion(
                    next++,
                    [.. completion.Clauses.Select(clause => Array.ConvertAll(clause, ImageOf))]
                );
            }),
        ];
        int[] ofTheory =
        [
            .. Enumerable.Range(0, model.Theory.Variables).Select(variable => ImageOf(Literal.Of(variable))),
        ];
        SumPart?[] chains =
        [
            .. sums.Select(sum =>
                sum.Build(cells.First[next++], ImageOf, options.BudgetBytes) is var (fits, part) && fits
                    ? part
                    : throw Blame.DescribeSum(model, sum.Sum, options)
            ),
        ];
        SolverBlock[] solvers = Place(remainders, cells, next, ofTheory);
        if (chains.Contains(null))
        {
            return Contradiction(model);
        }

        var frame = new Plan(model, cells, ofTheory, []) { Completions = completions, Budget = options.Budget };
        Plan plan = frame.With([
            GraphPlan.JoinAll(alone.Where(entry => entry.Plan is GraphPlan), cells, problem.Cnf.Cancellation),
            .. chains!,
            .. alone
                .Where(entry => entry.Plan is not GraphPlan)
                .GroupBy(entry => entry.Plan.Kind)
                .Select(same => same.First().Plan.Join(same, cells)),
            .. solvers.Select(block => Planner.OpenSolver(block, frame)),
        ]);
        return new Planned(plan, parts) { Refusals = source.Fallback.Refusals };

        int ImageOf(int literal)
        {
            literal = problem.Resolve(literal);
            return images[Literal.Variable(literal)] is int image and >= 0 ? Literal.Substitute(literal, image) : -1;
        }
    }

    // Gives the solver parts the cells from some first one on, and their members their images.
    private static SolverBlock[] Place(List<Remainder> remainders, Cells cells, int next, int[] images)
    {
        List<SolverBlock> parts = [];
        foreach ((SolverBlock loose, int[] own) in remainders)
        {
            SolverBlock part = loose with { FirstFact = next < cells.Count ? cells.First[next] : cells.Facts };
            for (int member = 0; member < own.Length; member++)
            {
                images[part.Members[member]] =
                    own[member] <= Literal.False ? own[member] : Literal.Of(part.FactOf(own[member]));
            }

            parts.Add(part);
            next += part.Kept;
        }

        return [.. parts];
    }

    private static Planned Contradiction(ModelDefinition model) =>
        new(new Plan(model, new Cells([1]), new int[model.Theory.Variables], [new GraphPart(Graph.Empty(1))]), []);
}
