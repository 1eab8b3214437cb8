using System.Text.RegularExpressions;

namespace Compiled.Generator.Tests;

/// <summary>Writes a random model as C#, drawing on every construct that a rule may use.</summary>
internal sealed class RandomSource
{
    public const string Shared = """
        using static Help;
        public enum Hue { [Weight(2)] Red, [Weight(0.5)] Green = 3, Blue = -2, Azure = Blue }
        public enum Grade : byte { Low, Mid, High }
        [Flags] public enum Perk { None = 0, A = 1, B = 4, Both = A | B }
        [ConstraintModel] public partial record Part
        {
            public bool On { get; init; }
            [Range(0, 2)] public int Level { get; init; }
            [Rule] bool NeedsPower => On || Level < 2;
            public int Load => On ? Level + 1 : 0;
        }
        static class Help
        {
            public static readonly int[] Table = { 3, -1, 4, 1, 0 };
            // These keep the compiler from folding constants, and so from refusing a pattern or a division.
            public static int Id(int value) => value;
            public static Grade IdOf(Grade value) => value;
            public static bool Between(int value, int least, int most = 2) => value >= least && value <= most;
            public static int Clamp(this int value, int most) { if (value < 0) return 0; return value > most ? most : value; }
            public static int Triangle(int n) => n == 0 ? 0 : n + Triangle(n - 1);
        }
        """;

    private readonly Random _random;
    private readonly List<string> _members = [];
    private readonly List<string> _bools = ["true"];
    private readonly List<string> _numbers = ["2"];
    private readonly List<string> _grades = ["Grade.Mid"];
    private readonly List<string> _arrays = [];
    private readonly List<string> _hidden = [];
    private int _names;

    public RandomSource(Random random, string name)
    {
        _random = random;
        int rows = 1;
        while (rows < 60)
        {
            rows *= Declare(NewName("V"));
        }

        AddWeighted();
        _hidden.ForEach(hidden => _bools.AddRange([hidden, hidden]));
        _members.AddRange(
            random.Some(1, 4, () =>
                random.OneIn(3)
                    ? $"[Rule] bool {NewName("Rule")}() {{ {Body()} }}"
                    : $"[Rule] bool {NewName("Rule")} => {Bool(3)} || {Bool(1)};"
            )
        );

        // A struct's lambda cannot read its properties.
        bool hasLambda = _members.Exists(member => Regex.IsMatch(member, @"\bn\d+ =>"));
        Text =
            "using static Help;\n[ConstraintModel] public partial "
            + $"{(hasLambda ? random.Pick("class", "record") : random.Pick("struct", "record struct"))} "
            + $"{name}\n{{\n{string.Join("\n", _members)}\n}}\n";
    }

    public string Text { get; }

    private string NewName(string stem) => stem + _names++;

    private string Any(params Func<string>[] forms) => _random.Pick(forms)();

    private string Small() => $"({_random.Next(-2, 5)})";

    private string Relation() => _random.Pick("==", "!=", "<", "<=", ">", ">=");

    // Adds a property and the ways to read it, and returns how many values it has.
    private int Declare(string name)
    {
        (string Type, int Values, string[] Bools, string[] Numbers)[] kinds =
        [
            ("public bool", 2, [name], []),
            ("[Weight(0.3)] public bool", 2, [name], []),
            ("[Assumption(0.2)] public bool", 2, [name], []),
            ("[Hidden] public bool", 2, [], []),
            (
                "public bool?",
                3,
                [
                    $"({name} == true)",
                    $"({name} ?? true)",
                    $"{name}.HasValue",
                    $"({name} is not false)",
                    $"((!{name} | {name} & null) is null)",
                ],
                []
            ),
            (
                "public Hue",
                3,
                [$"({name} == Hue.Azure)", $"({name} is Hue.Red or Hue.Green)", $"({name} > Hue.Red)"],
                [$"(int){name}", $"({name} - Hue.Green)"]
            ),
            ("public Grade", 3, [], [$"(int){name}"]),
            (
                "public Grade?",
                4,
                [
                    $"({name} >= Grade.Mid)",
                    $"({name} is null or Grade.Low)",
                    $"({name} != null && {name}.Value != Grade.High)",
                ],
                [$"(int){name}.GetValueOrDefault()"]
            ),
            (
                "public Perk",
                4,
                [$"{name}.HasFlag(Perk.A)", $"{name}.HasFlag(Perk.Both)", $"(({name} & ~Perk.A) != 0)"],
                [$"(int)({name} ^ Perk.B)"]
            ),
            ("[Range(-2, 3)] public int", 6, [], [name, name]),
            ("[Range(1, 3)] public byte", 3, [], [$"(+{name})"]),
            ("[Range(0, 2)] public int?", 4, [$"({name} + 1 > 1)", $"({name} is {{ }} and < 2)"], [$"({name} ?? -1)"]),
            (
                "[Size(3)] public bool[]",
                8,
                [$"{name}[0]", $"{name}[^1]", $"{name}.Any(item => !item)", $"Logic.AtMostOne({name})"],
                [$"{name}.Count(item => item)"]
            ),
            (
                "[Size(2), Range(-1, 1)] public int[]",
                9,
                [$"Logic.AllDifferent({name})", $"{name}.Contains(0)"],
                [$"{name}[1]", $"{name}.Sum()", $"{name}.Max()"]
            ),
            (
                "[Size(2, 2)] public bool[,]",
                16,
                [$"{name}[0, 1]", $"{name}[1, 0]", $"{name}.Cast<bool>().All(item => item)"],
                [$"{name}.GetLength(1)"]
            ),
            ("public Part", 6, [$"{name}.On", $"({name} is {{ On: true, Level: > 0 }})"], [$"{name}.Load"]),
            ("[Size(1)] public Part[]", 6, [$"{name}[0].On"], [$"{name}.Sum(part => part.Level)"]),
        ];
        (string type, int values, string[] bools, string[] numbers) = _random.Pick([
            .. kinds.Where(kind => _names > 1 || !kind.Type.Contains("Hidden", StringComparison.Ordinal)),
        ]);
        _members.Add($"{type} {name} {{ get; {_random.Pick("set", "init")}; }}");
        _bools.AddRange(bools);
        _numbers.AddRange(numbers);
        _grades.AddRange(type == "public Grade" ? [name, name] : []);
        _arrays.AddRange(type.EndsWith("int[]", StringComparison.Ordinal) ? [name] : []);
        _hidden.AddRange(type.Contains("Hidden", StringComparison.Ordinal) ? [name] : []);
        return values;
    }

