using System.Numerics;
using Compiled.Numbers;
using Compiled.Propagation;
using Compiled.Queries;
using Compiled.Support;

namespace Compiled.Covering;

/// <summary>
/// Builds a covering array a row at a time, after AETG (Cohen et al.). A row starts from the stem with the most open
/// combinations, and grows by the still possible value that closes the most. Exact propagation keeps every partial row
/// extendable. Small models get several tries at each row.
/// </summary>
internal sealed class CoverBuilder
{
    private const long EffortPerRow = 2_000_000;
    private const int MostTries = 60;

    // A variable with more values is covered at its least and its greatest.
    private const int MostValues = 1 << 16;

    private readonly Workspace _workspace;
    private readonly Propagator _propagator;
    private readonly int _floor;
    private readonly Decoder _decoder;
    private readonly Restriction[] _items;

    // For each item, its literal, or -1 if its variable is wide.
    private readonly int[] _literals;

    // For each item, its code, or -1 if that may not fit.
    private readonly int[] _shortCodes;
    private readonly OpenCombinations _open;
    private readonly SplitMix _random = new(1);
    private readonly CancellationToken _cancellation;

    private CoverBuilder(
        Workspace workspace,
        Decoder decoder,
        Lazy<IMeasures> measures,
        IEnumerable<VariableImage> variables,
        int strength,
        CancellationToken cancellation
    )
    {
        _workspace = workspace;
        _decoder = decoder;
        _propagator = workspace.Propagate(cancellation);
        _floor = _propagator.Depth;
        _cancellation = cancellation;

        // A combination with a fixed variable, or with two that always agree, is covered once all the others are.
        HashSet<int[]> seen = new(SequenceComparer.Instance);
        Restriction[][] open =
        [
            .. variables
                .Where(variable =>
                    seen.Add(
                        variable.Wide is null ? [.. variable.Literals.OrderBy(literal => literal)] : [~variable.Index]
                    )
                )
                .Select(variable => ListItems(variable, measures).ToArray())
                .Where(items => items.Length > 1),
        ];
        _items = [.. open.SelectMany(items => items)];
        _shortCodes = Array.ConvertAll(_items, item => item.Variable.Size <= MostValues ? (int)item.Codes.First : -1);
        _literals = Array.ConvertAll(_items, item => item.IsWide ? -1 : item.Admitted[0]);
        _open = new OpenCombinations(_items.Length, Math.Max(1, Math.Min(strength, open.Length)));
        OpenAll(new int[_open.StemSize], 0, 0);
    }

    /// <summary>The codes of the rows that complete the <paramref name="given"/> ones to a cover.</summary>
    public static List<int[]> Build(
        Engine engine,
        Restriction[] choices,
        VariableImage[] variables,
        int strength,
        int[][] given,
        CancellationToken cancellation
    )
    {
        List<int[]> rows = [];
        // What a solver has learnt would change the rows.
        Workspace workspace = engine.Solving is null ? engine.Workspaces.Rent() : new Workspace(engine);
        if (workspace.Propagate(cancellation).MoveTo(choices, choices.Length))
        {
            var builder = new CoverBuilder(
                workspace,
                engine.Decoder,
                new(() => engine.Measure(choices)),
                variables,
                strength,
                cancellation
            );
            Array.ForEach(given, builder.Accept);
            while (builder.NextRow() is { } row)
            {
                builder.Accept(row);
                rows.Add(row);
            }

            // With no variable left open, one row has the only combination there is.
            if (rows.Count + given.Length == 0)
            {
                rows.Add([.. workspace.Solve(cancellation)!]);
            }
        }

        engine.Workspaces.Return(workspace);
        return rows;
    }

    private void Accept(int[] codes)
    {
        var row = new IntList();
        for (int item = 0; item < _items.Length; item++)
        {
            VariableImage variable = _items[item].Variable;
            if (
                _shortCodes[item] >= 0
                    ? codes[variable.Index] == _shortCodes[item]
                    : _decoder.Read(codes, variable.Index) == _items[item].Codes.First
            )
            {
                row.Add(item);
            }
        }

        _open.Close(row);
    }

    // Null when all is covered.
    private int[]? NextRow()
    {
        List<int> stems = FindFullestStems();
        long tries = Math.Max(
            1,
            Math.Min(MostTries, EffortPerRow / (1 + ((long)_items.Length * Math.Max(_items.Length, _open.Stems))))
        );
        int[]? best = null;
        for (long bestGain = 0; tries > 0 && stems.Count > 0; tries--)
        {
            _cancellation.ThrowIfCancellationRequested();
            long gain = Grow(stems[_random.Next(stems.Count)]);
            if (gain > bestGain)
            {
                (best, bestGain) = ([.. _workspace.Solve(_cancellation)!], gain);
            }
        }

        _propagator.PopTo(_floor);
        return best;
    }

