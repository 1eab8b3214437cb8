using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using System.Runtime.CompilerServices;
using Compiled.Basics;
using Compiled.Basics.Numbers;
using Compiled.Plans;
using Compiled.Plans.Combining;
using Compiled.Queries.Assumptions;

namespace Compiled;

/// <summary>
/// The solutions of the model <typeparamref name="T"/> under some choices. A space is immutable and safe to share
/// between threads. It prepares each kind of query on first use, so keep one that you ask often.
/// </summary>
[DebuggerDisplay("{ToString(),nq}")]
[DebuggerTypeProxy(typeof(SpaceView<>))]
public sealed partial class Space<T>
{
    private readonly TypedModel<T> _model;
    private readonly Restriction[] _choices;

    private readonly bool _hasConditions;
    private Setting? _setting;

    // 1 if there is a solution, -1 if there is none, 0 until that is known.
    private int _consistency;

    internal Space(TypedModel<T> model, Restriction[] choices)
    {
        _model = model;
        _choices = choices;
        foreach (Restriction choice in choices)
        {
            _hasConditions |= choice.IsDerived;
        }
    }

    /// <summary>The choices that make this space, in the order in which they were made.</summary>
    public IReadOnlyList<Choice<T>> Choices => Array.AsReadOnly(Array.ConvertAll(_choices, Choice<T>.Of));

    /// <summary>Whether there is a solution.</summary>
    public bool IsConsistent => HasSolution(default);

    internal IEnumerable<Variable<T>> Variables => _model.Visible.Select(_model.VariableAt);

    /// <summary>The narrower space with one more choice.</summary>
    public Space<T> With(Choice<T> choice) => new(_model, Arrays.Append(_choices, Own(choice)));

    /// <summary>The narrower space with more choices.</summary>
    public Space<T> With(IEnumerable<Choice<T>> choices)
    {
        Choice<T>[] added = Check.NotNull(choices) as Choice<T>[] ?? [.. choices];
        var all = new Restriction[_choices.Length + added.Length];
        for (int index = 0; index < all.Length; index++)
        {
            all[index] = index < _choices.Length ? _choices[index] : Own(added[index - _choices.Length]);
        }

        return new Space<T>(_model, all);
    }

    /// <summary>
    /// The narrower space with a choice for each value in a configuration, such as one saved before the rules changed.
    /// A value that its variable no longer has becomes a choice that cannot hold, which every repair gives up.
    /// </summary>
    public Space<T> WithValuesOf(T configuration) =>
        With(
            _model.Visible.Select(index =>
            {
                BigInteger code = _model.Read(
                    configuration ?? throw new ArgumentNullException(nameof(configuration)),
                    index
                );
                return (Choice<T>)(
                    code < 0
                        ? _model.VariableAt(index).NewChoice(NumberSet.Empty)
                        : _model.VariableAt(index).ChoiceOf(code)
                );
            })
        );

    /// <summary>The wider space without some of the choices, such as those of a repair.</summary>
    public Space<T> Without(IEnumerable<Choice<T>> choices)
    {
        HashSet<Choice<T>> dropped = [.. Check.NotNull(choices).Select(Own).Select(Choice<T>.Of)];
        return new Space<T>(_model, Array.FindAll(_choices, choice => !dropped.Contains(Choice<T>.Of(choice))));
    }

    /// <summary>A solution; the same one each time.</summary>
    /// <exception cref="NoSolutionException">There is none.</exception>
    public T Solve() => Solve(default);

    /// <inheritdoc cref="Solve()"/>
    public T Solve(CancellationToken cancellationToken) =>
        TrySolve(out T? solution, cancellationToken) ? solution : throw NoSolution(cancellationToken);

    /// <summary>Finds a solution, if there is one.</summary>
    public bool TrySolve([MaybeNullWhen(false)] out T solution) => TrySolve(out solution, default);

    /// <inheritdoc cref="TrySolve(out T)"/>
    public bool TrySolve([MaybeNullWhen(false)] out T solution, CancellationToken cancellationToken)
    {
        (Engine engine, Restriction[] choices) = Resolve(cancellationToken);
        Workspace workspace = engine.Workspaces.Rent();
        int[]? codes = workspace.Propagate(cancellationToken).Place(choices, choices.Length)
            ? workspace.Solve(cancellationToken)
            : null;
        solution = codes is null ? default : _model.Create(engine, codes);
        workspace.Return();
        return codes is not null;
    }

    /// <summary>Starts an interactive configuration from this space.</summary>
    /// <exception cref="NoSolutionException">There is no solution to start from.</exception>
    public Configurator<T> Configure() => Configure(default);

    /// <inheritdoc cref="Configure()"/>
    public Configurator<T> Configure(CancellationToken cancellationToken) =>
        HasSolution(cancellationToken)
            ? new Configurator<T>(_model, Resolve(cancellationToken).Engine, _choices, cancellationToken)
            : throw NoSolution(cancellationToken);

    /// <summary>
    /// The minimal sets of assumption values that have a solution and prove a choice, smallest first.
    /// </summary>
    public IEnumerable<IReadOnlyList<Choice<T>>> Supports(
        Choice<T> choice,
        CancellationToken cancellationToken = default
    ) => ListRefuting(Own(Check.NotNull(choice).Not()), isConsistentOnly: true, cancellationToken);

