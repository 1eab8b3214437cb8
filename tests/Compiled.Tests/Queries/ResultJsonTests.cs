using System.Numerics;
using System.Text.Json;
using System.Text.Json.Serialization;
using Compiled.Compiler;

namespace Compiled.Tests.Queries;

[JsonSourceGenerationOptions(JsonSerializerDefaults.Web)]
[JsonSerializable(typeof(Explanation<Pool>))]
[JsonSerializable(typeof(Solution))]
internal sealed partial class ResultContext : JsonSerializerContext;

/// <summary>Results as System.Text.Json writes them.</summary>
public class ResultJsonTests
{
    private const string Most = """{"Name":"Most","Count":1000001,"Ranges":[[0,1000000]],"HasNull":false}""";

    private static readonly JsonSerializerOptions Web = new(JsonSerializerDefaults.Web)
    {
        Converters = { new JsonStringEnumConverter(), new CompiledJsonConverter() },
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    };

    [Fact]
    public void A_wide_variable_and_its_choices_are_ranges()
    {
        Assert.Equal(Most, JsonSerializer.Serialize(Pool.Vars.Most));
        Assert.Equal(Most, JsonSerializer.Serialize<Variable>(Pool.Vars.Most));
        Assert.Equal(
            $$"""{"Variable":{{Most}},"Values":[5],"Text":"Most is 5"}""",
            JsonSerializer.Serialize(Pool.Vars.Most.Is(5))
        );
        Assert.Equal(
            $$"""{"Variable":{{Most}},"Count":1000000,"Ranges":[[0,4],[6,1000000]],"HasNull":false,"Text":"Most is not 5"}""",
            JsonSerializer.Serialize<Choice>(Pool.Vars.Most.IsNot(5))
        );
        Assert.Equal(
            """{"Count":1000001,"First":0,"Last":1000000}""",
            JsonSerializer.Serialize<object>(Pool.All.Possible(Pool.Vars.Most))
        );
    }

    [Fact]
    public void An_explanation_follows_the_serializers_options() =>
        Assert.Equal(
            """{"choices":[{"variable":{"name":"Fuel","values":["Petrol","Diesel","Electric"]},"values":["Electric"],"text":"Fuel is Electric"},"""
                + """{"variable":{"name":"Cabin.IsHeated","values":[null,false,true]},"values":[true],"text":"Cabin.IsHeated is true"}],"rules":[{"name":"Battery","line":0}],"""
                + """
                "text":"These cannot hold together:\n  choice Fuel is Electric\n  choice Cabin.IsHeated is true\n  rule Battery"}
                """,
            JsonSerializer.Serialize(
                Van.All.With([Van.Vars.Fuel.Is(Fuel.Electric), Van.Vars.Cabin.IsHeated.Is(true)]).Explain(),
                Web
            )
        );

    [Fact]
    public void Every_other_result_is_small_and_says_something()
    {
        Space<Pool> space = Pool.All.With(Pool.Vars.Most.AtLeast(100));
        Configurator<Pool> user = space.Configure();
        user.Choose(Pool.Vars.Least.AtLeast(3) | Pool.Vars.Most.AtMost(5000));
        user.Choose(Pool.Vars.Most.AtMost(9000));
        Assert.All(
            (object[])
                [
                    space,
                    user,
                    user.Changed,
                    Pool.Vars,
                    space.With(Pool.Vars.Most.Is(1)).Repairs(),
                    user.Why(Pool.Vars.Most.Is(1))!,
                ],
            result => Assert.InRange(JsonSerializer.Serialize(result, Web).Length, 50, 3000)
        );
        Assert.Equal("""{"name":"Price"}""", JsonSerializer.Serialize(Van.Objectives.Price, Web));
        Assert.Equal(
            """[["Petrol"],["Diesel"],["Electric"]]""",
            JsonSerializer.Serialize(Van.All.Marginalize(Van.Vars.Fuel), Web)
        );
        Assert.Equal(
            """{"2":224,"3":0,"4":0}""",
            JsonSerializer.Serialize<object>(Van.All.With(Van.Vars.Cabin.Seats.Is(2)).Counts(Van.Vars.Cabin.Seats))
        );
        Assert.Equal(
            Ticket.All.Count(),
            JsonSerializer.Deserialize<BigInteger>(JsonSerializer.Serialize(Ticket.All.Count(), Web), Web)
        );
    }

    [Fact]
    public void A_generated_context_writes_the_same()
    {
        Explanation<Pool> why = Pool.Given(new() { Least = 9, Most = 3 }).Explain();
        Assert.Equal(
            JsonSerializer.Serialize(why, JsonSerializerOptions.Web),
            JsonSerializer.Serialize(why, ResultContext.Default.ExplanationPool)
        );
        Solution solution = CompiledModel.Parse("Os: Linux\nCores: 4", "a.pict").All.Solve();
        Assert.Equal(
            """{"Os":"Linux","Cores":4}""",
            JsonSerializer.Serialize(solution, ResultContext.Default.Solution)
        );
    }

    [Fact]
    public void A_result_cannot_be_read_back() =>
        Assert.Contains(
            "Restore",
            Assert.Throws<NotSupportedException>(() => JsonSerializer.Deserialize<Choice<Pool>>("{}")).Message,
            StringComparison.Ordinal
        );
}
