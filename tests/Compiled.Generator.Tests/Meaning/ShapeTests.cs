extern alias generator;

using generator::Compiled.Generator.Descriptions;

namespace Compiled.Generator.Tests;

/// <summary>Listed values, lists and optional models, with every query compared with brute force.</summary>
public class ShapeTests
{
    private const string Inner = """
        public enum Sky { [Weight(3)] Clear, Rain }
        [ConstraintModel]
        public partial class Fan
        {
            [Range(1, 3)] public int Size { get; set; }
            [Weight(0.25)] public bool IsQuiet { get; set; }
            [Rule] bool QuietIsLarge => !IsQuiet || 6 / Size < 4;
            [Factor] double Rare => Size == 3 ? (IsQuiet ? 0 : 0.5) : 2;
        }
        [ConstraintModel] public partial struct Spot { public bool? IsLit { get; set; } [Required] public Sky? Sky { get; set; } }
        [ConstraintModel]
        public partial class Bay
        {
            public Fan? Fan { get; set; }
            [InModel, Length(0, 1), AllowedValues("a", null)] public string?[] Tags { get; set; } = [];
            [Rule] bool Tagged => Fan is not null || Tags is [not null];
        }
        """;

    public static TheoryData<string> Members =>
        [
            """[InModel, AllowedValues("b", "a", "null", " ", null), DeniedValues("a")] public string? X { get; set; } [Rule] bool R => A || X?.Length != 1;""",
            """[InModel, Required, AllowedValues("b", "", "a", null)] public string X { get; set; } = ""; [Rule] bool R => A || X != "a";""",
            "[InModel, AllowedValues(2.5, 0.1, -1.0)] public double X { get; set; } "
                + "[Rule] bool R => A || X * 3 > 0.3; [Objective] public double O => X;",
            "[InModel, AllowedValues(1.5f, 0.1f, null)] public float? X { get; set; } [Rule] bool R => A || X > 0.1;",
            "[InModel, AllowedValues('z', 'a', '1')] public char X { get; set; } "
                + "[Rule] bool R => A || char.IsLetter(X);",
            "[InModel, AllowedValues(32L, 8L, 5000000000L)] public long X { get; set; } [Rule] bool R => A || X > 8;",
            "bool _x; [InModel] public bool X { get { return _x; } set { _x = value; } } [Rule] bool R => A || X;",
            "public Fan? X { get; set; } [Rule] bool R => A == (X?.Size > 1); "
                + "[Objective] public int O => X?.Size ?? 5;",
            "public Spot? X { get; set; } [Rule] bool R => A || (X.HasValue && X.Value.IsLit is null);",
            "[Size(2)] public Fan?[] X { get; set; } = []; [Rule] bool R => A || X.OfType<Fan>().Sum(fan => "
                + "fan.Size) == 3;",
            "[InModel, Length(0, 2)] public List<Fan> X { get; set; } = []; [Rule] bool R => A || X is [_, "
                + "{ IsQuiet: true }];",
            "[InModel, Length(2, 2)] public IList<Sky> X { get; set; } = []; [Rule] bool R => A || X[0] != X[1];",
            "[InModel, Length(1, 3), Range(0, 2)] public int?[] X { get; set; } = []; "
                + "[Rule] bool R => A || X[^1] > X[0];",
            "[InModel, Length(0, 2)] public IEnumerable<Spot?> X { get; set; } = []; "
                + "[Rule] bool R => A || X.Any(spot => spot?.Sky == Sky.Rain);",
            "public Bay? X { get; set; } [Rule] bool R => A || X?.Fan?.Size == X?.Tags.Length;",
            "[Hidden, InModel, Length(0, 2)] public List<bool> X { get; set; } = []; [Range(0, "
                + "2)] public int N { get; set; } [Rule] bool R => X.Count(x => x) == N && (A || N > 0);",
        ];

    [Theory]
    [MemberData(nameof(Members))]
    public void Every_query_agrees_with_brute_force(string members)
    {
        foreach (
            Encodings encodings in (Encodings[])
                [new(), new() { MostListed = 2, MostListedWithHidden = 2 }, new() { Steps = Build.SolverOnly }]
        )
        {
            var build = new Build(
                Build.Compile(
                    [$"[ConstraintModel] public partial class M {{ public bool A {{ get; set; }} {members} }}", Inner],
                    isDebug: true
                ),
                [],
                encodings
            );
            Assert.DoesNotContain(build.Diagnostics, found => found.Id is not ("CMP018" or "CMP013"));
            Assert.Empty(build.FaultsInGeneratedCode);
            BruteForce.Check(build.TypeOf("M"), new Random(1));
        }
    }
}
