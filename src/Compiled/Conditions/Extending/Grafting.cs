using System.Numerics;
using Compiled.Basics;
using Compiled.Basics.Diagrams;
using Compiled.Basics.Numbers;
using Compiled.Compiler;
using Compiled.Modelling.Terms;
using Compiled.Modelling.Theories;
using Compiled.Plans;
using Compiled.Plans.Combining;
using Compiled.Plans.Sums;

namespace Compiled.Conditions.Extending;

/// <summary>
/// Works derived variables into a plan's graph, each with a new cell. The one sum that has the most partial sums is
/// left for the queries, as a rule's would be, on a chain that serves any bounds on it.
/// </summary>
internal sealed class Grafting(Engine engine)
{
    private const int MostKept = 4;
    private const int MostSmallTotals = 256;
    private const int MostBands = 64;
    private const int MostSums = 1 << 12;

    // Each variable takes a pass over the graph, and can multiply it. These bound the passes' total length and the graph's,
    // beside a multiple of the model's own graph.
    private const long MostPassed = 1 << 22;
    private const int MostPasses = 256;
    private const long MostLength = 1 << 22;
    private const int MostGrowth = 16;

    private readonly Recent<Stock?> _stocks = new(MostKept);

    /// <summary>The plan of an extended model.</summary>
    /// <exception cref="BudgetExceededException">That takes too much, or reaches into several parts.</exception>
    public Plan Graft(ModelDefinition model, Derivation[] derived, CancellationToken cancellation)
    {
        var conditions = new LoweredConditions(engine.Model, derived, cancellation);
        (BandedSum? sum, int[] tests) = FindLargestSum(conditions);
        bool[] isLate = Array.ConvertAll(conditions.Roots, root =>
            tests.Length > 0 && conditions.GatesUnder([root]).Intersect(tests).Any()
        );
        int[] read =
        [
            .. conditions
                .GatesUnder(conditions.Roots.Where((_, at) => isLate[at]))
                .Select(conditions.Formulas.LiteralOf)
                .OfType<int>()
                .OrderBy(literal => literal),
        ];
        string key = string.Join(
            "\n",
            [
                .. derived.Select((derivation, at) => isLate[at] ? "" : derivation.Key),
                sum is null ? "" : $"{sum.Bands.Length} {KeyOf(sum.Terms)} {string.Join(" ", read)}",
            ]
        );
        Stock stock = _stocks.GetOrAdd(key, () => TryPrepare(conditions, isLate, sum, read, cancellation))
            ?? throw Products.Refusal();
        (Plan plan, int[] images) = (stock.Plan, [.. stock.Images]);
        if (sum is not null)
        {
            SumPart banded = stock.Sum!.With(SumPart.BandsOf(sum, stock.Constant));
            plan = plan.With([.. plan.Parts.Select(part => part == stock.Sum ? banded : part)]);

            // Under a cap, only counting needs tables. But numbers that are compared bit by bit need none at all.
            if ((sum.Bands.Length > 2 || stock.HasBits) && !banded.Diagram.HasSmallTables())
            {
                throw Products.Refusal();
            }
        }

        long passed = 0;
        foreach (int at in Enumerable.Range(0, derived.Length).Where(at => isLate[at]))
        {
            Charge(plan, ref passed, cancellation);
            (plan, images[at]) = new Products(plan, conditions, cancellation) { FactsOf = BandsOf }.Add(
                conditions.Roots[at],
                CellOf(at)
            );
        }

        return plan.With(model, plan.Cells, [.. plan.Images, .. images], plan.Parts);

        int[]? BandsOf(int test) =>
            Array.IndexOf(tests, test) is int index and >= 0
                ?
                [
                    .. Enumerable
                        .Range(0, sum!.Bands.Length)
                        .Where(band => Literal.IsPositive(sum.OutcomesIn(band)[index]))
                        .Select(band => stock.Sum!.FirstBand + band),
                ]
                : null;
    }

    private static string KeyOf(Summand[] terms) => BandedSum.KeyOf(new BoundedSum(0, terms, 0, 0));

