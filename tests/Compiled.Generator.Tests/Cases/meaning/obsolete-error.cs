// Gets: CMP004
Console.WriteLine($"{M.All.Count()} {M.All.Enumerate().All(m => m.IsValid())}");

[ConstraintModel]
public partial class M
{
    [Obsolete("gone", true)] public bool A { get; set; }
}
