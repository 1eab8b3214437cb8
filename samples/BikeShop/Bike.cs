using System.ComponentModel.DataAnnotations;
using Compiled;

namespace BikeShop;

public enum Style
{
    City,
    Touring,
    Gravel,
    Road,
    Mountain,
    Cargo,
}

public enum Frame
{
    Steel,
    Aluminium,
    Carbon,
    Titanium,
}

public enum Fork
{
    Rigid,
    Suspension,
}

public enum Handlebar
{
    Flat,
    Swept,
    Drop,
}

public enum Brakes
{
    Rim,
    Disc,
    Hydraulic,
}

public enum Gears
{
    OneSpeed,
    Hub,
    Derailleur,
    Electronic,
}

public enum Drive
{
    Chain,
    Belt,
}

public enum Tyres
{
    Slick,
    Allround,
    Knobbly,
}

public enum Motor
{
    None,
    Hub,
    Middle,
}

public enum Lights
{
    None,
    Battery,
    Dynamo,
    Wired,
}

public enum Saddle
{
    Comfort,
    Sport,
    Leather,
}

public enum Pedals
{
    Flat,
    Clip,
}

public enum Colour
{
    Black,
    White,
    Red,
    Green,
    Bare,
}

[ConstraintModel]
public partial record Bike
{
    public Style Style { get; init; }
    public Frame Frame { get; init; }
    public Colour Colour { get; init; }
    public Fork Fork { get; init; }
    public Handlebar Handlebar { get; init; }
    public Brakes Brakes { get; init; }
    public Gears Gears { get; init; }
    public Drive Drive { get; init; }
    public Tyres Tyres { get; init; }
    public Motor Motor { get; init; }

    [Range(0, 2)]
    public int Batteries { get; init; }
    public Lights Lights { get; init; }
    public Saddle Saddle { get; init; }
    public Pedals Pedals { get; init; }

    [Range(0, 3)]
    public int BottleCages { get; init; }
    public bool StepThrough { get; init; }
    public bool RearShock { get; init; }
    public bool DropperPost { get; init; }
    public bool Tubeless { get; init; }
    public bool CarbonWheels { get; init; }
    public bool Mudguards { get; init; }
    public bool RearRack { get; init; }
    public bool FrontBasket { get; init; }
    public bool Panniers { get; init; }
    public bool ChildSeat { get; init; }
    public bool TrailerHitch { get; init; }
    public bool Kickstand { get; init; }
    public bool ChainGuard { get; init; }
    public bool AeroBars { get; init; }
    public bool PowerMeter { get; init; }
    public bool PhoneCharger { get; init; }
    public bool Tracker { get; init; }

    [Objective]
    public int Price =>
        Frame switch
        {
            Frame.Steel => 600,
            Frame.Aluminium => 500,
            Frame.Carbon => 1500,
            _ => 2200,
        }
        + Gears switch
        {
            Gears.OneSpeed => 0,
            Gears.Electronic => 900,
            _ => 200,
        }
        + Motor switch
        {
            Motor.None => 0,
            Motor.Hub => 500,
            _ => 1000,
        }
        + (400 * Batteries)
        + (10 * BottleCages)
        + Extra(Fork == Fork.Suspension, 300)
        + Extra(Brakes == Brakes.Hydraulic, 120)
        + Extra(Drive == Drive.Belt, 150)
        + Extra(RearShock, 500)
        + Extra(DropperPost, 180)
        + Extra(CarbonWheels, 800)
        + Extra(PowerMeter, 400)
        + Extra(RearRack, 50)
        + Extra(Panniers, 110)
        + Extra(ChildSeat, 90)
        + Extra(Tracker, 60);

    bool IsSporty => Style is Style.Road or Style.Gravel or Style.Mountain;

    [Rule("Road and gravel bikes have drop bars, and only they and tourers can.")]
    bool BarsSuitTheStyle =>
        Style == Style.Touring || Handlebar == Handlebar.Drop == Style is Style.Road or Style.Gravel;

