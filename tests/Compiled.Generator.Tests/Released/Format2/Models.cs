using System;
using System.Collections.Generic;
using System.ComponentModel.DataAnnotations;
using System.Linq;
using Compiled;

namespace Shop
{
    public enum Engine { Petrol, Diesel, Electric }
    public enum Gearbox { Manual, Automatic, Direct }
    public enum Chip { Small, [Weight(3)] Big }

    // A rule table.
    [ConstraintModel, RuleTable("fits.csv")]
    public partial record Car(Engine Engine, Gearbox Gearbox, bool Towbar);

    // Wide numbers, one of which has more values than an int can number.
    [ConstraintModel]
    public partial record Limits
    {
        [Range(1, 100_000)] public int Line { get; init; } = 1;
        [Range(1, 100_000)] public int Buffer { get; init; } = 1;
        [Range(typeof(long), "0", "9999999999")] public long Quota { get; init; }

        [Rule("A line has to fit.")] bool Fits => Line <= Buffer;
    }

    // A sum that is left for run time.
    [ConstraintModel]
    public partial class Cart
    {
        static readonly decimal[] Prices = [49.99m, 80.99m, 141.49m, 135.49m, 216.95m, 39.49m, 22.49m, 125.99m, 193.49m, 83.95m, 166.99m, 245.50m, 22.99m, 21.99m, 240.49m, 190.95m, 123.99m, 150.95m, 210.49m, 141.95m, 103.95m, 188.95m, 209.49m, 89.99m, 121.99m, 62.50m, 45.50m, 244.49m, 144.95m, 92.50m];

        [Size(30)] public bool[] Has { get; init; } = [];

        [Objective] public decimal Price => Enumerable.Range(0, 30).Sum(i => Has[i] ? Prices[i] : 0);
        [Rule] bool Cap => Price <= 2000;
    }

    // A part that is left to the solver.
    [ConstraintModel(Budget = 0)]
    public partial class Queens
    {
        [Size(11), Range(0, 10)] public int[] Rows { get; init; } = [];

        [Rule] bool Straight => Logic.AllDifferent(Rows);
        [Rule] bool Rising => Logic.AllDifferent(Rows.Select((row, column) => row + column));
        [Rule] bool Falling => Logic.AllDifferent(Rows.Select((row, column) => row - column));
    }

    internal record Part(int Watts);

    // Rules that read a catalogue which only this library's source has.
    [ConstraintModel]
    public partial class Gpu : IValidatableObject
    {
        static readonly Dictionary<Chip, Part> Parts = new() { [Chip.Small] = new(100), [Chip.Big] = new(200) };

        public Chip Chip { get; init; }
        [Range(1, 3)] public int Count { get; init; } = 1;
        [InModel, AllowedValues("quiet", "fast")] public string Mode { get; init; } = "quiet";

        [Objective] public int Watts => Parts[Chip].Watts * Count;
        protected virtual int Limit => 300;
        [Rule("It draws too much.")] bool Fits => Watts <= Limit;
    }

    // A list, and an optional model.
    [ConstraintModel]
    public partial record Rig
    {
        [InModel, Length(0, 2)] public List<Engine> Spares { get; init; } = [];
        [InModel] public Gpu? Gpu { get; init; }

        [Rule] bool Room => Gpu is null || Spares.Count < 2;
    }

    [ConstraintModel(File = "shop.pict")]
    public partial record Server;
}
