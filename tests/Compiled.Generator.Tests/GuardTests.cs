using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Compiled.Generator.Tests;

/// <summary>What generated code checks at run time, and how it runs an object's own rules.</summary>
public class GuardTests
{
    private const string Tables = """
        [ConstraintModel] partial record M([Range(0, 1)] int K) { [Rule] bool Cheap => Shop.PriceOf(K) < 5; }
        static class Shop
        {
            static readonly int[][] Prices = [[1], [2]];
            public static int PriceOf(int k) => Prices[k][0];
            public static void Raise() => Prices[0][0] = 9;
        }
        """;

    [Theory]
    [InlineData("M.All.Count()")]
    [InlineData("M.Solve()")]
    [InlineData("M.Given(new() { K = 1 })")]
    public void A_static_that_changed_before_the_first_use_is_named(string use) =>
        Assert.Contains(
            "the initializer of Shop.Prices gives, but Shop.Prices has another now",
            Assert
                .Throws<InvalidOperationException>(() =>
                    Script.Run($"Shop.Raise(); Console.WriteLine({use});" + Tables)
                )
                .Message
        );

    [Fact]
    public void A_static_in_a_file_local_type_is_checked_too() =>
        Assert.Contains(
            "Shop.Prices",
            Assert
                .Throws<InvalidOperationException>(() =>
                    Script.Run(
                        "Shop.Raise(); M.Solve();"
                            + Tables.Replace("static class", "file static class", StringComparison.Ordinal)
                    )
                )
                .Message
        );

    [Fact]
    public void Initializers_of_two_types_that_wait_for_each_other_are_caught() =>
        Assert.Contains(
            "has another now",
            Assert
                .Throws<InvalidOperationException>(() =>
                    Script.Run(
                        """
                        Console.WriteLine(First.Starts);
                        M.All.Count();
                        static class First { static First() { } public static readonly int Starts = Second.Limit; public static readonly int Later = 2; }
                        static class Second { static Second() { } public static readonly int Limit = First.Later; }
                        [ConstraintModel] partial record M([Range(0, 3)] int K) { [Rule] bool R => K <= Second.Limit; }
                        """
                    )
                )
                .Message
        );

    [Theory]
    [InlineData("M.Solve()")]
    [InlineData("M.All.Enumerate().ToList()")]
    [InlineData("M.Given(new() { K = 0 }).Sample()")]
    public void Only_a_debug_build_checks_its_solutions_with_the_rules(string use)
    {
        string source = $"M.All.Count(); Shop.Raise(); _ = {use}; Console.WriteLine(1);" + Tables;
        Assert.Equal("1", Script.Run(source));
        Assert.StartsWith(
            "A solution of M breaks Cheap,",
            Assert.Throws<InvalidOperationException>(() => Script.Run(source, isDebug: true)).Message
        );
    }

    [Fact]
    public void A_debug_build_notices_a_property_of_another_project_that_loses_its_value()
    {
        byte[] library = new Build(
            Build.Compile(["public class Base { [InModel] public bool A { get => false; set { } } }"], name: "First"),
            []
        ).Emit();
        Build build = Script.Compile(
            "M.All.Enumerate().ToList(); [ConstraintModel] partial class M : Base;",
            library: library,
            isDebug: true
        );
        Assert.StartsWith(
            "A does not keep the value",
            Assert.Throws<InvalidOperationException>(() => Script.Run(build, [library])).Message
        );
    }

    [Theory]
    [InlineData("", "A solution has N = 1, which its EvenAttribute rejects")]
    [InlineData("[Rule] bool R => N % 2 == 0;", null)]
    public void A_validator_that_the_build_cannot_follow_is_run(string rule, string? refusal)
    {
        Build build = Script.Compile(
            $$"""
            Console.WriteLine(Outer.All.Count());
            class EvenAttribute(string why, params int[] except) : ValidationAttribute(why) { public override bool IsValid(object? value) => (int)value! % 2 == 0 || except.Contains((int)value); }
            [ConstraintModel] partial record M([Range(0, 3), Even("odd", 3, ErrorMessage = "Odd.")] int N) { {{rule}} }
            [ConstraintModel] partial record Outer(M Inner);
            """
        );
        Assert.Contains(build.Diagnostics, found => found.Id == "CMP022");
        if (refusal is null)
        {
            Assert.Equal("2", Script.Run(build));
        }
        else
        {
            Assert.StartsWith(refusal, Assert.Throws<InvalidOperationException>(() => Script.Run(build)).Message);
        }
    }

