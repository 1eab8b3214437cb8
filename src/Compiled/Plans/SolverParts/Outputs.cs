using Compiled.Modelling.Theories;

namespace Compiled.Plans.SolverParts;

/// <summary>An output's rules: all the constraints on it and on the helpers around it.</summary>
/// <param name="Variable">The index of the model's variable.</param>
/// <param name="Constraints">Their numbers.</param>
/// <param name="Own">The theory's variables that no other constraint mentions: the output's, and the helpers.</param>
/// <param name="Inputs">The indices of the other variables that they read.</param>
internal sealed record Region(int Variable, List<int> Constraints, HashSet<int> Own, List<int> Inputs);

/// <summary>
/// The variables of a solver part that only report on others, as a minesweeper's clues do: whatever the others are,
/// their rules leave them just one value. Until something is chosen for an output, it can be left out with its rules
/// and no count changes.
/// </summary>
internal sealed class Outputs
{
    private const int MostRounds = 8;
    private const int MostLiteralsInRegion = 1 << 14;
    private const long MostLiterals = 1 << 21;

    private readonly ModelDefinition _model;
    private readonly Dictionary<int, int> _ownerOf = [];
    private readonly HashSet<int> _found = [];
    private readonly bool[] _isTaken;

    // Each may read later ones, but no earlier one.
    private readonly List<Region> _regions = [];
    private long _literals;

    public Outputs(PartRules rules, Replanner replan, CancellationToken cancellation)
    {
        (Rules, _model, _isTaken) = (rules, rules.Loaded.Plan.Model, new bool[rules.Constraints.Length]);
        foreach (VariableImage variable in rules.Loaded.Variables)
        {
            Array.ForEach(variable.Definition.LiteralsOrBits, literal =>
                _ownerOf[Literal.Variable(literal)] = variable.Index
            );
        }

        HashSet<int> barred =
        [
            .. _model.Theory.Hidden,
            .. _model.Weights.Select(weight => Literal.Variable(weight.Literal)),
        ];
        var test = new FunctionTest(rules, replan, cancellation);
        SortedSet<int> candidates = [.. rules.Loaded.Visible.Select(variable => variable.Index)];
        for (int round = 0; round < MostRounds; round++)
        {
            int[] tried =
            [
                .. candidates
                    .Reverse()
                    .Where(variable => !Has(variable) && _model.Variables[variable].Assumption is null),
            ];
            candidates.Clear();
            foreach (int variable in tried.TakeWhile(_ => _literals < MostLiterals))
            {
                cancellation.ThrowIfCancellationRequested();
                if (
                    Surround(variable) is { } region
                    && !barred.Overlaps(region.Own)
                    && !region.Inputs.Exists(input => _model.Variables[input].IsHidden)
                    && test.Passes(region)
                )
                {
                    _regions.Add(region);
                    _found.Add(variable);
                    region.Constraints.ForEach(index => _isTaken[index] = true);
                    candidates.UnionWith(region.Inputs);
                }
            }
        }
    }

    public PartRules Rules { get; }

    public bool Has(int variable) => _found.Contains(variable);

    /// <summary>The regions that can be left out while some variables stay.</summary>
    public List<Region> Beside(IEnumerable<int> variables)
    {
        HashSet<int> needed = [.. variables];
        foreach (Region region in _regions.Where(region => needed.Contains(region.Variable)))
        {
            needed.UnionWith(region.Inputs);
        }

        return _regions.FindAll(region => !needed.Contains(region.Variable));
    }

    // Null if the region is too large.
    private Region? Surround(int variable)
    {
        var region = new Region(variable, [], [], []);
        HashSet<int> met = [];
        var pending = new Queue<int>();
        long start = _literals;
        Meet(_model.Variables[variable].LiteralsOrBits);
        while (pending.Count > 0 && _literals - start <= MostLiteralsInRegion)
        {
            foreach (int index in Rules.Uses[pending.Dequeue()])
            {
                if (!_isTaken[index] && met.Add(index))
                {
                    region.Constraints.Add(index);
                    Meet(Rules.Constraints[index].Literals);
                }
            }
        }

        return _literals - start <= MostLiteralsInRegion ? region : null;

        void Meet(int[] literals)
        {
            _literals += literals.Length;
            foreach (int open in literals.Select(Rules.Settle).Select(Literal.Variable).Where(open => open > 0))
            {
                if (_ownerOf.TryGetValue(open, out int owner) && owner != variable)
                {
                    region.Inputs.AddRange(met.Add(~owner) ? [owner] : []);
                }
                else if (region.Own.Add(open))
                {
                    pending.Enqueue(open);
                }
            }
        }
    }
}
