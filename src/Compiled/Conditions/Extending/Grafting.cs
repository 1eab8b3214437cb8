using System.Numerics;
using Compiled.Basics;
using Compiled.Basics.Diagrams;
using Compiled.Basics.Numbers;
using Compiled.Compiler;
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

    /// <summary>The plan of an extended model, and the diagrams of its sums if they are at hand.</summary>
    /// <exception cref="BudgetExceededException">
    /// That takes too much, or reaches into several kinds of part.
    /// </exception>
    public (Plan Plan, SumDiagram[]? Sums) Graft(
        ModelDefinition model,
        Derivation[] derived,
        CancellationToken cancellation
    )
    {
        (BandedSum? sum, SumOf[] tests) = FindLargestSum(derived);
        bool[] isLate = Array.ConvertAll(derived, derivation => derivation.Formula.Within.Intersect(tests).Any());
        int[] read =
        [
            .. derived.Where((_, at) => isLate[at]).SelectMany(derivation => LiteralsOf(derivation.Formula)).Distinct(),
        ];
        string key = string.Join(
            "\n",
            [
                .. derived.Select((derivation, at) => isLate[at] ? "" : derivation.Key),
                sum is null ? "" : $"{sum.Bands.Length} {KeyOf(sum.Terms)} {string.Join(" ", read)}",
            ]
        );
        Stock stock = _stocks.GetOrAdd(key, () => TryPrepare(derived, isLate, sum, read, cancellation))
            ?? throw Products.Refusal();
        (Plan plan, int[] images) = (stock.Plan with { Model = model }, [.. stock.Images]);
        SumDiagram[]? diagrams = null;
        if (sum is not null)
        {
            Band[] bands = SumPart.BandsOf(sum, stock.Constant);
            plan = plan with { Sums = [.. plan.Sums.Take(plan.Sums.Length - 1), plan.Sums[^1] with { Bands = bands }] };
            diagrams = [.. stock.Diagrams.Take(plan.Sums.Length - 1), stock.Diagrams[^1].With(bands)];
            // Under a cap, only counting needs tables. But numbers that are compared bit by bit need none at all.
            if ((bands.Length > 2 || stock.HasBits) && !diagrams[^1].HasSmallTables())
            {
                throw Products.Refusal();
            }
        }

        long passed = 0;
        foreach (int at in Enumerable.Range(0, derived.Length).Where(at => isLate[at]))
        {
            Plan before = plan;
            Charge(plan, ref passed, cancellation);
            (plan, images[at]) = new Products(plan, cancellation) { FactsOf = BandsOf }.Add(
                derived[at].Formula,
                CellOf(at)
            );
            diagrams = plan == before ? diagrams : null;
        }

        return (plan with { Images = [.. plan.Images, .. images] }, diagrams);

        int[]? BandsOf(SumOf test) =>
            Array.IndexOf(tests, test) is int index and >= 0
                ?
                [
                    .. Enumerable
                        .Range(0, sum!.Bands.Length)
                        .Where(band => Literal.IsPositive(sum.OutcomesIn(band)[index]))
                        .Select(band => stock.Plan.Sums[^1].FirstBand + band),
                ]
                : null;
    }

    private static string KeyOf(Summand[] terms) => BandedSum.KeyOf(new BoundedSum(0, terms, 0, 0));

    private static IEnumerable<int> LiteralsOf(Formula formula) =>
        formula.Within.SelectMany(part =>
            part switch
            {
                LiteralOf literal => [literal.Literal],
                SumOf sum => sum.Terms.SelectMany(term => term.Literals),
                _ => [],
            }
        );

    // A bound on the different totals. The bits of one number alone have few that matter.
    private double CountTotals(SumOf sum)
    {
        int[] literals = [.. sum.Terms.SelectMany(term => term.Literals).Select(Literal.Variable)];
        BigInteger span = Summand.MostOf(sum.Terms) - Summand.LeastOf(sum.Terms);
        bool isOneNumber = engine.Model.Variables.Exists(variable =>
            variable.Wide is { } wide && !literals.Except(wide.Bits.Select(Literal.Variable)).Any()
        );
        return isOneNumber || sum.Others.Length > 0 || span >= SumPart.Far / 4
            ? 0
            : Math.Min((double)span, sum.Terms.Aggregate(1.0, (product, term) => product * (term.Literals.Length + 1)));
    }

    // Null unless some sum is large. Its tests are in the order of the formulas that they stand for.
    private (BandedSum? Sum, SumOf[] Tests) FindLargestSum(Derivation[] derived)
    {
        SumOf[] sums = [.. derived.SelectMany(derivation => derivation.Formula.Within).OfType<SumOf>().Distinct()];
        if (sums.Length > MostSums)
        {
            throw Products.Refusal();
        }

        if (
            sums.OrderByDescending(CountTotals).FirstOrDefault() is not { } largest
            || CountTotals(largest) <= MostSmallTotals
        )
        {
            return (null, []);
        }

        SumOf[] tests = Array.FindAll(sums, sum =>
            sum == largest || (sum.Others.Length == 0 && KeyOf(sum.Terms) == KeyOf(largest.Terms))
        );
        var banded = new BandedSum(
            largest.Terms,
            [.. tests.Select(test => (Literal.True, new Interval(test.Lower, test.Upper)))]
        );
        return banded.Bands.Length <= MostBands ? (banded, tests) : throw Products.Refusal();
    }

    private int CellOf(int derived) => engine.Plan.Cells.Count + derived;

    private void Charge(Plan plan, ref long passed, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        Plan own = engine.Flatten(cancellation);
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
        Derivation[] derived,
        bool[] isLate,
        BandedSum? sum,
        int[] read,
        CancellationToken cancellation
    )
    {
        Plan plan = engine.Flatten(cancellation);
        var cells = new Cells([.. plan.Cells.Sizes, .. derived.Select(_ => 2), sum?.Bands.Length ?? 1]);
        var builder = new GraphBuilder(cells.Facts, cancellation);
        plan = plan with { Cells = cells, Search = builder.Build(builder.Include(plan.Search, fact => fact)) };
        int[] images = new int[derived.Length];
        try
        {
            long passed = 0;
            foreach (int at in Enumerable.Range(0, derived.Length).Where(at => !isLate[at]))
            {
                Charge(plan, ref passed, cancellation);
                (plan, images[at]) = new Products(plan, cancellation).Add(derived[at].Formula, CellOf(at));
            }

            (plan, long constant) = sum is null ? (plan, 0) : SumChaining.Add(plan, sum, read, cancellation);
            bool hasBits = plan.Model.Variables.Exists(variable =>
                variable.Wide?.Bits.Select(Literal.Variable).Intersect(read.Select(Literal.Variable)).Any() == true
            );
            return new Stock(
                plan,
                images,
                constant,
                Array.ConvertAll(plan.Sums, part => new SumDiagram(part)),
                hasBits
            );
        }
        catch (BudgetExceededException)
        {
            return null;
        }
    }

    /// <summary>What does not change with the bounds on the large sum.</summary>
    /// <param name="Plan">The plan with the other derived variables, and with that sum's chain as its last.</param>
    /// <param name="Images">The literals of those variables.</param>
    /// <param name="Constant">What the sum always has, beside the chain's amounts.</param>
    /// <param name="Diagrams">The diagram of each sum.</param>
    /// <param name="HasBits">Whether the sum reads a wide variable.</param>
    private sealed record Stock(Plan Plan, int[] Images, long Constant, SumDiagram[] Diagrams, bool HasBits);
}
