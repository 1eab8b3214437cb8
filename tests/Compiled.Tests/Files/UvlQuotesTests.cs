using Compiled.Compiler;

namespace Compiled.Tests.Files;

/// <summary>What quotes make of a value, and of a word in a constraint.</summary>
public class UvlQuotesTests
{
    private const string App = """
        features
            App
                optional
                    Client {version '1.10', port "80", size 1.10}
                    Server {version "1.1", port '443', size 1.1}
        constraints

        """;

    private const string Car = """
        features
            Car
                mandatory
                    String "Body Color"
                    String "Trim Color"
                optional
                    Stripes {color 'red'}
        constraints
            "Body Color" == 'red' | "Body Color" == 'crème'
            "Trim Color" == 'red' | "Trim Color" == 'black'

        """;

    [Theory]
    [InlineData("Client.version != Server.version", 4)]
    [InlineData("Client.version == Server.version", 3)]
    [InlineData("Client.version == '1.10' & Server.version != '1.10'", 4)]
    [InlineData("len(Client.version) == 4", 4)]
    [InlineData("Client.size == Server.size", 4)]
    public void A_quoted_value_is_a_string(string conclusion, int count)
    {
        CompiledModel model = Parse($"{App} Client & Server => {conclusion}");
        Assert.Equal(count, model.All.Count());
        Assert.Empty(model.Warnings);
    }

    [Theory]
    [InlineData("sum(port) < 500", 3)]
    [InlineData("Client.port + Server.port > 100", 2)]
    [InlineData("Client.port == 80", 2)]
    [InlineData("Client.port < Server.port", 2)]
    public void A_quoted_number_is_read_with_one_warning_where_only_a_number_fits(string constraint, int count)
    {
        CompiledModel model = Parse($"{App} {constraint}\n {constraint}");
        Assert.Equal(count, model.All.Count());
        Assert.StartsWith(
            "a.uvl(7): A value of 'port' is in quotes",
            Assert.Single(model.Warnings),
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("Client.version == 1.1")]
    [InlineData("Client.version != Server.size")]
    [InlineData("Client.version > Server.version")]
    [InlineData("Client.version > '1.9'")]
    public void A_version_is_not_compared_as_a_number(string constraint) =>
        Assert.StartsWith(
            "a.uvl(7): 'Client.version' is no Integer feature and no number",
            Assert.Throws<ModelFileException>(() => Parse($"{App} {constraint}")).Message,
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("\"Body Colour\" == 'red'", "Body Colour")]
    [InlineData("'red' != \"Paint\"", "Paint")]
    [InlineData("\"Body Colour\" == \"red\"", "Body Colour")]
    [InlineData("\"Body Color\" == \"Trim Colour\"", "Trim Colour")]
    [InlineData("\"body color\" != Stripes.color", "body color")]
    [InlineData("\"Body Color\" == \"Strips\".color", "Strips.color")]
    [InlineData("len(\"Body Colour\") == 3", "Body Colour")]
    [InlineData("\"Door Count\" > 2", "Door Count")]
    public void A_misspelt_name_is_no_string(string conclusion, string name) =>
        Assert.StartsWith(
            $"a.uvl(11): There is no feature named '{name}'",
            Assert.Throws<ModelFileException>(() => Parse($"{Car}    Stripes => {conclusion}")).Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void A_string_in_double_quotes_is_read_with_a_warning()
    {
        CompiledModel model = Parse(Car + "    Stripes => \"Body Color\" == \"red\"");
        Assert.Equal(6, model.All.Count());
        Assert.StartsWith(
            "a.uvl(11): There is no feature named 'red', so it is taken for a string",
            Assert.Single(model.Warnings),
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("Client => 'Server'", "'Server'", "a feature")]
    [InlineData("'Client' => Server", "'Client'", "a feature")]
    [InlineData("sum(size, 'App') < 2", "'App'", "a feature")]
    [InlineData("sum('size') < 2", "'size'", "an attribute")]
    public void A_name_in_single_quotes_is_read_with_a_warning(string constraint, string name, string meaning)
    {
        CompiledModel model = Parse($"{App}    {constraint}");
        Assert.Equal(3, model.All.Count());
        Assert.StartsWith(
            $"a.uvl(7): {name} is in single quotes, which mark a string, but is taken for {meaning} here.",
            Assert.Single(model.Warnings),
            StringComparison.Ordinal
        );
        Assert.Empty(Parse($"{App}    {constraint.Replace('\'', '"')}").Warnings);
    }

    [Fact]
    public void A_string_is_the_same_with_its_accents_apart() =>
        Assert.Equal(6, Parse(Car + "    Stripes => \"Body Color\" == 'cre\u0300me'").All.Count());

    private static CompiledModel Parse(string text) => CompiledModel.Parse(text, "a.uvl");
}
