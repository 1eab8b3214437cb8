using System.ComponentModel.DataAnnotations;
using Compiled;

namespace GameContent;

public enum Kin
{
    [Weight(6)]
    Human,

    [Weight(2)]
    Elf,

    [Weight(2)]
    Dwarf,

    [Weight(0.5)]
    Troll,
}

public enum Calling
{
    Fighter,
    Ranger,
    Mage,
    Thief,
}

[Flags]
public enum Gear
{
    None = 0,
    Sword = 1,
    Bow = 2,
    Staff = 4,
    Shield = 8,
}

[ConstraintModel]
public partial record Character
{
    public Kin Kin { get; init; }
    public Calling Calling { get; init; }
    public Gear Gear { get; init; }

    [Range(1, 6)]
    public int Might { get; init; }

    [Range(1, 6)]
    public int Wits { get; init; }

    [Weight(0.05)]
    public bool Cursed { get; init; }

    [Rule]
    bool FairPoints => Might + Wits == (Cursed ? 9 : 7);

    [Rule]
    bool MagesAreClever => Calling != Calling.Mage || (Wits >= 4 && Gear.HasFlag(Gear.Staff));

    [Rule]
    bool RangersShoot => Logic.Implies(Calling == Calling.Ranger, Gear.HasFlag(Gear.Bow));

    [Rule]
    bool TwoHands => Hands(Gear.Sword, 1) + Hands(Gear.Shield, 1) + Hands(Gear.Bow, 2) + Hands(Gear.Staff, 2) is 1 or 2;

    [Factor]
    double Tradition =>
        (Kin, Calling) switch
        {
            (Kin.Elf, Calling.Ranger or Calling.Mage) => 4,
            (Kin.Dwarf, Calling.Fighter) => 3,
            (Kin.Troll, Calling.Mage) => 0,
            _ => 1,
        };

    int Hands(Gear item, int hands) => Gear.HasFlag(item) ? hands : 0;
}
