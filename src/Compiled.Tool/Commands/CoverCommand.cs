using System.CommandLine;
using Compiled.Compiler;
using Compiled.Parts;
using Compiled.Tool.Running;

namespace Compiled.Tool.Commands;

internal sealed class CoverCommand()
    : ToolCommand(
        "cover",
        "Prints, as CSV, a few solutions that have every possible combination of T variables' values.",
        "cover car.uvl --strength 2 > pairs.csv",
        "cover car.uvl --strength 3 --over \"Towbar Sunroof Diesel Electric\""
    )
{
    private readonly Option<int> _strength = NumberOption(
        "--strength",
        "T, the number of variables in a combination.",
        2,
        1
    );
    private readonly Option<string[]> _over = new("--over")
    {
        Description = "The variables to combine, by number or name. [default: all]",
        HelpName = "variables",
    };

    protected override Option[] Options => [_strength, _over];

    protected override int Execute(Job job, ParseResult parsed)
    {
        string[] names =
        [
            .. (parsed.GetValue(_over) ?? [])
                .SelectMany(text => job.Names.ParseVariables(text, "--over"))
                .Select(number => job.Names.VariableOf(number).Name),
        ];
        // The solver covers as exactly as a plan does, so a large plan is not worth the wait.
        CompiledModel model = job.Compile(usesSolver: true, PlannerOptions.DefaultBudget);
        Variable<Solution>[]? over =
            names.Length == 0
                ? null
                : Array.ConvertAll(names, name =>
                    model.Vars.Find(name)
                    ?? throw new UsageException($"--over: '{name}' is not among the variables that the file shows.")
                );
        IReadOnlyList<Solution> rows = job.Work("covering", _ =>
        {
            try
            {
                return model.All.Cover(parsed.GetValue(_strength), over, null, job.Cancellation);
            }
            catch (InvalidOperationException tooLarge)
            {
                throw new BudgetExceededException(tooLarge.Message);
            }
        });
        job.Output.WriteLine(string.Join(',', model.Vars.Select(variable => Cell(variable.Name))));
        foreach (Solution row in rows)
        {
            job.Output.WriteLine(
                string.Join(',', model.Vars.Select(variable => variable.NameOf(row.Codes[variable.Index])))
            );
        }

        return ExitCode.Success;
    }

    // A spreadsheet would run a cell that starts like a formula, and turn one that starts with a digit into a number or
    // a date.
    private static string Cell(string text)
    {
        text = text.TrimStart() is ['=' or '+' or '-' or '@' or (>= '0' and <= '9'), ..] ? "'" + text : text;
        return text.Any(letter => letter is ',' or ';' or '"' || char.IsControl(letter))
            ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            : text;
    }
}
