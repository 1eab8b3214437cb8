// Prints: 12 True
Console.WriteLine($"{M.All.Count()} {M.All.Enumerate().All(m => m.IsValid())}");

public static class X { public static bool Likes(this M m, int x) => x > 0; }

[ConstraintModel]
public partial class M
{
    [Size(3), Range(0, 2)] public int[] S { get; set; }
    [Rule] bool R => S.Where(this.Likes).Count() == 2;
}
