using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using Compiled.Basics;
using Compiled.Plans;
using Compiled.Plans.Combining;
using Compiled.Queries;

namespace Compiled;

/// <summary>
/// One user's way through the model <typeparamref name="T"/>, a choice at a time. A choice that cannot hold is
/// refused, so there is always a solution. A step costs what it changes. Use it from one thread at a time.
/// </summary>
[DebuggerDisplay("{ToString(),nq}")]
[DebuggerTypeProxy(typeof(SpaceView<>))]
public sealed class Configurator<T>
{
    private readonly TypedModel<T> _model;
    private readonly bool _hasWide;

    // The choices of the space that this started from, which cannot be retracted.
    private readonly int _floor;

    private readonly Stack<Edit> _history = new(16);

    // The plan has the conditions among the essential choices, and may have others, even some that were retracted.
    private Engine _engine;
    private PropagatorPool _pool;
    private ChangeTracker _changes;
    private Restriction[] _choices;

    // The same as the plan has them.
    private Restriction[] _images;
    private int _count;
    private Space<T>? _space;

    // Kept only if there are wide variables, whose possible values the facts do not show.
    private Space<T>? _before;
    private OnDemandStates? _onDemandBefore;
    private OnDemandStates? _onDemand;

    internal Configurator(TypedModel<T> model, Engine engine, Restriction[] start, CancellationToken cancellation)
    {
        _model = model;
        _hasWide = model.VisibleWide.Length > 0;
        _floor = _count = start.Length;
        _choices = new Restriction[_count + 16];
        start.CopyTo(_choices, 0);
        Adopt(engine.ForClicks(cancellation), cancellation);
    }

    /// <summary>The choices made here and not taken back, oldest first.</summary>
    public IReadOnlyList<Choice<T>> Choices => [.. _choices.Take(_count).Skip(_floor).Select(Choice<T>.Of)];

    /// <summary>
    /// The solutions under the present choices, to count, sample or solve. Later steps do not affect it.
    /// </summary>
    public Space<T> Space => _space ??= new Space<T>(_model, Made);

    /// <summary>The variables whose possible values the last step changed, in the order of declaration.</summary>
    public IReadOnlyList<Variable<T>> Changed => ListChanged(default);

    private Restriction[] Made
    {
        get
        {
            var made = new Restriction[_count];
            Array.Copy(_choices, made, _count);
            return made;
        }
    }

    /// <inheritdoc cref="Changed"/>
    public IReadOnlyList<Variable<T>> ListChanged(CancellationToken cancellationToken) =>
        new SomeVariables<T>(
            _model,
            _before is null && _onDemandBefore is null ? _changes.ListVariables() : ListAllChanged(cancellationToken)
        );

    /// <summary>
    /// Makes a choice if some solution has it. Otherwise nothing changes, and <see cref="Why"/> gives the reason.
    /// </summary>
    /// <returns>Whether the choice was made.</returns>
    public bool Choose(Choice<T> choice) => Choose(choice, default);

    /// <inheritdoc cref="Choose(Choice{T})"/>
    public bool Choose(Choice<T> choice, CancellationToken cancellationToken)
    {
        bool isKnown = _engine.Has(((Choice)Check.NotNull(choice)).Variable.Image);
        if (!(isKnown ? Allows(choice, cancellationToken) : TryExtend(choice, cancellationToken)))
        {
            return false;
        }

        _history.Push(new Edit(_count, null));
        Insert(_count, choice.Restriction);
        return true;
    }

    /// <summary>
    /// Takes back any earlier choice, and keeps the later ones. If it was made twice, the later goes.
    /// </summary>
    /// <returns>Whether the choice had been made.</returns>
    public bool Retract(Choice<T> choice)
    {
        int position = PositionOf(Check.NotNull(choice));
        if (position >= 0)
        {
            Restriction retracted = _choices[position];
            Remove(position);
            _history.Push(new Edit(position, retracted));
        }

        return position >= 0;
    }

