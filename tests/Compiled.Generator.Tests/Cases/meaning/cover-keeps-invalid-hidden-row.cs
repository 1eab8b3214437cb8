// Prints: True
Console.WriteLine(M.All.Cover(2, null, [new M(true, true, 1)]).All(row => row.IsValid()));

[ConstraintModel]
public partial record M(bool A, bool B, [Hidden, Range(1, 3)] int H)
{
    [Rule] bool R => A == (H == 2);
}
