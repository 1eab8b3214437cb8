using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Compiled.Generator.Tests;

/// <summary>Ordinary C# of the kinds that break generators.</summary>
public class AwkwardCodeTests
{
    private const string Pair = "public bool A { get; set; } public bool B { get; set; } [Rule] bool R => A || B;";

    [Theory]
    [InlineData($"[ConstraintModel] partial class M {{ {Pair} }}", "M.All.Count()", "3")]
    [InlineData(
        $"namespace X {{ [ConstraintModel] partial class M {{ {Pair} }} }} "
            + $"namespace x {{ [ConstraintModel] partial class M {{ }} }}",
        "X.M.All.Count() + x.M.All.Count()",
        "4"
    )]
    [InlineData(
        $"partial interface I<T> {{ partial struct S {{ [ConstraintModel] public partial class M<U> where U : "
            + $"class {{ {Pair} }} }} }}",
        "I<int>.S.M<string>.Given(new() { A = false }).Count()",
        "1"
    )]
    [InlineData(
        $"partial class O {{ [ConstraintModel] private partial class M {{ private M() {{ }} {Pair} }} "
            + $"public static object N => M.Solve().IsValid(); }}",
        "O.N",
        "True"
    )]
    [InlineData(
        "[ConstraintModel] readonly partial record struct M(bool A, [Range(1, 3)] int N, "
            + "[NotInModel] bool C = true) { [Rule] bool R => A || N > 2; }",
        "(M.All.Count(), M.Solve().C)",
        "(4, True)"
    )]
    [InlineData(
        "[ConstraintModel] partial class M { public M(bool a, string name = \"x\") { A = a; } "
            + "public bool A { get; init; } public required bool B { get; init; } }",
        "M.All.Count()",
        "4"
    )]
    [InlineData(
        "abstract class Base { public bool A { get; set; } [Rule] protected bool R => A || Other; "
            + "protected virtual bool Other => false; [Rule] public abstract bool S(); } "
            + "[ConstraintModel] partial class M : Base { public bool B { get; set; } public bool C { get; set; "
            + "} protected override bool Other => B || base.Other; public override bool S() => C != A; }",
        "(M.All.Count(), new M().BrokenRules().Count)",
        "(3, 2)"
    )]
    [InlineData(
        "[ConstraintModel] partial record Base { public bool A { get; init; } } "
            + "[ConstraintModel] partial record M : Base { public bool B { get; init; } [Rule] bool R => A != B; }",
        "(Base.All.Count(), M.All.Count())",
        "(2, 2)"
    )]
    [InlineData(
        "namespace @namespace { public enum @enum { @int, Größe } "
            + "[ConstraintModel] partial class @class { public @enum @default { get; set; } "
            + "public bool 屋根 { get; set; } [Rule] bool @if => 屋根 || @default == @enum.Größe; "
            + "[Objective] int @for => 屋根 ? 1 : 0; } }",
        "@namespace.@class.All.Minimize(@namespace.@class.Objectives.@for).@default",
        "Größe"
    )]
    [InlineData(
        "namespace N { class System { } class Compiled { } class Random { } class Space { } class Rule { } "
            + "class Model { } class var { } [global::Compiled.ConstraintModel] partial class M { public bool "
            + "System { get; set; } public bool Count { get; set; } public bool Item { get; set; } "
            + "public bool Model { get; set; } public bool value { get; set; } public bool index { get; set; } "
            + "public bool codes { get; set; } } }",
        "N.M.Given(new() { value = true }).With(N.M.Vars.Count.Is(true)).Count()",
        "32"
    )]
    [InlineData(
        "enum E : long { Low = long.MinValue, Gap = 7, Alias = Gap, [Obsolete(\"x\", true)] Old } enum U : "
            + "ulong { Top = ulong.MaxValue, Zero = 0 } [ConstraintModel] partial class M { public E X { get; "
            + "set; } public U Y { get; set; } [Rule] bool R => X >= E.Alias || Y == U.Top; }",
        "(M.All.Count(), M.Vars.X.Values.Count)",
        "(5, 3)"
    )]
    [InlineData(
        "[ConstraintModel] partial class M { public DayOfWeek Day { get; set; } "
            + "[Obsolete] public bool Old { get; set; } [Rule] bool R => Old || Day is DayOfWeek.Sunday; }",
        "M.All.Count()",
        "8"
    )]
    [InlineData(
        "[Flags] enum F { A = 1, B = 2, C = 8, D = 16, E = 64, G = 128, H = 1024, I = 1 << 30 } "
            + "[ConstraintModel] partial class M { public F X { get; set; } [Rule] bool R => !X.HasFlag(F.I | F.C); }",
        "(M.All.Count(), M.Given(new() { X = F.I | F.B }).Solve().X)",
        "(192, B, I)"
    )]
    [InlineData(
        "[ConstraintModel] partial class M { public bool A { get; set; } "
            + "[Rule(\"\\\"<b> & */ \\n#error\\u2028\\0\\\\\")] bool R => A; }",
        "new M().BrokenRules()[0].Message == \"\\\"<b> & */ \\n#error\\u2028\\0\\\\\"",
        "True"
    )]
    [InlineData(
        "[ConstraintModel] partial class M { public DayOfWeek? Day { get; set; } public bool? B { get; set; } }",
        "(M.Given(new() { Day = null }).Count(), M.Given(new()).Count(), M.All.Counts(M.Vars.B)[null])",
        "(3, 24, 8)"
    )]
    [InlineData(
        $"[ConstraintModel] partial class W {{ {Pair} }} [ConstraintModel] partial class M {{ [Size(2)] "
            + $"public W[] Ws {{ get; set; }} = []; public W Spare {{ get; set; }} = new(); }}",
        "M.Given(new() { Ws = { [1] = { A = false } }, Spare = { B = false } "
            + "}).With(M.Vars.Ws[1].B.Is(false)).Explain()",
        "These cannot hold together:\n  choice Ws[1].A is false\n  choice Ws[1].B is false\n  rule Ws[1].R"
    )]
    [InlineData(
        "[ConstraintModel] partial class M { [Range(1, 3)] public int N { get; set; } "
            + "[Size(1)] public bool[]? Xs { get; set; } }",
        "string.Join(\"|\", new M().BrokenRules())",
        "N: N must be one of 1, 2, 3.|Xs[0]: Xs[0] is missing: an array or a model on its path is null, "
            + "or the array has another size."
    )]
    [InlineData(
        "[ConstraintModel] partial class M { public string Name { get; set; } = \"\"; public int Free { get; "
            + "set; } public static bool S { get; set; } public bool Only { get; } "
            + "public bool this[int i] { get => true; set { } } }",
        "(M.All.Count(), M.Vars.Count)",
        "(1, 0)"
    )]
    [InlineData(
        "[ConstraintModel] partial class M { public bool A { get; set; } bool R { [Rule] get => A; } }",
        "(M.All.Count(), new M().BrokenRules()[0])",
        "(1, R)"
    )]
    [InlineData(
        "[ConstraintModel] partial class M { public M(bool a, DayOfWeek? b, float f = 0.1f, "
            + "params int[] c) { F = f; } public M(DayOfWeek? b, bool a, string s = \"\", char d = 'x') { } "
            + "public bool A { get; set; } public DayOfWeek? B { get; set; } public float F; }",
        "(M.All.Count(), M.Solve().F == 0.1f)",
        "(16, True)"
    )]
    [InlineData(
        "[ConstraintModel] partial record P(bool On); [ConstraintModel] partial record M([Required] P? Part, "
            + "[Range(typeof(ulong), \"18446744073709551614\", \"18446744073709551615\")] ulong N);",
        "(M.All.Count(), M.Given(new() { N = ulong.MaxValue }).Solve().N)",
        "(4, 18446744073709551615)"
    )]
    [InlineData(
        "[ConstraintModel] partial class M { [System.Diagnostics.CodeAnalysis.Experimental(\"X1\")] public "
            + "bool A { get; set; } }",
        "M.All.Count()",
        "2"
    )]
    public void It_works(string source, string query, string expected)
    {
        string[] sources = [source, $"public static class Program {{ public static object Run() => {query}; }}"];
        Assert.Equal(expected, new Build(sources).Run());
    }