    /// <summary>
    /// Makes a choice hold, and retracts as few earlier choices as that takes, in one step. It is how a dropdown
    /// switches its value. A choice that has been made already stays where it is.
    /// </summary>
    /// <returns>The choices that were retracted, oldest first.</returns>
    /// <exception cref="NoSolutionException">
    /// The choice cannot hold whatever is retracted. Nothing changes then.
    /// </exception>
    public IReadOnlyList<Choice<T>> Replace(Choice<T> choice, CancellationToken cancellationToken = default)
    {
        if (PositionOf(Check.NotNull(choice)) >= 0)
        {
            _history.Push(new Edit(Edit.Nowhere, null));
            StandStill();
            return [];
        }

        return Choose(choice, cancellationToken) ? [] : Displace(choice, cancellationToken);
    }

    /// <summary>
    /// Reverses the latest <see cref="Choose(Choice{T})"/>, <see cref="Retract"/> or <see cref="Replace"/> that has not
    /// been reversed yet.
    /// </summary>
    /// <returns>Whether there was one.</returns>
    public bool Undo()
    {
        if (_history.Count == 0)
        {
            return false;
        }

        switch (_history.Peek())
        {
            case { Position: Edit.Nowhere }:
                StandStill();
                break;
            case { Displaced: { } displaced }:
                PutBack(displaced, _count - 1);
                break;
            case (int position, null):
                Remove(position);
                break;
            case (int position, { IsDerived: true } condition):
                PutBack([(position, condition)], _count);
                break;
            case (int position, { } choice):
                Insert(position, choice);
                break;
        }

        _history.Pop();
        return true;
    }

    /// <summary>Whether some solution has a choice.</summary>
    public bool Allows(Choice<T> choice) => Allows(choice, default);

    /// <inheritdoc cref="Allows(Choice{T})"/>
    public bool Allows(Choice<T> choice, CancellationToken cancellationToken)
    {
        _model.CheckOwns(((Choice)Check.NotNull(choice)).Variable, nameof(choice));
        if (!_engine.Has(choice.Restriction.Variable))
        {
            return Space.Allows(choice, cancellationToken);
        }

        Restriction image = _engine.ImageOf(choice.Restriction);
        return image is { Part: < 0, IsWide: false }
            ? image.IsAllowedBy(_engine.Plan.Cells, _changes.Now)
            : Ask(image, static (propagator, asked) => propagator.Allows(asked), cancellationToken);
    }

    /// <summary>The values of a variable that some solution has.</summary>
    public IReadOnlyList<TValue> Possible<TValue>(Variable<T, TValue> variable) => Possible(variable, default);

    /// <inheritdoc cref="Possible{TValue}(Variable{T, TValue})"/>
    public IReadOnlyList<TValue> Possible<TValue>(Variable<T, TValue> variable, CancellationToken cancellationToken)
    {
        _model.CheckOwns(Check.NotNull(variable), nameof(variable));
        return variable.IsWide || !_engine.Has(variable.Image)
            ? Space.Possible(variable, cancellationToken)
            : variable.ValuesAdmittedBy(PossibleFor(variable, cancellationToken), _engine);
    }

    /// <inheritdoc cref="Possible{TValue}(Variable{T, TValue})"/>
    public IReadOnlyList<object?> Possible(Variable<T> variable) => Possible(variable, default);

    /// <inheritdoc cref="Possible{TValue}(Variable{T, TValue})"/>
    public IReadOnlyList<object?> Possible(Variable<T> variable, CancellationToken cancellationToken)
    {
        _model.CheckOwns(Check.NotNull(variable), nameof(variable));
        return variable.IsWide || !_engine.Has(variable.Image)
            ? Space.Possible(variable, cancellationToken)
            : variable.BoxedValuesAdmittedBy(PossibleFor(variable, cancellationToken), _engine);
    }

    /// <inheritdoc cref="Space{T}.Bounds{TValue}"/>
    public (TValue Min, TValue Max) Bounds<TValue>(
        Variable<T, TValue> variable,
        CancellationToken cancellationToken = default
    ) => Space.Bounds(variable, cancellationToken);

    /// <inheritdoc cref="Space{T}.Bounds{TValue}"/>
    public (object? Min, object? Max) Bounds(Variable<T> variable, CancellationToken cancellationToken = default) =>
        Space.Bounds(variable, cancellationToken);

