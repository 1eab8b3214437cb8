using Microsoft.CodeAnalysis;

namespace Compiled.Generator.Tests;

/// <summary>Objects, collections and the framework's methods, where they are easy to misread.</summary>
public class CatalogueTests
{
    private const string Variables =
        "public bool A { get; set; } [Range(0, 3)] public int K { get; set; } "
        + "[Size(3), Range(0, 2)] public int[] S { get; set; } = []; "
        + "[InModel, AllowedValues(\"eu\", \"US\", null)] public string? T { get; set; }";

    private const string Usings = "using System.Collections.Frozen; using System.Collections.Immutable; ";

    [Theory]
    // Objects.
    [InlineData(
        "class B(int n) { public int V = n; public virtual int F => V; } class D(int n) : B(n + 1) { int _x = n "
            + "* 2; public override int F => base.F + _x + n; } static readonly B[] All_ = [new(1), new D(0), "
            + "new D(1) { V = 0 }, new(3)]; [Rule] bool R => All_[K].F > S[0];"
    )]
    [InlineData(
        "struct P { public int X = 2; public int Y; public P() { } public P(int y) : this() { if (y > 1) return; "
            + "Y = y; } } [Rule] bool R => new P(K).Y + default(P).X + new P().X > S[0] + 1 && new "
            + "P(K).Equals(new P(S[1]));"
    )]
    [InlineData(
        "class P { int _v; public int V { get => _v; init => _v = value * 2; } } "
            + "[Rule] bool R => new P { V = K }.V > S[0] + S[1];"
    )]
    [InlineData(
        "interface I { int W { get; } } record X(int W) : I; record Y(int V) : I { int I.W => -V; } "
            + "static readonly I?[] L = [new X(1), new Y(1), null, new X(2)]; "
            + "[Rule] bool R => L[K]?.W > S[0] - 1 || (L[K] as Y)?.V == S[1] || L[K] is X(2);"
    )]
    [InlineData(
        "class P; static readonly P One = new(), Two = new(); [Rule] bool R => (A ? One : Two) == (K > 1 ? One : "
            + "new P()) || ReferenceEquals(S[0] > 0 ? One : null, One);"
    )]
    [InlineData(
        "record P<V>(V Value, double Ratio); [Rule] bool R => new P<int>(K, 0.0 / S[0]) == new P<int>(S[1], "
            + "0.0 / S[2]);"
    )]
    [InlineData(
        "record P(int X, int Y); [Rule] bool R() { var (x, y) = new P(K, S[0]) with { Y = S[1] }; "
            + "var o = new { x, Sum = x + y }; return o.Sum > 2 && o.Equals(new { x = S[2], Sum = 3 }); }"
    )]
    [InlineData(
        "static readonly Dictionary<int, Func<int, int>> F = new() { [0] = x => x, [1] = Math.Abs, "
            + "[2] = x => -x }; [Rule] bool R => F[S[0]](K - 2) > 0;"
    )]
    // Collections.
    [InlineData(
        "static readonly Dictionary<string, int[]> D = new(StringComparer.OrdinalIgnoreCase) { [\"EU\"] = [1], "
            + "[\"us\"] = [0, 2], [\"eu\"] = [2, 1, 3] }; [Rule] bool R => T is null || D[T].Skip(1).Contains(K) "
            + "|| D[T][0] == S[0];"
    )]
    [InlineData(
        "static readonly HashSet<string?> H = new(StringComparer.OrdinalIgnoreCase) { \"us\" }; "
            + "[Rule] bool R => A ? Enumerable.Contains(H, T) : H.ToList().Contains(T) || H.Contains(T, "
            + "StringComparer.Ordinal) || K > 1;"
    )]
    [InlineData(
        "static readonly FrozenDictionary<int, int> D = new Dictionary<int, int> { [7] = 1, [2] = 0, "
            + "[3] = 3 }.ToFrozenDictionary(); [Rule] bool R => D.Values.Count(v => v < K) > S[0] || D.OrderBy(p "
            + "=> p.Key).First().Value == S[1];"
    )]
    [InlineData(
        "static readonly Dictionary<int, int> D = new() { [2] = 1, [0] = 3 }; "
            + "[Rule] bool R() { foreach (var (key, value) in D) if (S[key] > 0) return value > K; return A; }"
    )]
    [InlineData(
        "static int Sum(params int[] all) => all.Sum(); [Rule] bool R() { Span<int> s = stackalloc int[3]; "
            + "s[S[0]] = K; s[^1]++; return Sum(s[0], s[2]) > 1 && S.AsSpan(1).IndexOf(K) < 1; }"
    )]
    [InlineData(
        "[Rule] bool R() { var grid = new int[2, 3]; int[][] rows = [.. S.Select(_ => new int[2])]; "
            + "foreach (int x in S) { grid[A ? 1 : 0, x] += x; rows[x][K % 2]--; } return grid[1, "
            + "K % 3] + rows[1][0] > 0; }"
    )]
    [InlineData(
        "[Rule] bool R() { int[] a = [0, 1]; var lazy = a.Select(x => x + 1); int before = lazy.Sum(); "
            + "if (A) a[0] = K; return lazy.Sum() - before > S[0]; }"
    )]
    [InlineData(
        "[Rule] bool R() { var a = new bool[K]; for (int i = 0; i < a.Length; i += 2) a[i] = true; "
            + "return a.Count(x => x) == S[0]; }"
    )]
    [InlineData(
        "[Rule] bool R() { int i = 0; int[] a = [0, 0, 0]; a[i++] = i++; a[i] = i = K % 2; "
            + "return A && i++ > 0 || a[0] + a[2] + i > S[0]; }"
    )]
    [InlineData(
        "[Rule] bool R => S.Average() > K / 2.0 || Array.IndexOf(S, K) == 1 || Array.TrueForAll(S, x => x == 0);"
    )]
    [InlineData(
        "[Rule] bool R => S.Select(x => (x % 2, A)).Distinct().Count() > K || S.GroupBy(x => x, (key, "
            + "all) => key * all.Count()).Max() == 4;"
    )]
    // The framework's methods.
    [InlineData(
        "[Rule] bool R => Math.Round(K * 0.5) + Math.Round(S[0] * 0.25, 1) > (double)decimal.Round(S[1] * 0.75m) "
            + "&& Math.Sqrt(K) < Math.Clamp(S[2] * 1.5, 1, 2);"
    )]
    [InlineData(
        "[Rule] bool R => string.Equals(T, \"us\", StringComparison.OrdinalIgnoreCase) ? T!.Substring(K % "
            + "2).Length == 1 : string.CompareOrdinal(T, \"a\") > 0 == A;"
    )]
    [InlineData(
        "[Rule] bool R => (T + K + ((DayOfWeek)K).ToString()[..2]) is \"eu1Mo\" or \"2Tu\" || K.CompareTo(S[0]) < 0;"
    )]
    [InlineData(
        "static int Steps(int n) => n == 1 ? 0 : 1 + Steps(n % 2 == 0 ? n / 2 : 3 * n + 1); "
            + "[Rule] bool R => Steps(K + S[0] + 1) > 5;"
    )]
    [InlineData("int Depth(int i) => i == 0 || S[i - 1] == 0 ? 0 : 1 + Depth(i - 1); [Rule] bool R => Depth(K) < 2;")]
    public void It_means_what_its_code_says(string members)
    {
        Build build = Compile(members);
        Assert.Empty(build.Errors);
        Assert.Empty(build.FaultsInGeneratedCode);
        BruteForce.CheckSolutions(build.TypeOf("M"));
    }

