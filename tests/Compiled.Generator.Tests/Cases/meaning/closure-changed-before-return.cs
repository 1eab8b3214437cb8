// Gets: CMP006
Console.WriteLine($"{M.All.Count()} {M.All.Enumerate().All(m => m.IsValid())}");

[ConstraintModel]
public partial class M
{
    [Size(3), Range(0, 2)] public int[] S { get; set; }
    public bool A { get; set; }
    IEnumerable<int> F() { int k = 0; var q = S.Where(x => x > k); if (A) { k = 1; return q; } return q; }
    [Rule] bool R => F().Count() == 1;
}
