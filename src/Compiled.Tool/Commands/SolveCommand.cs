using System.CommandLine;
using Compiled.Modelling.Theories;
using Compiled.Simplifying.Deletion;
using Compiled.Solving;
using Compiled.Tool.Running;

namespace Compiled.Tool.Commands;

internal sealed class SolveCommand()
    : DeletionCommand(
        "solve",
        "Finds a solution, in the SAT competition's format. Exits with 10 if there is one and 20 if not.",
        "solve problem.cnf",
        "solve problem.cnf --method deletion --max-memory 2G",
        "solve network.uai --evidence network.uai.evid"
    )
{
    private readonly Option<string> _method = new Option<string>("--method")
    {
        Description = "search is clause learning; deletion is the deletion algorithm alone.",
        DefaultValueFactory = _ => "search",
    }.AcceptOnlyFromAmong("search", "deletion");

    private readonly Option<bool> _all = new("--all") { Description = "Print every solution. This uses deletion." };

    protected override Option[] Options => [_method, _all, NamesOption, .. base.Options];

    protected override int Execute(Job job, ParseResult parsed)
    {
        Cnf cnf = TheoryDeletion.ToClauses(job.Model.Theory);
        IEnumerable<bool[]>? solutions =
            parsed.GetValue(_all) ? DeleteAll(job, parsed)?.Enumerate()
            : parsed.GetValue(_method) == "deletion" ? DeleteAll(job, parsed)?.Enumerate().Take(1)
            : job.Work("searching", _ => Search(cnf, job.Cancellation));
        if (solutions is null)
        {
            job.Output.WriteLine("s UNSATISFIABLE");
            return ExitCode.Unsatisfiable;
        }

        foreach ((int index, bool[] values) in solutions.Index())
        {
            job.Cancellation.ThrowIfCancellationRequested();
            if (
                !cnf.Clauses.TrueForAll(clause =>
                    Array.Exists(clause, literal => values[Literal.Variable(literal)] == Literal.IsPositive(literal))
                )
            )
            {
                throw new InvalidOperationException(
                    "The solution found breaks a clause of the input. This is a fault in Compiled."
                );
            }

            job.Output.Write(index == 0 ? "s SATISFIABLE\n" : "");
            job.Output.WriteLines('v', job.Spelling.Words(values, isAmongAll: parsed.GetValue(_all)));
        }

        return ExitCode.Satisfiable;
    }

    protected override int GiveUp(TextWriter output)
    {
        output.WriteLine("s UNKNOWN");
        return ExitCode.Success;
    }

    /// <summary>One solution, or null.</summary>
    public static bool[][]? Search(Cnf cnf, CancellationToken cancellation)
    {
        var solver = new Solver(cnf.Variables, cnf.Clauses);
        return solver.Solve([], long.MaxValue, cancellation) == Outcome.Satisfiable
            ?
            [
                [.. Enumerable.Range(0, cnf.Variables).Select(variable => solver.Holds(Literal.Of(variable)))],
            ]
            : null;
    }
}
