// Runs: slowly
// Prints: 84034 1000
Console.WriteLine($"{M.All.Count()} {N.All.Count()}");

[ConstraintModel] public partial record M([Range(0, 100000), RangeStep(0.01)] decimal Net) { [Rule] bool Cheap => Math.Round(Net * 1.19m, 2) < 1000; }
[ConstraintModel] public partial record N([Range(0, 1000000)] int Port) { [Rule] bool Short => Digits(Math.Clamp(Port, 5, 5000)) < 4; static int Digits(int n) => n == 0 ? 0 : 1 + Digits(n / 10); }