    [Theory]
    [InlineData(
        "static readonly Dictionary<int, int> D = new() { [0] = 1, [1] = 2 }; [Rule] bool R => D[S[0]] > K;",
        "CMP008",
        "key that is not there, for example when S[0] is 2"
    )]
    [InlineData(
        "static readonly Dictionary<string, int> D = new() { [\"eu\"] = 1 }; [Rule] bool R => D.ContainsKey(T!);",
        "CMP008",
        "key that is null"
    )]
    [InlineData(
        "static readonly Dictionary<int, int> D = new() { { 1, 1 }, { 1, 2 } }; [Rule] bool R => D[1] > K;",
        "CMP008",
        "there already"
    )]
    [InlineData("[Rule] bool R => T!.Length > K;", "CMP008", "be called on null")]
    [InlineData("[Rule] bool R => \"ab\".Substring(K) == T;", "CMP008", "throw ArgumentOutOfRangeException")]
    [InlineData("[Rule] bool R => S[K..2].Length > 0;", "CMP008", "not within the elements")]
    [InlineData("[Rule] bool R => S.Where(x => x > 0).ToList()[0] > K;", "CMP008", "be outside the list")]
    [InlineData("[Rule] bool R => S.First(x => x == K) > 0;", "CMP008", "find no element")]
    [InlineData("[Rule] bool R => Math.Clamp(1, K, 2) > 1;", "CMP008", "minimum above")]
    [InlineData("static bool F(int n) => n == 2 || F(n + 1); [Rule] bool R => F(K);", "CMP009", "ends for every value")]
    [InlineData("[Rule] bool R => T is null || T.StartsWith(\"e\");", "CMP006", "Add StringComparison.Ordinal")]
    [InlineData(
        "[Rule] bool R => string.Equals(T, \"e\", StringComparison.CurrentCulture);",
        "CMP006",
        "depends on the culture"
    )]
    [InlineData("[Rule] bool R => new[] { T, \"f\" }.Order().First() == T;", "CMP006", "Pass StringComparer.Ordinal")]
    [InlineData("[Rule] bool R => $\"{K - 1}\" == T;", "CMP006", "not negative")]
    [InlineData(
        "static readonly FrozenSet<int> F = new[] { 3, 1 }.ToFrozenSet(); [Rule] bool R => F.ToArray().Select(x "
            + "=> x).First() > K;",
        "CMP006",
        "order of a frozen"
    )]
    [InlineData(
        "static readonly FrozenSet<int> F = new[] { 3, 1 }.ToFrozenSet(); [Rule] bool R => F.OrderBy(x => x % "
            + "2).First() > K;",
        "CMP006",
        "elements that tie"
    )]
    [InlineData("[Rule] bool R() { S[0] = 1; return A; }", "CMP006", "only what it has made itself")]
    [InlineData(
        "static readonly List<int> L = [1]; [Rule] bool R() { L.Add(K); return A; }",
        "CMP006",
        "only what it has made itself"
    )]
    [InlineData(
        "[Rule] bool R() { List<int> l = [1]; foreach (int x in l) l.Add(x); return A; }",
        "CMP006",
        "being enumerated"
    )]
    [InlineData("[Rule] bool R() { int[] n = [0]; return S.Select(x => n[0]++).Last() > K; }", "CMP006", "how often")]
    [InlineData(
        "[Rule] bool R() { int[] a = [0, 1]; Span<int> s = a.AsSpan(1); a[1] = K; return s[0] > 0; }",
        "CMP006",
        "only what it has made itself"
    )]
    [InlineData(
        "class P { public int X; } [Rule] bool R() { var p = new P(); p.X = K; return p.X > 0; }",
        "CMP006",
        "only while it makes the object"
    )]
    [InlineData("class P; P Fresh => new(); [Rule] bool R => A || Fresh == Fresh;", "CMP006", "compares references")]
    [InlineData("record P(int[] Xs); [Rule] bool R => new P([K]) == new P([K]);", "CMP006", "compares references")]
    [InlineData(
        "record P(int X) { public virtual bool Equals(P? o) => true; public override int GetHashCode() => 0; } "
            + "[Rule] bool R => new P(K) == new P(1);",
        "CMP006",
        "the Equals that P defines"
    )]
    [InlineData("[Rule] bool R => A || K.Equals(1L);", "CMP006", "the same type")]
    [InlineData(
        "record P(int X, int Y); static readonly P One = new(1, Environment.TickCount); "
            + "[Rule] bool R => One.X > K || One.Y > K;",
        "CMP007",
        "TickCount"
    )]
    [InlineData(
        "static readonly Stack<int> L = new([1]); [Rule] bool R => L.Contains(K);",
        "CMP006",
        "List, HashSet and Dictionary"
    )]
    public void It_is_refused_rather_than_guessed(string members, string id, string words)
    {
        Build build = Compile(members);
        Assert.DoesNotContain(build.Output.GetDiagnostics(), found => found.Severity == DiagnosticSeverity.Error);
        Diagnostic only = Assert.Single(build.Diagnostics);
        Assert.Contains(words, Build.MessageOf(only));
        Assert.Equal(id, only.Id);
    }

    private static Build Compile(string members) =>
        new(
            Build.Compile([$"{Usings} [ConstraintModel] partial class M {{ {Variables} {members} }}"], isDebug: true),
            []
        );
}