    /// <summary>
    /// The minimal sets of assumption values that prove a choice, if only by having no solution; smallest first.
    /// </summary>
    public IEnumerable<IReadOnlyList<Choice<T>>> QuasiSupports(
        Choice<T> choice,
        CancellationToken cancellationToken = default
    ) => ListRefuting(Own(Check.NotNull(choice).Not()), isConsistentOnly: false, cancellationToken);

    /// <summary>The minimal sets of assumption values that have no solution, smallest first.</summary>
    public IEnumerable<IReadOnlyList<Choice<T>>> Contradictions(CancellationToken cancellationToken = default) =>
        ListRefuting(null, isConsistentOnly: false, cancellationToken);

    /// <summary>The probability that the assumptions prove a choice, given that they are no contradiction.</summary>
    /// <exception cref="NoSolutionException">There is no solution.</exception>
    public double DegreeOfSupport(Choice<T> choice, CancellationToken cancellationToken = default) =>
        Degree(Own(Check.NotNull(choice).Not()), isAllowed: false, cancellationToken);

    /// <summary>The probability that the assumptions allow a choice, given that they are no contradiction.</summary>
    /// <exception cref="NoSolutionException">There is no solution.</exception>
    public double Plausibility(Choice<T> choice, CancellationToken cancellationToken = default) =>
        Degree(Own(choice), isAllowed: true, cancellationToken);

    private static VariableImage[] ImagesOf(Engine engine, Variable<T>[] variables) =>
        Array.ConvertAll(variables, variable => engine.ImageOf(variable.Image));

    // The engine whose plan has this space's conditions, and the choices as that plan sees them.
    private (Engine Engine, Restriction[] Choices) Resolve(CancellationToken cancellation) =>
        _hasConditions && SettingOf(cancellation) is var setting
            ? (setting.Engine, setting.Choices)
            : (_model.Engine, _choices);

    private Setting SettingOf(CancellationToken cancellation)
    {
        if (_setting is null)
        {
            Restriction[] choices = _hasConditions ? EssentialChoices.Of(_choices) : _choices;
            Engine engine = _hasConditions ? _model.EngineFor(choices, cancellation) : _model.Engine;
            Once.Publish(ref _setting, new Setting(engine, engine.ImagesOf(choices)));
        }

        return _setting!;
    }

    // The same solutions, on a plan that also has some variables. A choice of both values brings a derived one in.
    private Space<T> Knowing(Variable variable) =>
        variable.Image.Derivation is null ? this : With((Choice<T>)variable.NewChoice(NumberSet.Of(0, 1)));

    private Space<T> Knowing(IEnumerable<Variable> variables)
    {
        List<Choice<T>> open = [];
        foreach (Variable variable in variables)
        {
            if (variable.Image.Derivation is not null)
            {
                open.Add((Choice<T>)variable.NewChoice(NumberSet.Of(0, 1)));
            }
        }

        return open.Count == 0 ? this : With(open);
    }

    // The codes of a solution in an extended plan.
    private int[] CodesIn(Engine engine, T solution, CancellationToken cancellation)
    {
        Restriction[] values = engine.ImagesOf(_model.All.WithValuesOf(solution)._choices);
        var workspace = new Workspace(engine);
        workspace.Propagate(cancellation).Place(values, values.Length);
        return workspace.Solve(cancellation)!;
    }

    private Arguments Argue(Restriction? choice, out Restriction? image, CancellationToken cancellation)
    {
        (Engine engine, Restriction[] choices) = (
            choice is null ? this : Knowing(Choice<T>.Of(choice).Variable)
        ).Resolve(cancellation);
        image = choice is null ? null : engine.ImageOf(choice);
        return new Arguments(engine, choices, cancellation);
    }

    private IEnumerable<IReadOnlyList<Choice<T>>> ListRefuting(
        Restriction? opposite,
        bool isConsistentOnly,
        CancellationToken cancellation
    ) =>
        Argue(opposite, out Restriction? image, cancellation)
            .ListRefuting(image, isConsistentOnly)
            .Select(set =>
                Array.ConvertAll(set, item => (Choice<T>)_model.VariableAt(item.Variable).ChoiceOf(item.Code))
            );

    private double Degree(Restriction choice, bool isAllowed, CancellationToken cancellation) =>
        HasSolution(cancellation)
            ? Argue(choice, out Restriction? image, cancellation).Probability(image!, isAllowed)
            : throw NoSolution(cancellation);

    private Restriction Own(Choice<T> choice)
    {
        _model.CheckOwns(((Choice)Check.NotNull(choice)).Variable, nameof(choice));
        return choice.Restriction;
    }

    private TVariable Own<TVariable>(TVariable variable, [CallerArgumentExpression(nameof(variable))] string name = "")
        where TVariable : Variable
    {
        _model.CheckOwns(Check.NotNull(variable, name), name);
        return variable;
    }

    private bool HasSolution(CancellationToken cancellation)
    {
        if (_consistency == 0)
        {
            (Engine engine, Restriction[] choices) = Resolve(cancellation);
            _consistency = engine.HasSolution(choices, cancellation) ? 1 : -1;
        }

        return _consistency > 0;
    }
}
