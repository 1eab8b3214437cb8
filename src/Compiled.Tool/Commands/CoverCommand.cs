using System.CommandLine;
using System.Globalization;
using Compiled.Compiler;
using Compiled.Compiler.Formats;
using Compiled.Plans;
using Compiled.Tool.Running;

namespace Compiled.Tool.Commands;

internal sealed class CoverCommand()
    : ToolCommand(
        "cover",
        "Prints, as CSV, a few solutions that have every possible combination of T variables' values.",
        "cover car.uvl --strength 2 > pairs.csv",
        "cover car.uvl --strength 3 --over \"Towbar Sunroof Diesel Electric\"",
        "cover tests.txt --format pict --group \"OS, Browser, CPU @ 3\" --effort 10"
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
    private readonly Option<string[]> _groups = new("--group")
    {
        Description = "Variables that are also combined among themselves, with their own strength after an @.",
        HelpName = "variables @ T",
    };
    private readonly Option<int> _effort = NumberOption(
        "--effort",
        "How long to search for fewer rows, as a multiple. With 0 there is no search.",
        1,
        0
    );

    protected override Option[] Options => [_strength, _over, _groups, _effort];

    protected override int Execute(Job job, ParseResult parsed)
    {
        string[] over = NamesIn(job, parsed.GetValue(_over) ?? [], "--over");
        (int Strength, string[] Names)[] groups = Array.ConvertAll(parsed.GetValue(_groups) ?? [], text =>
            ParseGroup(job, text)
        );

        // The solver covers as exactly as a plan does, so a large plan is not worth the wait.
        CompiledModel model = job.Compile(usesSolver: true, PlannerOptions.DefaultBudget);
        var coverage = new Coverage<Solution>
        {
            Strength = parsed.GetValue(_strength),
            Variables = over.Length == 0 ? null : Find(over, "--over"),
            Groups = Array.ConvertAll(groups, group => (group.Strength, Find(group.Names, "--group"))),
            Effort = parsed.GetValue(_effort),
            MostBytes = job.MaxMemory / 2,
        };
        IReadOnlyList<Solution> rows = job.Work("covering", _ =>
        {
            try
            {
                return model.All.Cover(coverage, job.Cancellation);
            }
            catch (InvalidOperationException tooLarge)
            {
                throw new BudgetExceededException(tooLarge.Message);
            }
        });

        // A result that is to be combined is an input like any other.
        IEnumerable<int> combined = Find([.. over, .. groups.SelectMany(group => group.Names)], "--over")
            .Select(variable => variable.Index);
        Write(job, model, rows, new OpenResults(job.Model, combined, job.Cancellation));
        return ExitCode.Success;

        Variable<Solution>[] Find(string[] names, string option) =>
            Array.ConvertAll(names, name =>
                model.Vars.Find(name)
                ?? throw new UsageException($"{option}: '{name}' is not among the variables that the file shows.")
            );
    }

    private static string[] NamesIn(Job job, string[] texts, string option) =>
        [.. texts.SelectMany(text => job.Names.ParseOwners(text, option)).Select(variable => variable.Name)];

    private static (int, string[]) ParseGroup(Job job, string text) =>
        text.LastIndexOf('@') is int at and > 0
        && int.TryParse(text.AsSpan(at + 1), CultureInfo.InvariantCulture, out int strength)
        && strength > 0
            ? (strength, NamesIn(job, [text[..at]], "--group"))
            : throw new UsageException(
                $"--group takes variables and a strength, as in \"A B C @ 3\", not {Scanner.Quote(text)}."
            );

    // A value's aliases take turns.
    private static void Write(Job job, CompiledModel model, IReadOnlyList<Solution> rows, OpenResults results)
    {
        Dictionary<(int, int), int> uses = [];
        job.Output.WriteLine(string.Join(',', model.Vars.Select(variable => Cell(variable.Name, isName: true))));
        foreach (Solution row in rows)
        {
            HashSet<int> open = results.In(row.Codes);
            IEnumerable<string> values = model.Vars.Select(variable =>
                open.Contains(variable.Index) ? OpenResults.Mark : Spell(variable, row.Codes[variable.Index])
            );
            job.Output.WriteLine(string.Join(',', values.Select(value => Cell(value, isName: false))));
        }

        string Spell(Variable variable, int code) =>
            job.File.Spellings?[variable.Index][code] is { } names
                ? names[
                    (uses[(variable.Index, code)] = uses.GetValueOrDefault((variable.Index, code), -1) + 1)
                        % names.Length
                ]
                : variable.NameOf(code);
    }

    // A spreadsheet would run a cell that starts like a formula, and turn a name that starts with a digit into a number
    // or a date.
    private static string Cell(string text, bool isName)
    {
        bool isFormula =
            text.TrimStart() is ['=' or '+' or '-' or '@', ..]
            && (isName || text.AsSpan().ContainsAny("=(|!") || text.TrimStart()[0] == '@');
        text = isFormula || (isName && text.TrimStart() is [>= '0' and <= '9', ..]) ? "'" + text : text;
        return text.Any(letter => letter is ',' or ';' or '"' || char.IsControl(letter))
            ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            : text;
    }
}
