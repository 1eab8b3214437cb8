using Compiled.Basics;
using Compiled.Basics.BitTables;
using Compiled.Basics.Numbers;
using Compiled.Modelling.Theories;

namespace Compiled.Plans.SolverParts.Mixing;

/// <summary>
/// A solver part as the sampler sees it. Its <i>sites</i> are the variables that a solution is drawn by. Its
/// <i>cells</i> hold all of its variables: each is a group of values, or one variable alone.
/// </summary>
internal sealed class Terrain
{
    // A cell's values are the bits of a word.
    private const int MostValues = 64;
    private const int TriesAtCell = 6;
    private const int HubFactor = 4;

    private readonly int[] _cellOf;
    private readonly int[][] _scopes;
    private readonly Groups _scopesOf;
    private readonly Groups _sitesOf;

    /// <param name="theory">The part's constraints.</param>
    /// <param name="sites">For each site, the literal of each value.</param>
    /// <param name="weights">For each literal, its weight.</param>
    public Terrain(Theory theory, int[][] sites, Scaled[] weights)
    {
        (Theory, Sites, Weights) = (theory, sites, weights);
        ValueGroups groups = theory.FindValueGroups(MostValues);
        IEnumerable<int> alone = Enumerable
            .Range(1, theory.Variables - 1)
            .Select(variable => Literal.Of(variable))
            .Where(literal => groups.IndexOf(literal) < 0);
        Cells = [.. groups.All, .. alone.Select(literal => new[] { literal, Literal.Not(literal) })];
        _cellOf = new int[theory.Variables];
        for (int cell = 0; cell < Cells.Length; cell++)
        {
            Array.ForEach(Cells[cell], literal => _cellOf[Literal.Variable(literal)] = cell);
        }

        _scopes =
        [
            .. theory
                .Clauses.Concat(theory.Groups)
                .Concat(theory.Sums.Select(sum => sum.Literals))
                .Select(ScopeOf)
                .Where(scope => scope.Length > 1)
                .Distinct(SequenceComparer.Instance),
        ];
        _scopesOf = new Groups(Cells.Length, add =>
        {
            for (int scope = 0; scope < _scopes.Length; scope++)
            {
                Array.ForEach(_scopes[scope], cell => add(cell, scope));
            }
        });
        _sitesOf = Groups.Invert(Cells.Length, Array.ConvertAll(sites, site => CellOf(site[0])));
        int[] degrees = Array.ConvertAll(sites, site => _scopesOf.Count(CellOf(site[0])));
        double usual = degrees.DefaultIfEmpty().Average();
        IsHub = Array.ConvertAll(degrees, degree => degree > HubFactor * usual);
    }

    public Theory Theory { get; }

    public int[][] Sites { get; }

    public Scaled[] Weights { get; }

    /// <summary>
    /// For each site, whether it is tied to far more cells than most are, as a switch for a whole map is.
    /// </summary>
    public bool[] IsHub { get; }

    /// <summary>For each cell, the literal of each value, ascending.</summary>
    public int[][] Cells { get; }

    public int CellOf(int literal) => _cellOf[Literal.Variable(literal)];

    /// <summary>The cells of some literals, ascending.</summary>
    public int[] ScopeOf(IEnumerable<int> literals) =>
        Scope.From([.. literals.Where(literal => literal > Literal.False).Select(CellOf)]);

    /// <summary>
    /// What the weights make of each value of a site or a cell, as a share of the greatest. Null if they are even.
    /// </summary>
    public double[]? WeightsOf(int[] values)
    {
        bool isBoolean = values[0] == Literal.Not(values[1]);
        Scaled[] own = Array.ConvertAll(values, literal =>
            isBoolean ? Weights[literal] : Weights[literal] / Weights[Literal.Not(literal)]
        );
        Scaled most = own.Aggregate((best, next) => next.IsAbove(best) ? next : best);
        return Array.TrueForAll(own, weight => weight == most)
            ? null
            : Array.ConvertAll(own, weight => Math.Max(1e-300, (weight / most).ToDouble()));
    }

    /// <summary>
    /// Lists the sites as a random walk along the constraints meets them, so that any stretch hangs together.
    /// </summary>
    public void Walk(SplitMix random, IntList sites)
    {
        int[] starts = [.. Enumerable.Range(0, Cells.Length)];
        random.Shuffle(starts, 0, starts.Length);
        bool[] isMet = new bool[Cells.Length];
        var path = new IntList();
        foreach (int start in starts)
        {
            int next = isMet[start] ? -1 : start;
            while (next >= 0 || path.Count > 0)
            {
                if (next >= 0)
                {
                    isMet[next] = true;
                    path.Add(next);
                    sites.AddRange(_sitesOf.Items, _sitesOf.Start[next], _sitesOf.Count(next));
                }

                next = FindNeighbour(path[path.Count - 1], isMet, random);
                path.Count -= next < 0 ? 1 : 0;
            }
        }
    }

    private int FindNeighbour(int cell, bool[] isMet, SplitMix random)
    {
        for (int tries = 0; tries < TriesAtCell && _scopesOf.Count(cell) > 0; tries++)
        {
            int[] scope = _scopes[_scopesOf.Items[_scopesOf.Start[cell] + random.Next(_scopesOf.Count(cell))]];
            int at = random.Next(scope.Length);
            if (scope[scope[at] == cell ? (at + 1) % scope.Length : at] is int other && !isMet[other])
            {
                return other;
            }
        }

        return -1;
    }
}
