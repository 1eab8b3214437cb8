using System.ComponentModel.DataAnnotations;
using System.Globalization;
using System.Text.Json;
using Microsoft.CodeAnalysis;

namespace Compiled.Generator.Tests;

/// <summary>Models that are validatable, filled from JSON and given to DataAnnotations' validator.</summary>
public class ValidationTests
{
    private const string Library = """
        internal static class Texts
        {
            public static string Cramped => System.Globalization.CultureInfo.CurrentUICulture.Name == "" ? "Too small." : "Zu klein.";
        }

        public enum Use { Bed, Bath }

        [ConstraintModel] public partial record Room(Use Use, [Range(1, 4, ErrorMessage = "{0} is up to {2}.")] int Size)
        {
            [Rule(nameof(Texts.Cramped), ResourceType = typeof(Texts))] bool Fits => Use == Use.Bath || Size > 1;
        }

        [ConstraintModel] public partial class House : IValidatableObject
        {
            public bool Lift { get; set; }
            [Range(1, 3, ErrorMessage = "No more than {2} {0}."), Display(Name = "storeys")] public int Floors { get; set; } = 1;
            public Room Hall { get; set; } = new(Use.Bed, 2);
            public Room? Attic { get; set; }
            [InModel, Length(0, 2, ErrorMessage = "Two at most.")] public List<Room> Rooms { get; set; } = [];
            [Size(2)] public bool[] Doors { get; set; } = new bool[2];
            bool IsTall => Floors > 2;
            [Rule("A tall house has a lift.")] bool Reachable => !IsTall || Lift;
            [Rule] bool Roomy => Rooms.Sum(room => room.Size) < 4 * Hall.Size || Doors[0];
        }
        """;

    private const string Application = """
        [ConstraintModel] public sealed partial class Villa : House
        {
            [Range(0, 2)] public int Pools { get; set; }
            [Range(0, 2), Compare(nameof(Pools), ErrorMessage = "One for each pool.")] public int Pumps { get; set; }
            [Rule("No pool on a roof.")] bool Dry => Pools == 0 || Floors == 1;
        }

        sealed class EvenAttribute : ValidationAttribute { public override bool IsValid(object? value) => value is not int number || number % 2 == 0; }
        [ConstraintModel] public partial class Pet { [Range(0, 4), Even(ErrorMessage = "Odd {0}.")] public int Legs { get; set; } }
        [ConstraintModel] public partial class Cat : Pet { public Use Likes { get; set; } [Range(1, 9, ErrorMessage = "Nine.")] public int Lives { get; set; } = 1; }
        [ConstraintModel] public partial class Home : IValidatableObject
        {
            public Pet Pet { get; set; } = new();
            [NotInModel] public Cat Cat { set => Pet = value; }
        }

        [ConstraintModel] public partial class Own : IValidatableObject
        {
            public bool A { get; set; }
            public IEnumerable<ValidationResult> Validate(ValidationContext context) => [new("Mine.")];
        }

        [ConstraintModel(File = "cafe.uvl")] public partial record Cafe : IValidatableObject;

        [ConstraintModel, RuleTable("fits.csv")] public partial record struct Fit(bool A, bool B, bool C) : IValidatableObject;
        """;

    private static readonly (string, string)[] Files =
    [
        ("cafe.uvl", SavedFiles.Uvl),
        ("fits.csv", "A,C\ntrue,true\nfalse,false\n"),
    ];

    // In one project, and with the first part in a library.
    private static readonly Lazy<Func<string, Type>[]> Projects = new(() =>
    {
        var together = Build.WithFiles(Library + Application, Files);
        var library = new Build(Build.Compile([Library], name: "Library"), []);
        var apart = new Build(
            Build
                .Compile([Application])
                .AddReferences(MetadataReference.CreateFromImage(library.Emit(isReferenceOnly: true))),
            [.. Files.Select(file => new TextFile(file.Item1, file.Item2))]
        );
        Assert.All([together, apart], build => Assert.Empty(build.Errors + build.FaultsInGeneratedCode));
        byte[] image = library.Emit();
        return [name => together.TypeOf(name), name => apart.TypeOf(name, image)];
    });

