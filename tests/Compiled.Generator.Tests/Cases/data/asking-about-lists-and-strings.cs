// Prints: 1 2 2 1 3 True | 0 0 0 0 0 0 0 0 0 0 0 0 | kept eu 2 True | True True
using System.Collections.Immutable;
using System.Linq.Expressions;
using System.Text.Json;

Console.WriteLine(Pc.Given(new() { Region = "us-east", Gpu = null, Disks = { Count = 1, [0] = { Size = 2 } }, Tags = { Length = 0 } }).Count());
Console.WriteLine(Pc.Given(new() { Region = "eu", Gpu = { IsBig = true }, Disks = { [1] = { Size = 1 } }, Tags = { Length = 0 } }).Count());
Console.WriteLine(Pc.Given(new() { Tags = { [0] = "a" } }).Possible(Pc.Vars.Tags.Length).Count);
Console.WriteLine(Pc.All.With(Pc.Vars.Gpu.HasValue.Is(false)).Possible(Pc.Vars.Gpu.IsBig).Count);
Console.WriteLine(Pc.Vars.Disks.Count.Values.Count);
Console.WriteLine(Pc.Vars.Region.IsValue("EU").Equals(Pc.Vars.Region.Is("eu")));
Console.WriteLine("|");

var wanted = new HashSet<string>(StringComparer.OrdinalIgnoreCase) { "EU" };
string[] listed = ["us-east", "mars"];
Expression<Func<Pc, bool>>[] tests =
[
    pc => pc.Region == "eu", pc => pc.Region != "eu" && pc.Gpu == null, pc => pc.Region.StartsWith("us"), pc => wanted.Contains(pc.Region),
    pc => listed.Contains(pc.Region), pc => pc.Gpu != null && pc.Gpu.IsBig, pc => pc.Disks.Count == 2 && pc.Disks[1].Size > 1,
    pc => pc.Disks.Sum(disk => disk.Size) >= 3, pc => pc.Disks.All(disk => disk.Size == 1), pc => pc.Tags.Contains("b"),
    pc => pc.Tags.Length > 0 && pc.Tags[0] != pc.Region, pc => pc.Disks.Skip(1).Any() || (pc.Region == "eu" ? 1 : 0) + pc.Tags.Length == 2,
];
foreach (var test in tests)
{
    Console.WriteLine(Pc.All.Restore(Pc.All.Where(test).Save()).Count() - Pc.All.Enumerate().Count(test.Compile()));
}

Console.WriteLine("|");
Pc mended = Pc.All.Nearest(new Pc { Region = "gone", Gpu = new(true), Disks = [new(2) { Label = "kept" }, new(9), new(1)] });
Console.WriteLine($"{mended.Disks[0].Label} {mended.Region} {mended.Disks[1].Size} {mended.IsValid()}");
Console.WriteLine("|");
var choices = JsonSerializer.Deserialize<Pc.Choices>("""{ "Region": "eu", "Gpu": null, "Disks": [{ "Size": 1 }], "Tags": ["a"] }""")!;
Console.WriteLine(Pc.Given(choices).Count() == 1);
Console.WriteLine(Pc.Given(JsonSerializer.Deserialize<Pc.Choices>(JsonSerializer.Serialize(choices))!).Count() == 1);

[ConstraintModel] public partial record Gpu(bool IsBig);
[ConstraintModel] public partial record Disk([Range(1, 2)] int Size) { public string Label { get; init; } = ""; }

[ConstraintModel]
public partial class Pc
{
    [InModel, AllowedValues("eu", "us-east")] public string Region { get; init; } = "eu";
    public Gpu? Gpu { get; init; }
    [InModel, MaxLength(2)] public List<Disk> Disks { get; init; } = [];
    [InModel, MaxLength(2), AllowedValues("a", "b")] public ImmutableArray<string> Tags { get; init; } = [];
}