    // A bound on the different totals. The bits of one number alone have few that matter.
    private double CountTotals(BoundedSum sum)
    {
        int[] literals = [.. sum.Terms.SelectMany(term => term.Literals).Select(Literal.Variable)];
        BigInteger span = Summand.MostOf(sum.Terms) - Summand.LeastOf(sum.Terms);
        bool isOneNumber = engine.Model.Variables.Exists(variable =>
            variable.Wide is { } wide && !literals.Except(wide.Bits.Select(Literal.Variable)).Any()
        );
        return isOneNumber || span >= SumPart.Far / 4
            ? 0
            : Math.Min((double)span, sum.Terms.Aggregate(1.0, (product, term) => product * (term.Literals.Length + 1)));
    }

    // Null unless some sum is large. Its tests are in the order of the gates that they stand for.
    private (BandedSum? Sum, int[] Tests) FindLargestSum(LoweredConditions conditions)
    {
        int[] gates =
        [
            .. conditions
                .GatesUnder(conditions.Roots)
                .Where(gate => conditions.Formulas.Circuit[gate].Kind == GateKind.Sum),
        ];
        (int Gate, BoundedSum Sum)[] sums =
            gates.Length <= MostSums
                ? [.. from gate in gates let sum = conditions.InTheory(gate) where sum is not null select (gate, sum)]
                : throw Products.Refusal();
        if (
            sums.Select(entry => entry.Sum).OrderByDescending(CountTotals).FirstOrDefault() is not { } largest
            || CountTotals(largest) <= MostSmallTotals
        )
        {
            return (null, []);
        }

        string key = KeyOf(largest.Terms);
        (int Gate, BoundedSum Sum)[] tests = Array.FindAll(sums, entry =>
            ReferenceEquals(entry.Sum, largest) || KeyOf(entry.Sum.Terms) == key
        );
        var banded = new BandedSum(
            largest.Terms,
            [.. tests.Select(test => (Literal.True, new Interval(test.Sum.Lower, test.Sum.Upper)))]
        );
        return banded.Bands.Length <= MostBands
            ? (banded, Array.ConvertAll(tests, test => test.Gate))
            : throw Products.Refusal();
    }

    private int CellOf(int derived) => engine.Plan.Cells.Count + derived;

    private void Charge(Plan plan, ref long passed, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        Plan own = engine.Forms.Flat(cancellation);
        passed += plan.GraphLength + plan.Cells.Facts;
        if (
            plan.GraphLength > MostLength + (MostGrowth * own.GraphLength)
            || passed > MostPassed + (MostPasses * (own.GraphLength + own.Cells.Facts))
        )
        {
            throw Products.Refusal();
        }
    }

    // Null if it is refused.
    private Stock? TryPrepare(
        LoweredConditions conditions,
        bool[] isLate,
        BandedSum? sum,
        int[] read,
        CancellationToken cancellation
    )
    {
        Plan plan = engine.Forms.Flat(cancellation);
        var cells = new Cells([.. plan.Cells.Sizes, .. isLate.Select(_ => 2), sum?.Bands.Length ?? 1]);
        var builder = new GraphBuilder(cells.Facts, cancellation);
        plan = plan.With(plan.Model, cells, plan.Images, plan.Parts)
            .With(0, builder.Build(builder.Include(plan.Graph, fact => fact)));
        int[] images = new int[isLate.Length];
        try
        {
            long passed = 0;
            foreach (int at in Enumerable.Range(0, isLate.Length).Where(at => !isLate[at]))
            {
                Charge(plan, ref passed, cancellation);
                (plan, images[at]) = new Products(plan, conditions, cancellation).Add(conditions.Roots[at], CellOf(at));
            }

            (plan, SumPart? chain, long constant) = sum is null
                ? (plan, null, 0)
                : SumChaining.Add(plan, sum, read, cancellation);
            bool hasBits = plan.Model.Variables.Exists(variable =>
                variable.Wide?.Bits.Select(Literal.Variable).Intersect(read.Select(Literal.Variable)).Any() == true
            );
            return new Stock(plan, images, constant, chain, hasBits);
        }
        catch (BudgetExceededException)
        {
            return null;
        }
    }

    /// <summary>What does not change with the bounds on the large sum.</summary>
    /// <param name="Plan">The plan with the other derived variables, and with that sum's chain.</param>
    /// <param name="Images">The literals of those variables.</param>
    /// <param name="Constant">What the sum always has, beside the chain's amounts.</param>
    /// <param name="Sum">That sum's part.</param>
    /// <param name="HasBits">Whether the sum reads a wide variable.</param>
    private sealed record Stock(Plan Plan, int[] Images, long Constant, SumPart? Sum, bool HasBits);
}
