using Microsoft.CodeAnalysis;

namespace Compiled.Generator.Tests;

/// <summary>C# that is easy to misread. Each model is compared with its own members, run on every assignment.</summary>
public class TranslationTests
{
    private const string Variables =
        "public bool A { get; set; } [Range(0, 3)] public int K { get; set; } "
        + "[Size(2), Range(0, 2)] public int[] S { get; set; } = [];";

    [Theory]
    // Conversions and defaults.
    [InlineData("[Rule] bool R => (A ? K : null as int?) != default(int);")]
    [InlineData(
        "[Rule] bool R() { int? n = default; (int, bool)? t = default((int, bool)); "
            + "return A ? n is null && K > 0 : t.HasValue && K > t.Value.Item1 + 1; }"
    )]
    [InlineData("static T? None<T>() => default; [Rule] bool R => K > None<int>() || None<int?>() is null == A;")]
    [InlineData(
        "static bool F(long x = 2, double? y = 1, DayOfWeek? d = DayOfWeek.Monday, "
            + "decimal m = 0.5m) => x + y + (int)d!.Value > 4 + (double)m; [Rule] bool R => F(K) || F(y: A ? 3 : null);"
    )]
    [InlineData(
        "[Rule] bool R() { (long a, double b) = (K, S[0]); (float, decimal) t = (K, S[1]); "
            + "return a / 2 + b / 2 > t.Item1 / 3 + (double)(t.Item2 / 3); }"
    )]
    [InlineData(
        "[Rule] bool R => (K, S[0]) == (1.0, 2m) || (A, (int?)K) == (true, null) || (K, null) == (0, (string?)null);"
    )]
    [InlineData(
        "[Rule] bool R() { byte b = (byte)(K * 60); unchecked { b <<= 1; } short s = (short)(K - 2); "
            + "unchecked { s >>>= 1; } return b < 110 && (A || s < 0); }"
    )]
    [InlineData(
        "[Rule] bool R() { sbyte? b = A ? (sbyte)K : null; b -= 2; b >>= 1; b++; char c = 'a'; c += (char)K; "
            + "return b > 0 || c == 'b'; }"
    )]
    // Type tests and casts.
    [InlineData("[Rule] bool R => K <= (this is IComparable ? 3 : 1) + ((object)this is M { A: true } ? 1 : 0);")]
    [InlineData(
        "static int F<T>(T x) => x switch { 1 => 10, 1L => 20, > 1.5 => 30, int n and > 2 => n, "
            + "DayOfWeek.Monday => 40, null => 50, _ => 0 }; [Rule] bool R => F(K) + F((long)S[0]) + "
            + "F((double)S[1]) + F((DayOfWeek)K) + F(A ? K : (int?)null) > 45;"
    )]
    [InlineData(
        "static int F<T>(T x) => x is long ? 1 : x is int? ? 2 : 3; static bool Missing<T>(T x) => x == null; "
            + "[Rule] bool R => F(K) + F(A ? 1L : (long?)null) > K + 1 || Missing(A ? K : (int?)null);"
    )]
    [InlineData(
        "static int Total(IEnumerable<int> xs) { var all = xs as int[] ?? xs.ToArray(); "
            + "return all.Length + all[0]; } [Rule] bool R => Total(S) + Total(S.Select(x => x + K)) > 6;"
    )]
    [InlineData(
        "[Rule] bool R => ((int[])(IEnumerable<int>)S)[0] == K && S != null && S is IReadOnlyList<int> { Count: 2 };"
    )]
    // Dispatch.
    [InlineData(
        "[Rule] bool R => ((I<int>)this).F(1L) && ((I<int>)this).P;",
        "interface I<T> { bool F<U>(U x) => true; bool P => true; } "
            + "partial class M : I<int> { public bool F<U>(U x) => A || x is 1; bool I<int>.P => K > 0; }"
    )]
    [InlineData(
        "static bool Ask<T>(I<T> x) => x.F(); [Rule] bool R => Ask<int>(this) != Ask<long>(this);",
        "interface I<T> { bool F() => true; } partial class M : I<int>, I<long> { bool I<int>.F() => A; }"
    )]
    [InlineData(
        "static int Ask<T>() where T : I => T.Limit + T.More(); [Rule] bool R => K < Ask<C>();",
        "interface I { static virtual int Limit => 0; static virtual int More() => 3; } "
            + "class C : I { public static int Limit => 1; public static int More() => 1; }"
    )]
    [InlineData(
        "protected override int F<T>() => base.F<T>() + K; [Rule] bool R => G() > 2;",
        "class B0 { protected virtual int F<T>() => 9; protected int G() => F<int>() + F<long>(); } "
            + "class B1 : B0 { protected override int F<T>() => default(T) is int ? 1 : 0; } partial class M : B1;"
    )]
    [InlineData(
        "[Rule] bool R => S.Select(this.Scale).Sum() > 3 && S.Where(this.Above).Any();",
        "static class X { public static int Scale<T>(this M m, T x) => x is 2 ? m.K : 1; "
            + "public static bool Above(this M m, int x, int at) => x > at; }"
    )]
    [InlineData(
        "[Rule] bool R => S.Max() + new[] { K }.Count() > 2;",
        "static class X { public static int Max(this int[] xs) => xs[0]; "
            + "public static int Count(this int[] xs) => xs[0]; }"
    )]
    // Switches.
    [InlineData(
        "[Rule] bool R() { switch (K) { case 3 when A: return false; "
            + "default: case 0: case 1 when S[0] > 0: return A; case < 3: break; } return S[1] > 0; }"
    )]
    [InlineData(
        "[Rule] bool R() { int n = 0; foreach (int s in S) switch (s) { case 0: int x = 1; n += x; continue; "
            + "default: x = K; n += x; break; case 2 when A: return n > 0; } return n > 1; }"
    )]
    // Closures.
    [InlineData("[Rule] bool R() { int k = 0; var q = S.Where(x => x > k); if (A) k = 1; return q.Count() == 1; }")]
    [InlineData(
        "[Rule] bool R() { IEnumerable<int> q = S; foreach (int k in new[] { 0, "
            + "K }) q = q.Where(x => x != k); return q.Any(); }"
    )]
    [InlineData(
        "[Rule] bool R() { IEnumerable<int> q = S; for (int k = 0; k < 2; k++) q = q.Where(x => x != k); "
            + "return q.Count() == K; }"
    )]
    [InlineData(
        "[Rule] bool R() { int k = 0; foreach (int s in S.Where(x => x > k)) k += s; int Twice() => 2 * k; "
            + "k++; return Twice() > K + 2; }"
    )]
    [InlineData("[Rule] bool R() { Func<int, int> f = null!; f = n => n == 0 ? K : n + f(n - 1); return f(2) > 4; }")]
    // Doubles.
    [InlineData("[Rule] bool R => 1 / -(K * 0.0 + S[0]) < 0 && 1 / (A ? -0.0 - K : K - 0.0) > 0 == S[1] > 0;")]
    [InlineData(
        "double N => (double)S[0] / K; [Rule] bool R => new[] { 0.5, N }.Max() <= 1 == A && !(new[] { 2, "
            + "N }.Min() >= 1 && Math.Max(N, 0) > 1);"
    )]
    [InlineData("[Rule] bool R => 1 / new[] { -0.0 * K, 0 }.Max() > 0 || 1 / Math.Min(0.0, A ? -0.0 : 0.0) > 0;")]
    [InlineData(
        "[Objective] double O => ((S[0] + K) / 10.0 > 0.3 ? -100 : "
            + "1) + (int)((S[1] + K) * 0.1 * 10) + 0.5 * (K + S[0]);"
    )]
    [InlineData(
        "[Objective] decimal O => (decimal)((S[0] + K) * 0.1 - 0.3) * 1e17m; "
            + "[Factor] double F => (S[0] + K) / 10.0 <= 0.3 ? 2 : 1;"
    )]
    [InlineData("[Rule] bool R => (byte)((1L << 60) + K + 100 - (1L << 60)) > 101;")]
    // Statics.
    [InlineData(
        "static readonly int Hi = Lo + Get() + 1; static int Lo { get; } = 5; static int Get() => Last; "
            + "static readonly int Last = 7; [Rule] bool R => K <= Hi && Lo > 4;"
    )]
    [InlineData(
        "static readonly Func<int, bool> F = x => x < Later; static readonly int Later = 2; [Rule] bool R => F(K);"
    )]
    [InlineData(
        "[Rule] bool R => K < G<int>.N || S[0] > G<long>.N;",
        "static class G<T> { public static readonly int N = default(T) is int ? 2 : 1; }"
    )]
    [InlineData(
        "[Rule] bool R => H.F(K);",
        "static class H { class In<T> { public static readonly int[] W = [1, 0]; } static (int, decimal, "
            + "(bool, float), DayOfWeek?, char, string, double[,], ulong, byte)[] T { get; } = [(1, 2.50m, "
            + "(true, 0.1f), null, 'x', \"s\", new[,] { { double.NaN } }, ulong.MaxValue, 3)]; "
            + "public static bool F(int k) => k > T[0].Item1 + In<int[]>.W[0]; }"
    )]
    [InlineData(
        "public static readonly M First = Solve(); static readonly int[] Late = [2]; "
            + "static readonly int Number = 1; [Rule] bool R => K < Late[0] + Number;"
    )]
    // Rules in unusual places.
    [InlineData(
        "",
        "interface I { int K { get; } [Rule] bool R => K > 0; [Factor] double F() => K == 2 ? 0 : K; } "
            + "partial class M : I;"
    )]
    [InlineData(
        "",
        "interface I { [Rule] bool R(); } interface J : I { bool A { get; } bool I.R() => A; } partial class M : J;"
    )]
    [InlineData("[Rule] bool R() => A; bool R(int x = 0) => true; bool R<T>() => true;")]
    [InlineData(
        "bool I<int>.On => A; bool I<long>.On => K > 0;",
        "interface I<T> { bool On { get; } [Rule] bool R => On; } partial class M : I<int>, I<long>;"
    )]
    [InlineData("[Rule] bool R() { int? n = A ? K : null; n ??= 6 / (A ? 0 : 3); return n > 1; }")]
    public void It_means_what_its_code_says(string members, string others = "")
    {
        var build = new Build(
            Build.Compile([$"[ConstraintModel] partial class M {{ {Variables} {members} }} {others}"], isDebug: true),
            []
        );
        Assert.Empty(build.Errors);
        Assert.Empty(build.FaultsInGeneratedCode);
        BruteForce.Check(build.TypeOf("M"), new Random(1));
    }

