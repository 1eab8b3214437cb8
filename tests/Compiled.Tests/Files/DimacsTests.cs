using Compiled.Compiler;

namespace Compiled.Tests.Files;

public class DimacsTests
{
    [Theory]
    [InlineData("p cnf 0 0", 1)]
    [InlineData("p cnf 3 1\n1\n2 0", 6)]
    [InlineData("p cnf 2 2\n1 0 1 2", 2)]
    [InlineData("p cnf 2 1\n0\n", 0)]
    [InlineData("p cnf 2 1\n1 2 0\n%\n0\n", 3)]
    [InlineData("p cnf 2 4\n1 -1 0\n2 2 0\n2 1 2 0\n2 1 2 0", 2)]
    [InlineData(
        "c p cnf 9 9\nc 1010 clauses\ncomment\nc t is time\nc ind ustrial\n\tp\tcnf  2  1\n\n +1 -2 0 c why\n\u001A",
        3
    )]
    [InlineData("c weights are all equal\nc MUST MULTIPLY BY 2**0\ncreated 2020\np cnf 2 0", 4)]
    [InlineData("c p show 1 0\np cnf 3 1\n1 2 3 0\nc p show 2", 4)]
    [InlineData("c ind 1 0\np cnf 3 2\n1 2 0\n1 -2 0", 1)]
    [InlineData("c t pmc\nc p show 0\np cnf 3 1\n1 2 0", 1)]
    public void Odd_but_valid_files_count_right(string text, int count)
    {
        CompiledModel model = Parse(text);
        Assert.Equal(count, model.All.Count());
        Assert.Empty(model.Warnings);
    }

    [Theory]
    [InlineData("c p weight 1 0.4 0", 0.4 + 0.4 + 0.6)]
    [InlineData("c p weight -1 2/5", 0.6 + 0.6 + 0.4)]
    [InlineData("c p weight 1 3e0 0\nc p weight -1 0 0", 6)]
    [InlineData("c p weight 1 1e-400 0\nc p weight -1 0.0 0\nc p weight 2 1e400 0\nc p weight -2 0.02E+402 0", 3)]
    public void Weights_are_read_in_each_form(string weights, double total) =>
        Assert.Equal(Math.Log10(total), Parse($"p cnf 2 1\n{weights}\n1 2 0").All.Log10Weight(), 1e-9);

    [Theory]
    [InlineData("0.999999999999", -12)]
    [InlineData("0.999999999999999999999999999999", -30)]
    [InlineData("+99999999999999999999E-20", -20)]
    [InlineData("999999999999999999/1000000000000000000", -18)]
    [InlineData("9.99999999999999999e400/1e401", -18)]
    [InlineData(".9", -1)]
    [InlineData("1e-400", 0)]
    [InlineData("1.000", double.NegativeInfinity)]
    public void A_weights_complement_keeps_its_digits(string weight, double log10) =>
        Assert.All(
            (string[])[$"c p weight 1 {weight} 0\n-1 0", $"c p weight -1 {weight}\n1 0", $"w 1 {weight}\n-1 0"],
            lines =>
                Assert.Equal(log10, SavedFiles.InOddCulture(() => Parse("p cnf 1 1\n" + lines)).All.Log10Weight(), 12)
        );

    [Theory]
    [InlineData("w 1 0.25\nw 2 -1\nw 3 0.5", 0.75)]
    [InlineData("w\t1\t2.5e-1 0\nw 2 -1.0\nc p weight 3 1/2 0", 0.75)]
    [InlineData("w 1 1\nw 2 0\nw 3 -1", 2)]
    [InlineData("w 1 2\nw -1 3\nw 2 -1\nw 3 -1", 9)]
    [InlineData("c ind 1 2 0\nw 1 0.25\nw 2 -1", 1.25)]
    public void Cachets_weights_are_read(string weights, double total)
    {
        CompiledModel model = Parse($"p cnf 3 2\n{weights}\n1 2 0\n-2 3 0");
        Assert.Equal(Math.Log10(total), model.All.Log10Weight(), 1e-12);
        Assert.Empty(model.Warnings);
    }

    [Theory]
    [InlineData("c 1 Roof rack\nc 2$ _X1\np cnf 3 0", "Roof rack|_X1|x3")]
    [InlineData("c 1 A bool\nc 2 B nonbool \"x y\"\np cnf 2 0", "A|B")]
    [InlineData("c 2 variables\nc 1 clause\np cnf 2 0\nc 1 late", "late|x2")]
    [InlineData("c 1 Early\np cnf 2 0\nc 2 late", "Early|x2")]
    [InlineData("c 3 colouring of a triangle\np cnf 3 0", "x1|x2|x3")]
    [InlineData("c 3 Roof rack\np cnf 3 0", "x1|x2|Roof rack")]
    [InlineData("c 1 roof rack\nc 2 tow bar\np cnf 3 0 2", "roof rack|tow bar|x3")]
    [InlineData("p cnf 3 1\n1 2 0\nc 3 Remaining", "x1|x2|x3")]
    [InlineData("c 1 A\nc 2 A\nc 2 variables\nc 9 B\np cnf 2 0", "A|A#2")]
    public void Names_come_from_comments(string text, string names) =>
        Assert.Equal(names.Split('|'), Parse(text).Vars.Select(variable => variable.Name));

