// Prints: 6 True
[ConstraintModel]
public partial record Car
{
    public bool A { get; init; }
    public bool B { get; init; }
    [Rule] bool NotBoth => !(A && B);
}

// The rest is in a second project, which references the first.
Console.WriteLine($"{M.All.Count()} {M.All.Enumerate().All(m => m.IsValid())}");

[ConstraintModel]
public partial record M : Car
{
    public bool C { get; init; }
}
