using System.ComponentModel.DataAnnotations;

namespace Compiled.Tests.Queries;

internal enum Fuel
{
    Petrol = 1,
    Diesel = 4,
    Electric = 2,
}

[ConstraintModel]
internal sealed partial record Cabin
{
    [Range(2, 4)]
    public int Seats { get; init; } = 3;

    public bool? IsHeated { get; init; }

    public string Cloth { get; init; } = "grey";
}

/// <summary>A model with every kind of variable and objective, which is small enough to list.</summary>
[ConstraintModel]
internal sealed partial record Van
{
    public Fuel Fuel { get; init; } = Fuel.Diesel;

    public Cabin Cabin { get; init; } = new();

    [Size(3)]
    public bool[] Doors { get; init; } = [true, false, false];

    [Range(1, 3)]
    public int? Shelves { get; init; }

    public string Owner { get; init; } = "";

    [Objective]
    public decimal Price =>
        (Fuel == Fuel.Electric ? 900.50m : 700m)
        + (19.99m * Cabin.Seats)
        + (Doors.Count(door => door) * 30)
        - (Shelves is null ? 5 : 0);

    [Objective]
    public double Tonnes => 1.1 + (Doors[0] ? 0.1 : 0) + (Doors[1] ? 0.2 : 0);

    public int Plain => Cabin.Seats + 1;

    [Rule]
    private bool HasDoor => Doors.Any(door => door);

    [Rule]
    private bool Room => Cabin.Seats < 4 || Shelves is null;

    [Rule]
    private bool Battery => Fuel != Fuel.Electric || Cabin.IsHeated != true;

    [Rule]
    private bool Implied => Doors.Any(door => door) || Cabin.Seats > 9;
}

[ConstraintModel]
internal sealed partial record Pool
{
    [Range(0, 150)]
    public int Least { get; init; }

    [Range(0, 1_000_000)]
    public int Most { get; init; }

    [Rule]
    private bool Ordered => Least <= Most;
}
