// Prints: 3 True
Console.WriteLine($"{M.All.Count()} {M.All.Enumerate().All(m => m.IsValid())}");

public interface IRoof
{
    bool A { get; }
    bool B { get; }
    [Rule] bool NotBoth => !(A && B);
}

[ConstraintModel]
public partial class M : IRoof
{
    public bool A { get; set; }
    public bool B { get; set; }
}
