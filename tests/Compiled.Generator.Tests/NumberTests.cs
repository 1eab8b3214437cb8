namespace Compiled.Generator.Tests;

/// <summary>Ranges too wide for brute force, against formulas.</summary>
public class NumberTests
{
    private const string Ordered =
        "([Range(0, int.MaxValue)] int A, [Range(0, int.MaxValue)] int B) { [Rule] bool R => A <= B; }";
    private const string Longest =
        "([Range(0, ulong.MaxValue)] ulong A, [Range(long.MinValue, "
        + "long.MaxValue)] long? B) { [Rule] bool R => A >> 62 == 3 || B < -5; }";

    [Theory]
    [InlineData(Ordered, "M.All.With(M.Vars.A.AtLeast(int.MaxValue - 2)).Count()", "6")]
    [InlineData(Ordered, "M.All.With(M.Vars.B.Between(5, 900)).Bounds(M.Vars.A)", "(0, 900)")]
    [InlineData(
        "([Size(5), Range(0, 29)] int[] A) { [Rule] bool R => A.Max() - A.Min() == 3; }",
        "M.All.Count() == 27 * (1024 - 2 * 243 + 32)",
        "True"
    )]
    [InlineData(
        "([Size(4), Range(-9, 20)] int[] A) { [Rule] bool R => Math.Min(Math.Min(A[0], A[1]), A[2]) >= A[3]; }",
        "M.All.Count() == 465 * 465",
        "True"
    )]
    [InlineData(Ordered, "M.All.Counts(M.Vars.B)[1_000_000_000]", "1000000001")]
    [InlineData(Ordered, "M.Given(new() { A = 7 }).Possible(M.Vars.B)[1_000_000]", "1000007")]
    [InlineData(Ordered, "M.Vars.A.AtLeast(1024).Not()", "A is at most 1023")]
    [InlineData(Ordered, "M.Vars.A.IsValue(\"123456789\")", "A is 123456789")]
    [InlineData(Ordered, "M.All.Cover(2).Count(row => row.A % int.MaxValue == 0 && row.B % int.MaxValue == 0)", "3")]
    [InlineData(Ordered, "Says(() => M.All.Possible(M.Vars.A).Count).Contains(\"Use Bounds\")", "True")]
    [InlineData(Ordered, "Says(() => M.All.Marginalize(M.Vars.A)).Contains(\"Use Bounds\")", "True")]
    [InlineData(
        Longest,
        "M.All.Count() == (BigInteger.One << 62) * ((BigInteger.One << 64) + 1 + 3 * ((BigInteger.One << 63) - 5))",
        "True"
    )]
    [InlineData(
        Longest,
        "M.Given(new() { B = null }).Bounds(M.Vars.A)",
        "(13835058055282163712, 18446744073709551615)"
    )]
    [InlineData(Longest, "M.Given(new() { A = 1 }).Bounds(M.Vars.B)", "(-9223372036854775808, -6)")]
    [InlineData(
        Longest,
        "M.All.WithValuesOf(new M(ulong.MaxValue, long.MaxValue)).Solve()",
        "M { A = 18446744073709551615, B = 9223372036854775807 }"
    )]
    [InlineData(
        "([Range(0, int.MaxValue)] int A) { [Rule] bool R => A % 1000 == 7 && A % 3 == 1; }",
        "M.All.Count()",
        "715828"
    )]
    [InlineData("([Range(1, int.MaxValue)] int A) { [Rule] bool R => (A & (A - 1)) == 0; }", "M.All.Count()", "31")]
    [InlineData("([Range(0, 1e9)] int A) { [Rule] bool R => A * 0.5 + 1 < 1000.25; }", "M.All.Count()", "1999")]
    [InlineData("([Range(1, 2000)] int A) { [Factor] double F => 1.0 / A; }", "M.All.MostLikely().A", "1")]
    [InlineData("([Range(0, 10, MinimumIsExclusive = true), RangeStep(0.25)] decimal A);", "M.All.Count()", "38")]
    [InlineData(
        "([Range(0, 1e6), RangeStep(50)] int A);",
        "(new M(75).IsValid(), new M(150).IsValid())",
        "(False, True)"
    )]
    [InlineData(
        "{ [Size(100)] public bool[] X { get; init; } = []; [Rule] bool R() { int run = 0, best = 0; "
            + "foreach (bool x in X) { run = x ? run + 1 : 0; best = Math.Max(best, run); } return best <= 1; } }",
        "M.All.Count()",
        "927372692193078999176"
    )]
    [InlineData(
        "([Range(0, int.MaxValue)] int A, [Range(0, 12)] int Log) { [Rule] bool R => A % (1 << Log) == 0; }",
        "M.All.Count()",
        "4294443008"
    )]
    [InlineData(
        "([Range(256, 65536)] int Heap, [Range(512, 131072)] int Ram, [Range(1, "
            + "16)] int Workers) { [Rule] bool R => Heap * Workers <= Ram; }",
        "M.All.Count() == Enumerable.Range(1, 16).Sum(w => Enumerable.Range(512, "
            + "130561).Sum(ram => (long)Math.Max(0, Math.Min(65536, ram / w) - 255)))",
        "True"
    )]
    [InlineData(
        "{ [Size(20), Range(0, 9)] public int[] D { get; init; } = []; [Rule] bool R() { int r = 0; "
            + "foreach (int d in D) r = (r * 10 + d) % 97; return r == 1; } }",
        "M.All.Count() == (BigInteger.Pow(10, 20) - 2) / 97 + 1",
        "True"
    )]
    [InlineData(
        "([Range(0, 9999)] int A) { [Rule] bool R() { int s = 0; for (int n = A; n > 0; n /= 10) s += n % 10; "
            + "return s == 20; } }",
        "M.All.Count()",
        "633"
    )]
    [InlineData(
        "([Range(0, 100), RangeStep(0.1)] decimal A, [Range(1, 7)] int B) { [Rule] bool R => A / B * B > A; }",
        "M.All.Count() == Enumerable.Range(0, 1001).Sum(a => Enumerable.Range(1, "
            + "7).Count(b => new M(a * 0.1m, b).IsValid()))",
        "True"
    )]
    [InlineData(
        "{ [Size(24)] public bool[] H { get; init; } = []; public bool Business { get; init; } "
            + "public bool Free { get; init; } decimal Price => Enumerable.Range(1, "
            + "24).Sum(i => H[i - 1] ? i * i * 0.37m + 9.99m : 0); "
            + "[Rule] bool R => Price <= (Business ? 2000 : 1000) && Free == Price >= 500; }",
        "M.All.Count()",
        "24516110"
    )]
    public void The_answer_is_the_formula_s(string model, string expression, string expected) =>
        Assert.Equal(
            expected,
            Script.Run(
                $$"""
                Console.WriteLine({{expression}});
                static string Says(Func<object> ask) { try { return $"{ask()}"; } catch (InvalidOperationException refusal) { return refusal.Message; } }
                [ConstraintModel] public partial record M{{model}}
                """
            )
        );
}
