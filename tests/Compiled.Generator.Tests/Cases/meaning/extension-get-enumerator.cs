// Gets: CMP006
Console.WriteLine($"{M.All.Count()} {M.All.Enumerate().All(m => m.IsValid())}");

public static class X
{
    public static IEnumerator<int> GetEnumerator(this (int From, int To) r) { for (int i = r.From; i < r.To; i++) yield return i; }
}

[ConstraintModel]
public partial class M
{
    [Range(0, 3)] public int K { get; set; }
    [Rule] bool R() { int n = 0; foreach (int i in (0, K)) n++; return n == 2; }
}
