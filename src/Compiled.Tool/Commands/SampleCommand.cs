using System.CommandLine;
using System.Numerics;
using Compiled.Compiler;
using Compiled.Simplifying.Deletion;
using Compiled.Tool.Running;

namespace Compiled.Tool.Commands;

internal sealed class SampleCommand()
    : DeletionCommand(
        "sample",
        "Prints random solutions, a line of literals each: uniform, or by weight if the model has weights. "
            + "That is exact, unless a note says that the model fits no plan.",
        "sample car.uvl -n 10 --seed 1",
        "sample problem.cnf -n 1000 --importance"
    )
{
    private readonly Option<int> _count = NumberOption("-n", "How many solutions.", 1, 0);
    private readonly Option<int?> _seed = new("--seed") { Description = "Gives the same samples each time." };

    private readonly Option<bool> _importance = new("--importance")
    {
        Description =
            "Use deletion, which reaches wider problems but is not uniform. "
            + "A comment gives each sample's importance weight.",
    };

    protected override Option[] Options => [_count, _seed, _importance, NamesOption, .. base.Options];

    protected override bool UsesWeights => true;

    protected override int Execute(Job job, ParseResult parsed)
    {
        Random random = parsed.GetValue(_seed) is { } seed ? new Random(seed) : new Random();
        Func<IEnumerable<string>> draw = parsed.GetValue(_importance)
            ? ByImportance(job, parsed, random)
            : ByPlan(job, random);
        for (int left = parsed.GetValue(_count); left > 0; left--)
        {
            job.Cancellation.ThrowIfCancellationRequested();
            job.Output.WriteWords(draw());
        }

        return ExitCode.Success;
    }

    private static Func<IEnumerable<string>> ByPlan(Job job, Random random)
    {
        CompiledModel model = job.Compile(usesSolver: true);
        if (!model.All.SamplesExactly)
        {
            const string Note =
                "The samples are not exact: part of the model fits no plan, and is sampled approximately.";
            job.Warn(Note);
            job.Output.WriteLine("c " + Note);
        }

        return () => job.Spelling.Words(model.All.Sample(random, job.Cancellation).Codes);
    }

    private Func<IEnumerable<string>> ByImportance(Job job, ParseResult parsed, Random random)
    {
        BackwardPass pass = DeleteAll(job, parsed) ?? throw Reasons.NoSolution(job);
        return () =>
        {
            (bool[] values, int tosses) = pass.Sample(random);
            job.Output.WriteLine($"c weight {BigInteger.One << tosses}");
            return job.Spelling.Words(values);
        };
    }
}
