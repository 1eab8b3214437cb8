using System.Numerics;
using Compiled.Basics;
using Compiled.Basics.Numbers;
using Compiled.Compiler.Building;
using Compiled.Compiler.Checking;
using Compiled.Compiler.Formats;
using Compiled.Compiler.Storing;
using Compiled.Compiler.Values;
using Compiled.Planning;
using Compiled.Plans;
using Compiled.Plans.Combining;
using Compiled.Runtime;

namespace Compiled.Compiler;

/// <summary>
/// A model that is compiled at run time: by a <see cref="CompiledModelBuilder"/>, or from a DIMACS, UVL, FeatureIDE, PICT or UAI
/// file. It answers the same queries as a generated one. A file's variable is a <c>bool</c>, an <c>int</c> or a <c>string</c>; a
/// typed UVL feature is null while it is not selected.
/// </summary>
public sealed class CompiledModel
{
    private const int DefaultBudget = 256;

    // The effort for findings, which leaves it to the token to end them.
    private const int FindingsBudget = 1 << 24;

    private readonly Model<Solution> _model;
    private readonly ValueSet[] _values;

    internal CompiledModel(Plan plan, IEnumerable<FileWarning> warnings, List<FileDomain>? domains = null)
        : this(Model<Solution>.WithSolver(plan), warnings, domains) { }

    internal CompiledModel(Engine engine, IEnumerable<FileWarning> warnings, List<FileDomain>? domains = null)
        : this(engine, ValuesOf(engine, domains), [.. warnings.Select(warning => warning.ToString())], [], []) { }

    /// <param name="engine">The plan.</param>
    /// <param name="values">Its domains after the first.</param>
    /// <param name="warnings">The warnings.</param>
    /// <param name="variables">Variables that a builder has handed out.</param>
    /// <param name="objectives">The same for its last objectives.</param>
    internal CompiledModel(
        Engine engine,
        ValueSet[] values,
        string[] warnings,
        IEnumerable<Variable<Solution>> variables,
        List<Objective<Solution>> objectives
    )
    {
        var mapping = new Mapping<Solution>(
            codes => new Solution(Typed, codes[..engine.Decoder.Length]),
            (solution, index) => (int)BigInteger.Min(solution.CodeFor(Typed, index), int.MaxValue)
        )
        {
            ReadLong = Array.Exists(values, set => set.Count > int.MaxValue)
                ? (solution, index) => (decimal)solution.CodeFor(Typed, index)
                : null,
        };
        mapping.Domains.AddRange(values.Select(set => set.Domain));
        (_model, _values, Warnings) = (new Model<Solution>(engine, mapping), values, Array.AsReadOnly(warnings));
        variables.ToList().ForEach(Typed.Adopt);
        Vars = new VariableList<Solution>(_model);

        int first = engine.Model.Objectives.Count - objectives.Count;
        Dictionary<string, Objective<Solution>> all = new(StringComparer.Ordinal);
        for (int index = 0; index < engine.Model.Objectives.Count; index++)
        {
            Objective<Solution> objective = index < first ? _model.Objective(index) : objectives[index - first];
            objective.Join(Typed, engine.Model.Objectives[index]);
            all[objective.Name] = objective;
        }

        Objectives = all;
    }

    /// <summary>All the solutions.</summary>
    public Space<Solution> All => _model.All;

    /// <summary>The variables, by position or by name.</summary>
    public VariableList<Solution> Vars { get; }

    /// <summary>The objectives, by name. A file has none.</summary>
    public IReadOnlyDictionary<string, Objective<Solution>> Objectives { get; }

    /// <summary>What was odd about the file, each with its line; and what a builder had to leave to the solver.</summary>
    public IReadOnlyList<string> Warnings { get; }

    internal Model<Solution> Model => _model;

    private TypedModel<Solution> Typed => _model.Typed;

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

    /// <summary>Reads a model that <see cref="Write"/> wrote, in this or any earlier version, and does not plan it again.</summary>
    /// <param name="stream">It is read up to the model's end, and left open.</param>
    /// <param name="cancellationToken">Ends the work early.</param>
    /// <exception cref="InvalidDataException">The data is no written model, or is cut short or damaged.</exception>
    /// <exception cref="NotSupportedException">A later version wrote it.</exception>
    public static CompiledModel Read(Stream stream, CancellationToken cancellationToken = default)
    {
        (Plan plan, ValueSet[] values, string[] warnings) = StoredModel.Read(Check.NotNull(stream), cancellationToken);
        return new CompiledModel(Model<Solution>.WithSolver(plan), values, warnings, [], []);
    }

