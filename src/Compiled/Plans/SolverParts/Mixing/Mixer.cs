using Compiled.Basics;
using Compiled.Solving;

namespace Compiled.Plans.SolverParts.Mixing;

/// <summary>
/// Draws solutions of a solver part close to their weights. Each draw starts from a random solution of its own, which
/// is biased, and takes steps that would each leave an exact draw exact. How many of each kind is settled once, by a
/// trial, since a number that depended on the draw would bias it again.
/// </summary>
internal sealed class Mixer
{
    private const int TrialStarts = 2;
    private const int TrialSweeps = 32;

    // The work for each draw: on single cells, and on windows where single cells can all move and where they cannot.
    private const long CellWork = 1 << 19;
    private const long LightWork = 1 << 14;
    private const long HeavyWork = 1 << 16;
    private const int LeastSweeps = 64;
    private const int MostSweeps = 256;
    private const int LeastHeavyRounds = 4;
    private const int MostRounds = 48;

    private readonly Terrain _terrain;
    private readonly double[]?[] _siteWeights;

    // Null where a cell at a time would count a solution once for each setting of its hidden variables.
    private readonly CellTables? _tables;
    private readonly int _sweeps;
    private readonly int _rounds;
    private readonly int _heavyRounds;

    /// <param name="terrain">The part.</param>
    /// <param name="solver">Its solver, under no choice, for the trial.</param>
    /// <param name="cancellation">Ends the work early.</param>
    public Mixer(Terrain terrain, Solver solver, CancellationToken cancellation)
    {
        (_terrain, _siteWeights) = (terrain, Array.ConvertAll(terrain.Sites, terrain.WeightsOf));
        _tables = terrain.Theory.Hidden.Count == 0 ? new CellTables(terrain, cancellation) : null;
        var random = new SplitMix(1);
        OpenCells all = Open(solver, []);
        CellDraws? draws = _tables is null ? null : new CellDraws(terrain, _tables, all, random);
        int[] open = [.. all.All];
        var regrowth = new Regrowth(terrain, _siteWeights, solver, random, cancellation);
        ulong[] moved = Try(regrowth, draws, cancellation);
        int moving = open.Count(cell => Array.Exists(terrain.Cells[cell], literal => Bits.Has(moved, literal)));
        long before = solver.Work;
        regrowth.Run();
        long work = 1 + solver.Work - before;
        _sweeps = moving == 0 ? 0 : (int)Clamp(CellWork / _tables!.Cost, LeastSweeps, MostSweeps);
        _heavyRounds = (int)Clamp(HeavyWork / work, LeastHeavyRounds, MostRounds);
        _rounds = moving < open.Length ? _heavyRounds : (int)Clamp(LightWork / work, 0, MostRounds);
    }

    /// <summary>What the choices that hold in a solver leave.</summary>
    public OpenCells Open(Solver solver, int[] ranged) => new(_terrain, _tables, solver.Trail, ranged);

    /// <summary>A solution, as the set of the literals that hold.</summary>
    /// <param name="open">What the choices leave, which has a solution.</param>
    /// <param name="getSolver">Gives the part's solver, in which the choices hold, if it is needed.</param>
    /// <param name="random">The source of randomness.</param>
    /// <param name="cancellation">Ends the work early.</param>
    public ulong[] Draw(OpenCells open, Func<Solver> getSolver, SplitMix random, CancellationToken cancellation)
    {
        CellDraws? draws = _sweeps == 0 ? null : new CellDraws(_terrain, _tables!, open, random);
        int rounds = open.HasRanges ? _heavyRounds : _rounds;
        if (rounds == 0 && draws is not null && _tables!.HasOnlyPairs && draws.TryStart())
        {
            ulong[] drawn = Bits.NewSet(2L * _terrain.Theory.Variables);
            draws.Run(_sweeps, drawn, cancellation);
            return drawn;
        }

        var regrowth = new Regrowth(_terrain, _siteWeights, getSolver(), random, cancellation);
        ulong[] solution = regrowth.Start();
        for (int round = 0; round <= rounds; round++)
        {
            if (round > 0)
            {
                regrowth.Run();
            }

            draws?.Read(solution);
            draws?.Run((_sweeps + rounds) / (rounds + 1), solution, cancellation);
        }

        return solution;
    }

    private static long Clamp(long value, long least, long most) => Math.Max(least, Math.Min(value, most));

    // The literals that redrawing single cells changes.
    private ulong[] Try(Regrowth regrowth, CellDraws? draws, CancellationToken cancellation)
    {
        ulong[] moved = Bits.NewSet(2L * _terrain.Theory.Variables);
        for (int start = 0; start < TrialStarts; start++)
        {
            ulong[] solution = regrowth.Start();
            ulong[] first = [.. solution];
            draws?.Read(solution);
            for (int sweep = 0; sweep < TrialSweeps && draws is not null; sweep++)
            {
                draws.Run(1, solution, cancellation);
                for (int word = 0; word < moved.Length; word++)
                {
                    moved[word] |= solution[word] ^ first[word];
                }
            }
        }

        return moved;
    }
}
