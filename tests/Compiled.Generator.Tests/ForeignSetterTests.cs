using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Compiled.Generator.Tests;

/// <summary>Properties with code in a base class of another project, however that project is referenced.</summary>
public class ForeignSetterTests
{
    private const string Derived = "[ConstraintModel] partial class M : Radio;";
    private const string Clamps = "[Range(0, 3)] public int Volume { get => v; set => v = Math.Min(value, 2); }";
    private const string Depends =
        "public bool Muted { get; set; } [Range(0, 3)] public int Volume { get => v; set => v = Muted ? 0 : value; }";
    private const string Throws =
        "[Range(0, 3)] public int Volume { get => v; set => v = value < 3 ? value : throw new ArgumentException(\"Too loud\"); }";

    [Theory]
    [InlineData(Clamps, Derived, "Volume is 3")]
    [InlineData(
        Clamps,
        "[ConstraintModel] partial class M(bool On) : Radio { public bool On { get; init; } = On; }",
        "Volume is 3"
    )]
    [InlineData(Clamps, "class Middle : Radio; [ConstraintModel] partial class M : Middle;", "Volume is 3")]
    [InlineData(Depends, Derived, "Muted is true and Volume is")]
    [InlineData("[Range(0, 3)] public int Volume { get => v % 3; set => v = value; }", Derived, "Volume is 3")]
    [InlineData("[Range(0, 3)] public int Volume { get; set => field = value % 3; }", Derived, "Volume is 3")]
    [InlineData(
        "[Range(0, 1000000)] public int Volume { get => v; set => v = value % 1000000; }",
        Derived,
        "Volume is 1000000"
    )]
    [InlineData("[Range(0, 3)] public int? Volume { get => v; set => v = value ?? 0; }", Derived, "Volume is null")]
    [InlineData(
        "[Range(0, 3)] public int Volume { get => v; set { if (value > 2) throw new ArgumentException(); v = value; } }",
        Derived,
        "Volume is 3"
    )]
    [InlineData(
        "public event Action? Changed; [Range(0, 3)] public int Volume { get => v; set { v = value % 3; Changed?.Invoke(); } }",
        Derived,
        "Volume is 3"
    )]
    [InlineData(
        "[Range(0, 3)] public int Volume { get; set; } public bool Off { get => v > 0; set { v = value ? 1 : 0; if (value) Volume = 0; } }",
        Derived,
        "and Off is true"
    )]
    [InlineData(
        "[Range(0, 3)] public virtual int Volume { get; set; } } public class Quiet : Radio { public override int Volume { get => 0; set { } }",
        "[ConstraintModel] partial class M : Quiet;",
        "Volume is"
    )]
    public void A_value_that_is_lost_is_an_error(string members, string model, string example)
    {
        foreach (MetadataReference reference in ReferencesTo(new Build(Library(members), [])))
        {
            Diagnostic error = Assert.Single(Consumer(model, reference).Diagnostics);
            Assert.Equal(("CMP004", "M"), (error.Id, Build.CodeAt(error.Location)));
            Assert.StartsWith("'Volume' of ", Build.MessageOf(error));
            Assert.Contains(example, Build.MessageOf(error));
        }
    }

    [Theory]
    [InlineData("[Range(0, 3)] public int Volume { get; set; }", Derived, 4)]
    [InlineData("public bool On { get; set; } [Required] public string Name { get; set; } = \"\";", Derived, 2)]
    [InlineData("[Range(0, 3)] public int Volume { get => v; set => v = Math.Clamp(value, 0, 3); }", Derived, 4)]
    [InlineData("[Range(0, 3)] public int Volume { get => v - 7; set => v = value + 7; }", Derived, 4)]
    [InlineData(
        "public event Action Changed = delegate { }; public bool On { get => v > 0; set { v = value ? 1 : 0; Changed(); } }",
        Derived,
        2
    )]
    [InlineData(
        "[Range(0, 3)] public int Volume { get => v; set => Set(ref v, value); } void Set(ref int to, int value) => to = value;",
        Derived,
        4
    )]
    [InlineData(Clamps, "[ConstraintModel] partial class M : Radio { [Rule] bool Low => Volume < 3; }", 3)]
    [InlineData(Clamps, "[ConstraintModel] partial class M : Radio { public new int Volume { get; set; } }", 4)]
    [InlineData(
        Depends,
        "[ConstraintModel] partial class M : Radio { [Rule] bool Silent => !Muted || Volume == 0; }",
        5
    )]
    [InlineData(
        "protected int Most = 2; [Range(0, 3)] public int Volume { get => v; set => v = Math.Min(value, Most); }",
        "[ConstraintModel] partial class M : Radio { public M() => Most = 3; }",
        4
    )]
    [InlineData(
        "protected virtual int Most => 2; [Range(0, 3)] public int Volume { get => v; set => v = Math.Min(value, Most); }",
        "[ConstraintModel] partial class M : Radio { protected override int Most => 3; }",
        4
    )]
    public void A_property_that_keeps_the_solutions_values_is_a_variable(string members, string model, int count)
    {
        var library = new Build(Library(members), []);
        foreach (MetadataReference reference in ReferencesTo(library))
        {
            Assert.Equal($"{count}", Script.Run(Consumer(model, reference), [library.Emit()]));
        }
    }