    [Theory]
    [InlineData("", "a.cnf: There is no header")]
    [InlineData("1 2 0", "a.cnf(1): A clause comes before the header")]
    [InlineData("p cnf 2 1\n\n1 3 0", "a.cnf(3): Variable 3 is above the 2")]
    [InlineData("p cnf 2 1\r1 x 0", "a.cnf(2): Expected a literal or a comment, but found 'x'")]
    [InlineData("p cnf 2 1\r\n1 2.5 0", "a.cnf(2): Expected a literal, but found '2.5'")]
    [InlineData("p cnf 2 1\n99999999999 0", "a.cnf(2): '99999999999' is too large")]
    [InlineData(
        "p cnf 2000000000 1",
        "a.cnf(1): The header's numbers cannot be negative, and a model may have up to 2000000 variables"
    )]
    [InlineData("p cnf 2", "a.cnf(1): Expected the number of clauses")]
    [InlineData("p cnf 1 0\np cnf 1 0", "a.cnf(2): This is a second header")]
    [InlineData("p wcnf 2 1 9", "a.cnf(1): The dialect 'p wcnf' is not supported")]
    [InlineData("p cnf 1 0\nw 1 -0.5", "a.cnf(2): The weight '-0.5' is negative")]
    [InlineData("p cnf 1 0\nw 1", "a.cnf(2): Expected a weight")]
    [InlineData("p cnf 1 0\nw 2 0.5", "a.cnf(2): 2 is not one of the 1 variables")]
    [InlineData("p cnf 1 0\nw 1 0.5\nw 1 -1", "a.cnf(3): Literal 1 already has another weight, on line 2")]
    [InlineData("p cnf 2 0\nw 1 0.5\nw 2 0.5\nw -2 3", "a.cnf(2): Literal 1 has a weight but -1 has none")]
    [InlineData("p cnf 1 0\nc p weight 1 1.00000000000000000001 0", "a.cnf(2): The weight of 1 is above 1")]
    [InlineData("p cnf 1 0\nc p weight 1 -0.5 0", "a.cnf(2): The weight '-0.5' is negative")]
    [InlineData("p cnf 1 0\nc p weight 1 0,5 0", "a.cnf(2): Expected a weight")]
    [InlineData("p cnf 1 0\nc p weight 1 2 0", "a.cnf(2): The weight of 1 is above 1")]
    [InlineData("p cnf 1 0\nc p show 2 0", "a.cnf(2): 2 is not one of the 1 variables")]
    [InlineData("p cnf 2 0\nc p show 2 0\nc p weight 1 0.5 0", "a.cnf(3): Variable 1 has a weight but is not shown")]
    [InlineData("p\0 \0c\0", "a.cnf: The file has NUL bytes")]
    public void An_error_gives_the_file_the_line_and_the_cause(string text, string message) =>
        Assert.StartsWith(
            message,
            Assert.Throws<ModelFileException>(() => Parse(text)).Message,
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("p cnf 2 2\n1 2 0", "a.cnf(1): The header declares 2 clauses, but the file has 1")]
    [InlineData("c t mc\np cnf 2 1\nc p show 1 0\n1 2 0", "a.cnf(1): The type is mc, which is not projected")]
    [InlineData("c t mc\np cnf 2 1\nc p weight 1 0.5 0\n1 2 0", "a.cnf(1): The type is mc, which is not weighted")]
    [InlineData(
        "c t mc\np cnf 2 1\nw 1 0.5\n1 2 0",
        "a.cnf(1): The type is mc, which is not weighted, so the 'w' lines"
    )]
    [InlineData("p cnf 2 1\nw 1 -1\n1 2 0", "a.cnf(2): Variable 2 has no 'w' line")]
    [InlineData("p cnf 2 1\n1 2 0\nc MUST MULTIPLY BY 2**3", "a.cnf(3): 'c MUST MULTIPLY BY' is not applied")]
    [InlineData("p cnf 2 1\nc weights 0.1 0.9 1 1\n1 2 0", "a.cnf(2): The weights on a 'c weights' line")]
    [InlineData("cr 1 0\ncr 2 0\np cnf 2 1\n1 2 0", "a.cnf(1): The count is not projected")]
    public void What_is_doubtful_gets_a_warning(string text, string warning)
    {
        CompiledModel model = Parse(text);
        Assert.StartsWith(warning, Assert.Single(model.Warnings), StringComparison.Ordinal);
        Assert.Equal(Math.Log10(3), model.All.Log10Weight(), 1e-12);
    }

    [Fact]
    public void A_hidden_variable_has_a_value_but_cannot_be_chosen()
    {
        CompiledModel model = Parse("c 1 A\nc 2 B\nc p show 1 0\np cnf 2 2\n1 2 0\n-1 -2 0");
        Assert.All(model.All.Enumerate(), solution => Assert.NotEqual(solution["A"], solution["B"]));
        Assert.Contains("is hidden", Assert.Throws<KeyNotFoundException>(() => model.Vars["B"]).Message);
    }

    [Fact]
    public void A_choice_from_another_model_is_refused_but_its_solution_can_be_repaired()
    {
        (CompiledModel old, CompiledModel now) = (
            Parse("c 1 A\nc 2 B\np cnf 2 2\n1 0\n2 0"),
            Parse("c 1 B\nc 2 A\np cnf 2 1\n-2 0")
        );
        Assert.Throws<ArgumentException>(() => now.All.With(old.Vars[0].IsValue(true)));
        Assert.Equal(
            "A is true",
            Assert.Single(Assert.Single(now.All.WithValuesOf(old.All.Solve()).Repairs())).ToString()
        );
    }

    private static CompiledModel Parse(string text) => CompiledModel.Parse(text, "a.cnf");
}
