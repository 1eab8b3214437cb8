using Compiled.Compiler;

namespace Compiled.Tests.Files;

public class UvlTests
{
    private const string Three = "features\n R\n  optional\n   A\n   B\n   C\n";

    [Theory]
    [InlineData("mandatory", 1)]
    [InlineData("optional", 16)]
    [InlineData("or", 15)]
    [InlineData("alternative", 4)]
    [InlineData("[2]", 6)]
    [InlineData("[0..1]", 5)]
    [InlineData("[1..2]", 10)]
    [InlineData("[3..*]", 5)]
    public void A_group_binds_only_while_its_parent_is_on(string group, int count) =>
        Assert.Equal(
            count + 1,
            Parse(
                "features\n\tR\n\t\toptional\n\t\t\tP "
                    + $"{{abstract}}\n\t\t\t\t{group}\n\t\t\t\t\tA\n\t\t\t\t\tB\n\t\t\t\t\tC\n\t\t\t\t\tD"
            )
                .All.Count()
        );

    [Theory]
    [InlineData("A | B & C", 5)]
    [InlineData("(A | B) & C", 3)]
    [InlineData("!A & B", 2)]
    [InlineData("!!A", 4)]
    [InlineData("A => B => C", 5)]
    [InlineData("A | B => C", 5)]
    [InlineData("A => B <=> C", 4)]
    [InlineData("(A /* and\n then */ &\n B) // both", 2)]
    public void Operators_bind_as_the_grammar_says(string constraint, int count) =>
        Assert.Equal(count, Parse($"{Three}constraints\n {constraint}").All.Count());

    [Fact]
    public void Names_keep_their_spelling_and_attributes_can_hold_constraints()
    {
        CompiledModel model = Parse(
            """
            namespace My.Shop
            include
                Boolean.group-cardinality
            features
                Root {note "1.5, {or} so", nested {list [1, 'a', {deep true}]}, constraint "4x4, a/b" => Integer}
                    optional
                        "4x4, a/b"
                        Integer
                        Boolean integer
                    or
                        "false" {constraints [integer, !Integer]}
                        "or"
            """
        );
        Assert.Equal(
            ["Root", "4x4, a/b", "Integer", "integer", "false", "or"],
            model.Vars.Select(variable => variable.Name)
        );
        Assert.Equal(3, model.All.Count());
    }

    [Fact]
    public void Each_constraint_is_a_rule_that_knows_its_line()
    {
        CompiledModel model = Parse($"{Three}constraints\n A => B\n\n B  =>  !C");
        Explanation<Solution> why = model
            .All.With(model.Vars["A"].IsValue(true))
            .With(model.Vars["C"].IsValue(true))
            .Explain();
        Assert.Equal([(8, "A => B"), (10, "B => !C")], why.Rules.Select(rule => (rule.Line, rule.Message)));
    }

    [Theory]
    [InlineData(" | ", "")]
    [InlineData(" => ", "")]
    [InlineData(" & (", ")")]
    [InlineData(" | !(", ")")]
    public void A_constraint_may_have_thirty_thousand_operators(string join, string close)
    {
        const int Length = 30_000;
        string constraint =
            string.Join(join, Enumerable.Range(0, Length).Select(index => "ABC"[index % 3]))
            + string.Concat(Enumerable.Repeat(close, Length - 1));
        bool Holds(bool[] values) =>
            join switch
            {
                " | " => values.Contains(true),
                " => " => Enumerable
                    .Range(1, Length - 1)
                    .Aggregate(values[0], (left, index) => !left || values[index % 3]),
                " & (" => !values.Contains(false),
                _ => Enumerable
                    .Range(0, Length - 1)
                    .Reverse()
                    .Aggregate(values[(Length - 1) % 3], (right, index) => values[index % 3] || !right),
            };
        Assert.Equal(
            Seeded.Product(Enumerable.Repeat<bool[]>([false, true], 3)).Count(Holds),
            Parse($"{Three}constraints\n {constraint}").All.Count()
        );
    }

