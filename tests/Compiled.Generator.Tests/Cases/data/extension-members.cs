// Prints: 3
// Needs: 14
Console.WriteLine(M.All.Count());

public enum Cpu { Small, Big }
public static class Cpus { extension(Cpu cpu) { public bool IsBig() => cpu == Cpu.Big; public int Watts => cpu.IsBig() ? 170 : 65; } }

[ConstraintModel] public partial record M(Cpu Cpu, bool HasBigSupply) { [Rule] bool Power => HasBigSupply || Cpu.Watts < 100; }
