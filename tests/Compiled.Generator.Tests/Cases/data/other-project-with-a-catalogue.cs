// Prints: 10 True Fits 18 True Gpu.Fits 4
// File: fits.csv
using static Shop.Limits;

public enum Engine { Petrol, Diesel, Electric }
public enum Gearbox { Manual, Automatic, Direct }
[ConstraintModel, RuleTable("fits.csv")] public partial record Car(Engine Engine, Gearbox Gearbox, bool Towbar);

namespace Shop
{
    public enum Chip { Small, Big }
    internal record Part(int Watts) { internal int Spare { get; set; } = 1; }
    internal static class Limits
    {
        // Only the branch that was compiled counts.
#if NEVER
        public const int Most = 0;
#else
        public const int Most = 300;
#endif
        static readonly Dictionary<Chip, Part> Parts = new() { [Chip.Small] = new(100), [Chip.Big] = new(200) };
        public static int WattsOf(this Chip chip) => Parts[chip].Watts * Parts[chip].Spare;
    }

    [ConstraintModel]
    public partial class Gpu
    {
        public Chip Chip { get; init; }
        [Range(1, 3)] public int Count { get; init; }
        public int Watts => Chip.WattsOf() * Count;
        protected virtual int Limit => Most;
        [Rule] bool Fits => Watts <= Limit && $"{Count}" != "0";
    }
}

// The rest is in a second project, which references the first.
Console.WriteLine($"{Large.All.Count()} {Large.All.Enumerate().All(gpu => gpu.IsValid())} {new Large { Chip = Shop.Chip.Big, Count = 3 }.BrokenRules().Single()}");
Console.WriteLine($"{Van.All.Count()} {Van.All.Enumerate().All(van => van.IsValid())}");
Console.WriteLine($"{new Pc(new() { Chip = Shop.Chip.Big, Count = 2 }).BrokenRules()[0]} {Pc.All.Count()}");

[ConstraintModel] partial class Large : Shop.Gpu { public bool IsLit { get; init; } protected override int Limit => 400; }
[ConstraintModel] partial record Van(Car Car, bool IsLong);
[ConstraintModel] partial record Pc(Shop.Gpu? Gpu) { [Rule] bool Cool => !(Gpu?.Watts > 200); }
