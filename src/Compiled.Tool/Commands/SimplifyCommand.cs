using System.CommandLine;
using Compiled.Basics.Numbers;
using Compiled.Compiler.Formats;
using Compiled.Modelling.Theories;
using Compiled.Planning;
using Compiled.Plans;
using Compiled.Simplifying;
using Compiled.Tool.Running;

namespace Compiled.Tool.Commands;

internal sealed class SimplifyCommand()
    : ToolCommand(
        "simplify",
        "Prints a smaller DIMACS file with the same count, by B+E: backbone, definability and elimination. "
            + "Variables are renumbered.",
        "simplify big.dimacs > small.dimacs",
        "simplify big.dimacs --keep \"1 2 3\""
    )
{
    private readonly Option<string[]> _keep = new("--keep")
    {
        Description = "Variables to protect, so that counts under them stay the same too.",
        HelpName = "variables",
    };

    protected override Option[] Options => [_keep];

    protected override int Execute(Job job, ParseResult parsed)
    {
        // A weight of zero stays a weight, since a clause for it could leave no solution.
        int[] named =
        [
            .. (parsed.GetValue(_keep) ?? []).SelectMany(text => job.Names.ParseVariables(text, "--keep")),
            .. job.File.Weightless.Select(entry => Literal.Variable(entry.Literal)),
        ];
        Problem problem = job.Work("simplifying", _ => Simplify(job, named));
        Cnf cnf = problem.Cnf;

        // A protected variable that turned out constant, or equal to another, comes back with clauses that say so.
        int[] restored =
        [
            .. named
                .Concat(job.Model.Weights.Select(weight => Literal.Variable(weight.Literal)))
                .Distinct()
                .Where(variable => !problem.IsOpen(variable)),
        ];
        int[] variables = [.. Enumerable.Range(0, cnf.Variables).Where(problem.IsOpen).Concat(restored).Order()];
        int[] numbers = new int[cnf.Variables];
        foreach ((int index, int variable) in variables.Index())
        {
            numbers[variable] = index + 1;
        }

        Converter<int, int> renumber = literal =>
            Literal.Substitute(literal, Literal.Of(numbers[Literal.Variable(literal)]));
        List<int[]> clauses =
        [
            .. cnf
                .Clauses.Concat(restored.SelectMany(variable => Define(variable, problem)))
                .Select(clause => Array.ConvertAll(clause, renumber)),
        ];
        WriteComments(job, problem, variables, renumber);
        job.Output.WriteClauses(
            variables.Length,
            problem.IsContradictory
                ?
                [
                    [],
                ]
                : clauses
        );
        return ExitCode.Success;
    }

    private static Problem Simplify(Job job, int[] named)
    {
        Problem problem = new ProblemBuilder(
            job.Model,
            new PlannerOptions { KeepsVariables = false, Budget = 256 },
            job.Cancellation
        ).Problem;
        Array.ForEach(named, variable => problem.Roles[variable] |= Role.Kept);
        Normalizer.Run(problem, job.Cancellation);
        Strengthening.Run(problem, job.Cancellation);
        return problem;
    }

    private static int[][] Define(int variable, Problem problem)
    {
        int literal = Literal.Of(variable);
        int image = problem.Resolve(literal);
        return Literal.Variable(image) == 0
            ?
            [
                [Literal.Substitute(image, literal)],
            ]
            :
            [
                [Literal.Not(literal), image],
                [literal, Literal.Not(image)],
            ];
    }

    private static void WriteComments(Job job, Problem problem, int[] variables, Converter<int, int> renumber)
    {
        TextWriter output = job.Output;
        foreach (
            (int index, int variable) in variables
                .Index()
                .Where(entry => entry.Item > 0 && entry.Item <= job.Names.Count)
        )
        {
            output.WriteLine($"c {index + 1} {job.Names.NameOf(variable)}");
        }

        if (job.File.IsProjected)
        {
            output.WriteNumbers(
                variables
                    .Index()
                    .Where(entry => !problem.Has(entry.Item, Role.Hidden))
                    .Select(entry => entry.Index + 1),
                "c p show "
            );
        }

        ILookup<int, Scaled> weights = job
            .Model.Weights.Where(_ => job.File.Format != FileFormat.Pict)
            .Concat(job.File.Weightless.Select(entry => new LiteralWeight(entry.Literal, default)))
            .ToLookup(weight => weight.Literal, weight => weight.Weight);
        foreach (int literal in weights.SelectMany(group => (int[])[group.Key, Literal.Not(group.Key)]).Distinct())
        {
            Scaled weight = weights[literal].Aggregate(Scaled.One, (product, factor) => product * factor);
            output.WriteLine($"c p weight {Literal.ToDimacs(renumber(literal))} {OutputFormats.Scientific(weight)} 0");
        }
    }
}
