// Runs: slowly
// Prints: True
int Count(int left, List<int> items) => (new Basket { Items = items }.IsValid() ? 1 : 0)
    + (left == 0 ? 0 : Enumerable.Range(0, 20).Sum(item => Count(left - 1, [.. items, item])));
Console.WriteLine(Basket.All.Count() == Count(4, []));

[ConstraintModel] partial class Basket
{
    static readonly decimal[] Prices = [.. Enumerable.Range(0, 20).Select(item => 3m + item * item * 7919 % 5700 / 100m)];
    [InModel, MaxLength(4), Range(0, 19)] public List<int> Items { get; set; } = [];
    decimal Price => Items.Sum(item => Prices[item]);
    [Rule] bool Affordable => (Items.Count >= 3 ? Math.Round(Price * 0.9m, 2) : Price) <= 100;
}
