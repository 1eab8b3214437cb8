using System.Runtime.CompilerServices;
using Compiled.Basics.Numbers;
using Compiled.Compiler.Formats;
using Compiled.Tool.Networks;

namespace Compiled.Tool.Running;

/// <summary>
/// Answers questions about a job's network on its own tables. Each answer is null if that is for a plan to do after all.
/// </summary>
internal sealed class NetworkQueries(Job job)
{
    private StrongBox<DenseNetwork?>? _dense;

    // The network under its evidence, if that is better worked on its own tables than with a plan.
    private DenseNetwork? Dense => (_dense ??= new(TryOrder())).Value;

    // Null unless it is a network that is more than logic.
    private List<NetworkFactor>? WeightedFactors =>
        job.File.Factors is { } factors && !DenseNetwork.IsLogical(factors) ? factors : null;

    private int[] Sizes => [.. job.Model.Variables.Select(variable => variable.Literals.Length)];

    public DenseInference? TryEliminate(Question question) =>
        Dense is { } network
            ? job.Work("eliminating", _ =>
                DenseInference.TryRun(network, question, job.MaxMemory / 2, job.Cancellation)
            )
            : null;

    /// <summary>The values of a solution with the greatest weight, by branch and bound.</summary>
    public int[]? TrySearch() =>
        Dense is { } network ? job.Work("searching", _ => BoundedSearch.TryRun(network, job.Cancellation)) : null;

    /// <summary>The total weight, by way of the observations' opposites.</summary>
    public Scaled? TryComplements() =>
        WeightedFactors is { } factors
        && job.Input.ListAllowed() is var values
        && Array.Exists(values, left => left.Length == 1)
            ? job.Work("eliminating", _ =>
                new Complements(factors, Sizes, values).TryAddUp(job.MaxMemory / 2, job.Cancellation)
            )
            : null;

    private DenseNetwork? TryOrder() =>
        WeightedFactors is { } factors
            ? job.Work("ordering", _ => DenseNetwork.TryMake(factors, Sizes, job.Input.ListAllowed(), job.Cancellation))
            : null;
}
