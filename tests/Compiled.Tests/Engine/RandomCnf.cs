using System.Numerics;

namespace Compiled.Tests.Engine;

/// <summary>Random clauses in DIMACS numbers, with plain ways to find the truth about them.</summary>
internal sealed record RandomCnf(int Variables, List<int[]> Clauses)
{
    public string Text => Corpus.ToDimacs(Variables, Clauses);

    /// <summary>
    /// A mix of short clauses, gates, groups and long clauses, each among nearby variables, so that it falls into
    /// parts.
    /// </summary>
    public static RandomCnf Make(Random random, int variables, double density = 1)
    {
        List<int[]> clauses = [];
        int reach = random.Pick(6, 12, variables);
        for (int left = (int)(variables * density * (0.3 + random.NextDouble())); left > 0; left--)
        {
            int start = random.Next(variables);
            int[] near =
            [
                .. random
                    .Shuffled(Enumerable.Range(start, Math.Min(reach, variables)))
                    .Select(index => ((index % variables) + 1) * random.Pick(1, -1)),
            ];
            clauses.AddRange(
                random.Next(14) switch
                {
                    0 =>
                    [
                        [-near[0], near[1], near[2]],
                        [near[0], -near[1]],
                        [near[0], -near[2]],
                    ],
                    1 =>
                    [
                        .. near.Take(4)
                            .SelectMany((first, index) => near.Take(index).Select(second => (int[])[-first, -second])),
                        near[..random.Next(3, 6)],
                    ],
                    2 =>
                    [
                        [.. near.Take(14)],
                    ],
                    3 => [near[..2]],
                    _ => [near[..3]],
                }
            );
        }

        return new RandomCnf(variables, clauses);
    }

    /// <summary>
    /// Counts by splitting on variables, with nothing cached or learnt. Those above <paramref name="shown"/> only have
    /// to exist.
    /// </summary>
    public BigInteger Count(int shown) => Count(Clauses, shown, shown);

    /// <summary>Every solution, with variable n as bit n.</summary>
    public IEnumerable<int> Solutions() => Enumerable.Range(0, 1 << Variables).Select(row => row << 1).Where(Allows);

    public bool Allows(int values) =>
        Clauses.TrueForAll(clause =>
            Array.Exists(clause, literal => ((values >> Math.Abs(literal)) & 1) == 1 == literal > 0)
        );

    private static BigInteger Count(List<int[]> clauses, int shown, int open)
    {
        if (clauses.Count == 0 || clauses.MinBy(clause => clause.Length) is not [int first, ..] shortest)
        {
            return clauses.Count == 0 ? BigInteger.One << open : 0;
        }

        int variable = Math.Abs(
            shortest.Length == 1
                ? first
                : clauses
                    .OrderBy(clause => clause.Length)
                    .SelectMany(clause => clause)
                    .FirstOrDefault(literal => Math.Abs(literal) <= shown, first)
        );
        BigInteger[] halves = Array.ConvertAll([variable, -variable], literal =>
            Count(
                [
                    .. clauses
                        .Where(clause => !clause.Contains(literal))
                        .Select(clause => Array.FindAll(clause, other => other != -literal)),
                ],
                shown,
                variable <= shown ? open - 1 : open
            )
        );
        return variable <= shown ? halves[0] + halves[1] : halves.Max();
    }
}
