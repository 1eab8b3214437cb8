// Prints: 2 True
Console.WriteLine($"{M.All.Count()} {M.All.Enumerate().All(m => m.IsValid())}");

public interface IPro { }

public class Plan
{
    [Range(0, 3)] public int K { get; set; }
    [Rule] protected bool R() { var pro = this as IPro; return K <= (pro is null ? 1 : 3); }
}

[ConstraintModel]
public partial class M : Plan
{
}
