using System.Linq.Expressions;
using System.Text;
using System.Text.Json;
using Compiled.Compiler;

namespace Compiled.Tests.Building;

/// <summary>What a builder refuses and finds, and where it can start.</summary>
public class BuilderTests
{
    private const string Pizza =
        "features\n\tPizza\n\t\toptional\n\t\t\tHam\n\t\t\tOlives\n\t\t\tVegan\nconstraints\n\tVegan => !Ham\n";

    private readonly CompiledModelBuilder _shop = new();
    private readonly Variable<Solution, string> _size;
    private readonly Variable<Solution, int> _disks;
    private readonly Variable<Solution, bool> _quiet;

    public BuilderTests() =>
        (_size, _disks, _quiet) = (
            _shop.OneOf("Size", ["mini", "midi", "größer"]),
            _shop.Range("Disks", 0, 3),
            _shop.Bool("Quiet")
        );

    [Fact]
    public void A_bad_call_is_refused_at_once_and_adds_nothing()
    {
        Variable<Solution, bool> foreign = new CompiledModelBuilder().Bool("Loud");
        Dictionary<string, int> bays = new() { ["mini"] = 1, ["midi"] = 2 };
        _shop.Rule("Some", pc => pc.Get(_disks) > 0);
        Refuses(() => _shop.Bool("Size"), "a variable named 'Size' already");
        Refuses(() => _shop.Objective("Disks", pc => 1), "named 'Disks' already");
        Refuses(() => _shop.Rule("Some", pc => true), "named 'Some' already");
        Refuses(() => _shop.Bool(" "), "name");
        Refuses(() => _shop.Range("Fans", 3, 2), "Fans is empty");
        Refuses(() => _shop.Range("Fans", 0m, 2m, 0m), "step of Fans");
        Refuses(() => _shop.OneOf("Fans", Array.Empty<string>()), "Fans has no values");
        Refuses(() => _shop.OneOf("Fans", ["a", "b", "a"]), "'a' twice");
        Refuses(() => _shop.OneOf("Fans", [new object(), new object()]), "two values with the text");
        Refuses(() => _shop.Rule("Loud", pc => pc.Get(foreign)), "Loud is a variable of another builder");
        Refuses(
            () =>
                _shop.Table(
                    "Loud",
                    [foreign],
                    [
                        [true],
                    ]
                ),
            "Loud is a variable of another builder"
        );
        Refuses(() => _shop.Weight(foreign, 0.5), "Loud is a variable of another builder");
        Refuses(() => _shop.Weight(_quiet, 1.5), "from 0 to 1");
        Refuses(() => _shop.Weight(_disks, disks => disks - 1), "negative");
        Refuses(() => _shop.Rule("Bays", pc => pc.Get(_disks) <= bays[pc.Get(_size)]), "Size is größer");
        Refuses(() => _shop.Rule("Share", pc => 12 / pc.Get(_disks) > 3), "when Disks is 0");
        Refuses(
            () => _shop.Rule("Early", pc => new[] { 5, 12 / pc.Get(_disks) }.Any(share => share > 3)),
            "when Disks is 0"
        );
        Refuses(() => _shop.Objective("Huge", pc => pc.Get(_disks) * int.MaxValue), "overflow");
        Refuses(
            () =>
                _shop.Table(
                    "Fits",
                    [_size, _disks],
                    [
                        ["mini", 1],
                        ["maxi", 2],
                    ]
                ),
            "Fits, row 2"
        );
        Refuses(
            () =>
                _shop.Table(
                    "Fits",
                    [_size, _disks],
                    [
                        ["mini"],
                    ]
                ),
            "1 cells for 2 columns"
        );
        Refuses(() => _shop.Table("Fits", [_size], []), "no rows");
        Assert.Contains(
            "Quiet is in no model yet",
            Assert.Throws<InvalidOperationException>(() => _quiet.Is(true) | _disks.Is(1)).Message
        );

        CompiledModel model = _shop.Build();
        Assert.Equal(18, model.All.Count());
        Assert.Empty(model.Objectives);
        Assert.Same(model, _shop.Build());
        Assert.Contains(
            "start a new CompiledModelBuilder",
            Assert.Throws<InvalidOperationException>(() => _shop.Bool("Late")).Message
        );

        static void Refuses(Action call, string words) =>
            Assert.Contains(words, Assert.ThrowsAny<ArgumentException>(call).Message);
    }

    [Fact]
    public void Captured_values_are_read_at_the_call()
    {
        Dictionary<string, decimal> prices = new()
        {
            ["mini"] = 5,
            ["midi"] = 7,
            ["größer"] = 11,
        };
        int most = 1;
        _shop.Rule("Few", pc => pc.Get(_disks) <= most);
        Objective<Solution> price = _shop.Objective("Price", pc => prices[pc.Get(_size)] + pc.Get(_disks));
        _shop.Rule("Cheap", pc => pc.Get(price) < 12);
        (most, prices["mini"]) = (3, 100);
        Assert.Equal((5, 11), _shop.Build().All.Bounds(price));
    }

