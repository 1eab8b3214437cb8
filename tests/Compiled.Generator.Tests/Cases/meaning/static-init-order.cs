// Prints: 3
Console.WriteLine(M.All.Count());

[ConstraintModel]
public partial class M
{
    static readonly int Hi = Lo + 2;
    static readonly int Lo = 1;
    [Range(0, 3)] public int K { get; set; }
    [Rule] bool R => K <= Hi;
}
