// Prints: 10 2 1
Console.WriteLine(Bag.All.Count());
Console.WriteLine(Bag.All.Where(bag => bag.Sizes.Any(size => size == 1) && bag.Sizes.All(size => size < 2)).Possible(Bag.Vars.Sizes.Length).Count());
Console.WriteLine(Code.All.Count());

[ConstraintModel] partial class Bag
{
    static readonly int[] Stock = [1, 1, 2];
    [InModel, MaxLength(2), Range(1, 3)] public System.Collections.Immutable.ImmutableArray<int> Sizes { get; init; } = [];
    [Rule] bool Stocked => (from size in Sizes join item in Stock on size equals item into same select same.Count()).DefaultIfEmpty(1).Max() > 0;
    [Rule] bool NotLargeFirst => Sizes is not [3, 1];
}

[ConstraintModel] partial class Code
{
    [InModel, MaxLength(3), AllowedValues(" s1", "s", "h2", "ssd2")] public string Name { get; init; } = "s";
    [Rule] bool Numbered => Name.TrimStart() is ['s', .., >= '0' and <= '9'];
}