    [Theory]
    [InlineData("[Rule] bool R => (S, K) == (new[] { 1, 2 }, 0);", "", "CMP006")]
    [InlineData("[Rule] bool R() { foreach (ref int x in (Span<int>)new[] { K }) x++; return A; }", "", "CMP006")]
    [InlineData(
        "[Rule] bool R() { foreach (W w in new[] { this }) return w.A; return false; }",
        "class W { public bool A => true; public static implicit operator W(M m) => new(); }",
        "CMP006"
    )]
    [InlineData(
        "[Rule] bool R => (this ?? (W)null!).A;",
        "class W { public bool A => true; public static implicit operator W(M m) => new(); }",
        "CMP006"
    )]
    [InlineData(
        "[Rule] bool R() { List<int> xs = [K]; return xs.Count == 1; }",
        "class List<T> : System.Collections.IEnumerable { public void Add(T x) { } public int Count => 0; "
            + "public System.Collections.IEnumerator GetEnumerator() => null!; }",
        "CMP006"
    )]
    [InlineData(
        "IEnumerable<int> None() { if (false) yield return 1; } [Rule] bool R => (A ? None() : S).Any();",
        "",
        "CMP006"
    )]
    [InlineData("[Rule] bool R => Enumerable.Range(0, 3) is int[] == A;", "", "CMP006")]
    [InlineData(
        "[Rule] bool R => ((I<object>)this).F();",
        "interface I<out T> { bool F() => true; } partial class M : I<string> { public bool F() => A; }",
        "CMP006"
    )]
    [InlineData(
        "[Rule] bool R() { foreach (long x in (System.Collections.IEnumerable)S) return x > 0; return A; }",
        "",
        "CMP006"
    )]
    [InlineData("[Rule] bool R => A || ((I)(object)this).F();", "interface I { bool F() => true; }", "CMP008")]
    [InlineData("static int Id(int x) => x; [Rule] bool R => A || new int[Id(-1)].Length == 0;", "", "CMP008")]
    [InlineData("static readonly int N = T[0]; static readonly int[] T = [1]; [Rule] bool R => K > N;", "", "CMP008")]
    [InlineData("[Rule] bool R() { short s = (short)(K - 2); s >>>= 1; return s > 0; }", "", "CMP008")]
    [InlineData("[Rule] bool R => (byte)((1L << 60) + K + 253 - (1L << 60)) > 0;", "", "CMP008")]
    [InlineData(
        "[Rule] bool R() { IEnumerable<int> q = S; for (int i = 0; i < 60; i++) q = q.Concat(q); "
            + "return q.Contains(7); }",
        "",
        "CMP009"
    )]
    [InlineData(
        "[Objective] long O() { long a = K, b = S[0]; for (int i = 0; i < 60; i++) (a, b) = (b, a + b); return a; }",
        "",
        "CMP009"
    )]
    public void It_is_refused_rather_than_guessed(string members, string others, string id)
    {
        var build = new Build($"[ConstraintModel] partial class M {{ {Variables} {members} }} {others}");
        Assert.DoesNotContain(build.Output.GetDiagnostics(), found => found.Severity == DiagnosticSeverity.Error);
        Assert.Equal(id, Assert.Single(build.Diagnostics).Id);
    }