    [Theory]
    [InlineData(LanguageVersion.CSharp7_3)]
    [InlineData(LanguageVersion.CSharp9)]
    public void Old_language_versions_compile_the_generated_code(LanguageVersion version)
    {
        string source = $$"""
            [ConstraintModel] public partial class W { {{Pair}} }
            [ConstraintModel] public partial struct M { [Size(2, 1)] public W[,] Ws { get; set; } public DayOfWeek? Day { get; set; } [Size(2), Range(0, 1)] public int[] N { get; set; } }
            [ConstraintModel(File = "x.uai")] public partial class F { }
            public static class Program { public static object Run() => M.All.Count() + F.All.Count(); }
            """;
        Assert.Equal("293", new Build(Build.Compile([source], version), [new TextFile("x.uai", SavedFiles.Uai)]).Run());
    }

    [Fact]
    public void Partial_parts_may_be_in_several_files() =>
        Assert.Equal(
            "3",
            new Build(
                "[ConstraintModel] partial class M { public bool A { get; set; } [Rule] private partial bool R(); }",
                "partial class M { public bool B { get; set; } private partial bool R() => A || B; }",
                "public static class Program { public static object Run() => M.All.Count(); }"
            ).Run()
        );

    [Theory]
    [InlineData(" || ", "A", "B", "3")]
    [InlineData(" ^ ", "A", "B", "4")]
    public void A_rule_may_be_very_long(string join, string first, string second, string count)
    {
        string rule = string.Join(join, Enumerable.Repeat(first + join + second, 2500));
        var build = new Build(
            $"[ConstraintModel] partial class M {{ public bool A {{ get; set; }} public bool B {{ get; set; "
                + $"}} [Rule] bool R => ({rule}) == {(count == "3" ? "true" : "false")}; }}"
        );
        Assert.Empty(build.Errors);
        Assert.Contains($"// Solutions: {count}\n", build.Generated);
    }

