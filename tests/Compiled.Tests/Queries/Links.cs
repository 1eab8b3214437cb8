using System.ComponentModel.DataAnnotations;

namespace Compiled.Tests.Queries;

internal enum Finish
{
    Matt,
    Gloss,
    Satin,
}

[Flags]
internal enum Extras
{
    None = 0,
    A = 1,
    B = 2,
    C = 4,
    D = 8,
    E = 16,
    F = 32,
    G = 64,
    H = 128,
    I = 256,
    J = 512,
    K = 1024,
    L = 2048,
}

/// <summary>A model with each kind of variable that a saved choice can be about.</summary>
[ConstraintModel]
internal sealed partial record Ticket
{
    [Range(0, 1_000_000)]
    public int Id { get; init; }

    [Range(0, 1_000_000)]
    public int Max { get; init; }

    [Range(0, 1_000_000_000_000_000)]
    public long Serial { get; init; }

    [Range(0, 200)]
    public int Seat { get; init; }

    public Finish Finish { get; init; }

    public Extras Extras { get; init; }

    [Size(40)]
    public bool[] Marks { get; init; } = new bool[40];

    [Objective]
    public decimal Price => (Seat * 1.25m) + (Marks.Count(mark => mark) * 7.01m);

    [Rule]
    private bool IsIssued => Id <= Max;

    [Rule]
    private bool IsFinished => Finish != Finish.Satin || Seat > 10;
}

/// <summary>Saved choices of a <see cref="Ticket"/> that repeat one kind of part, as a stranger's link might.</summary>
internal static class Links
{
    private static readonly Dictionary<string, Func<Random, int, string>> Makers = new()
    {
        ["values ruled out, a choice each"] = (random, parts) => Many(parts, _ => Hole("Id", random)),
        ["values ruled out of a long"] = (random, parts) =>
            Many(parts, _ => $$"""{"variable":"Serial","notIn":[{{random.NextInt64(1_000_000_000_000_000)}}]}"""),
        ["values ruled out of two tied numbers"] = (random, parts) =>
            Many(parts, at => Hole(at % 2 == 0 ? "Id" : "Max", random)),
        ["one long list of values"] = (random, parts) =>
            $$"""{"variable":"Id","in":[{{Many(5 * parts, _ => $"{random.Next(1_000_000)}")}}]}""",
        ["ever tighter bounds"] = (_, parts) =>
            Many(parts, at => $$"""{"variable":"Id","ranges":[[null,{{1_000_000 - at}}]]}"""),
        ["bounds, and one against them all"] = (_, parts) =>
            Many(parts, at => $$"""{"variable":"Id","ranges":[[null,{{900_000 - at}}]]}""")
            + """,{"variable":"Id","in":[999999]}""",
        ["a list within a condition"] = (random, parts) =>
            $$"""{"any":[{{Mark(random)}},{"variable":"Id","in":[{{Many(5 * parts, _ => $"{random.Next(1_000_000)}")}}]}]}""",
        ["clauses"] = (random, parts) => Many(parts / 3, _ => $$"""{"any":[{{Many(3, _ => Mark(random))}}]}"""),
        ["bounds within conditions"] = (random, parts) =>
            Many(parts / 2, _ => $$"""{"any":[{{Mark(random)}},{{Hole("Id", random)}}]}"""),
        ["caps on an objective"] = (random, parts) =>
            Many(parts, _ => $$"""{"sum":[{"times":1,"objective":"Price"}],"isNot":{{random.Next(50_000)}}e-2}"""),
        ["different sums"] = (random, parts) =>
            Many(parts / 4, _ =>
                $$"""{"sum":[{{Many(3, at => $$"""{"times":{{random.Next(1, 1000)}},"variable":"{{(at == 0 ? "Seat" : at == 1 ? "Id" : "Max")}}"}""")}}],"atLeast":{{random.Next(1_000_000)}}}"""
            ),
        ["one long sum"] = (random, parts) =>
            $$"""{"sum":[{{Many(parts / 2, _ => $$"""{"times":{{random.Next()}},"when":{"all":[{{Mark(random)}},{{Mark(random)}}]} }""")}}],"atMost":{{(long)parts << 27}}}""",
        ["huge exponents on one variable"] = (random, parts) =>
            $$"""{"sum":[{{Many(parts / 2, at => $$"""{"times":1e{{(at % 2 == 0 ? "-" : "")}}1500,"variable":"Seat","when":{"variable":"Seat","notIn":[{{random.Next(200)}}]} }""")}}],"atMost":5}""",
        ["huge exponents on many"] = (random, parts) =>
            $$"""{"sum":[{{Many(parts / 2, at => $$"""{"times":{{random.Next()}}e{{(at % 2 == 0 ? "-" : "")}}1400,"when":{{Mark(random)}}}""")}}],"atMost":9e1409}""",
        ["flags"] = (random, parts) =>
            Many(parts, _ => $$"""{"not":{"variable":"Extras","has":"{{(char)('A' + random.Next(12))}}"} }"""),
        ["lost values"] = (_, parts) => Many(parts, at => $$"""{"variable":"Finish","in":["Lost{{at}}"]}"""),
    };

    public static IEnumerable<string> Kinds => Makers.Keys;

    /// <summary>A link of about 40 characters for each part.</summary>
    public static string Make(string kind, int parts, Random random) =>
        $$"""{"format":1,"choices":[{{Makers[kind](random, parts)}}]}""";

    private static string Many(int count, Func<int, string> make) =>
        string.Join(',', Enumerable.Range(0, Math.Max(1, count)).Select(make));

    private static string Hole(string variable, Random random) =>
        $$"""{"variable":"{{variable}}","notIn":[{{random.Next(1_000_000)}}]}""";

    private static string Mark(Random random) =>
        $$"""{"variable":"Marks[{{random.Next(40)}}]","in":[{{(random.Next(2) == 0 ? "true" : "false")}}]}""";
}
