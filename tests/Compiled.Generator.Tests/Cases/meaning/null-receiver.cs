// Gets: CMP008
// Throws when A is false.
Console.WriteLine(M.All.Count());

public class D { public bool Ok() => true; }

[ConstraintModel]
public partial class M
{
    public bool A { get; set; }
    [Rule] bool R() { D d = null; return A || d.Ok(); }
}
