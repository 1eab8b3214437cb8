// Prints: 65536
[ConstraintModel] public partial class Word { [Size(17)] public bool[] B { get; init; } = []; }
static class P
{
    static void Main()
    {
        Console.WriteLine(Word.All.Where(w => w.B[0] ^ w.B[1] ^ w.B[2] ^ w.B[3] ^ w.B[4] ^ w.B[5] ^ w.B[6] ^ w.B[7] ^ w.B[8]
            ^ w.B[9] ^ w.B[10] ^ w.B[11] ^ w.B[12] ^ w.B[13] ^ w.B[14] ^ w.B[15] ^ w.B[16]).Count());
    }
}
