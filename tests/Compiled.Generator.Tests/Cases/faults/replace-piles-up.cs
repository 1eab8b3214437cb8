// Prints: 2 8000
var user = Laptop.All.Configure();
for (int i = 0; i < 4000; i++)
{
    user.Replace(Laptop.Vars.Banks.Is(1 + i % 4));
    user.Replace(Laptop.Vars.Screen.Is(Screen.M));
}

Console.WriteLine(user.Choices.Count);
Console.WriteLine(Enumerable.Range(0, 9000).Count(_ => user.Undo()));

public enum Screen { S, M, L }
[ConstraintModel] public partial record Laptop(Screen Screen, [Range(1, 4)] int Banks);
