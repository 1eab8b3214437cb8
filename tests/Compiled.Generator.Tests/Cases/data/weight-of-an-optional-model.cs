// Prints: 0.25
Console.WriteLine(Math.Round(Order.All.Probability(Order.Vars.Gift.HasValue.Is(true)), 9));

enum Paper { [Weight(5)] Plain, Gold }
[ConstraintModel] partial record Card(bool Signed);
[ConstraintModel] partial class Gift
{
    [Range(1, 100)] public int Size { get; set; }
    public Paper? Paper { get; set; }
    [Weight(0.1)] public bool Rush { get; set; }
    [InModel, MaxLength(2)] public List<Card?> Cards { get; set; } = [];
}
[ConstraintModel] partial class Order { [Weight(0.25)] public Gift? Gift { get; set; } }