    private IEnumerable<Restriction> ListItems(VariableImage variable, Lazy<IMeasures> measures)
    {
        if (variable.Size <= MostValues)
        {
            return NumberSet.Of(0, variable.Size - 1).List().Select(variable.Only).Where(_propagator.Allows);
        }

        (BigInteger least, BigInteger most) = measures.Value.BoundsOf(variable, _cancellation)!.Value;
        return new[] { least, most }.Distinct().Select(variable.Only);
    }

    private bool TryPush(int item) => _propagator.TryPush(_items[item]);

    private bool IsPossible(int item) =>
        _literals[item] >= 0 ? _propagator.Admits(_literals[item]) : _propagator.Allows(_items[item]);

    // A value in a solver part, or a wide one whose bits are each possible, may yet turn out not to be.
    private bool SeemsPossible(int item) =>
        _literals[item] >= 0 ? _propagator.MayAdmit(_literals[item]) : AdmitsEach(_items[item].Required);

    private bool AdmitsEach(int[] literals)
    {
        foreach (int literal in literals)
        {
            if (!_propagator.MayAdmit(literal))
            {
                return false;
            }
        }

        return true;
    }

    private bool IsCertain(int item) =>
        _literals[item] >= 0
            ? !_propagator.MayAdmit(_literals[item] ^ 1)
            : !_items[item].Required.Any(literal => _propagator.MayAdmit(literal ^ 1));

    private void OpenAll(int[] stem, int count, int from)
    {
        _cancellation.ThrowIfCancellationRequested();
        int number = count == stem.Length ? _open.StemOf(stem) : -1;
        for (int item = number < 0 ? from : 0; item < _items.Length; item++)
        {
            if (!IsPossible(item) || Array.IndexOf(stem, item, 0, count) >= 0)
            {
                continue;
            }

            if (number >= 0)
            {
                _open.Open(number, item);
                continue;
            }

            stem[count] = item;
            TryPush(item);
            OpenAll(stem, count + 1, item + 1);
            _propagator.PopTo(_floor + count);
        }
    }

    private List<int> FindFullestStems()
    {
        List<int> stems = [];
        for (int stem = 0, most = 1; stem < _open.Stems; stem++)
        {
            if (_open.OpenAt(stem) > most)
            {
                most = _open.OpenAt(stem);
                stems.Clear();
            }

            if (_open.OpenAt(stem) == most)
            {
                stems.Add(stem);
            }
        }

        return stems;
    }

    // Leaves a full row in the propagator, and returns how many open combinations it has.
    private long Grow(int stem)
    {
        _propagator.PopTo(_floor);
        Array.ForEach(_open.ItemsOf(stem), item => TryPush(item));
        var row = new IntList();
        int[] gains = new int[_items.Length];
        ulong[] candidates = Bits.NewSet(_items.Length);
        for (int item = 0; item < _items.Length; item++)
        {
            Bits.Add(candidates, item);
        }

        Action<int> addGains = next => _open.AddGains(next, candidates, gains);
        _open.ForEachStem(row, -1, addGains);
        long total = 0;
        int pick = 0;
        while (pick >= 0)
        {
            foreach (int item in TakeSettled(candidates))
            {
                total += gains[item];
                _open.ForEachStem(row, item, addGains);
                row.Add(item);
                Bits.Remove(candidates, item);
            }

            if ((pick = PickBest(candidates, gains)) >= 0 && !TryPush(pick))
            {
                Bits.Remove(candidates, pick);
            }
        }

        return total;
    }

    // Drops the candidates that have become impossible, and lists those that have become certain.
    private IEnumerable<int> TakeSettled(ulong[] candidates)
    {
        for (int item = 0; (item = (int)Bits.Next(candidates, item, _items.Length)) < _items.Length; item++)
        {
            if (!SeemsPossible(item))
            {
                Bits.Remove(candidates, item);
            }
            else if (IsCertain(item))
            {
                yield return item;
            }
        }
    }

    private int PickBest(ulong[] candidates, int[] gains)
    {
        int best = -1;
        for (int item = 0, ties = 0; (item = (int)Bits.Next(candidates, item, _items.Length)) < _items.Length; item++)
        {
            long lead =
                best < 0 ? 1
                : gains[item] != gains[best] ? gains[item] - gains[best]
                : _open.OpenByItem[item] - _open.OpenByItem[best];
            ties =
                lead > 0 ? 1
                : lead == 0 ? ties + 1
                : ties;
            if (lead > 0 || (lead == 0 && _random.Next(ties) == 0))
            {
                best = item;
            }
        }

        return best;
    }
}