    [Theory]
    [InlineData("new M { N = 9, On = true }", "N Disks[0].Size Disks[1].Size Day NeedsOff Small")]
    [InlineData(
        "new M { N = 1, Day = DayOfWeek.Monday, Disks = [new(7), null!] }",
        "Disks[0].Size Disks[1].Size Disks[0].NotSeven"
    )]
    [InlineData("new M { N = -1, Day = DayOfWeek.Monday, Disks = [new(1), new(1)], Copy = true }", "N Copy")]
    public void Broken_rules_go_on_past_values_that_are_out_of_range(string configuration, string expected) =>
        Assert.Equal(
            expected,
            Script.Run(
                $$"""
                Console.WriteLine(string.Join(" ", {{configuration}}.BrokenRules().Select(rule => rule.Name)));
                [ConstraintModel] partial record Disk([Range(1, 2)] int Size) { [Rule] bool NotSeven => Size != 7; }
                [ConstraintModel] partial class M
                {
                    [Range(1, 3)] public int N { get; set; }
                    [Size(2)] public Disk[]? Disks { get; set; }
                    [Range(1, 5)] public DayOfWeek Day { get; set; }
                    public bool On { get; set; }
                    public bool Off { get; set; }
                    [Compare(nameof(Off))] public bool Copy { get; set; }
                    [Rule] bool Reads => Disks![1].Size > 0;
                    [Rule] bool Ends() { long n = N; for (int i = 0; i < 1 || (i < 3 && n != 0) || N < 0; i = Math.Min(i + 1, 3)) n--; return n >= 0; }
                    [Rule] bool NeedsOff => !On || Off;
                    [Rule] bool Small => N < 3 || !On;
                }
                """
            )
        );

    [Fact]
    public void A_validator_that_needs_the_application_is_passed_over() =>
        Assert.Equal(
            "2",
            Script.Run(
                """
                Console.WriteLine(M.All.Enumerate().Count());
                [ConstraintModel] partial record M([Tenant] bool On);
                class TenantAttribute : ValidationAttribute
                {
                    protected override ValidationResult? IsValid(object? value, ValidationContext context) =>
                        (ValidationResult?)context.Items["tenant"];
                }
                """
            )
        );

    [Fact]
    public void An_object_runs_its_own_rules_through_any_reference() =>
        Assert.Equal(
            "False NotBoth Part.NotBoth",
            Script.Run(
                """
                Base seen = new Leaf { A = true, B = true };
                Console.WriteLine($"{seen.IsValid()} {seen.BrokenRules()[0].Name} {new Holder(seen).BrokenRules()[0].Name}");
                [ConstraintModel] partial class Base { public bool A { get; init; } }
                class Middle : Base { public bool B { get; init; } [Rule] protected bool NotBoth => !(A && B); }
                [ConstraintModel] sealed partial class Leaf : Middle;
                [ConstraintModel] partial record Holder(Base Part);
                """
            )
        );

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void The_private_rules_of_another_projects_class_are_reported(bool isReferenceOnly)
    {
        CSharpCompilation first = Build.Compile(
            [
                "public abstract class Base { public bool A { get; set; } [Rule] bool On => A; } "
                    + "public class Plain { public bool B { get; set; } }",
            ],
            name: "First"
        );
        var image = new MemoryStream();
        first.Emit(image);

        // A whole assembly shows its rules even if no generator has listed them.
        byte[] library = isReferenceOnly ? new Build(first, []).Emit(isReferenceOnly) : image.ToArray();
        Diagnostic error = Assert.Single(
            Script
                .Compile(
                    "return; [ConstraintModel] partial class M : Base; [ConstraintModel] partial class N : Plain;",
                    library: library
                )
                .Diagnostics
        );
        Assert.Contains(
            isReferenceOnly
                ? "'On' cannot be called from outside Base"
                : "M derives from Base (On), whose rules First does not carry",
            Build.MessageOf(error)
        );
    }

    [Fact]
    public void The_header_lists_what_is_left_alone() =>
        Assert.Contains(
            "// Not variables, and so left alone:\n//   Name\n//   Kept\n//   Field\n//   Parts[].Free\n//\n",
            new Build(
                """
                [ConstraintModel] partial record Part(bool On) { public int Free { get; set; } }
                [ConstraintModel] partial class M { public string? Name { get; set; } public bool Kept { get; } public bool Field; public bool Computed => true; [Size(1)] public Part[] Parts { get; set; } = []; }
                """
            ).Generated
        );

    [Fact]
    public void Large_plans_take_no_string_literal_before_CSharp_11()
    {
        string source = """
            [ConstraintModel] partial class M { [Size(3000)] public bool[] Bits { get; set; } [Rule] bool R => Logic.AtMostOne(Bits); }
            public static class Program { public static object Run() => M.All.Count(); }
            """;
        var build = new Build(Build.Compile([source], LanguageVersion.CSharp10), []);
        Assert.DoesNotContain("Base64", build.Generated);
        Assert.Equal("3001", build.Run());
    }
}