    /// <summary>
    /// A minimal set of the choices and rules that exclude a choice, or that force it; null if it is still open.
    /// </summary>
    public Explanation<T>? Why(Choice<T> choice, CancellationToken cancellationToken = default)
    {
        bool isExcluded = !Allows(choice, cancellationToken);
        if (!isExcluded && Allows(choice.Not(), cancellationToken))
        {
            return null;
        }

        string conclusion = $"\"{choice}\" is {(isExcluded ? "impossible" : "certain")}";
        Choice<T> refuted = isExcluded ? choice : choice.Not();
        return _model.Explain([refuted.Restriction], Made, conclusion, cancellationToken);
    }

    /// <summary>The choices in words, with those of the space that it started from.</summary>
    public override string ToString() => Space.ToString();

    // A plan lacks only a condition that another choice implies.
    private static Restriction ImageIn(Engine engine, Restriction choice) =>
        engine.Has(choice.Variable) ? engine.ImageOf(choice) : Restriction.Always;

    [MemberNotNull(nameof(_engine), nameof(_pool), nameof(_changes), nameof(_images))]
    private void Adopt(Engine engine, CancellationToken cancellation)
    {
        PropagatorPool pool = engine.Propagators(cancellation);
        var images = new Restriction[_choices.Length];
        for (int position = 0; position < _count; position++)
        {
            images[position] = ImageIn(engine, _choices[position]);
        }

        Propagator propagator = pool.Take(this, isReturning: false, out _, cancellation);
        propagator.Cancellation = cancellation;
        propagator.Place(images, _count);
        (_engine, _pool, _images, _onDemand) = (engine, pool, images, propagator.OnDemand);
        _changes = new ChangeTracker(engine, propagator.Possible.Words, _model.VariableCount);
        _pool.Put(propagator, _changes);
    }

    // Where the latest of some equal choices is, unless it cannot be retracted; or -1.
    private int PositionOf(Choice<T> choice)
    {
        int position = _count - 1;
        while (position >= _floor && !choice.Equals(_choices[position].Source))
        {
            position--;
        }

        return position >= _floor ? position : -1;
    }

    private Choice<T>[] Displace(Choice<T> choice, CancellationToken cancellation)
    {
        Restriction[] before = Made;
        Restriction[] kept = [.. before.Take(_floor), choice.Restriction];
        Choice<T>[] givenUp = _model.Repair(kept, [.. before.Skip(_floor)], cancellation).FirstOrDefault()
            ?? throw new NoSolutionException(_model.Explain([], kept, null, cancellation)!);
        HashSet<Choice<T>> gone = [.. givenUp];
        ILookup<bool, (int Position, Restriction Choice)> byFate = before
            .Select((made, position) => (position, made))
            .ToLookup(entry => entry.position >= _floor && gone.Contains(Choice<T>.Of(entry.made)));
        Rewrite([.. byFate[false].Select(entry => entry.Choice), choice.Restriction], cancellation);
        _history.Push(new Edit(_count - 1, null) { Displaced = [.. byFate[true]] });
        return givenUp;
    }

    private void PutBack((int Position, Restriction Choice)[] retracted, int count)
    {
        List<Restriction> before = [.. _choices.Take(count)];
        Array.ForEach(retracted, entry => before.Insert(entry.Position, entry.Choice));
        Rewrite([.. before], default);
    }

    // A step that changes nothing.
    private void StandStill()
    {
        _before = null;
        ReplayFrom(_count, _count);
    }

    // Moves to a plan that has a new condition, if some solution has that.
    private bool TryExtend(Choice<T> choice, CancellationToken cancellation)
    {
        _model.CheckOwns(choice.Variable, nameof(choice));
        Restriction[] choices = [.. EssentialChoices.Of(Made), choice.Restriction];
        Engine engine = _model.EngineFor(choices, cancellation);
        bool holds = engine.HasSolution(engine.ImagesOf(choices), cancellation);
        if (holds)
        {
            Adopt(engine, cancellation);
        }

        return holds;
    }