    /// <summary>Writes the plan, with the model's names, types, rules and objectives. The stream is left open.</summary>
    public void Write(Stream stream) =>
        new StoredModel(_model.Engine.Plan, _values, [.. Warnings]).Write(Check.NotNull(stream));

    /// <summary>The variable with a name, with its type.</summary>
    /// <exception cref="KeyNotFoundException">There is none, or it is hidden.</exception>
    /// <exception cref="InvalidCastException">It has another type.</exception>
    public Variable<Solution, TValue> Variable<TValue>(string name) => TypedVariables.Cast<TValue>(Vars[name]);

    /// <summary>The variable with a name, with the program's own objects for its values, as after <see cref="Read"/>.</summary>
    /// <param name="name">The name.</param>
    /// <param name="values">An object for each value, which is found by its text. Others are ignored.</param>
    /// <param name="text">The function that <see cref="CompiledModelBuilder.OneOf"/> was given.</param>
    /// <exception cref="KeyNotFoundException">There is no such variable, or it is hidden.</exception>
    /// <exception cref="ArgumentException">A value has no object, or several.</exception>
    public Variable<Solution, TValue> Variable<TValue>(
        string name,
        IEnumerable<TValue> values,
        Func<TValue, string>? text = null
    ) => TypedVariables.Match(Vars[name], Check.NotNull(values), text);

    /// <summary>
    /// What is odd about the rules: a contradiction; or else the values that no solution has, and named rules that can all go. The
    /// values of a wide variable are not looked at.
    /// </summary>
    public IReadOnlyList<CompiledFinding> ListFindings(CancellationToken cancellationToken = default)
    {
        var checks = new RuleChecks(_model.Engine.Model, FindingsBudget, cancellationToken);
        if (!All.TrySolve(out _, cancellationToken))
        {
            return
            [
                Describe(
                    CompiledFindingKind.Contradiction,
                    checks.FindContradiction(rule => rule.IsNamed ? rule.Name : rule.ToString())
                ),
            ];
        }

        // Of rules that follow from each other, only the first can go.
        HashSet<int> removed = [];
        return
        [
            .. from variable in Vars
            from code in Enumerable.Range(0, variable.Literals.Length)
            let choice = (Choice<Solution>)variable.NarrowChoiceOf(code)
            where !All.Allows(choice, cancellationToken)
            select Describe(CompiledFindingKind.DeadValue, checks.ExplainDeadValue(variable.Index, code), choice),
            .. checks
                .FindRedundantRules()
                .Where(found =>
                    Typed.Engine.Model.Theory.Rules[found.Rule].IsNamed
                    && !removed.Overlaps(found.Others)
                    && removed.Add(found.Rule)
                )
                .Select(found =>
                    Describe(
                        CompiledFindingKind.RedundantRule,
                        (found.Others, found.Message),
                        rule: Typed.RuleAt(found.Rule)
                    )
                ),
        ];

        CompiledFinding Describe(
            CompiledFindingKind kind,
            (IEnumerable<int> Rules, string Message) found,
            Choice<Solution>? choice = null,
            Rule? rule = null
        ) => new(kind, found.Message, [.. found.Rules.Select(Typed.RuleAt)]) { Choice = choice, Rule = rule };
    }

    internal static int CheckBudget(int budget) =>
        budget >= 0
            ? budget
            : throw new ArgumentOutOfRangeException(
                nameof(budget),
                budget,
                "The budget is a number of megabytes, or 0."
            );

    internal Start AsStart() => new(_model.Engine.Model, _values, [.. Warnings], Typed);

    private static ValueSet[] ValuesOf(Engine engine, List<FileDomain>? domains) =>
        [.. (domains ?? FileDomain.CodesOf(engine.Model)).Select(ValueSet.Of)];

    private static CompiledModel Compile(ModelFile file, int budget, CancellationToken cancellation)
    {
        var options = new PlannerOptions
        {
            Budget = DefaultBudget,
            Advice = "raise the budget, or give a budget of 0 to leave them to the solver",
        };
        return new CompiledModel(
            Planner.Run(file.Model, options.Within(CheckBudget(budget)), cancellation).Plan,
            file.Warnings,
            file.Domains
        );
    }
}
