using System.CommandLine;
using Compiled.Basics.Numbers;
using Compiled.Compiler;
using Compiled.Plans.Combining;
using Compiled.Tool.Networks;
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
        string answer = task switch
        {
            "PR" => OutputFormats.Logarithm(Weigh(job).Log10),
            "MPE" => Describe(FindHeaviest(job)),
            _ => Describe(FindMarginals(job)),
        };
        job.Output.WriteLine(task);
        job.Output.WriteLine(answer);
        return ExitCode.Success;
    }

    private static Scaled Weigh(Job job)
    {
        var queries = new NetworkQueries(job);
        if (queries.TryComplements() is { } total)
        {
            return total;
        }

        if (queries.TryEliminate(Question.Total) is { } inference)
        {
            return inference.Total;
        }

        var engine = new Engine(job.Plan(keepsVariables: false).Plan);
        return job.Work("adding up", _ => engine.Measure([], job.Cancellation).Weigh(job.Cancellation));
    }

    private static int[] FindHeaviest(Job job)
    {
        var queries = new NetworkQueries(job);
        if (queries.TrySearch() is { } found)
        {
            return found;
        }

        if (queries.TryEliminate(Question.Heaviest) is { } inference)
        {
            return inference.Total.IsZero ? throw Reasons.NoSolution(job) : inference.FindHeaviest();
        }

        CompiledModel model = job.Compile();
        int[] codes = job.Work("adding up", _ => model.All.MostLikely().Codes);
        return [.. model.Vars.Select(variable => codes[variable.Index])];
    }

    private static double[][] FindMarginals(Job job)
    {
        if (new NetworkQueries(job).TryEliminate(Question.Marginals) is { } inference)
        {
            double[][] marginals = [.. job.Model.Variables.Select(variable => new double[variable.Literals.Length])];
            foreach (
                (int variable, double[] left) in (
                    inference.Total.IsZero
                        ? throw Reasons.NoSolution(job)
                        : job.Work("adding up", _ => inference.FindMarginals())
                ).Index()
            )
            {
                Array.ForEach([.. left.Index()], entry =>
                    marginals[variable][inference.Network.Values[variable][entry.Index]] = entry.Item
                );
            }

            return marginals;
        }

        CompiledModel model = job.Compile();
        return job.Work("adding up", _ =>
            model
                .Vars.Select(variable =>
                    Enumerable
                        .Range(0, (int)variable.Size)
                        .Select(code => model.All.Probability((Choice<Solution>)variable.ChoiceOf(code)))
                        .ToArray()
                )
                .ToArray()
        );
    }

    private static string Describe(int[] codes) => string.Join(' ', codes.Prepend(codes.Length));

    private static string Describe(double[][] marginals) =>
        string.Join(
            ' ',
            marginals
                .SelectMany(values => values.Prepend(values.Length))
                .Prepend(marginals.Length)
                .Select(number => FormattableString.Invariant($"{number:g12}"))
        );
}
