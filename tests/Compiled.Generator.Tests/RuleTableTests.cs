using System.Globalization;
using Microsoft.CodeAnalysis;

namespace Compiled.Generator.Tests;

public class RuleTableTests
{
    private const string Model = """
        public enum Engine { Petrol, Diesel, Électrique, Volt = Électrique }
        [Flags] public enum Ports { None = 0, Usb = 1, Hdmi = 2 }
        [ConstraintModel] public partial record Seat(bool IsWarm);
        [ConstraintModel, RuleTable("fits.csv")]
        public partial record Car(Engine Engine, bool? Towbar, [Range(1, 2), RangeStep(0.5)] decimal Litres, Ports Ports, Seat? Seat)
        {
            [InModel, AllowedValues("a,b", "say \"x\"", "A|B", "eu", "EU")] public string Tag { get; init; } = "eu";
        }
        public static class Program
        {
            public static string Run() => $"{Car.All.Count()} {Car.All.Enumerate().All(car => car.IsValid())}";
        }
        """;

    private const string Table = "Engine,Towbar,Litres\nPetrol,*,1.5\nÉlectrique,false|true,*\nDiesel,,1|2\n";

    // The rows allow 11 combinations, and the other variables have 60.
    [Theory]
    [InlineData(Table)]
    [InlineData("\uFEFFEngine;Towbar;Litres\r\nPetrol;*;1,5\r\nVolt;FALSE | TRUE;*\r\nDiesel;;1,0|2")]
    [InlineData(
        "sep=;\nFits, "
            + "as of May;;\n;;\n;engine;TOWBAR;Litres;\n;petrol;*;1.50;\n;;;\n;électrique;false|true;*\n;Diesel;null;1|2\n"
    )]
    [InlineData(
        "\"The engines\nthat fit\"\r\r Litres \t\"Engine\"\tTowbar\r1.5\t Petrol\t*\r*\tVolt\t \"true|false\" "
            + "\r1|2\tDiesel\r"
    )]
    [InlineData("Engine\n" + Table + "Petrol,true,1.5\n")]
    public void A_table_is_read_as_spreadsheets_save_it(string text) =>
        Assert.Equal("660 True", SavedFiles.InOddCulture(() => Build.WithFiles(Model, ("data/Fits.CSV", text))).Run());

    [Theory]
    [InlineData("Tag\n\"a,b\"\n\"say \"\"x\"\"\"\nA|B\nEU", 4 * 324)]
    [InlineData("Tag\nsay\u00A0\"x\"", 324)]
    [InlineData("Ports,Seat.IsWarm\nUsb+Hdmi,true\nNone|Usb,", 3 * 135)]
    [InlineData("Seat.HasValue\nfalse", 540)]
    public void Cells_can_name_strings_flags_and_inner_variables(string text, int count) =>
        Assert.Equal($"{count} True", Build.WithFiles(Model, ("fits.csv", text)).Run());

    [Theory]
    [InlineData("", 1, "fits.csv, row 1: The file is empty")]
    [InlineData(
        "Title\n\nEngine,Towbra\nPetrol,true",
        3,
        "row 3, column 2: 'Towbra' is not a variable of the model, which has Engine"
    )]
    [InlineData("Motor;Hook\nPetrol;true", 1, "row 1, column 1: 'Motor' is not a variable")]
    [InlineData("Engine,engine\nPetrol,Petrol", 1, "column 2: 'engine' is in the header twice")]
    [InlineData("Engine,Towbar\n\n", 1, "no row below this header")]
    [InlineData(
        "\"A\nB\"\nEngine,Towbar\nPetrol,true\nSteam,true",
        5,
        "row 4, column 1: 'Steam' is not a value of Engine, which has Petrol, Diesel"
    )]
    [InlineData("Engine,Litres\nPetrol,1.25", 2, "column 2: '1.25' is not a value of Litres")]
    [InlineData("Engine,Litres\nPetrol,\"1,000\"", 2, "If it has a mark between thousands, leave that out")]
    [InlineData("Engine,Litres\nPetrol,1,5", 2, "column 3: '5' is in a column that has no name")]
    [InlineData("Engine,Litres\nPetrol", 2, "column 2: The value for Litres is empty")]
    [InlineData("Engine,Litres\nPetrol|,1", 2, "column 1: The value for Engine is empty")]
    [InlineData("Engine,Tag\nPetrol,Eu", 2, "'Eu' could be eu or EU")]
    [InlineData("Engine,Tag\nPetrol,\"eu\nDiesel,eu", 2, "column 2: A quote is never closed")]
    [InlineData("Engine,Tag\nPetrol,\"e\"u", 2, "text after the closing quote")]
    [InlineData("Diesel,true\nEngine,Towbar\nPetrol,true", 1, "above the header in row 2")]
    public void A_fault_is_reported_with_its_row_and_column(string text, int line, string words)
    {
        Diagnostic error = Assert.Single(Build.WithFiles(Model, ("fits.csv", text)).Diagnostics);
        Assert.Contains(words, Build.MessageOf(error));
        Assert.Equal(
            ("CMP015", "fits.csv", line - 1),
            (error.Id, error.Location.GetLineSpan().Path, error.Location.GetLineSpan().StartLinePosition.Line)
        );
    }