    // These come before the hidden variables can be read.
    private void AddWeighted()
    {
        _members.AddRange(
            _random.Some(0, 1, () =>
                $"[Factor] double {NewName("Factor")} => ({Bool(1)}, {Grade()}) switch {{ (true, "
                + $"Grade.Low) => 0, (false, not Grade.High) => 0.25, _ => {Bool(0)} ? 3 : 1.5 }};"
            )
        );
        _members.AddRange(
            _random.Some(0, 2, () =>
                Any(
                    () => $"[Objective] int {NewName("Cost")} => {Number(2)} + {Number(1)};",
                    () => $"[Objective] long {NewName("Cost")}() => 3_000_000_000L * ({Number(1)} - {Number(1)});",
                    () =>
                        $"[Objective] decimal {NewName("Cost")} => ({Bool(1)} "
                        + $"? 4.5m : 0m) + 0.01m * ({Number(1)} + {Number(1)}) - {Number(0)} / 4m;",
                    () =>
                        $"[Objective] double {NewName("Cost")} => 0.1 * ({Number(1)} + ({Bool(1)} "
                        + $"? 0.7 : 0)) + {Number(1)};"
                )
            )
        );
    }

    private string Grade() =>
        _random.OneIn(4) ? $"({Bool(0)} ? {_random.Pick(_grades)} : Grade.High)" : _random.Pick(_grades);

    private string Bools(int depth) => string.Join(", ", _random.Some(2, 8, () => Bool(_random.Next(depth))));

    private string Numbers(int depth) =>
        _arrays.Count > 0 && _random.OneIn(2)
            ? _random.Pick(_arrays)
            : Any(
                () => $"new int[] {{ {string.Join(", ", _random.Some(1, 4, () => Number(depth)))} }}",
                () => $"Enumerable.Range({Small()}, 3)",
                () =>
                    NewName("n") is var item
                        ? $"new int[] {{ {Number(0)}, {Number(0)} }}.Where({item} => {item} {Relation()} "
                            + $"{Number(0)}).Select({item} => {item} * 2)"
                        : ""
            );

    private string Bool(int depth) =>
        depth-- <= 0
            ? _random.Pick(_bools)
            : Any(
                () => $"!{Bool(depth)}",
                () => $"({Bool(depth)} {_random.Pick("&&", "||", "&", "|", "^", "==", "!=")} {Bool(depth)})",
                () => $"({Bool(depth)} {_random.Pick("&&", "||")} {Bool(depth)})",
                () => $"({Bool(depth)} ? {Bool(depth)} : {Bool(depth)})",
                () => $"({Number(depth)} {Relation()} {Number(depth)})",
                () => $"({Number(depth)} + {Number(depth)} + {Number(depth)} {Relation()} {Small()})",
                () =>
                    $"({Number(depth)} * 0.1 + 0.2 {Relation()} {Number(0)} * 0.3 || {Number(depth)} "
                    + $"/ 3m + 0.5m {Relation()} 1)",
                () => $"(Id({Number(depth)}) is > 0 and not 3 or -1)",
                () => $"({Grade()} {Relation()} {Grade()})",
                () =>
                    $"(({Bool(depth)}, {Grade()}) switch {{ (true, Grade.Low or Grade.Mid) => {Bool(depth)}, "
                    + $"(_, Grade.High) when {Bool(0)} => false, _ => {Bool(depth)} }})",
                () => $"(({Number(0)}, {Bool(depth)}) {_random.Pick("==", "!=")} (1L, {Bool(0)}))",
                () => $"Logic.Implies({Bool(depth)}, {Bool(depth)})",
                () => $"Logic.{_random.Pick("AtMostOne", "ExactlyOne")}({Bools(depth + 1)})",
                () => $"Logic.{_random.Pick("AtMost", "AtLeast", "Exactly")}({Number(0)}, {Bools(depth + 1)})",
                () => $"Logic.AllDifferent({Numbers(depth)})",
                () => $"Help.Between(least: {Small()}, value: {Number(depth)})",
                () =>
                    NewName("n") is var item
                        ? $"{Numbers(depth)}.{_random.Pick("All", "Any")}({item} => {item} {Relation()} "
                            + $"{Number(depth)})"
                        : ""
            );