    [Theory]
    [InlineData("Villa", "{}", "")]
    [InlineData("Villa", "{'Floors':3}", "Floors, Lift: A tall house has a lift.")]
    [InlineData("Villa", "{'Floors':2,'Pools':1,'Pumps':1}", "Floors, Pools: No pool on a roof.")]
    [InlineData("Villa", "{'Pools':1}", "Pumps, Pools: One for each pool.")]
    [InlineData(
        "Villa",
        "{'Floors':9,'Pools':-1}",
        "Floors: No more than 3 storeys. | Pools: The field Pools must be between 0 and 2."
    )]
    [InlineData(
        "Villa",
        "{'Hall':{'Use':7,'Size':5}}",
        "Hall.Use: Hall.Use must be one of Bed, Bath. | Hall.Size: Size is up to 4."
    )]
    [InlineData(
        "Villa",
        "{'Hall':null,'Rooms':null,'Doors':null}",
        "Hall: Hall is required. | Rooms: Rooms is required. | Doors: Doors is required."
    )]
    [InlineData(
        "Villa",
        "{'Rooms':[null],'Doors':[true]}",
        "Rooms[0]: Rooms[0] is required. | Doors: Doors must have 2 elements, none of them null."
    )]
    [InlineData("Villa", "{'Rooms':[{'Size':2},{'Size':2},{'Size':9}]}", "Rooms: Two at most.")]
    [InlineData("Villa", "{'Rooms':[{'Size':2},{'Size':1}]}", "Rooms[1].Size, Rooms[1].Use: Too small.")]
    [InlineData("Villa", "{'Attic':{'Size':1}}", "Attic.Size, Attic.Use: Too small.")]
    [InlineData("Villa", "{'Rooms':[{'Size':4},{'Size':4}]}", "Doors, Hall.Size, Rooms: The rule Roomy does not hold.")]
    [InlineData("Villa", "{'Attic':{'Use':7,'Size':2}}", "Attic.Use: Attic.Use must be one of Bed, Bath.")]
    [InlineData("Home", "{'Pet':{'Legs':3}}", "Pet.Legs: Odd Legs.")]
    [InlineData(
        "Home",
        "{'Cat':{'Likes':7,'Lives':0}}",
        "Pet.Likes: Likes must be one of Bed, Bath. | Pet.Lives: Nine."
    )]
    [InlineData("Own", "{}", ": Mine.")]
    [InlineData("Cafe", "{'Café':true,'Milk':true,'Honey':true}", "Tea__, Milk, Honey: Honey => (\"Tea €\" & !Milk)")]
    [InlineData("Fit", "{'A':true}", "A, C: The rule fits.csv does not hold.")]
    public void Each_failure_has_its_members_and_its_message(string model, string json, string expected) =>
        Assert.All(Projects.Value, typeOf =>
            Assert.Equal(expected, InCulture("", () => Validate(typeOf(model), json)))
        );

    [Theory]
    [InlineData("new() { Pets = [new(), new Cat { Mood = (Mood)7 }] }", "Pets[1].Mood")]
    [InlineData(
        "new() { Grid = new Pet[,] { { new(), new() }, { new Cat { Mood = (Mood)7 }, new() } } }",
        "Grid[1, 0].Mood"
    )]
    [InlineData("new() { Pets = [new Cat { Toy = new Mouse { Mood = (Mood)7 } }] }", "Pets[0].Toy.Mood")]
    [InlineData("new() { Pets = [.. Enumerable.Repeat(new Cat { Mood = (Mood)7 }, 2)] }", "Pets[0].Mood Pets[1].Mood")]
    public void An_undeclared_value_in_a_derived_model_is_a_failure_at_its_path(string home, string paths) =>
        Assert.Equal(
            paths,
            Script.Run(
                $$"""
                Home home = {{home}};
                Console.WriteLine(string.Join(" ", ((IValidatableObject)home).Validate(new(home)).SelectMany(result => result.MemberNames)));
                enum Mood { Calm, Wild }
                [ConstraintModel] partial class Toy { public bool IsSoft { get; set; } }
                [ConstraintModel] partial class Mouse : Toy { public Mood Mood { get; set; } }
                [ConstraintModel] partial class Pet { public bool IsTame { get; set; } }
                [ConstraintModel] partial class Cat : Pet { public Mood Mood { get; set; } public Toy Toy { get; set; } = new(); }
                [ConstraintModel] partial class Home : IValidatableObject
                {
                    [NotInModel] public Pet Favourite { get => throw new NotSupportedException(); set { } }
                    [InModel, Length(0, 2)] public List<Pet> Pets { get; set; } = [];
                    [Size(2, 2)] public Pet[,] Grid { get; set; } = { { new(), new() }, { new(), new() } };
                }
                """
            )
        );

    [Fact]
    public void A_message_follows_the_culture_in_results_and_in_explanations() => Assert.All(Projects.Value, typeOf =>
        {
            Assert.EndsWith("Zu klein.", InCulture("de", () => Validate(typeOf("Villa"), "{'Attic':{'Size':1}}")));
            dynamic all = typeOf("Villa").GetProperty("All")!.GetValue(null)!;
            dynamic villa = JsonSerializer.Deserialize("""{"Rooms":[{"Size":1}]}""", typeOf("Villa"))!;
            Explanation why = all.WithValuesOf(villa).Explain();
            Assert.EndsWith("rule Rooms[0].Fits: Zu klein.", InCulture("de", why.ToString));
            Assert.Equal("Too small.", InCulture("", () => why.Rules[0].Message!));
        });

    private static string InCulture(string name, Func<string> work)
    {
        CultureInfo before = CultureInfo.CurrentUICulture;
        CultureInfo.CurrentUICulture = new CultureInfo(name);
        try
        {
            return work();
        }
        finally
        {
            CultureInfo.CurrentUICulture = before;
        }
    }

    // The validator is told to leave the properties' annotations alone, so that the model has to report those too.
    private static string Validate(Type model, string json)
    {
        object value = JsonSerializer.Deserialize(json.Replace('\'', '"'), model)!;
        List<ValidationResult> results = [];
        Validator.TryValidateObject(value, new ValidationContext(value), results, validateAllProperties: false);
        return string.Join(
            " | ",
            results.Select(result => $"{string.Join(", ", result.MemberNames)}: {result.ErrorMessage}")
        );
    }
}
