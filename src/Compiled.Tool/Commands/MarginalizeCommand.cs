using System.CommandLine;
using Compiled.Modelling.Theories;
using Compiled.Simplifying.Deletion;
using Compiled.Tool.Running;

namespace Compiled.Tool.Commands;

internal sealed class MarginalizeCommand()
    : DeletionCommand(
        "marginalize",
        "Prints, as DIMACS with the numbering unchanged, all that the model says about some variables.",
        "marginalize problem.cnf --keep \"1 2 3\"",
        "marginalize car.uvl --keep \"Towbar Electric\""
    )
{
    private readonly Option<string[]> _keep = new("--keep")
    {
        Description = "The variables to keep, by number or name.",
        HelpName = "variables",
        Required = true,
    };

    protected override Option[] Options => [_keep, NamesOption, .. base.Options];

    protected override int Execute(Job job, ParseResult parsed)
    {
        int[] kept =
        [
            .. parsed
                .GetRequiredValue(_keep)
                .SelectMany(text => job.Names.ParseVariables(text, "--keep"))
                .Distinct()
                .Order(),
        ];
        DeletionAlgorithm algorithm = Delete(job, parsed, kept);
        List<int[]> clauses = job.Work("writing clauses", _ => TheoryDeletion.Marginal(algorithm));
        job.Output.WriteWords(job.Spelling.Spell(kept.Select(variable => Literal.Of(variable))), "c p show ");
        job.Output.WriteLine($"p cnf {job.Names.Count} {clauses.Count}");
        clauses.ForEach(clause => job.Output.WriteWords(job.Spelling.Spell(clause)));
        return ExitCode.Success;
    }
}