    [Fact]
    public void An_import_grafts_its_tree_and_its_constraints()
    {
        using var scratch = new Scratch();
        scratch.Write(
            "parts/wheel.uvl",
            "features\n Wheel\n  optional\n   Chain\n   Spikes\nconstraints\n !(Chain & Spikes)"
        );
        string path = scratch.Write(
            "car.UVL",
            "imports\n parts.wheel as front\n parts.wheel\nfeatures\n Car\n  mandatory\n   front.Wheel\n  "
                + "optional\n   parts.wheel.Wheel\nconstraints\n parts.wheel.Chain => front.Chain"
        );
        var model = CompiledModel.Load(path);
        Assert.Equal((3 * 3) + 1, model.All.Count());
        Explanation<Solution> why = model
            .All.With(model.Vars["front.Chain"].IsValue(true))
            .With(model.Vars["front.Spikes"].IsValue(true))
            .Explain();
        Assert.Equal("wheel.uvl line 7", Assert.Single(why.Rules).Name);

        scratch.Write("a.uvl", "imports\n b");
        Assert.EndsWith(
            "a.uvl(2): The imports form a cycle: b.uvl imports a.uvl imports b.uvl.",
            Assert.Throws<ModelFileException>(() => CompiledModel.Load(scratch.Write("b.uvl", "imports\n a"))).Message
        );
    }

    [Theory]
    [InlineData("Features\n R", "(1): Expected a section")]
    [InlineData("constraints\nfeatures\n R", "(2): 'features' is out of place")]
    [InlineData("features\n R\n S", "(3): There can be only one root")]
    [InlineData("features\n R\n  A", "(3): Expected a group")]
    [InlineData("features\n R\n  or", "(3): The group has no features")]
    [InlineData("features\n R\n  [3..1]\n   A", "(3): The group's lower bound 3 is above")]
    [InlineData("features\n R\n    or\n   A", "(4): The indentation matches no line above")]
    [InlineData("features\n R\n  or\n   A\n   A", "(5): The feature 'A' is already declared, on line 4")]
    [InlineData("features\n Roof rack", "(2): Expected attributes in braces")]
    [InlineData("features\n R {a [1}", "(2): This '}' closes no bracket")]
    [InlineData("features\n \"R", "(2): This \" is not closed")]
    [InlineData("features\n R /* a", "(2): This comment is never closed")]
    [InlineData("features\n x.R", "(2): Nothing is imported as 'x'")]
    [InlineData("imports\n x", "(2): The imported file 'x.uvl' was not found")]
    [InlineData("imports\n \"..\".x", "(2): An import names folders and a file below")]
    [InlineData("features\n Integer R", "(2): The Integer feature 'R' is unbounded")]
    [InlineData("features\n R cardinality [1..2]", "(2): 'R' has a feature cardinality, which is not supported")]
    [InlineData("include\n Arithmetics.*", "(2): Expected a level of UVL")]
    [InlineData(
        Three + "constraints\n A.price > 3",
        "(8): 'A.price' is not a number or a string among the attributes of 'A'"
    )]
    [InlineData(Three + "constraints\n A => a", "(8): There is no feature named 'a'")]
    [InlineData(Three + "constraints\n A =>", "(8): Expected a name, but found the end of the line")]
    [InlineData(Three + "constraints\n (A & B", "(8): This '(' is never closed")]
    [InlineData("// nothing\n", ": The file has no sections")]
    public void An_error_gives_the_line_and_the_cause(string text, string message) =>
        Assert.StartsWith(
            "a.uvl" + message,
            Assert.Throws<ModelFileException>(() => Parse(text)).Message,
            StringComparison.Ordinal
        );

    private static CompiledModel Parse(string text) => CompiledModel.Parse(text, "a.uvl");
}
