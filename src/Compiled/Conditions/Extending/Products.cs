using System.Numerics;
using Compiled.Basics.Diagrams;
using Compiled.Compiler;
using Compiled.Modelling.Theories;
using Compiled.Plans;
using Compiled.Plans.Graphs;

namespace Compiled.Conditions.Extending;

/// <summary>
/// Multiplies a plan's graph by a formula's decision diagram, so that a cell says whether the formula holds.
/// </summary>
/// <param name="plan">A plan with no join trees.</param>
/// <param name="cancellation">Ends the work early.</param>
internal sealed class Products(Plan plan, CancellationToken cancellation)
{
    // Past these, planning again is quicker.
    private const int MostLevels = 1000;
    private const int MostNodes = 1 << 16;

    private readonly Diagrams _diagrams = new(MostNodes, cancellation) { Refuse = Refusal };

    // The plan's literal for each level, from the highest down.
    private readonly List<int> _literals = [];
    private readonly Dictionary<int, int> _levels = [];
    private readonly Dictionary<Formula, int> _known = [];

    /// <summary>For a sum that the plan has already, the facts under which it is within its bounds.</summary>
    public Func<SumOf, int[]?> FactsOf { get; init; } = _ => null;

    public static BudgetExceededException Refusal() => new("The condition does not fit in the plan's graph.");

    /// <summary>The sum on whose chain some of a plan's literals are, or -1 if they are in its graph.</summary>
    /// <exception cref="BudgetExceededException">They are in several of those, or in a solver part.</exception>
    public static int FindHome(Plan plan, IEnumerable<int> literals)
    {
        HashSet<int>[] chains = Array.ConvertAll(plan.Sums, part => new HashSet<int>(
            Enumerable
                .Range(part.Chain.Facts, part.Chain.Nodes)
                .SelectMany(part.Chain.ArcsOf)
                .SelectMany(arc => arc)
                .Where(item => item < part.Chain.Facts)
                .Select(fact => plan.Cells.CellOf[fact])
        ));
        int[] homes = [.. literals.Where(literal => literal > Literal.False).Select(HomeOf).Distinct()];
        return homes.Length <= 1 ? homes.DefaultIfEmpty(-1).First() : throw Refusal();

        int HomeOf(int literal) =>
            IsInSolver(plan, literal)
                ? throw Refusal()
                : Array.FindIndex(chains, cells => cells.Contains(plan.Cells.CellOf[Literal.Variable(literal)]));
    }

    /// <summary>
    /// The plan with a formula's variable, and that variable's literal. It takes a cell unless it has one already.
    /// </summary>
    /// <exception cref="BudgetExceededException">It does not fit.</exception>
    public (Plan Plan, int Literal) Add(Formula formula, int cell)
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
        Graph Split(Graph graph) => Narrowing.Split(graph, plan.Cells, byLevel, _diagrams, function, first);
        return (
            home < 0
                ? plan with
                {
                    Search = Split(plan.Search),
                }
                : plan with
                {
                    Sums =
                    [
                        .. plan.Sums.Select((part, at) => at == home ? part with { Chain = Split(part.Chain) } : part),
                    ],
                },
            Literal.Of(first + 1)
        );
    }

    private static bool IsInSolver(Plan plan, int literal) => Array.Exists(plan.Solvers, part => part.Has(literal));

    // Parts get their levels first to last, and are then joined from the lowest up.
    private int Of(Formula formula) =>
        _known.TryGetValue(formula, out int diagram) ? diagram : _known[formula] = Build(formula);

    private int Build(Formula formula) =>
        formula switch
        {
            LiteralOf literal => Of(plan.ImageOf(literal.Literal)),
            NotOf not => _diagrams.Not(Of(not.Part)),
            AllOf all => all
                .Conjuncts.Select(Of)
                .Reverse()
                .Aggregate(Diagrams.True, (rest, part) => _diagrams.And(part, rest)),
            SumOf sum when FactsOf(sum) is { } facts => facts
                .Select(fact => Of(Literal.Of(fact)))
                .Aggregate(Diagrams.False, _diagrams.Or),
            _ => Of((SumOf)formula),
        };

    private int Of(int literal)
    {
        if (literal <= Literal.False)
        {
            return literal == Literal.True ? Diagrams.True : Diagrams.False;
        }

        if (!_levels.TryGetValue(literal & ~1, out int level))
        {
            _literals.Add(_literals.Count < MostLevels && !IsInSolver(plan, literal) ? literal & ~1 : throw Refusal());
            _levels.Add(literal & ~1, level = MostLevels - _literals.Count);
        }

        return _diagrams.Of(level, Literal.IsPositive(literal));
    }

    private int Of(SumOf sum)
    {
        (int[] Guards, BigInteger[] Amounts)[] terms =
        [
            .. sum
                .Terms.OrderByDescending(term => term.Most - term.Least)
                .Select(term => (Array.ConvertAll(term.Literals, literal => Of(plan.ImageOf(literal))), term.Amounts)),
            .. sum.Others.Select(other => ((int[])[Of(other.Guard)], (BigInteger[])[other.Amount])),
        ];
        return terms.Length <= MostLevels ? _diagrams.Within(terms, sum.Lower, sum.Upper) : throw Refusal();
    }
}