    [Fact]
    public void Dead_values_and_rules_that_add_nothing_are_found()
    {
        _shop.Rule("Few", pc => pc.Get(_disks) <= 2);
        _shop.Rule("Not all", pc => pc.Get(_disks) != 3 || pc.Get(_quiet));
        _shop.Rule("Hum", pc => !pc.Get(_quiet) || pc.Get(_size) != "mini");
        IReadOnlyList<CompiledFinding> findings = _shop.Build().ListFindings();
        Assert.Equal(
            [CompiledFindingKind.DeadValue, CompiledFindingKind.RedundantRule],
            findings.Select(finding => finding.Kind)
        );
        Assert.Equal((_disks.Is(3), "Not all"), (findings[0].Choice, findings[1].Rule?.Name));
        Assert.All(findings, finding => Assert.Equal("Few", Assert.Single(finding.Because).Name));
        Assert.Contains("\"Kind\":\"DeadValue\"", JsonSerializer.Serialize(findings));
    }

    [Fact]
    public void A_contradiction_names_its_rules()
    {
        _shop.Rule("Few", pc => pc.Get(_disks) < 2);
        _shop.Rule("Hum", pc => pc.Get(_quiet));
        _shop.Table(
            "Many",
            [_disks],
            [
                [2],
                [3],
            ]
        );
        CompiledFinding finding = Assert.Single(_shop.Build().ListFindings());
        Assert.Equal(CompiledFindingKind.Contradiction, finding.Kind);
        Assert.Equal(["Few", "Many"], finding.Because.Select(rule => rule.Name));
    }

    [Fact]
    public void A_table_is_read_however_a_spreadsheet_saved_it() =>
        Assert.All(SavedFiles.Forms("Size,Disks,Quiet\nmini,0|1,true\ngrößer,*,false\n"), bytes =>
        {
            CompiledModelBuilder shop = new BuilderTests()._shop;
            shop.Table("Fits", new MemoryStream(bytes));
            Assert.Equal(6, shop.Build().All.Count());
        });

    [Fact]
    public void A_bad_cell_is_named_with_its_place()
    {
        ModelFileException fault = Assert.Throws<ModelFileException>(() =>
            _shop.Table("Fits", new StringReader("Size,Disks\nmini,1\nmidi,7\n"))
        );
        Assert.Matches("Fits.*3.*'7'.*Disks", fault.Message);
    }

    [Fact]
    public void A_files_model_gains_prices_and_rules()
    {
        string path = Path.Combine(Directory.CreateTempSubdirectory().FullName, "pizza.uvl");
        File.WriteAllText(path, Pizza, Encoding.UTF8);
        CompiledModel loaded = CompiledModel.Load(path);
        foreach (CompiledModelBuilder menu in (CompiledModelBuilder[])[CompiledModelBuilder.Load(path), new(loaded)])
        {
            (Variable<Solution, bool> ham, Variable<Solution, int> slices) = (
                menu.Variable<bool>("Ham"),
                menu.Range("Slices", 4, 8, step: 2)
            );
            menu.Rule("Heavy", pizza => !pizza.Get(ham) || pizza.Get(slices) >= 6);
            Objective<Solution> price = menu.Objective("Price", pizza =>
                pizza.Get(slices) + (pizza.Get(ham) ? 1.5m : 0) + ((bool)pizza["Olives"] ? 0.5m : 0)
            );
            CompiledModel model = menu.Build();
            Assert.Equal(16, model.All.Count());
            Assert.Equal((7.5m, 10m), model.All.With(ham.Is(true)).Bounds(price));
            Assert.Single(model.All.With([ham.Is(true), model.Vars["Vegan"].IsValue(true)]).Explain().Rules);
        }

        Assert.Equal(6, loaded.All.Count());
        Directory.Delete(Path.GetDirectoryName(path)!, recursive: true);
    }

    [Fact]
    public void Ranges_can_be_of_any_width()
    {
        (Variable<Solution, long> from, Variable<Solution, long> to) = (
            _shop.Range("From", long.MinValue, long.MaxValue),
            _shop.Range("To", long.MinValue, long.MaxValue)
        );
        Variable<Solution, decimal> fee = _shop.Range("Fee", 0m, 1e15m, 0.01m);
        _shop.Rule("Ordered", pc => pc.Get(from) < pc.Get(to) && pc.Get(fee) >= 12.345m * pc.Get(_disks));
        Space<Solution> space = _shop.Build().All.With([_disks.Is(1), _quiet.Is(true), _size.Is("mini")]);
        Assert.Equal((12.35m, 1e15m), space.Bounds(fee));
        Assert.Equal((System.Numerics.BigInteger.One << 63) * ulong.MaxValue, space.With(fee.Is(20m)).Count());
    }

