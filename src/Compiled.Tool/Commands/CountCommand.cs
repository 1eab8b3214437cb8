using System.CommandLine;
using System.Numerics;
using Compiled.Basics.Numbers;
using Compiled.Modelling.Theories;
using Compiled.Plans.Combining;
using Compiled.Simplifying.Deletion;
using Compiled.Tool.Networks;
using Compiled.Tool.Running;

namespace Compiled.Tool.Commands;

internal sealed class CountCommand()
    : ToolCommand(
        "count",
        "Counts the solutions exactly, in the Model Counting Competition's format: plain, "
            + "projected or weighted, as the file asks.",
        "count busybox.dimacs",
        "count car.uvl --assume \"Towbar -Sunroof\""
    )
{
    protected override int Execute(Job job, ParseResult parsed)
    {
        (bool hasSolution, double log10, string exact) = new NetworkQueries(job).TryEliminate(Question.Total)?.Total
            is { } weight
            ? (!weight.IsZero, weight.Log10, Describe(weight))
            : CountByPlan(job);
        job.Output.WriteLine(hasSolution ? "s SATISFIABLE" : "s UNSATISFIABLE");
        job.Output.WriteLine($"c s type {(job.File.IsProjected ? "p" : "")}{(job.File.IsWeighted ? "w" : "")}mc");
        job.Output.WriteLine("c s log10-estimate " + OutputFormats.Logarithm(log10));
        job.Output.WriteLine("c s exact " + exact);
        return ExitCode.Success;
    }

    protected override int GiveUp(TextWriter output)
    {
        output.WriteLine("s UNKNOWN");
        return ExitCode.LimitReached;
    }

    private static string Describe(Scaled weight) => "double prec-sci " + OutputFormats.Scientific(weight);

    private static (bool, double, string) CountByPlan(Job job)
    {
        Theory? unweighted = job.File.Weightless.Count > 0 ? job.Model.Theory.Copy() : null;
        job.File.ForbidWeightless();
        var engine = new Engine(job.Plan(keepsVariables: false).Plan);
        bool hasSolution =
            engine.Plan.HasSolution
            || (
                unweighted is not null
                && job.Work("solving", _ => SolveCommand.Search(TheoryDeletion.ToClauses(unweighted), job.Cancellation))
                    is not null
            );
        (double log10, string exact) = job.Work("counting", _ => job.File.IsWeighted ? Weigh(engine) : Count(engine));
        return (hasSolution, log10, exact);
    }

    private static (double, string) Count(Engine engine)
    {
        BigInteger count = engine.Measure([], default).Count(default);
        return (BigInteger.Log10(count), $"arb int {count}");
    }

    private static (double, string) Weigh(Engine engine)
    {
        Scaled weight = engine.Measure([], default).Weigh(default);
        return (weight.Log10, Describe(weight));
    }
}
