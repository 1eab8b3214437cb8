// Runs: slowly
// Prints: True
int Count(int left, List<int> items) => Enumerable.Range(0, 4).Count(other => new Few { Items = items, Other = other }.IsValid())
    + (left == 0 ? 0 : Enumerable.Range(1, 3).Sum(item => Count(left - 1, [.. items, item])));
Console.WriteLine(Few.All.Count() == Count(4, []));

[ConstraintModel] partial class Few
{
    [InModel, Length(0, 4), Range(1, 3)] public List<int> Items { get; set; } = [];
    [Range(0, 3)] public int Other { get; set; }
    [Rule] bool Even => Items.Except([Other]).Union(Items.Intersect([2, 3])).Aggregate(0, (sum, item) => sum * 4 + item) % 2 == 0;
}