    // Makes sure that the plan has the conditions among the choices that a step is about to leave.
    private void Learn(Restriction[] coming, CancellationToken cancellation)
    {
        coming = EssentialChoices.Of(coming);
        if (!Array.TrueForAll(coming, choice => _engine.Has(choice.Variable)))
        {
            Adopt(_model.EngineFor([.. EssentialChoices.Of(Made), .. coming], cancellation), cancellation);
        }
    }

    private void Rewrite(Restriction[] choices, CancellationToken cancellation)
    {
        Learn(choices, cancellation);
        _before = _hasWide ? Space : null;
        int shared = choices.Zip(_choices.Take(_count), ReferenceEquals).TakeWhile(isSame => isSame).Count();
        int before = _count;
        (_choices, _count) = ([.. choices, .. new Restriction[16]], choices.Length);
        ReplayFrom(shared, before);
    }

    // The propagator under the choices as they were after the last step.
    private Propagator Borrow(int count)
    {
        Propagator propagator = _pool.Take(_changes, isReturning: true, out bool isOwn, default);
        if (!isOwn)
        {
            propagator.Replay(_images, propagator.CountShared(_images, count), count);
        }

        return propagator;
    }

    private TResult Ask<TAsked, TResult>(
        TAsked asked,
        Func<Propagator, TAsked, TResult> question,
        CancellationToken cancellation
    )
    {
        Propagator propagator = Borrow(_count);
        propagator.Cancellation = cancellation;

        try
        {
            return question(propagator, asked);
        }
        finally
        {
            // A cancelled solver keeps what it has found.
            propagator.PopTo(_count);
            _pool.Put(propagator, _changes);
        }
    }

    private ulong[] PossibleFor(Variable variable, CancellationToken cancellation) =>
        _onDemand is not null && _engine.ImageOf(variable.Image) is { Part: >= 0 } image
            ? Ask(image, static (propagator, asked) => propagator.PossibleFor(asked), cancellation)
            : _changes.Now;

    private int[] ListAllChanged(CancellationToken cancellation)
    {
        IEnumerable<int> wide = _model.VisibleWide.Where(index =>
            _before
                ?.PossibleCodesOf(_model.VariableAt(index), cancellation)
                .IsSameAs(Space.PossibleCodesOf(_model.VariableAt(index), cancellation)) == false
        );
        IEnumerable<int> solved = _onDemandBefore?.ListDiffering(_onDemand!, cancellation) ?? [];
        return
        [
            .. _changes
                .ListVariables()
                .Concat(wide)
                .Concat(solved.Where(index => index < _model.VariableCount))
                .OrderBy(index => index),
        ];
    }

    private void Insert(int position, Restriction choice)
    {
        _before = _hasWide ? Space : null;
        if (_count == _choices.Length)
        {
            Array.Resize(ref _choices, 2 * _count);
        }

        Array.Copy(_choices, position, _choices, position + 1, _count++ - position);
        _choices[position] = choice;
        ReplayFrom(position, _count - 1);
    }

    private void Remove(int position)
    {
        if (_choices[position].IsDerived)
        {
            Learn(Arrays.RemoveAt(Made, position), default);
        }

        _before = _hasWide ? Space : null;
        Array.Copy(_choices, position + 1, _choices, position, --_count - position);
        ReplayFrom(position, _count + 1);
    }

    private void ReplayFrom(int position, int countBefore)
    {
        Propagator propagator = Borrow(countBefore);
        int mark = propagator.MarkAt(position);
        _changes.StartStep(propagator.Possible, mark);

        if (_images.Length < _choices.Length)
        {
            Array.Resize(ref _images, _choices.Length);
        }

        for (int at = position; at < _count; at++)
        {
            _images[at] = ImageIn(_engine, _choices[at]);
        }

        propagator.Replay(_images, position, _count);

        _changes.EndStep(propagator.Possible, mark);
        (_space, _onDemandBefore, _onDemand) = (null, _onDemand, propagator.OnDemand);
        _pool.Put(propagator, _changes);
    }

    /// <summary>What a step did: the position of its choice, and the choice itself if the step took it out.</summary>
    private readonly record struct Edit(int Position, Restriction? Retracted)
    {
        public const int Nowhere = -1;

        /// <summary>The choices that went to make room for a new one, by ascending position.</summary>
        public (int Position, Restriction Choice)[]? Displaced { get; init; }
    }
}
