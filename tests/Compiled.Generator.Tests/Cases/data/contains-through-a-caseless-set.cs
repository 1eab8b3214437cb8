// Gets: CMP006
Console.WriteLine(Shipment.All.Count());

[ConstraintModel] partial class Shipment
{
    static readonly HashSet<string> Union = new(StringComparer.OrdinalIgnoreCase) { "de", "fr" };
    [InModel, AllowedValues("DE", "US", "CH")] public string Country { get; set; } = "DE";
    [Rule] bool Near => Union.OrderBy(name => name.Length).Append("CH").Contains(Country);
}