    [Fact]
    public void Half_typed_code_never_breaks_the_generator_or_its_output()
    {
        string whole = File.ReadAllText(Repository.PathOf("samples/GameContent/Character.cs"));
        Seeded.Check(Seeded.Costly(60), random =>
        {
            int at = random.Next(whole.Length);
            var build = new Build(
                whole[..at] + (random.OneIn(3) ? "" : whole[Math.Min(whole.Length, at + random.Next(1, 12))..])
            );
            Assert.Equal("", string.Concat(build.Diagnostics.Where(found => found.Id is "CMP020" or "CS8785")));
            Assert.True(
                build.FaultsInGeneratedCode == "",
                $"{build.FaultsInGeneratedCode}\n{build.Input.SyntaxTrees[0]}"
            );
        });
    }

    [Fact]
    public void Two_projects_linked_by_InternalsVisibleTo_each_have_models()
    {
        string source =
            $"[assembly: System.Runtime.CompilerServices.InternalsVisibleTo(\"Models\")] internal enum E {{ "
            + $"X, Y, Z }} [ConstraintModel] internal partial class First {{ {Pair} }}";
        byte[] first = new Build(Build.Compile([source], name: "First"), []).Emit();
        CSharpCompilation second = Build.Compile([
            "[ConstraintModel] partial class Second { public E X { get; set; } } "
                + "public static class Program { public static object Run() => First.All.Count() * "
                + "Second.All.Count(); }",
        ]);
        Assert.Equal("9", new Build(second.AddReferences(MetadataReference.CreateFromImage(first)), []).Run(first));
    }

    [Fact]
    public void The_output_is_the_same_in_any_culture()
    {
        string[] sources =
        [
            RandomSource.Shared,
            .. Enumerable.Range(0, 10).Select(seed => new RandomSource(new Random(seed), $"Model{seed}").Text),
        ];
        Assert.Equal(new Build(sources).Generated, SavedFiles.InOddCulture(() => new Build(sources).Generated));
    }

