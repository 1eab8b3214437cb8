using System.Buffers.Binary;
using Compiled.Compiler;
using Compiled.Compiler.Storing;

namespace Compiled.Tests.Building;

public class WrittenModelTests
{
    // Users have files like these, so they are never written again.
    private const string Fixtures = "tests/Compiled.Tests/Building/Format1.";

    public static byte[] BytesOf(CompiledModel model)
    {
        using var stream = new MemoryStream();
        model.Write(stream);
        return stream.ToArray();
    }

    [Theory]
    [InlineData("planned")]
    [InlineData("solver")]
    public void Format_1_still_opens_whole(string kind)
    {
        using FileStream file = File.OpenRead(Repository.PathOf(Fixtures + kind + ".compiled"));
        (CompiledModel read, CompiledModel made) = (CompiledModel.Read(file), Make(kind == "solver"));
        Assert.Equal(made.Vars.Select(variable => variable.Name), read.Vars.Select(variable => variable.Name));
        Assert.Equal([DayOfWeek.Monday, DayOfWeek.Friday], read.All.Possible(read.Variable<DayOfWeek>("Day")));
        Assert.Equal([null, new DateOnly(2027, 1, 4)], read.All.Possible(read.Variable<DateOnly?>("Date")));
        Assert.Equal(["fan", "card", "none", "disk"], read.Variable<string>("Part").Values);
        Assert.Equal((-2.5m, 414.99m), read.All.Bounds(read.Objectives["Price"]));

        Space<Solution> hot = read.All.With([
            read.Variable("Part", RandomTrees.Parts).Is(RandomTrees.Parts[1]),
            read.Variable<bool>("Mini").Is(true),
        ]);
        Rule cooling = Assert.Single(hot.Explain().Rules);
        Assert.Equal(("Cooling", "A mini case cools 100 W."), (cooling.Name, cooling.Message));
        Assert.Equal(
            5_000_000_000,
            read.All.Maximize(read.All.Objective("Most", pc => (long)pc["Bytes"]))["Bytes"] as long?
        );
        if (kind == "planned")
        {
            Assert.Equal(made.All.Count(), read.All.Count());
            Assert.Equal(
                made.All.Probability(made.Vars["Mini"].IsValue(true)),
                read.All.Probability(read.Vars["Mini"].IsValue(true)),
                1e-12
            );
        }
    }

    [Fact]
    public void Models_can_follow_each_other_in_a_stream()
    {
        using var stream = new MemoryStream([
            .. BytesOf(CompiledModel.Parse("p cnf 3 1\n1 2 0\n", "a.cnf")),
            .. BytesOf(new CompiledModelBuilder().Build()),
        ]);
        Assert.Equal([6, 1], [CompiledModel.Read(stream).All.Count(), CompiledModel.Read(stream).All.Count()]);
        Assert.Contains("at its end", Assert.Throws<InvalidDataException>(() => CompiledModel.Read(stream)).Message);
    }

    [Fact]
    public void Every_cut_is_refused()
    {
        byte[] bytes = BytesOf(Make(isTangled: false));
        Assert.All(Enumerable.Range(1, bytes.Length - 1), length =>
            Assert.Contains("cut short", Refusal(bytes[..length]))
        );
    }

    [Fact]
    public void Seeded_damage_is_refused()
    {
        byte[] bytes = BytesOf(Make(isTangled: false));
        Seeded.Check(3000, random =>
        {
            int at = random.Next(random.OneIn(4) ? 24 : bytes.Length);
            byte[] noise = random.Some(1, 8, () => (byte)random.Next(256));
            byte[] damaged =
            [
                .. bytes[..at],
                .. random.OneIn(4) ? [] : noise,
                .. bytes.Skip(at + random.Pick(0, 1, noise.Length)),
            ];
            if (!damaged.AsSpan().StartsWith(bytes))
            {
                Assert.Matches("damaged|cut short", Refusal(damaged));
            }
        });
    }

    [Fact]
    public void A_header_that_promises_much_costs_little()
    {
        byte[] bytes = BytesOf(Make(isTangled: false));
        BinaryPrimitives.WriteInt32LittleEndian(bytes.AsSpan(12), int.MaxValue - 100);
        BinaryPrimitives.WriteUInt32LittleEndian(bytes.AsSpan(20), Envelope.Checksum(bytes.AsSpan(0, 20)));
        long before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Contains("cut short", Refusal(bytes));
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1 << 20);
    }

    [Fact]
    public void A_later_version_says_to_update()
    {
        using var stream = new MemoryStream();
        Envelope.Write(stream, [1, 2, 3], Envelope.Version + 1);
        stream.Position = 0;
        Assert.Contains(
            "Update the Compiled.Compiler package",
            Assert.Throws<NotSupportedException>(() => CompiledModel.Read(stream)).Message
        );
    }

    [Fact]
    public void Another_kind_of_file_is_named_as_such() =>
        Assert.Contains("use Load", Refusal("p cnf 3 1\n1 2 0\n"u8.ToArray()));

    private static string Refusal(byte[] bytes) =>
        Assert.Throws<InvalidDataException>(() => CompiledModel.Read(new MemoryStream(bytes))).Message;

    private static CompiledModel Make(bool isTangled)
    {
        var shop = new CompiledModelBuilder();
        Variable<Solution, Part> part = shop.OneOf("Part", RandomTrees.Parts);
        Variable<Solution, DayOfWeek> day = shop.OneOf("Day", Enum.GetValues<DayOfWeek>());
        Variable<Solution, DateOnly?> date = shop.OneOf<DateOnly?>("Date", [new DateOnly(2027, 1, 4), null]);
        Variable<Solution, long> bytes = shop.Range("Bytes", 0, 9_000_000_000, step: 1000);
        Variable<Solution, decimal> tip = shop.Range("Tip", -2.5m, 125m, 0.01m);
        Variable<Solution, bool> mini = shop.Bool("Mini");
        shop.Weight(mini, 0.3);
        shop.Rule("Cooling", pc => !pc.Get(mini) || pc.Get(part).Watts <= 100, "A mini case cools 100 W.");
        shop.Rule("Quota", pc => pc.Get(bytes) <= 5_000_000_000);
        shop.Table(
            "Delivery",
            [day, date],
            [
                [DayOfWeek.Monday, "*"],
                [DayOfWeek.Friday, null],
            ]
        );
        shop.Objective("Price", pc => pc.Get(part).Price + pc.Get(tip));
        Variable<Solution, int>[] seats =
        [
            .. Enumerable.Range(0, isTangled ? 24 : 0).Select(seat => shop.Range($"Seat{seat}", 1, 24)),
        ];
        shop.Rule("Seats", pc => Logic.AllDifferent(seats.Select(seat => pc.Get(seat))));
        return shop.Build(isTangled ? 0 : 64);
    }
}
