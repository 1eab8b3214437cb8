// Runs: slowly
// Prints: True 14 False Rest
// Warns: CMP013
Console.WriteLine(Roster.Solve().IsValid());
Console.WriteLine(Roster.All.Minimize(Roster.Objectives.Nights).Nights);
Configurator<Roster> planner = Roster.All.Configure();
planner.Choose(Roster.Vars.Shifts[0, 0].Is(Shift.Night));
Console.WriteLine(planner.Allows(Roster.Vars.Shifts[0, 1].Is(Shift.Early)));
Console.WriteLine(planner.Why(Roster.Vars.Shifts[0, 1].Is(Shift.Early))!.Rules.Single().Name);

public enum Shift { Off, Early, Late, Night }

[ConstraintModel]
public partial class Roster
{
    [Size(8, 14)] public Shift[,] Shifts { get; init; } = new Shift[8, 14];

    static IEnumerable<int> People => Enumerable.Range(0, 8);
    static IEnumerable<int> Days => Enumerable.Range(0, 14);

    [Rule] bool Staffed => Days.All(d => new[] { Shift.Early, Shift.Late, Shift.Night }.All(s => People.Any(p => Shifts[p, d] == s)));
    [Rule] bool Rest => People.All(p => Days.Skip(1).All(d => !(Shifts[p, d - 1] == Shift.Night && Shifts[p, d] == Shift.Early)));
    [Rule] bool Load => People.All(p => Days.Count(d => Shifts[p, d] != Shift.Off) is >= 6 and <= 10);
    [Objective] public int Nights => Shifts.Cast<Shift>().Count(s => s == Shift.Night);
}
