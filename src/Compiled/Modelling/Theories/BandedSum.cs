using System.Numerics;
using Compiled.Basics.Numbers;

namespace Compiled.Modelling.Theories;

/// <summary>
/// A sum with all the tests that are made of it. Their bounds cut its range into <i>bands</i>, and each test has one
/// outcome in a band. So a port that is compared with ten constants is read once, and not ten times side by side.
/// </summary>
internal sealed class BandedSum
{
    public BandedSum(Summand[] terms, List<(int Output, Interval Bounds)> tests)
    {
        Terms = terms;
        Tests = tests;
        (BigInteger least, BigInteger most) = (Summand.LeastOf(terms), Summand.MostOf(terms));
        IEnumerable<BigInteger> cuts = tests.SelectMany(test =>
            (BigInteger[])[test.Bounds.First, test.Bounds.Last + 1]
        );
        BigInteger[] starts =
        [
            least,
            .. cuts.Where(cut => cut > least && cut <= most).Distinct().OrderBy(cut => cut),
            most + 1,
        ];
        Bands = [.. starts.Skip(1).Select((next, band) => new Interval(starts[band], next - 1))];
    }

    public Summand[] Terms { get; }

    public List<(int Output, Interval Bounds)> Tests { get; }

    /// <summary>Ascending, from the least total to the greatest.</summary>
    public Interval[] Bands { get; }

    /// <summary>The literals of its terms, and then of its tests.</summary>
    public IEnumerable<int> Literals =>
        Terms.SelectMany(term => term.Literals).Concat(Tests.Select(test => test.Output));

    /// <summary>Joins the sums whose terms are the same but for their order and a positive factor.</summary>
    public static List<BandedSum> Gather(IEnumerable<BoundedSum> sums, CancellationToken cancellation) =>
        [
            .. sums.Select(sum =>
                {
                    cancellation.ThrowIfCancellationRequested();
                    return Reduce(sum);
                })
                .GroupBy(KeyOf)
                .Select(same => new BandedSum(
                    same.First().Terms,
                    [.. same.Select(sum => (sum.Output, new Interval(sum.Lower, sum.Upper)))]
                )),
        ];

    /// <summary>The tests' literals that hold in a band.</summary>
    public int[] OutcomesIn(int band) =>
        [
            .. Tests.Select(test =>
                test.Bounds.First <= Bands[band].First && Bands[band].Last <= test.Bounds.Last
                    ? test.Output
                    : Literal.Not(test.Output)
            ),
        ];

    public int BandOf(BigInteger total)
    {
        (int low, int high) = (0, Bands.Length - 1);
        while (low < high)
        {
            int middle = (low + high) >> 1;
            (low, high) = total <= Bands[middle].Last ? (low, middle) : (middle + 1, high);
        }

        return low;
    }

    /// <summary>The sum again as one for each test.</summary>
    public IEnumerable<BoundedSum> Split() =>
        Tests.Select(test => new BoundedSum(test.Output, Terms, test.Bounds.First, test.Bounds.Last));

    /// <summary>The same sum with its amounts in lowest terms.</summary>
    public static BoundedSum Reduce(BoundedSum sum)
    {
        BigInteger unit = sum
            .Terms.SelectMany(term => term.Amounts)
            .Aggregate(BigInteger.Zero, BigInteger.GreatestCommonDivisor);
        if (unit <= 1)
        {
            return sum;
        }

        Summand[] terms = Array.ConvertAll(sum.Terms, term =>
            term with
            {
                Amounts = Array.ConvertAll(term.Amounts, amount => amount / unit),
            }
        );
        return new BoundedSum(sum.Output, terms, Integers.Ceiling(sum.Lower, unit), Integers.Floor(sum.Upper, unit));
    }

    /// <summary>Text that two sums share exactly when they have the same terms.</summary>
    public static string KeyOf(BoundedSum sum) =>
        string.Join(
            ";",
            sum.Terms.OrderBy(term => term.Literals[0])
                .Select(term => $"{string.Join(",", term.Literals)}:{string.Join(",", term.Amounts)}")
        );
}
