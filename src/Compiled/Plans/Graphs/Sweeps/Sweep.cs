using Compiled.Basics;
using Compiled.Simplifying;
using Compiled.Simplifying.Decomposing;

namespace Compiled.Plans.Graphs.Sweeps;

/// <summary>
/// Plans a component by giving its cells their values in one order, and shares what lies below each cell by the values
/// that still matter there (an AND/OR diagram, after Mateescu, Dechter and Marinescu). It visits only the rows of a
/// join tree's tables that can be reached, which for arithmetic are very few. Helpers that nothing asks about get no
/// facts.
/// </summary>
internal sealed class Sweep
{
    // The item of a subtree that has one solution and no facts.
    private const int Nothing = -2;
    private const int ClausesInStep = 8;

    private readonly Component _component;
    private readonly CellEncoding _encoding;
    private readonly SweepTree _tree;
    private readonly CellClauses[] _clauses;
    private readonly Cells _kept;
    private readonly int[] _keptAs;
    private readonly int[] _values;
    private readonly GraphBuilder _builder;
    private readonly SequenceSet _contexts = new();
    private readonly IntList _itemOfContext = new();
    private readonly IntList _key = new();
    private readonly IntList _arcs = new();
    private readonly IntList _options = new();
    private readonly long _mostBytes;
    private long _workLeft;

    private Sweep(Component component, CellEncoding encoding, SweepTree tree, long maxWork, long mostBytes)
    {
        (_component, _encoding, _tree, _workLeft, _mostBytes) = (component, encoding, tree, maxWork, mostBytes);
        _values = new int[encoding.Sizes.Count];
        _clauses = tree.Clauses;
        int[] kept =
        [
            .. Enumerable
                .Range(1, component.Size)
                .Where(variable => encoding.Problem.Has(variable, Role.Kept))
                .Select(variable => ImageOf(variable).Cell)
                .Distinct(),
        ];
        _keptAs = Array.ConvertAll(_values, _ => -1);
        for (int cell = 0; cell < kept.Length; cell++)
        {
            _keptAs[kept[cell]] = cell;
        }

        // A graph needs a cell to have a fact in.
        _kept = new Cells(kept.Length == 0 ? [1] : Array.ConvertAll(kept, cell => encoding.Sizes[cell]));
        _builder = new GraphBuilder(_kept.Facts, component.Cnf.Cancellation);
    }

    private bool HasGivenUp => _workLeft < 0 || _builder.Bytes > 4 * _mostBytes;

    /// <summary>
    /// False if it takes more work or room than it may. The part is null if there is no solution. Call it on a deep
    /// stack.
    /// </summary>
    public static bool TryRun(
        Component component,
        CellEncoding encoding,
        SweepTree tree,
        long maxWork,
        long mostBytes,
        out GraphPlan? part
    )
    {
        var sweep = new Sweep(component, encoding, tree, maxWork, mostBytes);
        part = sweep.Run();
        return !sweep.HasGivenUp && !(part?.Bytes > mostBytes);
    }

    private CellLiteral ImageOf(int variable) => _encoding.ImageOf(Modelling.Theories.Literal.Of(variable));

    private GraphPlan? Run()
    {
        AddArc(Array.TrueForAll(_keptAs, cell => cell < 0) ? 0 : Nothing, _tree.Roots);
        int root = _builder.Pop(_arcs, 0);
        if (root == GraphBuilder.None || HasGivenUp)
        {
            return null;
        }

        CellLiteral[] images =
        [
            new(-1, 0, true),
            .. Enumerable
                .Range(1, _component.Size)
                .Select(ImageOf)
                .Select(image => image with { Cell = _keptAs[image.Cell] }),
        ];
        return new GraphPlan(_component, _kept, images, _builder.Build(root)) { Width = _tree.Width };
    }

    private int Visit(int cell)
    {
        if (_tree.IsMetOnce[cell])
        {
            _workLeft--;
            return HasGivenUp ? GraphBuilder.None : Decide(cell);
        }

        _key.Clear();
        _key.Add(cell);
        foreach (int above in _tree.Contexts[cell])
        {
            _key.Add(_values[above]);
        }

        _workLeft -= _key.Count + 4;
        int context = _contexts.Add(_key.Items, 0, _key.Count);
        if (context == _itemOfContext.Count)
        {
            _itemOfContext.Add(GraphBuilder.None);
            int item = HasGivenUp ? GraphBuilder.None : Decide(cell);
            _itemOfContext[context] = item;
        }

        return _itemOfContext[context];
    }

    private int Decide(int cell)
    {
        _component.Cnf.Checkpoint();
        _workLeft = DeepStack.HasRoom ? _workLeft : -1;
        (int firstArc, int firstOption) = (_arcs.Count, _options.Count);
        _workLeft -= _clauses[cell].ListAllowed(_values, _options) / ClausesInStep;
        for (int at = firstOption, end = _options.Count; at < end; at++)
        {
            _values[cell] = _options[at];
            AddArc(_keptAs[cell] < 0 ? Nothing : _kept.First[_keptAs[cell]] + _values[cell], _tree.Children[cell]);
        }

        _options.Count = firstOption;
        if (_arcs.Count == firstArc + 1)
        {
            _arcs.Count = firstArc;
            return Nothing;
        }

        return _builder.Pop(_arcs, firstArc);
    }

    private void AddArc(int fact, List<int> children)
    {
        int start = _arcs.Count;
        _arcs.Add(0);
        AddItem(fact);
        foreach (int child in children)
        {
            int item = Visit(child);
            if (item == GraphBuilder.None)
            {
                _arcs.Count = start;
                return;
            }

            AddItem(item);
        }

        _arcs[start] = _arcs.Count - start - 1;
    }

    private void AddItem(int item)
    {
        if (item != Nothing)
        {
            _arcs.Add(item);
        }
    }
}
