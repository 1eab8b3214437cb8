// Prints: 6 4
// Two of four flags make six sets. Of -8..7, those with 30 bits set are -7, -6 and -4, and only 7 has three.
Console.WriteLine(Pizza.All.Count());
Console.WriteLine(Signed.All.Count());

[Flags] public enum Toppings { Ham = 1, Egg = 2, Corn = 4, Kale = 8 }

[ConstraintModel]
public partial record Pizza(Toppings Toppings)
{
    [Rule] bool Two => BitOperations.PopCount((uint)Toppings) == 2;
}

[ConstraintModel]
public partial record Signed([Range(-8, 7)] int N)
{
    [Rule] bool Few => int.PopCount(N) is 3 or 30;
}