    [Fact]
    public void A_damaged_table_is_read_or_refused() => Seeded.Check(Seeded.Costly(60), random =>
        {
            string text = Table;
            for (int edits = random.Next(1, 4); edits > 0; edits--)
            {
                int at = random.Next(text.Length);
                text =
                    text[..at]
                    + random.Pick("", ",", ";", "\"", "\n", "\r", "|", "*", "\t", "1e999", "\uD800", "-")
                    + text[Math.Min(text.Length, at + random.Next(3))..];
            }

            Assert.All(Build.WithFiles(Model, ("fits.csv", text)).Diagnostics, found =>
                Assert.Contains(found.Id, (string[])["CMP015", "CMP017", "CMP018"])
            );
        });

    [Fact]
    public void Random_tables_allow_just_their_rows() => Seeded.Check(Seeded.Costly(25), random =>
        {
            // The last has too many values to list, so only those that cells can name and one more are tried.
            int[][] values =
            [
                [0, 1],
                [0, 1, 2],
                [0, 1, 2, 3, 4],
                [0, 1, 2],
                [3, 70000, 99999, 100000],
            ];
            (int[] Columns, int[]?[][] Rows)[] tables = random.Some(1, 3, () =>
            {
                int[] columns = random.Shuffled(Enumerable.Range(0, values.Length))[..random.Next(1, 6)];
                return (
                    columns,
                    random.Some(3, 14, () =>
                        Array.ConvertAll(columns, column =>
                            random.OneIn(3)
                                ? null
                                : random.Some(1, 2, () => random.Pick(values[column][..(column == 4 ? ^1 : ^0)]))
                        )
                    )
                );
            });
            bool hidesOne = random.OneIn(4);
            string source = $$"""
                [ConstraintModel] {{string.Concat(tables.Select((_, index) => $"[RuleTable(\"t{index}.csv\")]"))}}
                public partial record Row([Range(0, 1)] int V0, [{{(
                    hidesOne ? "Hidden, " : ""
                )}}Range(0, 2)] int V1, [Range(0, 4)] int V2, [Range(0, 2)] int V3, [Range(0, 100000)] int V4)
                {
                    [Rule] bool Few => V4 is 3 or 70000 or 99999 or 100000;
                }
                [ConstraintModel] public partial record Outer(Row? Row);
                public static class Program
                {
                    public static string Run() => $"{Row.All.Count()} {Outer.All.Count()} " + (
                        from a in Enumerable.Range(0, 2) from b in Enumerable.Range(0, 3) from c in Enumerable.Range(0, 5) from d in Enumerable.Range(0, 3)
                        from e in new[] { 3, 70000, 99999, 100000 } select new Outer(new Row(a, b, c, d, e))).Sum(outer => outer.BrokenRules().Count);
                }
                """;
            var build = Build.WithFiles(
                source,
                [
                    .. tables.Select(
                        (table, index) =>
                            (
                                $"t{index}.csv",
                                string.Join(
                                    '\n',
                                    table
                                        .Rows.Select(row =>
                                            row.Select(cell => cell is null ? "*" : string.Join('|', cell))
                                        )
                                        .Prepend(table.Columns.Select(column => "V" + column))
                                        .Select(row => string.Join(',', row))
                                )
                            )
                    ),
                ]
            );
            (int[] Values, int Broken)[] worlds =
            [
                .. Seeded
                    .Product(values)
                    .Select(world =>
                        (
                            world,
                            tables.Count(table =>
                                !table.Rows.Any(row =>
                                    row.Zip(table.Columns)
                                        .All(cell => cell.First?.Contains(world[cell.Second]) != false)
                                )
                            )
                        )
                    ),
            ];
            int count = worlds
                .Where(world => world.Broken == 0)
                .DistinctBy(world => string.Join(' ', world.Values.Where((_, column) => !hidesOne || column != 1)))
                .Count();
            Assert.Equal(
                count == 0
                    ? "CMP012"
                    : string.Create(
                        CultureInfo.InvariantCulture,
                        $"{count} {count + 1} {worlds.Sum(world => world.Broken)}"
                    ),
                build.Diagnostics.FirstOrDefault(found => found.Severity == DiagnosticSeverity.Error)?.Id ?? build.Run()
            );
        });

