using Compiled.Basics;
using Compiled.Compiler.Building;
using Compiled.Compiler.Formats;
using Compiled.Compiler.Values;
using Compiled.Modelling.Theories;
using Compiled.Planning;

namespace Compiled.Compiler;

/// <summary>
/// Makes a model at run time, from options and rules that are data. Each call checks what it is given, and one that throws adds
/// nothing. A builder builds once, and its variables and objectives are then those of that model. Use it from one thread at a time.
/// </summary>
public sealed partial class CompiledModelBuilder
{
    private readonly Draft _draft;
    private readonly Statements _statements;
    private CompiledModel? _built;

    /// <summary>Starts an empty model.</summary>
    public CompiledModelBuilder()
        : this(new Start(new ModelDefinition(), [], [])) { }

    /// <summary>Starts from all that a model has, which is not changed. Expressions can read its variables and objectives.</summary>
    public CompiledModelBuilder(CompiledModel model)
        : this(Check.NotNull(model).AsStart()) { }

    private CompiledModelBuilder(Start start) => _statements = new Statements(_draft = new Draft(start));

    private Draft Open =>
        _built is null
            ? _draft
            : throw new InvalidOperationException(
                "This builder has built its model. To add to that, start a new CompiledModelBuilder from it."
            );

    /// <summary>Starts from a file, without planning that on its own first.</summary>
    /// <param name="path">A file that <see cref="CompiledModel.Load"/> takes.</param>
    /// <param name="cancellationToken">Ends the work early.</param>
    /// <exception cref="ModelFileException">The file is missing, unreadable or malformed.</exception>
    public static CompiledModelBuilder Load(string path, CancellationToken cancellationToken = default)
    {
        ModelFile file = ModelFile.Read(Check.NotNull(path), DiskFiles.Open, cancellationToken);
        return new(
            new Start(
                file.Model,
                [.. file.Domains.Select(ValueSet.Of)],
                [.. file.Warnings.Select(warning => warning.ToString())]
            )
        );
    }

    /// <summary>Adds a variable that is false or true.</summary>
    /// <param name="name">Its name, which no other variable or objective has.</param>
    /// <param name="hidden">Whether only rules can read it, so that it tells no two solutions apart.</param>
    /// <exception cref="ArgumentException">The name is empty or taken.</exception>
    public Variable<Solution, bool> Bool(string name, bool hidden = false) =>
        Add<bool>(new Declaration(Check.NotBlank(name), null, hidden));

    /// <summary>Adds a bool that is an assumption, for <see cref="Space{T}.Supports"/> and the like.</summary>
    /// <param name="name">Its name, which no other variable or objective has.</param>
    /// <param name="probability">The probability that it is true.</param>
    /// <exception cref="ArgumentException">The name is empty or taken, or the probability is not from 0 to 1.</exception>
    public Variable<Solution, bool> Assumption(string name, double probability)
    {
        Variable<Solution, bool> variable = Add<bool>(
            new Declaration(Check.NotBlank(name), null, IsHidden: false)
            {
                Assumption = CheckProbability(name, probability),
            }
        );
        Weight(variable, probability);
        return variable;
    }

    /// <summary>Adds a variable with listed values of any type. Null comes first, numbers ascend, and others keep their order.</summary>
    /// <param name="name">Its name, which no other variable or objective has.</param>
    /// <param name="values">Its values, which are read now.</param>
    /// <param name="text">Gives the text by which a value is printed and saved, in place of its own.</param>
    /// <param name="hidden">Whether only rules can read it, so that it tells no two solutions apart.</param>
    /// <exception cref="ArgumentException">The name is empty or taken, there is no value, or two are equal or have one text.</exception>
    public Variable<Solution, TValue> OneOf<TValue>(
        string name,
        IEnumerable<TValue> values,
        Func<TValue, string>? text = null,
        bool hidden = false
    ) => Add<TValue>(new Declaration(Check.NotBlank(name), ValueTexts.List(name, Check.NotNull(values), text), hidden));

    /// <summary>Adds a number, whose range can be of any width.</summary>
    /// <param name="name">Its name, which no other variable or objective has.</param>
    /// <param name="min">Its least value.</param>
    /// <param name="max">What no value is above.</param>
    /// <param name="step">The distance from each value to the next.</param>
    /// <param name="hidden">Whether only rules can read it, so that it tells no two solutions apart.</param>
    /// <exception cref="ArgumentException">The name is empty or taken, the range is empty, or the step is not above zero.</exception>
    public Variable<Solution, int> Range(string name, int min, int max, int step = 1, bool hidden = false) =>
        AddRange<int>(name, min, max, step, hidden);

    /// <inheritdoc cref="Range(string, int, int, int, bool)"/>
    public Variable<Solution, long> Range(string name, long min, long max, long step = 1, bool hidden = false) =>
        AddRange<long>(name, min, max, step, hidden);

    /// <inheritdoc cref="Range(string, int, int, int, bool)"/>
    public Variable<Solution, decimal> Range(
        string name,
        decimal min,
        decimal max,
        decimal step,
        bool hidden = false
    ) => AddRange<decimal>(name, min, max, step, hidden);

    /// <summary>A variable that the model has already, such as one from its file.</summary>
    /// <exception cref="KeyNotFoundException">There is none with the name.</exception>
    /// <exception cref="InvalidCastException">It has another type.</exception>
    public Variable<Solution, TValue> Variable<TValue>(string name) =>
        _built?.Variable<TValue>(name)
        ?? TypedVariables.Cast<TValue>(
            (Variable<Solution>?)_draft.Find(Check.NotNull(name))
                ?? throw new KeyNotFoundException($"The model has no variable named '{name}'.")
        );

    /// <summary>Plans the model. What does not fit is left to the solver, with a warning. Later calls give the same model.</summary>
    /// <param name="budget">
    /// About how many megabytes the plan may take; the effort allowed grows in proportion. With 0, all that is not cheap is left to
    /// the solver at once.
    /// </param>
    /// <param name="cancellationToken">Ends the work early, and leaves the builder as it was.</param>
    /// <exception cref="BudgetExceededException">A sum fits no kind of plan.</exception>
    public CompiledModel Build(int budget = DraftPlanner.DefaultBudget, CancellationToken cancellationToken = default)
    {
        if (_built is null)
        {
            Planned planned = DraftPlanner.Run(
                _draft,
                _statements,
                CompiledModel.CheckBudget(budget),
                cancellationToken
            );
            _built = new CompiledModel(
                Runtime.Model<Solution>.WithSolver(planned.Plan),
                [.. _draft.Values],
                [.. _draft.Start.Warnings, .. planned.Refusals.Select(DraftPlanner.Describe)],
                _draft.Variables,
                _draft.Objectives
            );
        }

        return _built;
    }

    private static double CheckProbability(string name, double probability) =>
        probability is >= 0 and <= 1
            ? probability
            : throw new ArgumentOutOfRangeException(
                nameof(probability),
                probability,
                $"The probability of {name} has to be from 0 to 1."
            );

    private Variable<Solution, TValue> AddRange<TValue>(
        string name,
        decimal min,
        decimal max,
        decimal step,
        bool isHidden
    ) =>
        Add<TValue>(
            new Declaration(
                Check.NotBlank(name),
                NumberRange.Of(name, Type.GetTypeCode(typeof(TValue)), min, max, step),
                isHidden
            )
        );

    private Variable<Solution, TValue> Add<TValue>(Declaration declaration) =>
        (Variable<Solution, TValue>)Open.Add(declaration);
}