    [Fact]
    public void A_hidden_variable_is_read_only_by_rules()
    {
        Variable<Solution, int> half = _shop.Range("Half", 0, 9, hidden: true);
        _shop.Rule("Even", pc => pc.Get(_disks) == 2 * pc.Get(half) || pc.Get(half) > 7 && pc.Get(_disks) == 3);
        CompiledModel model = _shop.Build();
        Assert.Equal([0, 2, 3], model.All.Possible(_disks));
        Assert.Equal((18, 3), (model.All.Count(), model.Vars.Count));
        Assert.Equal(1, model.All.With(_disks.Is(2)).Solve().Get(half));
        Assert.Contains("Half is hidden", Assert.Throws<ArgumentException>(() => model.All.Possible(half)).Message);
    }

    [Fact]
    public void A_slip_in_a_rule_is_named()
    {
        Dictionary<string, Variable<Solution, bool>> flags = new() { ["quiet"] = _quiet };
        Variable<Solution, int>[] both = [_disks, _shop.Range("Fans", 0, 3)];
        Assert.Contains(
            "pc.Get(variable)",
            Assert.Throws<NotSupportedException>(() => _shop.Rule("Apart", pc => Logic.AllDifferent(both))).Message
        );
        Assert.Contains(
            "In Row 17, 'flags[\"quite\"]' throws KeyNotFoundException",
            Assert.Throws<ArgumentException>(() => _shop.Rule("Row 17", pc => pc.Get(flags["quite"]))).Message
        );
        Assert.Contains(
            "where Size is mini",
            Assert.Throws<ArgumentException>(() => _shop.Weight(_size, size => flags[size].Name.Length)).Message
        );
        Assert.Matches(
            "Max.*can have no elements",
            Assert
                .Throws<ArgumentException>(() =>
                    _shop.Rule("Most", pc => both.Select(pc.Get).Where(count => count > 0).Max() > 1)
                )
                .Message
        );
    }

    [Fact]
    public void A_sequence_can_be_spelled_in_many_ways()
    {
        List<Variable<Solution, int>> counts = [_disks, _shop.Range("Fans", 0, 3), _shop.Range("Cards", 0, 3)];
        Variable<Solution, bool>[] flags = [_quiet, _shop.Bool("Lit")];
        Space<Solution> all = _shop.Build().All;
        Expression<Func<Solution, bool>>[] predicates =
        [
            pc => flags.Count(pc.Get) == 1,
            pc => Logic.AllDifferent(counts.Select(pc.Get).ToList()),
            pc => counts.TrueForAll(count => pc.Get(count) > 0),
            pc => Array.Exists(flags, flag => !pc.Get(flag)),
            pc => counts.Where(count => pc.Get(count) > 1).ToList().Count == 2,
            pc =>
                counts.Select(pc.Get).Where(count => count != 2).Aggregate(1, (total, count) => (2 * total) + count)
                > 8,
            pc => counts.Select(pc.Get).ToArray()[pc.Get(_disks) % 3] == 1,
        ];
        Assert.All(predicates, predicate =>
            Assert.Equal(all.Enumerate().Count(predicate.Compile()), all.Where(predicate).Count())
        );
        Assert.Equal(all.Count() * 24 / 64, all.Where(predicates[1]).Count());
    }

    [Fact]
    public void Of_two_equal_rules_only_one_can_go()
    {
        _shop.Rule("Hum", pc => !pc.Get(_quiet) || pc.Get(_disks) < 2);
        _shop.Rule("Noise", pc => pc.Get(_disks) <= 1 || !pc.Get(_quiet));
        Assert.Equal("Hum", Assert.Single(_shop.Build().ListFindings()).Rule?.Name);
    }

    [Fact]
    public void Choices_on_objects_carry_over_to_other_rows_and_cultures()
    {
        Offer[] offers = [new(1.5m), new(2.5m), new(3.5m), new(4.5m)];
        Variable<Solution, Offer> old = SavedFiles.InOddCulture(() => _shop.OneOf("Offer", offers[..3]));
        string saved = _shop.Build().All.Where(pc => pc.Get(old) != offers[1]).Save();
        var later = new CompiledModelBuilder();
        Variable<Solution, Offer> offer = later.OneOf("Offer", offers[1..]);
        Assert.Equal(offers[2..], later.Build().All.Restore(saved).Possible(offer));
    }

    private sealed record Offer(decimal Price);
}