    [Rule("Road bikes run slicks, and mountain bikes knobbly tyres.")]
    bool TyresSuitTheStyle =>
        (Style, Tyres) is not ((Style.Road, not Tyres.Slick) or (Style.Mountain, not Tyres.Knobbly));

    [Rule("Carbon and titanium frames are for sport and touring.")]
    bool LightFrames => Logic.Implies(Frame is Frame.Carbon or Frame.Titanium, IsSporty || Style == Style.Touring);

    [Rule("Only titanium can go unpainted.")]
    bool BareMetal => Logic.Implies(Colour == Colour.Bare, Frame == Frame.Titanium);

    [Rule("A step-through frame is for city and cargo bikes, and holds one bottle at most.")]
    bool LowFrame => !StepThrough || (Style is Style.City or Style.Cargo && BottleCages <= 1);

    [Rule("A rear shock needs a mountain bike with a suspension fork.")]
    bool FullSuspension => !RearShock || (Style == Style.Mountain && Fork == Fork.Suspension);

    [Rule("Road and cargo bikes have a rigid fork.")]
    bool RigidForks => Logic.Implies(Style is Style.Road or Style.Cargo, Fork == Fork.Rigid);

    [Rule("A dropper post is for riding off the road.")]
    bool Dropper => Logic.Implies(DropperPost, Style is Style.Gravel or Style.Mountain);

    [Rule("A belt cannot run through a derailleur.")]
    bool BeltDrive => Logic.Implies(Drive == Drive.Belt, Gears is Gears.OneSpeed or Gears.Hub);

    [Rule("A hub motor leaves no room for hub gears.")]
    bool OneThingInTheHub => !(Motor == Motor.Hub && Gears == Gears.Hub);

    [Rule("A motor and a battery go together.")]
    bool Powered => Motor != Motor.None == Batteries > 0;

    [Rule("A second battery rides on the rear rack.")]
    bool SecondBattery => Logic.Implies(Batteries == 2, RearRack);

    [Rule("Motors, cargo and carbon wheels need disc brakes.")]
    bool StrongBrakes =>
        Logic.Implies(Motor != Motor.None || Style == Style.Cargo || CarbonWheels, Brakes != Brakes.Rim);

    [Rule("Wired lights and the tracker draw on the motor's battery.")]
    bool NeedsBattery => Logic.Implies(Lights == Lights.Wired || Tracker, Batteries > 0);

    [Rule("The phone charger needs a dynamo or a battery.")]
    bool Charging => Logic.Implies(PhoneCharger, Lights == Lights.Dynamo || Batteries > 0);

    [Rule("Nothing heavy may be clamped to a carbon frame.")]
    bool NoClampsOnCarbon => Frame != Frame.Carbon || !(RearRack || TrailerHitch || Kickstand);

    [Rule("A rack cannot be fixed to a moving rear triangle.")]
    bool RackOrShock => Logic.AtMostOne(RearRack, RearShock);

    [Rule("The rack takes panniers or a child seat, and those need the rack.")]
    bool OnTheRack => RearRack ? !(Panniers && ChildSeat) : !(Panniers || ChildSeat);

    [Rule("A bike with a child seat needs a kickstand.")]
    bool ParkSafely => Logic.Implies(ChildSeat, Kickstand);

    [Rule("A basket does not fit between drop bars, and aero bars fit nothing else.")]
    bool OnTheBars => Handlebar == Handlebar.Drop ? !FrontBasket : !AeroBars;

    [Rule("Mudguards do not clear knobbly tyres.")]
    bool Clearance => !(Mudguards && Tyres == Tyres.Knobbly);

    [Rule("A chain guard covers a chain with no derailleur.")]
    bool Guard => Logic.Implies(ChainGuard, Drive == Drive.Chain && Gears is Gears.OneSpeed or Gears.Hub);

    [Rule("The power meter is in clip pedals.")]
    bool Power => Logic.Implies(PowerMeter, Pedals == Pedals.Clip);

    [Rule("Carbon wheels come tubeless.")]
    bool Wheels => Logic.Implies(CarbonWheels, Tubeless);

    static int Extra(bool isChosen, int price) => isChosen ? price : 0;
}
