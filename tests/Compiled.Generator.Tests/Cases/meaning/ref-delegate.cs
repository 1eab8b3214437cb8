// Gets: CMP006
Console.WriteLine($"{M.All.Count()} {M.All.Enumerate().All(m => m.IsValid())}");

[ConstraintModel]
public partial class M
{
    delegate bool D(ref int x);
    [Range(0, 3)] public int K { get; set; }
    [Rule] bool R() { int k = K; D d = (ref int x) => { x++; return true; }; return d(ref k) && k < 3; }
}
