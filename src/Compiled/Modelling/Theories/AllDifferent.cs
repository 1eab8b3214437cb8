using Compiled.Basics;

namespace Compiled.Modelling.Theories;

/// <summary>No two of some variables have the same value.</summary>
/// <param name="rows">For each variable, the literals of its values, of which exactly one holds.</param>
/// <param name="values">For each of those literals, the number of its value. No row has a number twice.</param>
internal sealed class AllDifferent(int[][] rows, int[][] values) : WholeConstraint
{
    public const int OwnTag = 0;

    public int[][] Rows => rows;

    public override IEnumerable<int> Literals => rows.SelectMany(row => row);

    protected override int Tag => OwnTag;

    public static AllDifferent ReadFields(ByteReader reader) => new(reader.Lists(), reader.Lists());

    /// <summary>For each value, the literals that give it to a variable. At most one of them may hold.</summary>
    public IEnumerable<int[]> Columns() =>
        Literals
            .Zip(values.SelectMany(row => row), (literal, value) => (literal, value))
            .GroupBy(entry => entry.value, entry => entry.literal)
            .Select(column => column.ToArray());

    /// <summary>A clause for each value of each pair of variables.</summary>
    public override IEnumerable<int[]> SpellOut()
    {
        // For each value, its place in the later row of a pair, plus one.
        int[] later = new int[values.SelectMany(row => row).DefaultIfEmpty().Max() + 1];
        for (int second = 1; second < rows.Length; second++)
        {
            Array.Clear(later, 0, later.Length);
            for (int at = 0; at < rows[second].Length; at++)
            {
                later[values[second][at]] = at + 1;
            }

            for (int first = 0; first < second; first++)
            {
                for (int at = 0; at < rows[first].Length; at++)
                {
                    if (later[values[first][at]] is int place and > 0)
                    {
                        yield return Against(rows[first][at], rows[second][place - 1]);
                    }
                }
            }
        }
    }

    public override void AddForSolver(Cnf cnf) => cnf.Groups.AddRange(Columns().Where(column => column.Length > 1));

    public override WholeConstraint Substitute(Converter<int, int> imageOf)
    {
        int[][] images = Array.ConvertAll(rows, row => Array.ConvertAll(row, imageOf));
        return new AllDifferent(
            Array.ConvertAll(images, row => Array.FindAll(row, image => image != Literal.False)),
            [.. values.Select((row, index) => row.Where((_, at) => images[index][at] != Literal.False).ToArray())]
        );
    }

    protected override void WriteFields(ByteWriter writer)
    {
        writer.Lists(rows);
        writer.Lists(values);
    }

    private static int[] Against(int one, int other)
    {
        (int low, int high) = (Math.Min(one, other), Math.Max(one, other));
        return low == Literal.True ? [Literal.Not(high)] : [Literal.Not(low), Literal.Not(high)];
    }
}
