using System.Numerics;
using Compiled.Modelling.Theories;

namespace Compiled.Planning;

/// <summary>Where a bit or a term stands: in which set of numbers that sums tie together, and how high.</summary>
internal readonly record struct Rung(int Cluster, double Height);

/// <summary>
/// Lines up the bits of related numbers by what they weigh in their sums. With <c>1000 * x &lt;= y</c>, each bit of x
/// stands beside the bit of y that is ten places higher.
/// </summary>
internal sealed class Magnitudes
{
    private const int MostHelpersSearched = 64;

    private readonly Dictionary<int, (int Word, int Place)> _bits = [];
    private readonly Dictionary<int, List<int>> _inputs;
    private readonly Rung?[] _bases;
    private readonly Dictionary<BandedSum, Rung> _basesOfSums = [];

    /// <param name="theory">The theory.</param>
    /// <param name="sums">Its sums.</param>
    /// <param name="inputs">For each helper that clauses define, the variables in them.</param>
    public Magnitudes(Theory theory, List<BandedSum> sums, Dictionary<int, List<int>> inputs)
    {
        _inputs = inputs;
        _bases = new Rung?[theory.Words.Count];
        foreach ((int[] bits, int word) in theory.Words.Select((bits, word) => (bits, word)))
        {
            for (int place = 0; place < bits.Length; place++)
            {
                _bits.Add(Literal.Variable(bits[place]), (word, place));
            }
        }

        Link[] links = _bases.Length == 0 ? [] : [.. sums.SelectMany(LinksOf)];
        (ILookup<int, Link> byWord, ILookup<BandedSum, Link> bySum) = (
            links.ToLookup(link => link.Word),
            links.ToLookup(link => link.Sum)
        );
        for (int word = 0; word < _bases.Length; word++)
        {
            Spread(word, byWord, bySum);
        }
    }

    public bool HasBits(BandedSum sum) => _basesOfSums.ContainsKey(sum);

    public Rung OfBit(int word, int place) => _bases[word]!.Value with { Height = _bases[word]!.Value.Height + place };

    /// <summary>For a sum that has bits. A term comes just after the lowest bit that it reads.</summary>
    public Rung OfTerm(BandedSum sum, Summand term)
    {
        Rung basis = _basesOfSums[sum];
        IEnumerable<double> heights = BitsIn(term).Select(bit => OfBit(bit.Word, bit.Place).Height);
        return basis with { Height = heights.DefaultIfEmpty(basis.Height + SizeOf(term)).Min() - 0.01 };
    }

    private static double SizeOf(Summand term) => BigInteger.Log(BigInteger.Max(1, term.Most - term.Least), 2);

    private IEnumerable<(int Word, int Place)> BitsIn(Summand term)
    {
        HashSet<int> seen = [];
        var pending = new Queue<int>(term.Literals.Select(Literal.Variable).Take(MostHelpersSearched / 4));
        while (pending.Count > 0 && seen.Count < MostHelpersSearched)
        {
            int variable = pending.Dequeue();
            if (!seen.Add(variable))
            {
                continue;
            }

            if (_bits.TryGetValue(variable, out (int, int) bit))
            {
                yield return bit;
            }
            else if (_inputs.TryGetValue(variable, out List<int>? inputs))
            {
                inputs.ForEach(pending.Enqueue);
            }
        }
    }

    // Each of a number's terms has a say, and the median stands.
    private IEnumerable<Link> LinksOf(BandedSum sum) =>
        from term in sum.Terms
        from bit in BitsIn(term)
        group SizeOf(term) - bit.Place by bit.Word into scales
        select new Link(sum, scales.Key, scales.OrderBy(scale => scale).ElementAt(scales.Count() / 2));

    private void Spread(int first, ILookup<int, Link> byWord, ILookup<BandedSum, Link> bySum)
    {
        var pending = new Queue<int>(_bases[first] is null ? [first] : []);
        _bases[first] ??= new Rung(first, 0);
        while (pending.Count > 0)
        {
            foreach (Link link in byWord[pending.Dequeue()].Where(link => !HasBits(link.Sum)))
            {
                double height = _bases[link.Word]!.Value.Height - link.Scale;
                _basesOfSums.Add(link.Sum, new Rung(first, height));
                foreach (Link other in bySum[link.Sum].Where(other => _bases[other.Word] is null))
                {
                    _bases[other.Word] = new Rung(first, height + other.Scale);
                    pending.Enqueue(other.Word);
                }
            }
        }
    }

    /// <summary>That a sum has a number times two to some power.</summary>
    private sealed record Link(BandedSum Sum, int Word, double Scale);
}
