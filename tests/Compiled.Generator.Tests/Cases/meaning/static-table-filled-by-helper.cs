// Prints: True
try { M.All.Count(); }
catch (InvalidOperationException refusal) { Console.WriteLine(refusal.Message.Contains("M.Price has another now")); }

[ConstraintModel]
public partial class M
{
    static readonly int[] Price = new int[4];
    static M() { Fill(); }
    static void Fill() { for (int i = 0; i < 4; i++) Price[i] = 5 * i; }
    [Range(0, 3)] public int K { get; set; }
    [Rule] bool R => Price[K] <= 5;
}
