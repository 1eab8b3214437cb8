using System.Numerics;
using Compiled.Basics;
using Compiled.Solving;

namespace Compiled.Plans.SolverParts;

/// <summary>
/// Finds which values of a solver part are possible under changing choices. A solution vouches for a value of every
/// variable, so the solver is steered to those that none has had yet, and the latest solutions are kept for later
/// choices.
/// </summary>
internal sealed class Witnesses
{
    private const int MostKept = 1024;
    private const int MostKeptWords = 1 << 21;
    private const int MostRanges = 256;

    private readonly ulong[][] _kept;
    private readonly IntList _guide = new();

    // The levels whose choices the solver assumes, each with how many assumptions it has in all.
    private readonly List<(Level Level, int Assumed)> _path = [];

    // For each range of a wide variable, the literal that switches its clauses on.
    private readonly Dictionary<Restriction, int> _ranges = [];
    private readonly SplitMix _random = new(1);
    private Solver? _solver;

    // The level whose consequences are just what the trail holds, if there is one.
    private Level? _implied;
    private long _found;

    public Witnesses(LoadedPart part)
    {
        Part = part;
        Root = new Level(this, null, null);
        _kept = new ulong[Math.Max(16, Math.Min(MostKept, MostKeptWords / part.NewSet().Length))][];
    }

    public LoadedPart Part { get; }

    public Level Root { get; }

    public bool HasSolution(Level level, CancellationToken cancellation)
    {
        if (level.Solution is null && !level.IsRefuted && (level.Solution = Recall(level)) is null)
        {
            _guide.Clear();
            level.IsRefuted = !Search(level, MoveTo(level, cancellation), cancellation);
        }

        return !level.IsRefuted;
    }

    /// <summary>Whether a solution has one of the part's own literals.</summary>
    public bool Admits(Level level, int literal, CancellationToken cancellation)
    {
        ulong[] seen = CatchUp(level);
        if (!Bits.Has(seen, literal) && !Bits.Has(level.Refuted!, literal))
        {
            if (!MayAdmit(level, literal, cancellation) || !Seek(level, literal, cancellation))
            {
                Bits.Add(level.Refuted!, literal);
            }
        }

        return Bits.Has(seen, literal);
    }

    public bool MayAdmit(Level level, int literal, CancellationToken cancellation)
    {
        if (level != _implied)
        {
            _implied = MoveTo(level, cancellation).Imply() ? level : null;
        }

        return _implied is not null && _solver!.Trail.Values[literal] >= 0;
    }

    /// <summary>Keeps a solution that was found elsewhere.</summary>
    public void Keep(ulong[] solution) => _kept[_found++ % _kept.Length] = solution;

    private bool Seek(Level level, int literal, CancellationToken cancellation)
    {
        // Starting somewhere else each time keeps the same few literals from shutting out the rest.
        (ulong[] seen, ulong[] refuted) = (level.Seen!, level.Refuted!);
        _guide.Clear();
        for (
            int count = 0, word = _random.Next(seen.Length);
            count < seen.Length;
            count++, word = (word + 1) % seen.Length
        )
        {
            ulong open = ~(seen[word] | refuted[word]) & Bits.Low((2 * Part.Part.Kept) + 2 - (word << 6));
            for (; open != 0; open &= open - 1)
            {
                _guide.Add((word << 6) + Bits.Lowest(open));
            }
        }

        _implied = null;
        _solver!.Assume(literal);
        return Search(level, _solver, cancellation);
    }

    private bool Search(Level level, Solver solver, CancellationToken cancellation)
    {
        if (solver.Search(_guide, long.MaxValue, cancellation) != Outcome.Satisfiable)
        {
            return false;
        }

        ulong[] solution = Part.Read(solver);
        Keep(solution);
        for (Level? wider = level; wider is not null; wider = wider.Parent)
        {
            wider.Solution = solution;
            if (wider.Seen is not null)
            {
                Bits.Unite(solution, wider.Seen);
                wider.Scanned += wider.Scanned == _found - 1 ? 1 : 0;
            }
        }

        return true;
    }

    private ulong[]? Recall(Level level)
    {
        if (level.Parent?.Solution is { } inherited && Has(inherited, level.Choice!))
        {
            return inherited;
        }

        for (long number = _found - 1; number >= Math.Max(0, _found - _kept.Length); number--)
        {
            if (Fits(_kept[number % _kept.Length], level))
            {
                return _kept[number % _kept.Length];
            }
        }

        return null;
    }

    private ulong[] CatchUp(Level level)
    {
        if (level.Seen is null)
        {
            Level? known = level.Parent;
            while (known is { Refuted: null })
            {
                known = known.Parent;
            }

            (level.Seen, level.Refuted) = (Part.NewSet(), known is null ? Part.NewSet() : [.. known.Refuted!]);
        }

        for (level.Scanned = Math.Max(level.Scanned, _found - _kept.Length); level.Scanned < _found; level.Scanned++)
        {
            if (Fits(_kept[level.Scanned % _kept.Length], level))
            {
                Bits.Unite(_kept[level.Scanned % _kept.Length], level.Seen);
            }
        }

        return level.Seen;
    }

    private bool Fits(ulong[] solution, Level level)
    {
        while (level.Parent is not null && Has(solution, level.Choice!))
        {
            level = level.Parent;
        }

        return level.Parent is null;
    }

    private bool Has(ulong[] solution, Restriction choice)
    {
        foreach (int literal in choice.Required)
        {
            if (!Part.Holds(solution, literal))
            {
                return false;
            }
        }

        return choice.Patterns?.Contains(Spell(solution, choice.Variable.Wide!.Bits)) != false;
    }

    private BigInteger Spell(ulong[] solution, int[] bits) =>
        Enumerable
            .Reverse(bits)
            .Aggregate(BigInteger.Zero, (pattern, bit) => (pattern << 1) + (Part.Holds(solution, bit) ? 1 : 0));

    // Gives the solver with a level's choices as its assumptions.
    private Solver MoveTo(Level level, CancellationToken cancellation)
    {
        _implied = null;
        if (_solver is null || _ranges.Count > MostRanges + level.Depth)
        {
            _solver = Part.Rent([], cancellation);
            _ranges.Clear();
            _path.Clear();
            _path.Add((Root, 0));
        }

        Stack<Level>? missing = null;
        for (; level.Depth >= _path.Count || _path[level.Depth].Level != level; level = level.Parent!)
        {
            (missing ??= new()).Push(level);
        }

        _path.RemoveRange(level.Depth + 1, _path.Count - level.Depth - 1);
        _solver.Retract(_path[^1].Assumed);
        while (missing?.Count > 0)
        {
            level = missing.Pop();
            Assume(_solver, level.Choice!);
            _path.Add((level, _solver.Assumed));
        }

        return _solver;
    }

    private void Assume(Solver solver, Restriction choice)
    {
        foreach (int literal in choice.Required)
        {
            solver.Assume(Part.Part.OwnOf(literal));
        }

        if (choice.Patterns is not null)
        {
            if (!_ranges.TryGetValue(choice, out int guard))
            {
                _ranges.Add(choice, guard = solver.NewLiteral());
                Part.RangeOf(choice).ToList().ForEach(clause => solver.Add(clause, guard));
            }

            solver.Assume(guard);
        }
    }
}
