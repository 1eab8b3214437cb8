using Microsoft.CodeAnalysis;

namespace Compiled.Generator.Tests;

/// <summary>Validation attributes on a model's type as a whole.</summary>
public class ClassValidatorTests
{
    private const string Common = """
        public class InOrderAttribute : ValidationAttribute { public override bool IsValid(object? value) => value is Ends { From: var a, To: var b } && a <= b; }
        public class Ends { [Range(1, 3)] public int From { get; set; } [Range(1, 3)] public int To { get; set; } }
        """;

    [Theory]
    [InlineData("[ConstraintModel, InOrder] partial class M : Ends;")]
    [InlineData("[ConstraintModel, InOrder] partial class M : Ends { public string Name { get; set; } = \"\"; }")]
    [InlineData(
        "[ConstraintModel, InOrder] partial class M : Ends { [Size(40)] public bool[] More { get; set; } = []; }"
    )]
    [InlineData("[InOrder] class Base : Ends; [ConstraintModel] partial class M : Base;")]
    [InlineData("[InOrder] public interface IOrdered; [ConstraintModel] partial class M : Ends, IOrdered;")]
    [InlineData(
        "[ConstraintModel, InOrder] partial class Part : Ends; [ConstraintModel] partial record M(Part? Part);"
    )]
    [InlineData("[ConstraintModel, Own] partial class M : Ends; file class OwnAttribute : InOrderAttribute;")]
    [InlineData(
        """
            [ConstraintModel, CustomValidation(typeof(M), nameof(Test))] public partial class M : Ends
            {
                public static ValidationResult? Test(M value) => value.From <= value.To ? null : new("Backwards.");
            }
            """
    )]
    public void A_count_that_includes_a_rejected_solution_throws(string model)
    {
        Build build = Script.Compile("M.All.Count();" + Common + model);
        Assert.Contains(build.Diagnostics, found => found is { Id: "CMP022", Severity: DiagnosticSeverity.Info });
        Assert.Matches(
            @"^A solution has an instance of \w+ with From = \d, To = \d, which its \S+Attribute rejects: .* in a \[Rule\]\.$",
            Assert.Throws<InvalidOperationException>(() => Script.Run(build)).Message
        );
    }

    [Theory]
    [InlineData("only one", "rejects: only one. The build")]
    [InlineData("Only one.", "rejects: Only one. The build")]
    [InlineData("Why two? ", "rejects: Why two? The build")]
    public void The_attributes_text_ends_as_a_sentence(string text, string expected)
    {
        string never = $"Never(ErrorMessage = \"{text}\")";
        Assert.All([$"[{never}] partial record M(bool A);", $"partial record M([property: {never}] bool A);"], model =>
            Assert.Contains(
                expected,
                Assert
                    .Throws<InvalidOperationException>(() =>
                        Script.Run(
                            $$"""
                            M.Solve();
                            [ConstraintModel] {{model}}
                            class NeverAttribute : ValidationAttribute { public override bool IsValid(object? value) => false; }
                            """
                        )
                    )
                    .Message
            )
        );
    }

    [Fact]
    public void One_on_a_base_class_of_another_project_is_run()
    {
        var library = new Build(Build.Compile([Common + "[InOrder] public class Base : Ends;"], name: "First"), []);
        Build build = Script.Compile(
            "M.Solve(); [ConstraintModel] partial class M : Base;",
            library: library.Emit(isReferenceOnly: true)
        );
        Assert.Contains(
            "InOrderAttribute rejects",
            Assert.Throws<InvalidOperationException>(() => Script.Run(build, [library.Emit()])).Message
        );
    }

    [Fact]
    public void One_on_a_model_from_a_file_is_run()
    {
        Build build = Script.Compile(
            """
            M.All.Count();
            [ConstraintModel(File = "m.cnf"), Never] partial class M;
            class NeverAttribute : ValidationAttribute { public override bool IsValid(object? value) => false; }
            """,
            [new TextFile("m.cnf", "p cnf 2 1\n1 2 0\n")]
        );
        Assert.EndsWith(
            "Say the same in the model's file.",
            Assert.Throws<InvalidOperationException>(() => Script.Run(build)).Message
        );
    }

    [Fact]
    public void A_rule_that_says_the_same_satisfies_it_and_can_still_be_broken_on_purpose() =>
        Assert.Equal(
            "12 2",
            Script.Run(
                """
                Console.WriteLine($"{M.All.Enumerate().Count()} {M.All.Violations().Count()}");
                class EvenAttribute : ValidationAttribute { public override bool IsValid(object? value) => (int)value! % 2 == 0; }
                [ConstraintModel, InOrder] partial class M : Ends
                {
                    [Range(0, 3), Even] public int N { get; set; }
                    [Rule] bool Ordered => From <= To;
                    [Rule] bool IsEven => N % 2 == 0;
                }
                """ + Common
            )
        );

    [Theory]
    [InlineData("((M)value!).Name is not null")]
    [InlineData("((M)value!).Name!.Length > 0")]
    [InlineData("M.All.WithValuesOf((M)value!).Solve() is not null")]
    public void One_that_is_about_other_members_or_asks_the_model_does_no_harm(string test) =>
        Assert.Equal(
            "2",
            Script.Run(
                $$"""
                Console.WriteLine(M.All.Enumerate().Count());
                [ConstraintModel, Own] partial record M(bool On) { public string? Name { get; set; } }
                class OwnAttribute : ValidationAttribute { public override bool IsValid(object? value) => {{test}}; }
                """
            )
        );

    [Fact]
    public void The_message_of_a_hidden_property_reaches_Validate() =>
        Assert.Equal(
            "Small.",
            Script.Run(
                """
                var outer = new Outer(new Part { N = 9 });
                Console.WriteLine(((IValidatableObject)outer).Validate(new(outer)).Single().ErrorMessage);
                class Base { [Range(1, 3, ErrorMessage = "Small.")] public int N { get; set; } }
                [ConstraintModel] partial class Part : Base { public new int N { get; set; } }
                [ConstraintModel] partial record Outer(Part Part) : IValidatableObject;
                """
            )
        );
}