    [Theory]
    [InlineData(Clamps)]
    [InlineData(Depends)]
    [InlineData("[Range(0, 1000000)] public int Volume { get => v; set => v = value % 1000000; }")]
    public void Without_the_generator_in_that_project_the_first_query_throws(string members)
    {
        var image = new MemoryStream();
        CSharpCompilation library = Library(members);
        Assert.True(library.Emit(image).Success);
        foreach (
            MetadataReference reference in (MetadataReference[])
                [MetadataReference.CreateFromImage(image.ToArray()), library.ToMetadataReference()]
        )
        {
            Assert.StartsWith(
                "Volume does not keep the value",
                Assert
                    .Throws<InvalidOperationException>(() =>
                        Script.Run(Consumer(Derived, reference), [image.ToArray()])
                    )
                    .Message
            );
        }
    }

    [Fact]
    public void A_loss_that_comes_of_the_order_of_setting_says_so()
    {
        const string Gate =
            "[Range(0, 1)] public int Volume { get => v; set => v = On ? value : 0; } public bool On { get; set; }";
        const string Model = "[ConstraintModel] partial class M : Radio { [Rule] bool Off => On || Volume == 0; }";
        Assert.Contains(
            "when Volume is 1 and On is true. A solution sets properties in the order of their declaration",
            Build.MessageOf(Assert.Single(Consumer(Model, ReferencesTo(new Build(Library(Gate), []))[0]).Diagnostics))
        );
    }

    [Theory]
    [InlineData(Clamps, "it is given 3, and is 2 once")]
    [InlineData(
        "[Range(0, 3)] public int Volume { get => v; set => v = value == 3 ? 9 : value; }",
        "it is given 3, and is 9 once"
    )]
    public void A_loss_at_run_time_names_both_values_and_the_remedies(string members, string values)
    {
        string message = FailureWithoutGenerator(members, Derived).Message;
        Assert.Contains(values, message);
        Assert.EndsWith("exclude the value with a [Rule], or hide the property with a 'new' one.", message);
    }

    [Theory]
    [InlineData(Throws, Derived, "Volume = 3, for which the setter of M")]
    [InlineData(
        Throws,
        "[ConstraintModel] partial class Part : Radio; [ConstraintModel] partial record M(Part? Part);",
        "Volume = 3, for which the setter of Part"
    )]
    [InlineData(
        Throws,
        "[ConstraintModel] partial class M : Radio { public M(int volume) => Volume = volume; }",
        "Volume = 3, for which the constructor of M"
    )]
    [InlineData(
        "public bool On { get => v > 0; init => v = value ? 1 : 0; } "
            + "public required bool? Off { get; init => field = value ?? throw new ArgumentException(\"Too loud\"); }",
        Derived,
        "Off = null, for which the setter of M"
    )]
    public void A_setter_that_throws_is_named_with_its_model(string members, string model, string words)
    {
        InvalidOperationException failure = FailureWithoutGenerator(members, model);
        Assert.StartsWith($"A solution of M has {words} throws ArgumentException: Too loud. ", failure.Message);
        Assert.Equal("Too loud", Assert.IsType<ArgumentException>(failure.InnerException).Message);
    }

    [Fact]
    public void The_oldest_language_version_compiles_the_guard_on_a_setter()
    {
        CSharpCompilation model = Build.Compile(
            ["[ConstraintModel] partial class M : Radio { [Rule] bool Low => Volume < 3; }"],
            LanguageVersion.CSharp7_3
        );
        var build = new Build(model.AddReferences(ReferencesTo(new Build(Library(Throws), []))[0]), []);
        Assert.Contains("Refusal", build.Generated);
        Assert.Empty(build.Errors + build.FaultsInGeneratedCode);
    }

    [Fact]
    public void An_inner_model_is_checked_with_the_rules_around_it()
    {
        const string Part =
            "[ConstraintModel] partial class Part : Radio; [ConstraintModel] partial record M(Part? Part)";
        MetadataReference reference = ReferencesTo(new Build(Library(Clamps), []))[0];
        Assert.Equal(2, Consumer(Part + ";", reference).Diagnostics.Count(found => found.Id == "CMP004"));
        Assert.Single(Consumer(Part + "{ [Rule] bool Low => Part?.Volume != 3; }", reference).Diagnostics, found =>
            found.Id == "CMP004"
        );
    }

    [Fact]
    public void Automatic_properties_need_no_check()
    {
        var library = new Build(
            Build.Compile(["public record Radio(bool On) { public bool Off { get; init; } }"], name: "First"),
            []
        );
        foreach (MetadataReference reference in ReferencesTo(library))
        {
            Build build = Consumer("[ConstraintModel] partial record M(bool On) : Radio(On);", reference);
            Assert.DoesNotContain("TrySolutions", build.Generated);
            Assert.Equal("4", Script.Run(build, [library.Emit()]));
        }
    }

    private static CSharpCompilation Library(string members) =>
        Build.Compile([$"public class Radio {{ int v; {members} }}"], name: "First");

    private static InvalidOperationException FailureWithoutGenerator(string members, string model)
    {
        var image = new MemoryStream();
        Assert.True(Library(members).Emit(image).Success);
        Build build = Consumer(model, MetadataReference.CreateFromImage(image.ToArray()));
        Assert.Empty(build.FaultsInGeneratedCode);
        return Assert.Throws<InvalidOperationException>(() => Script.Run(build, [image.ToArray()]));
    }

    // An assembly, a reference assembly, and a project as an editor has it.
    private static MetadataReference[] ReferencesTo(Build library) =>
        [
            MetadataReference.CreateFromImage(library.Emit()),
            MetadataReference.CreateFromImage(library.Emit(isReferenceOnly: true)),
            library.Output.ToMetadataReference(),
        ];

    private static Build Consumer(string model, MetadataReference library) =>
        new(Script.Compile("Console.WriteLine(M.All.Count());" + model).Input.AddReferences(library), []);
}
