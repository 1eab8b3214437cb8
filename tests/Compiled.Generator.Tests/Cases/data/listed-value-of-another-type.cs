// Gets: CMP004
Console.WriteLine(Disk.All.Count());

[ConstraintModel] partial class Disk { [InModel, AllowedValues(1, 1.5, 2)] public double Size { get; set; } }