    private string Number(int depth) =>
        depth-- <= 0
            ? _random.Pick(_numbers)
            : Any(
                () => $"({Number(depth)} {_random.Pick("+", "-", "+", "*", "&")} {Number(depth)})",
                () => $"(-{Number(depth)} * {Small()})",
                () => $"({Number(depth)} {_random.Pick("/", "%")} {_random.Pick("2", "-3")})",
                () =>
                    Number(depth) is var divisor && _random.OneIn(8)
                        ? $"(7 / Id({divisor}))"
                        : $"(Id({divisor}) == 0 ? 1 : 7 {_random.Pick("/", "%")} Id({divisor}))",
                () =>
                    _random.OneIn(12) ? $"(Id({Number(depth)}) + 2147483645 - 2147483645)" : $"({Bool(depth)} ? 1 : 0)",
                () => $"({Bool(depth)} ? {Number(depth)} : {Number(depth)})",
                () => $"Math.Abs({Number(depth)})",
                () => $"Math.{_random.Pick("Min", "Max")}({Number(depth)}, {Number(depth)})",
                () =>
                    $"(IdOf({Grade()}) switch {{ Grade.Low => {Small()}, Grade.Mid => {Number(depth)}, "
                    + $"Grade.High => Help.Triangle(2) }})",
                () => $"Help.Table[({Number(depth)}).Clamp({(_random.OneIn(12) ? 5 : 4)})]",
                () => $"{Numbers(depth)}.{_random.Pick("Sum", "Count")}()"
            );

    private string Body()
    {
        (string total, string flag) = (NewName("total"), NewName("flag"));
        string start = $"int {total} = {Number(1)}; var {flag} = {Bool(1)};";
        _numbers.AddRange([total, total]);
        _bools.Add(flag);
        string body =
            $"{start} "
            + $"{string.Join(" ", _random.Some(2, 4, () => Statement(2, total, flag, isInLoop: false)))} "
            + $"return {flag} || {total} {Relation()} {Small()};";
        _numbers.RemoveAll(total.Equals);
        _bools.Remove(flag);
        return body;
    }

    private string Statement(int depth, string total, string flag, bool isInLoop)
    {
        string item = NewName("i");
        return depth == 0 || _random.OneIn(4)
            ? Any(
                () => $"{total} {_random.Pick("+=", "-=", "=")} {Number(1)};",
                () => $"{total}{_random.Pick("++", "--")};",
                () => $"{flag} {_random.Pick("=", "&=", "^=", "|=")} {Bool(1)};",
                () => $"({flag}, {total}) = ({total} > 0, {flag} ? 1 : 2);",
                () => $"if ({Bool(1)}) return {Bool(1)};",
                () => $"if ({Bool(1)}) {(isInLoop ? _random.Pick("break", "continue") : total + " += 3")};"
            )
            : Any(
                () => $"if ({Bool(1)}) {{ {Inner(isInLoop)} }} else {{ {Inner(isInLoop)} }}",
                () => $"if ({Bool(1)}) {{ {Inner(isInLoop)} {Inner(isInLoop)} }}",
                () =>
                    $"for (int {item} = 0; {item} < Math.Min(3, "
                    + $"{_numbers[1 % _numbers.Count].Replace(total, "2", StringComparison.Ordinal)}); "
                    + $"{item}++) {{ {Inner(true)} {total} += {item}; }}",
                () =>
                    $"foreach (int {item} in new[] {{ {Number(0)}, {Number(0)} }}) {{ {Inner(true)} {flag} "
                    + $"^= {item} > 0; {Inner(true)} }}",
                () =>
                    $"switch (IdOf({Grade()})) {{ default: {Inner(isInLoop)} break; "
                    + $"case Grade.Low: case Grade.High when {Bool(0)}: {Inner(isInLoop)} break; }}"
            );

        string Inner(bool mayJump) => Statement(depth - 1, total, flag, mayJump);
    }
}
