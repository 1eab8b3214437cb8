// Prints: 1 True
Console.WriteLine($"{M.All.Count()} {M.All.Enumerate().All(m => m.IsValid())}");

public interface I { bool Ok { get; } }

[ConstraintModel]
public partial class M : I
{
    public bool A { get; set; }
    [Rule] bool I.Ok => A;
}
