using Compiled;

namespace Cars;

public enum Engine
{
    Petrol,
    Diesel,
    Electric,
}

public enum Trim
{
    Base,
    Comfort,
    Sport,
}

[ConstraintModel]
public partial record Car
{
    public Engine Engine { get; init; }
    public Trim Trim { get; init; }
    public bool Towbar { get; init; }
    public bool Sunroof { get; init; }
    public bool RoofRack { get; init; }
    public bool HeatPump { get; init; }

    [Rule("An electric car cannot tow.")]
    bool ElectricCannotTow => !(Engine == Engine.Electric && Towbar);

    [Rule]
    bool OneThingOnTheRoof => Logic.AtMostOne(Sunroof, RoofRack);

    [Rule]
    bool HeatPumpIsElectric => Logic.Implies(HeatPump, Engine is Engine.Electric);

    [Rule]
    bool SportPack => Trim is not Trim.Sport || (Engine != Engine.Diesel && Sunroof);

    [Objective]
    public decimal Price =>
        Engine switch
        {
            Engine.Petrol => 21_000m,
            Engine.Diesel => 22_500m,
            _ => 29_000m,
        }
        + Trim switch
        {
            Trim.Comfort => 1_800m,
            Trim.Sport => 3_200m,
            _ => 0m,
        }
        + (Towbar ? 450m : 0m)
        + (Sunroof ? 900m : 0m)
        + (RoofRack ? 250m : 0m)
        + (HeatPump ? 1_100m : 0m);
}