    [Theory]
    [InlineData("class")]
    [InlineData("record")]
    [InlineData("readonly record struct")]
    public void A_files_names_stay_text_and_each_gets_an_identifier(string kind)
    {
        string[] names =
        [
            "class",
            "4x4",
            "a b",
            "a_b",
            "A_B",
            "Solve",
            "M",
            "Own",
            "ToString",
            "get_X",
            "X",
            "__bits0",
            "*/ </summary> \"&",
            "é\u202E",
            "Count",
            new('n', 2000),
        ];
        string text =
            string.Concat(names.Select((name, index) => $"c {index + 1} {name}\n"))
            + $"p cnf {names.Length + 60} 2\n1 0\n-3 76 0";
        string[] words = kind.Split(' ', 2);
        var build = Build.WithFiles(
            $$"""
            [ConstraintModel(File = "x.cnf")] public {{(
                words.Length > 1 ? "readonly partial " + words[1] : "partial " + kind
            )}} M { public int Own => 1; }
            public static class Program
            {
                public static object Run() => (M.Solve().@class, M.Vars.a_b.Name, M.Vars.a_b_2.Name, M.Vars._4x4.Name, M.Given(new() { a_b_2 = true }).Sample().x76,
                    new M { @class = true, a_b_2 = true }.BrokenRules()[0], M.Vars[12].Name);
            }
            """,
            ("x.cnf", text)
        );
        Assert.Equal("(True, a_b, a b, 4x4, True, line 19: a b requires x76, */ </summary> \"&)", build.Run());
    }

    [Fact]
    public void A_large_file_model_has_every_member_and_reads_every_bit_under_checked_arithmetic()
    {
        var build = Build.WithFiles(
            """
            [ConstraintModel(File = "x.cnf")] public partial record M;
            public static class Program
            {
                static M Chosen => M.Given(new() { x1 = true, x257 = false, x600 = true }).Solve() with { x2 = false };
                public static object Run() => (Chosen.IsValid(), M.Vars.Count(variable => variable.ValueIn(Chosen) is true), M.Vars.x256.Name, M.Vars.x257.ValueIn(Chosen), Chosen.x600);
            }
            """,
            (
                "x.cnf",
                "p cnf 600 597\n"
                    + string.Concat(
                        Enumerable
                            .Range(2, 598)
                            .Where(variable => variable != 257)
                            .Select(variable => $"{variable} 0\n")
                    )
            )
        );
        Assert.Equal("(False, 598, x256, False, True)", build.Run());
    }

    [Fact]
    public void A_class_that_inherits_its_many_properties_keeps_their_order_and_their_values()
    {
        var build = Build.WithFiles(
            """
            public static partial class Program
            {
                [ConstraintModel(File = "x.cnf")] private sealed partial class M : IValidatableObject { public int Own { get; set; } }
                public static object Run()
                {
                    M near = M.All.Nearest(new M { x1 = true, x700 = true, Own = 3 });
                    string[] names = [.. typeof(M).GetProperties().Select(property => property.Name).Where(name => name[0] == 'x')];
                    return (names.SequenceEqual(M.Vars.Select(variable => variable.Name)), near.x700, near.x1100, near.Own,
                        M.All.Where(m => m.x1099 && !m.x1100).IsConsistent, Validator.TryValidateObject(near, new(near), null));
                }
            }
            """,
            ("x.cnf", "p cnf 1100 1\n1100 0")
        );
        Assert.Equal("(True, True, True, 3, False, True)", build.Run());
    }

    [Fact]
    public void A_file_model_can_import_and_can_have_many_valued_variables()
    {
        var build = Build.WithFiles(
            """
            [ConstraintModel(File = "car.uvl")] partial record Car;
            [ConstraintModel(File = "net.uai")] partial record Net;
            public static class Program { public static object Run() => (Car.Solve().w_Wheel, Car.All.Count(), Net.All.MostLikely(), Net.All.MostLikely() == new Net { x0 = true, x1 = 2 }, new Net().IsValid()); }
            """,
            ("/p/car.uvl", "imports\n parts.wheel as w\nfeatures\n Car\n  mandatory\n   w.Wheel"),
            ("/p/parts/wheel.uvl", "features\n Wheel\n  optional\n   Spikes"),
            ("/p/net.uai", SavedFiles.Uai)
        );
        Assert.Equal("(True, 2, Net { x0 = True, x1 = 2 }, True, False)", build.Run());
    }
}
