// Prints: 1 True
Console.WriteLine($"{M.All.Count()} {M.All.Enumerate().All(m => m.IsValid())}");

public interface I { bool F<T>(T x) => true; }

[ConstraintModel]
public partial class M : I
{
    public bool A { get; set; }
    public bool F<T>(T x) => A;
    [Rule] bool R => ((I)this).F(1);
}
