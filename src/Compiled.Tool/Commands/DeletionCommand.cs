using System.CommandLine;
using Compiled.Basics;
using Compiled.Basics.BitTables;
using Compiled.Compiler;
using Compiled.Modelling.Theories;
using Compiled.Simplifying.Deletion;
using Compiled.Tool.Running;

namespace Compiled.Tool.Commands;

/// <summary>A command that can run the deletion algorithm, with that algorithm's options.</summary>
internal abstract class DeletionCommand(string name, string description, params string[] examples)
    : ToolCommand(name, description, examples)
{
    private static readonly DeletionOptions Defaults = new();

    private readonly Option<int> _wholeBucket = NumberOption(
        "--whole-bucket",
        "Deletion's K: up to this many variables, results are marginals of the whole bucket.",
        Defaults.WholeBucketWidth,
        0,
        30
    );
    private readonly Option<int> _grouping = NumberOption(
        "--group-from",
        "Deletion's N: group a bucket's tables from this many on.",
        Defaults.GroupingCount,
        0
    );
    private readonly Option<bool> _noSplit = new("--no-split")
    {
        Description = "Turn off deletion's W, which splits tables.",
    };
    private readonly Option<int> _maxWidth = NumberOption(
        "--max-width",
        "Make no table over more variables than this.",
        Defaults.MaxWidth,
        12,
        BitTable.MaxWidth - 1
    );
    private readonly Option<int> _attempts = NumberOption(
        "--attempts",
        "How many orders deletion may try before a limit stops it.",
        4,
        1
    );

    protected override Option[] Options => [_wholeBucket, _grouping, _noSplit, _maxWidth, _attempts];

    /// <summary>Deletes all the variables but the kept ones.</summary>
    protected DeletionAlgorithm Delete(Job job, ParseResult parsed, int[] kept)
    {
        var options = new DeletionOptions
        {
            WholeBucketWidth = parsed.GetValue(_wholeBucket),
            GroupingCount = parsed.GetValue(_grouping),
            Splits = !parsed.GetValue(_noSplit),
            MaxWidth = parsed.GetValue(_maxWidth),
            Attempts = parsed.GetValue(_attempts),

            // The rest is for tables that have been dropped but not yet collected.
            MaxBytes = job.MaxMemory / 2,
        };
        Cnf cnf = TheoryDeletion.ToClauses(job.Model.Theory);
        DeletionAlgorithm algorithm = job.Work("deleting", report =>
            TheoryDeletion.Run(cnf, kept, options, steps => report($"deleted {steps} variables"), job.Cancellation)
        );
        if (algorithm.Obstacle is not (int variable, int width, double bytes))
        {
            return algorithm;
        }

        string culprit =
            variable <= job.Names.Count ? $"variable {variable} ({job.Names.NameOf(variable)})" : "a helper variable";
        throw new BudgetExceededException(
            $"After {algorithm.Steps.Count} deletions, the cheapest next one is of {culprit}. "
                + $"It needs a table over {width} variables, "
                + $"and {Wording.Size(bytes)} in all. Raise "
                + $"{(width > options.MaxWidth ? "--max-width" : "--max-memory")}."
        );
    }

    /// <summary>The way to the solutions after deleting everything; null if there is none.</summary>
    protected BackwardPass? DeleteAll(Job job, ParseResult parsed) =>
        Delete(job, parsed, []) is { Tables.IsContradictory: false } algorithm
            ? new BackwardPass(algorithm.Steps)
            : null;
}
