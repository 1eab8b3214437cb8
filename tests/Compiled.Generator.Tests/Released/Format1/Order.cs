using System;
using System.ComponentModel.DataAnnotations;
using System.Linq;
using Compiled;

public enum Crust { Thin, [Weight(2)] Deep = 4, Stuffed = -1 }

[ConstraintModel]
public partial record Drink
{
    public bool Large { get; init; }
    public bool Ice { get; init; }

    [Rule] bool IceNeedsRoom => !Ice || Large;
}

[ConstraintModel]
public partial record Order
{
    public Crust Crust { get; init; }
    public bool? Delivered { get; init; }
    [Range(-1, 2)] public int Extras { get; init; }
    [Size(2)] public bool[] Halves { get; init; } = new bool[2];
    [Weight(0.25)] public bool Dip { get; init; }
    public Drink Drink { get; init; } = new();

    [Rule("A stuffed crust has no room for extras.")] bool Room => Crust != Crust.Stuffed || Extras <= 0;
    [Rule] bool Topped => Halves.Any(half => half) || Dip;
    [Rule] bool NothingMelts => Delivered != true || !Drink.Ice;

    [Objective] public int Price => (Dip ? 2 : 0) + (Extras * 3) + (Drink.Large ? 1 : 0);
}
