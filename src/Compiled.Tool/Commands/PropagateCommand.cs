using System.CommandLine;
using Compiled.Modelling.Theories;
using Compiled.Simplifying;
using Compiled.Simplifying.Deletion;
using Compiled.Tool.Running;

namespace Compiled.Tool.Commands;

internal sealed class PropagateCommand()
    : ToolCommand(
        "propagate",
        "Prints every literal that all solutions have, on 'b' lines. Exits with 20 if there is no solution.",
        "propagate car.uvl --assume Towbar"
    )
{
    protected override Option[] Options => [NamesOption];

    protected override int Execute(Job job, ParseResult parsed)
    {
        // For one question, the solver is quicker than building a plan.
        Cnf cnf = TheoryDeletion.ToClauses(job.Model.Theory);
        var problem = new Problem(cnf, [.. new Role[cnf.Variables]]);
        bool isContradictory = job.Work("propagating", _ =>
        {
            Backbone.FindBackbone(problem, job.Cancellation);
            Normalizer.Run(problem, job.Cancellation);
            return problem.IsContradictory;
        });
        if (isContradictory)
        {
            job.Output.WriteLine("s UNSATISFIABLE");
            return ExitCode.Unsatisfiable;
        }

        job.Output.WriteLines(
            'b',
            job.Spelling.Spell(
                Enumerable.Range(2, 2 * job.Names.Count).Where(literal => problem.Resolve(literal) == Literal.True)
            )
        );
        return ExitCode.Success;
    }
}