    [Theory]
    [InlineData("[Range(1, 5)] public DayOfWeek X", 5)]
    [InlineData("[Range(typeof(DayOfWeek), \"monday\", \"Friday\", MaximumIsExclusive = true)] public DayOfWeek? X", 5)]
    [InlineData("[Range(typeof(bool), \"true\", \"true\")] public bool X", 1)]
    [InlineData("[Range(0.5, 4, MaximumIsExclusive = true), DeniedValues(2, 3L)] public int X", 2)]
    [InlineData("[Range(0, 40), AllowedValues(8, 9, 16, 64, null), DeniedValues(9)] public int? X", 3)]
    [InlineData("[Range(0, 9), AllowedValues(1L, 2)] public long? X", 1)]
    [InlineData("[Required, DeniedValues(DayOfWeek.Monday)] public DayOfWeek? X", 6)]
    [InlineData("[DeniedValues(null, false)] public bool? X", 1)]
    [InlineData("[Range(-3, 9), EnumDataType(typeof(DayOfWeek))] public int X", 7)]
    [InlineData("[Size(2), AllowedValues(DayOfWeek.Monday, DayOfWeek.Friday)] public DayOfWeek[]? X", 4)]
    [InlineData("[Range(1, 6)] public System.IO.FileAccess X", 3)]
    public void A_variable_has_the_values_that_its_annotations_accept(string declaration, int values)
    {
        var build = new Build($"[ConstraintModel] partial class M {{ {declaration} {{ get; set; }} }}");
        Assert.Empty(build.Diagnostics);
        Assert.Empty(build.FaultsInGeneratedCode);
        Assert.Equal(values, BruteForce.InstancesOf(build.TypeOf("M")).Count());
        BruteForce.Check(build.TypeOf("M"), new Random(1));
    }
}
