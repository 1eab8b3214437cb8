using System.CommandLine;
using Compiled.Compiler;
using Compiled.Queries;
using Compiled.Tool.Running;

namespace Compiled.Tool.Commands;

internal sealed class InferCommand()
    : ToolCommand(
        "infer",
        "Exact inference, in the UAI competition's format.",
        "infer network.uai --evidence network.uai.evid --task PR",
        "infer network.uai --assume \"x3=2\" --task MAR"
    )
{
    private readonly Option<string> _task = new Option<string>("--task")
    {
        Description = "PR is log10 of the partition function, MAR the marginals, and MPE the most probable values.",
        Required = true,
    }.AcceptOnlyFromAmong("PR", "MAR", "MPE");

    protected override Option[] Options => [_task];

    protected override bool UsesWeights => true;

    protected override int Execute(Job job, ParseResult parsed)
    {
        string task = parsed.GetRequiredValue(_task);
        string answer = task == "PR" ? Partition(job) : Describe(job, job.Compile(), task);
        job.Output.WriteLine(task);
        job.Output.WriteLine(answer);
        return ExitCode.Success;
    }

    private static string Partition(Job job)
    {
        var engine = new Engine(job.Plan(keepsVariables: false).Plan);
        return OutputFormats.Logarithm(
            job.Work("adding up", _ => new Measures(engine, []).Weigh(job.Cancellation).Log10)
        );
    }

    private static string Describe(Job job, CompiledModel model, string task) => job.Work("adding up", _ =>
        {
            if (task == "MPE")
            {
                int[] codes = model.All.MostLikely().Codes;
                return string.Join(' ', model.Vars.Select(variable => codes[variable.Index]).Prepend(model.Vars.Count));
            }

            IEnumerable<double> numbers = model.Vars.SelectMany(variable =>
                Enumerable
                    .Range(0, (int)variable.Size)
                    .Select(code => model.All.Probability((Choice<Solution>)variable.ChoiceOf(code)))
                    .Prepend((int)variable.Size)
            );
            return string.Join(
                ' ',
                numbers.Prepend(model.Vars.Count).Select(number => FormattableString.Invariant($"{number:g12}"))
            );
        });
}
