using System.Numerics;
using Compiled.Basics.Diagrams;
using Compiled.Compiler;
using Compiled.Modelling.Terms;
using Compiled.Modelling.Theories;
using Compiled.Plans;
using Compiled.Plans.Graphs;

namespace Compiled.Conditions.Extending;

/// <summary>
/// Multiplies a plan's graph by a formula's decision diagram, so that a cell says whether the formula holds.
/// </summary>
/// <param name="plan">A plan with no tables.</param>
/// <param name="conditions">Has the formula.</param>
/// <param name="cancellation">Ends the work early.</param>
internal sealed class Products(Plan plan, LoweredConditions conditions, CancellationToken cancellation)
{
    // Past these, planning again is quicker.
    private const int MostLevels = 1000;
    private const int MostNodes = 1 << 16;

    private readonly Diagrams _diagrams = new(MostNodes, cancellation) { Refuse = Refusal };

    // The plan's literal for each level, from the highest down.
    private readonly List<int> _literals = [];
    private readonly Dictionary<int, int> _levels = [];
    private readonly Dictionary<int, int> _known = [];

    /// <summary>For a sum that the plan has already, the facts under which it is within its bounds.</summary>
    public Func<int, int[]?> FactsOf { get; init; } = _ => null;

    private Circuit Circuit => conditions.Formulas.Circuit;

    public static BudgetExceededException Refusal() => new("The condition does not fit in the plan's graph.");

    /// <summary>The position of the part that has some of a plan's literals.</summary>
    /// <exception cref="BudgetExceededException">They are in several, or in one that has no graph.</exception>
    public static int FindHome(Plan plan, IEnumerable<int> literals) =>
        literals.Where(literal => literal > Literal.False).Select(plan.PartOf).Distinct().DefaultIfEmpty().ToArray()
            is [int home]
        && plan.Parts[home].Graph is not null
            ? home
            : throw Refusal();

    /// <summary>
    /// The plan with a formula's variable, and that variable's literal. It takes a cell unless it has one already.
    /// </summary>
    /// <exception cref="BudgetExceededException">It does not fit.</exception>
    public (Plan Plan, int Literal) Add(int formula, int cell)
    {
        int function = Of(formula);
        if (_diagrams[function] is { Low: <= Diagrams.True, High: <= Diagrams.True } node)
        {
            int literal = function <= Diagrams.True ? Literal.True : _literals[MostLevels - 1 - node.Level];
            return (plan, node.High == Diagrams.True ? literal : Literal.Not(literal));
        }

        int home = FindHome(plan, _literals);
        int[] byLevel = [.. Enumerable.Repeat(-1, MostLevels - _literals.Count), .. Enumerable.Reverse(_literals)];
        int first = plan.Cells.First[cell];
        return (
            plan.With(home, Narrowing.Split(plan.Parts[home].Graph!, plan.Cells, byLevel, _diagrams, function, first)),
            Literal.Of(first + 1)
        );
    }

    private int Of(int formula)
    {
        int gate = formula & ~1;
        if (!_known.TryGetValue(gate, out int diagram))
        {
            _diagrams.CheckStack();
            _known[gate] = diagram =
                conditions.Formulas.LiteralOf(gate) is { } literal ? OfLiteral(plan.ImageOf(literal))
                : Circuit[gate].Kind == GateKind.And ? OfConjunction(gate)
                : Circuit[gate].Kind != GateKind.Sum ? throw Refusal()
                : FactsOf(gate) is { } facts
                    ? facts.Select(fact => OfLiteral(Literal.Of(fact))).Aggregate(Diagrams.False, _diagrams.Or)
                : OfSum(conditions.SumOf(gate));
        }

        return Circuit.IsNegated(formula) ? _diagrams.Not(diagram) : diagram;
    }

    // The conjuncts get their levels oldest first, and are then joined from the lowest up.
    private int OfConjunction(int gate)
    {
        List<int> conjuncts = [];
        var pending = new Stack<int>(Circuit.InputsOf(gate));
        while (pending.Count > 0)
        {
            int next = pending.Pop();
            bool isOpened = !Circuit.IsNegated(next) && Circuit[next] is { Kind: GateKind.And, Users: 1 };
            Array.ForEach(isOpened ? Circuit.InputsOf(next) : [], pending.Push);
            conjuncts.AddRange(isOpened ? [] : [next]);
        }

        return conjuncts
            .OrderBy(conjunct => conjunct)
            .Select(Of)
            .Reverse()
            .Aggregate(Diagrams.True, (rest, part) => _diagrams.And(part, rest));
    }

    private int OfSum(BoundedSum sum)
    {
        (int[] Guards, BigInteger[] Amounts)[] terms =
            sum.Terms.Length <= MostLevels
                ?
                [
                    .. sum
                        .Terms.OrderByDescending(term => term.Most - term.Least)
                        .Select(term => (Array.ConvertAll(term.Literals, Of), term.Amounts)),
                ]
                : throw Refusal();
        return _diagrams.Within(terms, sum.Lower, sum.Upper);
    }

    private int OfLiteral(int literal)
    {
        if (literal <= Literal.False)
        {
            return literal == Literal.True ? Diagrams.True : Diagrams.False;
        }

        if (!_levels.TryGetValue(literal & ~1, out int level))
        {
            _literals.Add(
                _literals.Count < MostLevels && !Array.Exists(plan.OnDemand, part => part.Has(literal))
                    ? literal & ~1
                    : throw Refusal()
            );
            _levels.Add(literal & ~1, level = MostLevels - _literals.Count);
        }

        return _diagrams.Of(level, Literal.IsPositive(literal));
    }
}
