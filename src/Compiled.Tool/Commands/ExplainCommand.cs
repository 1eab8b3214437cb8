using System.CommandLine;
using Compiled.Tool.Running;

namespace Compiled.Tool.Commands;

internal sealed class ExplainCommand()
    : ToolCommand(
        "explain",
        "Prints a minimal set of assumptions and rules that leave no solution.",
        "explain car.uvl --assume \"Towbar Electric\""
    )
{
    protected override int Execute(Job job, ParseResult parsed)
    {
        job.Output.WriteLine(Reasons.Explain(job) ?? "There is a solution, so there is no conflict to explain.");
        return ExitCode.Success;
    }
}
