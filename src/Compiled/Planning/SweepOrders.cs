using Compiled.Modelling.Theories;

namespace Compiled.Planning;

/// <summary>
/// Orders of all the variables for a sweep. Related numbers go down side by side from their highest bits, another
/// variable comes when a term first needs it, and each helper comes as soon as what defines it has.
/// </summary>
internal sealed class SweepOrders
{
    private readonly Theory _theory;
    private readonly int[] _rank;
    private readonly List<Step> _steps = [];
    private readonly List<(Rung Rung, int[] Literals)> _terms = [];
    private readonly Dictionary<int, List<int>> _inputs = [];
    private readonly Dictionary<int, int[]> _wholeOf = [];
    private readonly HashSet<int> _inTerms = [];

    /// <param name="model">The model.</param>
    /// <param name="sums">Its sums.</param>
    /// <param name="rank">An order of the theory's variables that suits its clauses.</param>
    public SweepOrders(ModelDefinition model, List<BandedSum> sums, int[] rank)
    {
        (_theory, _rank) = (model.Theory, rank);
        foreach (int[] variables in model.Variables.Select(variable => VariablesOf(variable.Literals)))
        {
            Array.ForEach(variables, variable => _wholeOf[variable] = variables);
        }

        // A helper is newer than what defines it. A sum's outcome is guessed if it is needed before the sum ends.
        HashSet<int> free =
        [
            0,
            .. _wholeOf.Keys,
            .. _theory.Words.SelectMany(VariablesOf),
            .. _theory.Sums.Select(sum => Literal.Variable(sum.Output)),
        ];
        IEnumerable<int[]> background = _theory.Clauses.Where(
            (clause, index) => clause.Length > 0 && _theory.RuleOfClause[index] == Theory.Background
        );
        foreach (
            IGrouping<int, int[]> clauses in background
                .GroupBy(clause => Literal.Variable(clause.Max()))
                .Where(clauses => !free.Contains(clauses.Key))
        )
        {
            _inputs.Add(
                clauses.Key,
                [.. VariablesOf(clauses.SelectMany(clause => clause)).Where(variable => variable != clauses.Key)]
            );
            _steps.Add(new Step([.. _inputs[clauses.Key]], [clauses.Key]));
        }

        Magnitudes = new Magnitudes(_theory, sums, _inputs);
        var pending = new Stack<int>(
            sums.Where(Magnitudes.HasBits).SelectMany(sum => VariablesOf(sum.Terms.SelectMany(term => term.Literals)))
        );
        while (pending.Count > 0)
        {
            int variable = pending.Pop();
            if (_inTerms.Add(variable) && _inputs.TryGetValue(variable, out List<int>? inputs))
            {
                inputs.ForEach(pending.Push);
            }
        }
    }

    public Magnitudes Magnitudes { get; }

    /// <summary>Whether a sum has one test, which a term of another sum needs before it is known.</summary>
    public bool IsGuessed(BandedSum sum) => sum.Tests is [var only] && _inTerms.Contains(Literal.Variable(only.Output));

    /// <summary>Notes a sum's chain, given its helpers' literals before each term and after the last.</summary>
    public void AddChain(BandedSum sum, Summand[] terms, int[][] states)
    {
        for (int layer = 0; layer < terms.Length; layer++)
        {
            IEnumerable<int> outcomes = layer == terms.Length - 1 ? sum.Tests.Select(test => test.Output) : [];
            _steps.Add(
                new Step(
                    VariablesOf(terms[layer].Literals.Append(states[layer][0])),
                    VariablesOf(states[layer + 1].Concat(outcomes))
                )
            );
        }

        _terms.AddRange(
            terms.Where(_ => Magnitudes.HasBits(sum)).Select(term => (Magnitudes.OfTerm(sum, term), term.Literals))
        );
    }

    /// <summary>
    /// For each of a problem's variables, its place; with numbers side by side, or else one after another.
    /// </summary>
    public int[] Rank(int variables, bool isInterleaved)
    {
        IEnumerable<(Rung Rung, int[] Literals)> bits = _theory.Words.SelectMany(
            (word, index) =>
                word.Select(
                    (bit, place) =>
                        (isInterleaved ? Magnitudes.OfBit(index, place) : new Rung(index, place), new[] { bit })
                )
        );
        IEnumerable<int> climbed = bits.Concat(isInterleaved ? _terms : [])
            .OrderBy(entry => entry.Rung.Cluster)
            .ThenByDescending(entry => entry.Rung.Height)
            .SelectMany(entry => VariablesOf(entry.Literals));
        var placing = new Placing(this, variables);
        foreach (
            int variable in climbed
                .Concat(_wholeOf.Keys.OrderBy(variable => _rank[variable]))
                .Concat(Enumerable.Range(0, variables))
        )
        {
            placing.Demand(variable);
        }

        return placing.Places;
    }

    private static int[] VariablesOf(IEnumerable<int> literals) =>
        [.. literals.Select(Literal.Variable).Where(variable => variable > 0).Distinct()];

    /// <summary>Some variables that others define.</summary>
    private sealed record Step(int[] Inputs, int[] Outputs);

    private sealed class Placing
    {
        private readonly SweepOrders _ladder;
        private readonly int[] _missing;
        private readonly ILookup<int, int> _stepsWith;
        private int _next;

        public Placing(SweepOrders ladder, int variables)
        {
            _ladder = ladder;
            Places = [.. Enumerable.Repeat(-1, variables)];
            _missing = [.. ladder._steps.Select(step => step.Inputs.Length)];
            _stepsWith = ladder
                ._steps.SelectMany((step, index) => step.Inputs.Select(input => (input, index)))
                .ToLookup(use => use.input, use => use.index);
        }

        public int[] Places { get; }

        public void Demand(int variable)
        {
            if (Places[variable] < 0)
            {
                _ladder._inputs.TryGetValue(variable, out List<int>? inputs);
                inputs?.ForEach(Demand);
                Place(_ladder._wholeOf.TryGetValue(variable, out int[]? whole) ? whole : [variable]);
            }
        }

        private void Place(int[] variables)
        {
            var ready = new Queue<int>(variables);
            while (ready.Count > 0)
            {
                int variable = ready.Dequeue();
                if (Places[variable] < 0)
                {
                    Places[variable] = _next++;
                    foreach (int step in _stepsWith[variable].Where(step => --_missing[step] == 0))
                    {
                        Array.ForEach(_ladder._steps[step].Outputs, ready.Enqueue);
                    }
                }
            }
        }
    }
}
