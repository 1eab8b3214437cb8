namespace Compiled.Modelling.Theories;

/// <summary>Finds the variables in a rule that has only its clauses to say so.</summary>
internal sealed class RuleReads
{
    private readonly Dictionary<int, int> _owners;
    private readonly ILookup<int, int[]> _rules;

    // A helper comes after all that defines it.
    private readonly ILookup<int, int[]> _definitions;

    public RuleReads(ModelDefinition model)
    {
        Theory theory = model.Theory.SpellOut();
        _owners = model.Owners;

        _rules = Enumerable
            .Range(0, theory.Clauses.Count)
            .ToLookup(clause => theory.RuleOfClause[clause], clause => theory.Clauses[clause]);
        _definitions = _rules[Theory.Background]
            .Where(clause => clause.Length > 0)
            .Select(clause => (Helper: clause.Max(), Literals: clause))
            .Concat(theory.Sums.Select(sum => (Helper: sum.Output, Literals: sum.Literals.ToArray())))
            .ToLookup(entry => Literal.Variable(entry.Helper), entry => entry.Literals);
    }

    /// <summary>The indices of a rule's variables, in ascending order.</summary>
    public IEnumerable<int> Of(int rule)
    {
        SortedSet<int> found = [];
        HashSet<int> seen = [Literal.Variable(Literal.True)];
        var pending = new Stack<int[]>(_rules[rule]);
        while (pending.Count > 0)
        {
            foreach (int variable in pending.Pop().Select(Literal.Variable).Where(seen.Add))
            {
                if (_owners.TryGetValue(variable, out int owner))
                {
                    found.Add(owner);
                }
                else
                {
                    _definitions[variable].ToList().ForEach(pending.Push);
                }
            }
        }

        return found;
    }
}
