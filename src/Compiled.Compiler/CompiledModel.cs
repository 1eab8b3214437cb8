using Compiled.Basics;
using Compiled.Basics.Numbers;
using Compiled.Compiler.Formats;
using Compiled.Planning;
using Compiled.Plans;
using Compiled.Plans.Combining;
using Compiled.Runtime;

namespace Compiled.Compiler;

/// <summary>
/// A model that is compiled at run time from a DIMACS, UVL, FeatureIDE, PICT or UAI file. It answers the same queries
/// as a generated one. A variable is a <c>bool</c>, an <c>int</c> or a <c>string</c>; a typed UVL feature is null while
/// it is not selected.
/// </summary>
public sealed class CompiledModel
{
    private const int DefaultBudget = 256;

    private readonly Model<Solution> _model;

    internal CompiledModel(Plan plan, IEnumerable<FileWarning> warnings, List<FileDomain>? domains = null)
        : this(Model<Solution>.WithSolver(plan), warnings, domains) { }

    internal CompiledModel(Engine engine, IEnumerable<FileWarning> warnings, List<FileDomain>? domains = null)
    {
        _model = new Model<Solution>(
            engine,
            codes => new Solution(_model!.Typed, codes[..engine.Model.Variables.Count]),
            (solution, index) => solution.CodeFor(_model!.Typed, index)
        );

        (domains ?? FileDomain.CodesOf(engine.Model)).ForEach(AddDomain);
        Vars = new VariableList<Solution>(_model);
        Warnings = [.. warnings.Select(warning => warning.ToString())];
    }

    /// <summary>All the solutions.</summary>
    public Space<Solution> All => _model.All;

    /// <summary>The variables, by position or by the name that the file gives.</summary>
    public VariableList<Solution> Vars { get; }

    /// <summary>What was odd about the file but did not stop it from being read, each with its line.</summary>
    public IReadOnlyList<string> Warnings { get; }

    internal Model<Solution> Model => _model;

    /// <summary>Reads and compiles a file. Its extension tells the format.</summary>
    /// <param name="path">A .cnf, .dimacs, .uvl, .xml, .pict or .uai file, which may also end in .gz.</param>
    /// <param name="budget">
    /// About how many megabytes the plan may take; the effort allowed grows in proportion. With 0, all that is not
    /// cheap is left to the solver, and no model is refused.
    /// </param>
    /// <param name="cancellationToken">Ends the work early.</param>
    /// <exception cref="ModelFileException">The file is missing, unreadable or malformed.</exception>
    /// <exception cref="BudgetExceededException">The model needs a larger budget.</exception>
    public static CompiledModel Load(
        string path,
        int budget = DefaultBudget,
        CancellationToken cancellationToken = default
    ) => Compile(ModelFile.Read(Check.NotNull(path), DiskFiles.Open, cancellationToken), budget, cancellationToken);

    /// <summary>Compiles a model from its text. A UVL model given this way can have no imports.</summary>
    /// <param name="text">What the file would hold.</param>
    /// <param name="name">A file name, whose extension tells the format, for messages to use.</param>
    /// <param name="budget">
    /// About how many megabytes the plan may take; the effort allowed grows in proportion. With 0, all that is not
    /// cheap is left to the solver, and no model is refused.
    /// </param>
    /// <param name="cancellationToken">Ends the work early.</param>
    /// <exception cref="ModelFileException">The text is malformed.</exception>
    /// <exception cref="BudgetExceededException">The model needs a larger budget.</exception>
    public static CompiledModel Parse(
        string text,
        string name,
        int budget = DefaultBudget,
        CancellationToken cancellationToken = default
    )
    {
        Check.NotNull(text);
        return Compile(
            ModelFile.Read(Check.NotNull(name), path => path == name ? text : null, cancellationToken),
            budget,
            cancellationToken
        );
    }

    private void AddDomain(FileDomain domain)
    {
        int first = domain.HasNull ? 1 : 0;
        if (domain.Texts is { } texts)
        {
            Dictionary<string, int> codes = Enumerable
                .Range(0, texts.Length)
                .ToDictionary(at => texts[at], at => at + first);
            _model.AddDomain(
                code => code < first ? null : texts[code - first],
                text => text is null ? first - 1 : codes.GetValueOrDefault(text, -1)
            );
            return;
        }

        NumberSet numbers = domain.Numbers!;
        _ = domain.HasNull
            ? _model.AddDomain<int?>(
                code => code == 0 ? null : (int)numbers[code - 1],
                value => value is null ? 0 : CodeOf(value.Value)
            )
            : _model.AddDomain(code => (int)numbers[code], CodeOf);

        int CodeOf(int value) => numbers.Contains(value) ? (int)numbers.CountBelow(value) + first : -1;
    }

    private static CompiledModel Compile(ModelFile file, int budget, CancellationToken cancellation) =>
        budget >= 0
            ? new CompiledModel(
                Planner
                    .Run(
                        file.Model,
                        new PlannerOptions
                        {
                            Budget = DefaultBudget,
                            Advice = "raise the budget, or give a budget of 0 to leave them to the solver",
                        }.Within(budget),
                        cancellation
                    )
                    .Plan,
                file.Warnings,
                file.Domains
            )
            : throw new ArgumentOutOfRangeException(
                nameof(budget),
                budget,
                "The budget is a number of megabytes, or 0."
            );
}
