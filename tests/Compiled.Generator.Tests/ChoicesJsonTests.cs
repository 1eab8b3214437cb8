using System.Text.Json;

namespace Compiled.Generator.Tests;

/// <summary>Choices through System.Text.Json.</summary>
public class ChoicesJsonTests
{
    private const string Models = """
        public enum Cpu { Small, Big }
        [ConstraintModel] public partial record Disk(bool IsFast, [Range(1, 2)] int? Size);
        [ConstraintModel] public partial class Pc<T>
        {
            public Cpu? Cpu { get; set; }
            [Size(2)] public Disk[] Disks { get; set; } = [];
        }
        [ConstraintModel] public partial class Rack
        {
            public Cpu? Cpu { get; set; }
            [Required] public bool? Wifi { get; set; }
            public Disk Main { get; set; } = null!;
            [Size(1, 2)] public Cpu[,] Grid { get; set; } = null!;
            [Size(3)] public bool?[] Votes { get; set; } = [];
            [Hidden] public bool Secret { get; set; }
        }
        """;

    private const string Chosen =
        "new Rack.Choices { Cpu = null, Wifi = null, Main = { IsFast = true }, Grid = { [0, 1] = Cpu.Big }, "
        + "Votes = { [0] = null, [2] = false } }";
    private const string Listed =
        "Cpu is null|Main.IsFast is true|Grid[0, 1] is Big|Votes[0] is null|Votes[2] is false";

    [Theory]
    [InlineData("", """{"Cpu":null,"Wifi":null,"Main":{"IsFast":true},"Grid":[null,1],"Votes":{"0":null,"2":false}}""")]
    [InlineData(
        "PropertyNamingPolicy = JsonNamingPolicy.CamelCase, DefaultIgnoreCondition = "
            + "JsonIgnoreCondition.WhenWritingNull, Converters = { new JsonStringEnumConverter() }",
        """{"cpu":null,"main":{"isFast":true},"grid":[null,"Big"],"votes":{"0":null,"2":false}}"""
    )]
    public void They_come_back_as_they_went(string options, string json) =>
        Assert.Equal(
            $"{json} {Listed}",
            Run(
                $$"""
                var options = new JsonSerializerOptions { {{options}} };
                string json = JsonSerializer.Serialize({{Chosen}}, options);
                Console.WriteLine(json + " " + string.Join("|", Rack.Given(JsonSerializer.Deserialize<Rack.Choices>(json, options)!).Choices));
                """
            )
        );

    [Fact]
    public void Those_of_a_generic_model_do_too() =>
        Assert.Equal(
            "Disks[1].Size is null",
            Run(
                """
                string json = JsonSerializer.Serialize(new Pc<int>.Choices { Disks = { [1] = { Size = null } } });
                Console.WriteLine(Pc<int>.Given(JsonSerializer.Deserialize<Pc<int>.Choices>(json)!).Choices.Single());
                """
            )
        );

    [Fact]
    public void Text_that_plain_properties_wrote_is_still_read() =>
        Assert.Equal(
            "Cpu is Big|Votes[0] is true|Votes[1] is null",
            Read("""{"cpu":1,"other":2,"votes":[true,null],"main":null}""")
        );

    [Theory]
    [InlineData("""{"main":{"size":"two"}}""", "Main.Size must be one of null, 1, 2.")]
    [InlineData("""{"main":3}""", "Main must be an object.")]
    [InlineData("""{"grid":[0,0,0]}""", "Grid must be an array of at most 2 elements.")]
    [InlineData("""{"votes":{"7":true}}""", "Votes has no '7'.")]
    public void Bad_text_names_the_place(string json, string message) =>
        Assert.Equal(message, Assert.Throws<JsonException>(() => Read(json)).Message);

    private static string Read(string json) =>
        Run(
            "Console.WriteLine(string.Join(\"|\", "
                + $"Rack.Given(JsonSerializer.Deserialize<Rack.Choices>(\"\"\"{json}\"\"\", "
                + "JsonSerializerOptions.Web)!).Choices));"
        );

    private static string Run(string statements) =>
        Script.Run("using System.Text.Json; using System.Text.Json.Serialization;" + statements + Models);
}
