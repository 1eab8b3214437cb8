using Compiled.Basics;

namespace Compiled.Plans.Sums;

/// <summary>
/// Which paths of a sum's diagram end within their band, using only some facts. One pass each way finds that (Andersen,
/// Hadzic and Pisinger, 2010). Partial sums closer together than a band is wide act as one span, so under a cap each
/// stop has a single span and the passes are those of least cost. Only a narrow band needs the sums one by one.
/// </summary>
internal sealed class SumReach
{
    private readonly SumDiagram _diagram;
    private readonly ulong[]? _allowed;
    private readonly CancellationToken _cancellation;

    // For each stop, the totals so far from which some path ends within its band, and the narrowest such band.
    private readonly Band[][] _hopeful;
    private readonly long[] _narrowest;

    /// <param name="diagram">The diagram.</param>
    /// <param name="allowed">The facts that a path may have; all if null.</param>
    /// <param name="cancellation">Ends the work early.</param>
    public SumReach(SumDiagram diagram, ulong[]? allowed, CancellationToken cancellation)
    {
        (_diagram, _allowed, _cancellation) = (diagram, allowed, cancellation);
        _hopeful = new Band[diagram.Arcs.Length][];
        _narrowest = new long[diagram.Arcs.Length];
        Band[][] reached = FindRanges();
        for (int stop = 0; stop < _hopeful.Length; stop++)
        {
            cancellation.ThrowIfCancellationRequested();
            bool isEnd = stop < diagram.Bands.Length;
            Band[] totals = isEnd ? [diagram.Bands[stop]] : [];
            _narrowest[stop] = isEnd ? totals[0].Upper - totals[0].Lower : long.MaxValue;
            foreach (SumDiagram.Arc arc in diagram.Arcs[stop])
            {
                if (arc.IsWithin(_allowed))
                {
                    totals = Spans.Unite(totals, _hopeful[arc.Next], -arc.Amount);
                    _narrowest[stop] = Math.Min(_narrowest[stop], _narrowest[arc.Next]);
                }
            }

            _hopeful[stop] = Spans.Intersect(totals, 0, reached[stop]);
        }
    }

    public bool HasSolution => _hopeful[_diagram.Root].Length > 0;

    /// <summary>Adds to a set the facts that some solution has, in the quickest way.</summary>
    public static void AddPossible(SumDiagram diagram, ulong[]? allowed, ulong[] facts, CancellationToken cancellation)
    {
        if (!CapReach.TryAddPossible(diagram, allowed, facts))
        {
            new SumReach(diagram, allowed, cancellation).AddPossible(facts);
        }
    }

    /// <summary>Adds to a set the facts that some solution has.</summary>
    public void AddPossible(ulong[] facts)
    {
        Band[][] reached = Array.ConvertAll(_hopeful, _ => Array.Empty<Band>());
        reached[_diagram.Root] = _hopeful[_diagram.Root];
        for (int stop = _diagram.Root; stop >= 0; stop--)
        {
            foreach (SumDiagram.Arc arc in _diagram.Arcs[stop])
            {
                _cancellation.ThrowIfCancellationRequested();
                Band[] onward = arc.IsWithin(_allowed)
                    ? Spans.Intersect(reached[stop], arc.Amount, _hopeful[arc.Next])
                    : [];
                if (onward.Length > 0)
                {
                    reached[arc.Next] = Spans.Unite(reached[arc.Next], onward, 0, _narrowest[arc.Next]);
                    Array.ForEach(arc.Facts, fact => Bits.Add(facts, fact));
                }
            }
        }
    }

    /// <summary>Adds the facts of the first solution to a set.</summary>
    public void Solve(ulong[] facts)
    {
        (int stop, long total) = (_diagram.Root, 0);
        while (stop >= _diagram.Bands.Length)
        {
            SumDiagram.Arc taken = _diagram
                .Arcs[stop]
                .First(arc =>
                    arc.IsWithin(_allowed)
                    && Spans.Intersect([new Band(total, total)], arc.Amount, _hopeful[arc.Next]).Length > 0
                );
            Array.ForEach(taken.Facts, fact => Bits.Add(facts, fact));
            (stop, total) = (taken.Next, total + taken.Amount);
        }
    }

    // For each stop, one span from the least total that reaches it to the greatest.
    private Band[][] FindRanges()
    {
        Band[][] reached = Array.ConvertAll(_diagram.Arcs, _ => Array.Empty<Band>());
        reached[_diagram.Root] = [new Band(0, 0)];
        for (int stop = _diagram.Root; stop >= 0; stop--)
        {
            foreach (SumDiagram.Arc arc in _diagram.Arcs[stop])
            {
                if (arc.IsWithin(_allowed))
                {
                    reached[arc.Next] = Spans.Unite(reached[arc.Next], reached[stop], arc.Amount, long.MaxValue);
                }
            }
        }

        return reached;
    }
}
