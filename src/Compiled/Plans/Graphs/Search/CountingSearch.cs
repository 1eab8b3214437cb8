using Compiled.Basics;
using Compiled.Modelling.Theories;
using Compiled.Solving;

namespace Compiled.Plans.Graphs.Search;

/// <summary>
/// #DPLL-Cache (Bacchus, Dalmao and Pitassi, Algorithm 8) with unit propagation and clause learning, recording its
/// trace as a graph. Hidden variables are decided last, and only until one solution is found.
/// </summary>
/// <remarks>
/// A learnt clause speaks for the whole formula. If a sibling component has no solution, it can therefore cut real
/// solutions from this one (Sang et al., 2004). So whenever a branch fails, all that was cached inside it is forgotten.
/// </remarks>
internal sealed class CountingSearch
{
    private const int MostDepth = 200_000;
    private const int ConflictsPerDecay = 128;
    private const double ConflictWeight = 10;

    private readonly SearchInput _input;
    private readonly GraphBuilder _builder;
    private readonly PlannerOptions _options;
    private readonly CancellationToken _cancellation;
    private readonly Trail _trail;
    private readonly ConflictAnalysis _analysis;
    private readonly Splitter _splitter;
    private readonly ComponentCache _cache;
    private readonly TraceWriter _trace;
    private readonly WordLeaves _leaves;
    private readonly List<Piece> _pieces = [];
    private readonly IntList _keys = new();
    private readonly IntList _learntUnits = new();
    private int _learntLimit = 10_000;
    private long _conflicts;
    private long _decisions;
    private bool _hasGivenUp;

    public CountingSearch(
        SearchInput input,
        GraphBuilder builder,
        PlannerOptions options,
        CancellationToken cancellation
    )
    {
        _input = input;
        _builder = builder;
        _options = options;
        _cancellation = cancellation;
        _trail = new Trail(input.Variables);
        foreach (int[] clause in input.Clauses)
        {
            cancellation.ThrowIfCancellationRequested();
            _trail.Add(clause);
        }

        _analysis = new ConflictAnalysis(_trail);
        _splitter = new Splitter(input, _trail.Values);
        _cache = new ComponentCache(options.CacheBytes);
        _trace = new TraceWriter(input, builder);
        _leaves = new WordLeaves(input, _splitter, _trail.Values);
    }

    public long MaxWork { get; init; }

    public long MaxBytes { get; init; }

    /// <summary>Null if only the limits themselves end the search.</summary>
    public SearchForecast? SearchForecast { get; init; }

    public long Work => _trail.Work + _splitter.Work + (50 * _decisions);

    /// <summary>The trace, or null if it passes a limit.</summary>
    public Graph? Run()
    {
        AddArc(_splitter.Whole);
        return _hasGivenUp ? null : _builder.Build(_trace.EndNode(0));
    }

    private int Solve(Piece piece)
    {
        int key = _keys.Count;
        ComponentCache.WriteKey(_splitter.Stack.Items, piece, _keys);
        int item = _cache.Find(_keys, key);
        if (item < 0)
        {
            long mark = _cache.Mark;
            item =
                piece.Variables <= _options.MostInLeaf && _leaves.Accepts(piece)
                    ? _leaves.Solve(piece, _trace)
                    : Branch(piece);
            if (item != GraphBuilder.None)
            {
                _cache.Add(_keys, key, item, mark);
            }
        }

        _keys.Count = key;
        return item;
    }

    private int Branch(Piece piece)
    {
        CheckLimits();
        SearchForecast?.Enter();
        int arcs = _trace.Arcs.Count;
        for (
            int value = 0;
            value < 2 && !_hasGivenUp && !(_input.IsHidden[piece.Best] && _trace.Arcs.Count > arcs);
            value++
        )
        {
            _trail.Decide(Literal.Of(piece.Best, value == 1));
            if (Propagate())
            {
                AddArc(piece);
            }

            _trail.Backtrack(_trail.Level - 1);
            SearchForecast?.Turn();
        }

        SearchForecast?.Leave();
        return _trace.EndNode(arcs);
    }

    private void CheckLimits()
    {
        _hasGivenUp |= Work > MaxWork || 4L * _builder.Size > MaxBytes || _trail.Level > MostDepth;
        _hasGivenUp |= !DeepStack.HasRoom || SearchForecast?.IsHopeless(Work) == true;
        _cancellation.ThrowIfCancellationRequested();
        if ((++_decisions & 0xFFFF) == 0)
        {
            _options.Progress?.Invoke(
                $"searching: {_decisions} decisions, {Wording.Size(4.0 * _builder.Size)} of plan"
            );
        }
    }

    // Adds the arc for what is left of a component under the current assignment, if that has a solution.
    private void AddArc(Piece parent)
    {
        (int stack, int first, int top, long mark) = (_splitter.Stack.Count, _pieces.Count, _trace.Top, _cache.Mark);
        _splitter.Split(parent, _pieces);
        bool isSolved = true;
        for (int at = parent.Start, next = first; at < parent.ClauseStart && isSolved; at++)
        {
            int variable = _splitter.Stack[at];
            if (_trail.Values[Literal.Of(variable)] != 0)
            {
                _trace.AddValue(variable, _trail.Values[Literal.Of(variable)] > 0);
            }
            else if (next < _pieces.Count && _splitter.Stack[_pieces[next].Start] == variable)
            {
                isSolved = AddPiece(_pieces[next++], variable);
            }
        }

        _pieces.RemoveRange(first, _pieces.Count - first);
        _splitter.Stack.Count = stack;
        if (isSolved)
        {
            _trace.EndArc(top);
        }
        else
        {
            _trace.DropArc(top);
            _cache.ForgetSince(mark);
        }
    }

    private bool AddPiece(Piece piece, int first)
    {
        if (piece.Variables == 1)
        {
            _trace.AddFree(first);
            return true;
        }

        int item = Solve(piece);
        _trace.AddItem(item, first);
        return item != GraphBuilder.None;
    }

    private bool Propagate()
    {
        for (int i = 0; i < _learntUnits.Count; i++)
        {
            if (_trail.Values[_learntUnits[i]] < 0)
            {
                return false;
            }

            if (_trail.Values[_learntUnits[i]] == 0)
            {
                _trail.Assign(_learntUnits[i], Trail.NoReason);
            }
        }

        bool isConsistent = _trail.Propagate();
        if (!isConsistent)
        {
            Learn();
        }

        return isConsistent;
    }

    // The search does not jump back, so the clause only serves later branches.
    private void Learn()
    {
        _analysis.Learn();
        if (_analysis.Clause.Count == 1)
        {
            _learntUnits.Add(_analysis.Clause[0]);
        }
        else
        {
            _trail.Store(_analysis.Clause, _analysis.Glue);
        }

        double[] activities = _splitter.Activities;
        for (int i = 0; i < _analysis.Involved.Count; i++)
        {
            activities[_analysis.Involved[i]] += ConflictWeight;
        }

        for (
            int variable = ++_conflicts % ConflictsPerDecay == 0 ? 0 : activities.Length;
            variable < activities.Length;
            variable++
        )
        {
            activities[variable] /= 2;
        }

        if (_trail.LearntCount > _learntLimit)
        {
            _trail.ForgetLearnt();
            _learntLimit = Math.Max(_learntLimit, _trail.LearntCount) + 100;
        }
    }
}