    [Fact]
    public void A_table_is_one_rule_of_its_model_and_of_those_that_derive_from_it() =>
        Assert.Equal(
            "fits.csv fits.csv 2",
            Build
                .WithFiles(
                    """
                    [RuleTable("fits.csv")] public abstract record Base(bool A, bool B);
                    [ConstraintModel] public partial record M(bool A, bool B) : Base(A, B);
                    public static class Program
                    {
                        public static string Run() =>
                            $"{new M(true, true).BrokenRules().Single()} {M.Given(new() { A = true, B = true }).Explain().Rules.Single()} {M.All.Count()}";
                    }
                    """,
                    ("fits.csv", "A,B\ntrue,false\nfalse,true")
                )
                .Run()
        );

    [Fact]
    public void An_edit_to_a_table_is_seen_and_one_elsewhere_translates_nothing()
    {
        var (before, after) = (new TextFile("fits.csv", Table), new TextFile("fits.csv", "Engine\nSteam"));
        var build = new Build(Build.Compile([Model]), [before]);
        int translations = build.Generator.Cache.Translations;
        GeneratorDriver driver = build.Driver.RunGenerators(Build.Compile([Model, "class Other;"]));
        Assert.Equal(translations, build.Generator.Cache.Translations);
        Assert.Equal(
            "CMP015",
            Assert
                .Single(
                    driver.ReplaceAdditionalText(before, after).RunGenerators(build.Input).GetRunResult().Diagnostics
                )
                .Id
        );
    }

    // The corpus lists the last count rounded to a double's digits. This one is from exact elimination on the rows.
    [CorpusTheory]
    [InlineData("small", "172056")]
    [InlineData("medium", "278744")]
    [InlineData("big", "24566537954855761920000")]
    public void A_real_car_range_has_its_count_and_samples_that_are_rows_of_its_tables(string range, string count)
    {
        var cars = new CarRange(range);
        var build = Build.WithFiles(
            cars.Source
                + "public static class Program { public static string Run() { var random = new Random(1); "
                + "return string.Join(';', Enumerable.Range(0, 50).Select(_ => Car.Sample(random))"
                + ".Select(car => string.Join(' ', "
                + "Car.Vars.Select(variable => variable.ValueIn(car)))).Prepend($\"{Car.All.Count()}\")); } }",
            [.. cars.Tables.Select(path => (path, File.ReadAllText(path)))]
        );
        Assert.DoesNotContain(build.Diagnostics, found => found.Id == "CMP013");
        string[] lines = build.Run().Split(';');
        Assert.Equal(count, lines[0]);
        Dictionary<string, string>[] samples =
        [
            .. lines
                .Skip(1)
                .Select(line => cars.Variables.Select(variable => variable.Name).Zip(line.Split(' ')).ToDictionary()),
        ];
        foreach (string[] table in cars.Tables.Select(File.ReadAllLines))
        {
            Assert.Subset(
                table.ToHashSet(),
                samples.Select(sample => string.Join(',', table[0].Split(',').Select(name => sample[name]))).ToHashSet()
            );
        }
    }
}
