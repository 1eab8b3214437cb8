// Prints: 11
// Needs: 14
Console.WriteLine(M.All.Count());

class Part { public int Watts { get; init => field = 2 * value; } public int Amps { get => field + 1; init; } }

[ConstraintModel]
public partial class M
{
    static readonly Part One = new() { Watts = 1, Amps = 0 };

    [InModel, Range(0, 3)] public partial int A { get; set; }
    [Range(0, 3)] public int B { get; set; }
    public partial int A { get => field; set => field = value; }

    static int Sum(params ReadOnlySpan<int> all) { int sum = 0; foreach (int next in all) sum += next; return sum; }

    [Rule] bool Enough => Sum(A, B) >= One.Watts + One.Amps || new[] { A, B }.CountBy(x => x).Index().Any(entry => entry.Item is (1, 2));
}
