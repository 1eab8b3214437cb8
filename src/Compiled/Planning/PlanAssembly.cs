using Compiled.Compiler;
using Compiled.Modelling.Theories;
using Compiled.Plans;
using Compiled.Plans.SolverParts;
using Compiled.Plans.SolverParts.Building;
using Compiled.Plans.Sums;
using Compiled.Simplifying;
using Compiled.Simplifying.Decomposing;

namespace Compiled.Planning;

/// <summary>Puts the components' plans side by side in one plan, with one numbering of cells.</summary>
internal static class PlanAssembly
{
    /// <exception cref="BudgetExceededException">A sum that was left for run time is too large even so.</exception>
    public static Planned Join(ModelDefinition model, ProblemBuilder source, List<Part> parts, PlannerOptions options)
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
        var builder = new GraphBuilder(cells.Facts, problem.Cnf.Cancellation);
        List<int> roots = [0];
        List<TreeNode> tree = [];
        int next = 1;
        List<SumAssembly> sums = source.Deferred.ConvertAll(sum => new SumAssembly(
            sum,
            cells,
            problem.Cnf.Cancellation
        ));
        Dictionary<Part, SumAssembly> sumOf = SumAssembly.Claim(sums, parts, model, problem);
        foreach (Part whole in parts)
        {
            Part part = sumOf.TryGetValue(whole, out SumAssembly? sum) && whole.Graph is null ? whole.Unfold() : whole;
            (int firstCell, int firstNode) = (next, tree.Count);
            next += part.Cells.Count;
            tree.AddRange(
                part.Tree.Select(node =>
                    node with
                    {
                        Cells = Array.ConvertAll(node.Cells, cell => firstCell + cell),
                        Parent = node.Parent < 0 ? -1 : firstNode + node.Parent,
                    }
                )
            );
            if (part.Graph is not null)
            {
                (sum?.Roots ?? roots).Add(
                    (sum?.Builder ?? builder).Include(part.Graph, fact =>
                        cells.First[firstCell + part.Cells.CellOf[fact]]
                        + fact
                        - part.Cells.First[part.Cells.CellOf[fact]]
                    )
                );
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
        SolverPart[] solvers = Place(remainders, cells, next, ofTheory);
        Graph search = builder.Build(builder.AllOf(roots, 0, roots.Count));
        return chains.Contains(null)
            ? Contradiction(model)
            : new Planned(
                new Plan(model, cells, ofTheory, [.. tree], search, completions)
                {
                    Sums = chains!,
                    Solvers = solvers,
                    Budget = options.Budget,
                },
                parts
            )
            {
                Refusals = source.Fallback.Refusals,
            };

        int ImageOf(int literal)
        {
            literal = problem.Resolve(literal);
            return images[Literal.Variable(literal)] is int image and >= 0 ? Literal.Substitute(literal, image) : -1;
        }
    }

    // Gives the solver parts the cells from some first one on, and their members their images.
    private static SolverPart[] Place(List<Remainder> remainders, Cells cells, int next, int[] images)
    {
        List<SolverPart> parts = [];
        foreach ((SolverPart loose, int[] own) in remainders)
        {
            SolverPart part = loose with { FirstFact = next < cells.Count ? cells.First[next] : cells.Facts };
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
        new(new Plan(model, new Cells([1]), new int[model.Theory.Variables], [], Graph.Empty(1), []), []);
}
