using Compiled.Compiler;

namespace Compiled.Tests.Files;

public class FeatureIdeTests
{
    [Fact]
    public void Random_models_have_the_solutions_that_brute_force_finds() => Seeded.Check(150, random =>
        {
            int count = random.Next(1, 10);
            int[] parents = [-1, .. Enumerable.Range(1, count - 1).Select(below => random.Next(below))];
            string[] kinds = Array.ConvertAll(parents, _ => random.Pick("and", "and", "or", "alt"));
            bool[] isMandatory = Array.ConvertAll(parents, _ => random.OneIn(3));
            (string Xml, Func<bool[], bool> Holds)[] rules = random.Some(0, 2, () => Formula(random, count, 3));
            CompiledModel model = Parse(
                Element(0),
                string.Concat(rules.Select(rule => $"<rule><description>x</description>{rule.Xml}</rule>"))
            );
            Assert.Equal(
                Seeded
                    .Product(parents.Select(_ => (bool[])[false, true]))
                    .Where(row =>
                        row[0]
                        && Enumerable.Range(0, count).All(at => Keeps(row, at))
                        && rules.All(rule => rule.Holds(row))
                    )
                    .Select(row => string.Concat(row))
                    .Order(),
                model.All.Enumerate().Select(row => string.Concat(parents.Select((_, at) => row[$"F & {at}"]))).Order()
            );

            int[] Children(int at) => [.. Enumerable.Range(0, count).Where(child => parents[child] == at)];

            string Element(int at) =>
                (Children(at).Length == 0 ? "feature" : kinds[at]) is var kind
                    ? $"<{kind} name='F &amp; "
                        + $"{at}' hidden='true' mandatory='{(isMandatory[at] ? "true" : "false")}'><graphics "
                        + $"key='a'><feature "
                        + $"name='no'/></graphics>{string.Concat(Children(at).Select(Element))}</{kind}>"
                    : "";

            bool Keeps(bool[] row, int at) =>
                Children(at).Count(child => row[child]) is int on && !row[at] ? on == 0
                : kinds[at] == "and" || Children(at).Length == 0
                    ? Children(at).All(child => row[child] || !isMandatory[child])
                : on == 1 || (on > 1 && kinds[at] == "or");
        });

    [Fact]
    public void A_constraint_is_a_rule_with_its_line_and_text()
    {
        CompiledModel model = CompiledModel.Parse(SavedFiles.FeatureIde, "a.xml");
        Assert.Contains(
            "line 9: Oat => !Tea €",
            model
                .All.With([model.Vars["Oat"].IsValue(true), model.Vars["Tea €"].IsValue(true)])
                .Explain()!
                .Rules.Select(rule => $"{rule}")
        );
    }

    [Theory]
    [InlineData("<feature_model name='a'/>", "(1): This is an SXFM model")]
    [InlineData("\n<Project/>", "(2): The root element is 'Project'")]
    [InlineData("<featureModel/>", ": The file has no feature")]
    [InlineData("<featureModel><struct>\n<feature name='A'/>", "(2): The XML is malformed")]
    [InlineData("<featureModel><struct>\n<feature/></struct></featureModel>", "(2): This <feature> has no name")]
    [InlineData(
        "<featureModel><struct><and name='A'>\n<xor name='B'/></and></struct></featureModel>",
        "(2): Expected <and>"
    )]
    [InlineData(
        "<featureModel><struct><and name='A'>\n<feature name='A'/></and></struct></featureModel>",
        "(2): The feature 'A' is already declared"
    )]
    [InlineData(
        "<!DOCTYPE featureModel [<!ENTITY e 'A'>]>\n<featureModel><struct><feature "
            + "name='&e;'/></struct></featureModel>",
        "(2): The XML is malformed"
    )]
    public void An_error_gives_the_line_and_the_cause(string text, string message) =>
        Assert.StartsWith(
            "a.xml" + message,
            Assert.Throws<ModelFileException>(() => CompiledModel.Parse(text, "a.xml")).Message,
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("<var>B</var>", "There is no feature named 'B'")]
    [InlineData("<imp><var>A</var></imp>", "This <imp> has 1 operands, but takes 2")]
    [InlineData("A implies A", "A rule has one formula, but this has 0")]
    [InlineData("<var>A</var><var>A</var>", "A rule has one formula, but this has 2")]
    [InlineData("<choose1><var>A</var></choose1>", "but found 'choose1'")]
    public void A_malformed_rule_is_refused(string rule, string message) =>
        Assert.Contains(
            message,
            Assert.Throws<ModelFileException>(() => Parse("<feature name='A'/>", $"<rule>{rule}</rule>")).Message,
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("<rule/>", 2)]
    [InlineData("<rule>\n<!-- later -->\n</rule>", 2)]
    [InlineData("<rule><description>To do</description></rule><rule><var>Dimmer</var></rule>", 1)]
    public void An_empty_rule_is_skipped_with_a_warning(string rules, int count)
    {
        CompiledModel model = Parse("<and name='Lamp'><feature name='Dimmer'/></and>", "\n" + rules);
        Assert.Equal(count, model.All.Count());
        Assert.Equal(["a.xml(2): This rule has no formula, so it is skipped."], model.Warnings);
    }

    [Theory]
    [InlineData("Cafe\u0301 noir", "Café noir")]
    [InlineData("Café\u00A0noir", "Café noir")]
    [InlineData("a\u00A0b", "a\u00A0b")]
    [InlineData("a b", "a b")]
    public void A_name_finds_its_own_feature_or_else_the_one_that_looks_the_same(string written, string feature)
    {
        CompiledModel model = Parse(
            "<alt name='R'><feature name='Café noir'/><feature name='a b'/><feature name='a\u00A0b'/></alt>",
            $"<rule><var>{written}</var></rule>"
        );
        Assert.Equal(true, Assert.Single(model.All.Enumerate())[feature]);
    }

    private static CompiledModel Parse(string tree, string rules) =>
        CompiledModel.Parse(
            $"<extendedFeatureModel><properties/><struct>{tree}</struct><constraints>{rules}</constraints></extendedFeatureModel>",
            "a.xml"
        );

    private static (string Xml, Func<bool[], bool> Holds) Formula(Random random, int features, int depth)
    {
        int feature = random.Next(features);
        string kind = depth == 0 ? "var" : random.Pick("var", "not", "conj", "disj", "disj", "imp", "eq", "atmost1");
        int count = kind switch
        {
            "var" => 0,
            "not" => 1,
            "imp" or "eq" => 2,
            _ => random.Next(1, 4),
        };
        (string Xml, Func<bool[], bool> Holds)[] parts = random.Some(count, count, () =>
            Formula(random, features, depth - 1)
        );
        return (
            $"<{kind}>{(count == 0 ? $"\n F &amp; {feature} " : string.Concat(parts.Select(part => part.Xml)))}</{kind}>",
            row =>
                (kind, parts.Count(part => part.Holds(row))) switch
                {
                    ("var", _) => row[feature],
                    ("not", int holding) => holding == 0,
                    ("conj", int holding) => holding == count,
                    ("disj", int holding) => holding > 0,
                    ("imp", _) => !parts[0].Holds(row) || parts[1].Holds(row),
                    ("eq", int holding) => holding != 1,
                    (_, int holding) => holding <= 1,
                }
        );
    }
}
