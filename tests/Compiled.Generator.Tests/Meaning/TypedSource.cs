namespace Compiled.Generator.Tests;

/// <summary>
/// Writes a random model whose meaning hangs on types and on the order of things: conversions, nullables, generics,
/// statics, interfaces, switches, closures and C# 14. Each rule ties an expression to a variable of its own, so a wrong
/// value under any assignment shows.
/// </summary>
internal sealed class TypedSource
{
    private const string Common = """
        public enum Size : short { Small = -1, Medium, Large = 3 }
        public interface IHasLimit { static virtual int Limit => 1; }
        public class Low : IHasLimit { }
        public class High : IHasLimit { public static int Limit => 3; }
        public interface IMarked { }
        public interface IPriced<T> { bool Flag { get; } int Base => 1; int Price<U>(U tag) => Base + (tag is T ? 1 : 0); }
        static class Typed
        {
            // This keeps the compiler from folding constants, and so from refusing a cast or a pattern.
            public static T Same<T>(T value) => value;
            public static T? Zero<T>() => default;
            public static T First<T>(this IEnumerable<T> items, T fallback) { foreach (T item in items) return item; return fallback; }
            public static int Kind<T>(T value) => value switch { null => 0, 1 => 1, 2L => 2, > 0.5 => 3, byte b => b & 1, Size.Large => 4, decimal and < 1m => 2, true => 3, _ => 4 };
            public static int LimitOf<T>() where T : IHasLimit => T.Limit;
            public static int Outcome(double x) => x is double.NaN ? 0 : x == 0 ? (1 / x > 0 ? 1 : 2) : Math.Abs(x) > 1e9 ? 3 : (int)((long)Math.Abs(x * 30) % 7 % 4);
            public static bool Holds(this int[] items, int item) => items[0] == item;
        }
        static class Per<T> { public static readonly int Early = Late + 1; public static readonly int Late = Typed.Kind(default(T)); }

        """;

    private const string Extensions = """
        static class Blocks
        {
            extension(Size size) { public bool IsBig => size > Size.Medium; public int Times(int n) => (int)size * n; public static Size Usual => Size.Large; }
            extension((int X, int Y) pair) { public int Length => pair.X - pair.Y; }
            extension<T>(T[] items) { public int Count => items.Length + Typed.Kind(items[0]); public bool Has<U>(U other) => Typed.Kind(other) == Typed.Kind(items[^1]); }
            extension(int? n) { public bool IsMissing => n is null; }
            public static int Total(params ReadOnlySpan<int> items) { int total = items.Length; foreach (int item in items) total += item; return total; }
            public static int Last(params List<int> items) => items[items.Count - 1];
        }
        """;

    private static readonly string[] Signed = ["int", "long", "short", "sbyte"];
    private static readonly string[] Unsigned = ["byte", "ushort", "uint", "ulong", "char"];
    private static readonly string[] Fractions = ["double", "float", "decimal"];
    private static readonly string[] Wide = ["int", "int", "long", "double", "double", "float", "decimal"];

    private readonly Random _random;
    private readonly List<string> _members = [];
    private readonly List<(string Type, string Code)> _atoms =
    [
        ("int", "K"),
        ("int", "K"),
        ("int", "Xs[0]"),
        ("byte", "Xs.Length > 1 ? (byte)Xs[1] : (byte)0"),
    ];
    private int _names;

    public TypedSource(Random random, string name)
    {
        _random = random;
        AddStatics();
        string parent = WriteBase(name + "Base");
        _members.AddRange(random.Some(0, 1, () => $"public int Price<U>(U tag) => Kind(tag) + {Number("int", 1)};"));
        _members.AddRange(random.Some(0, 1, () => $"int IPriced<long>.Base => {Number("int", 1)};"));
        _members.AddRange(
            random.Some(0, 1, () =>
                $"protected override int Extra<T>() => base.Extra<T>() + Kind(default(T)) + {Number("int", 1)};"
            )
        );
        _atoms.AddRange([
            ("int", "((IPriced<long>)this).Price(1L)"),
            ("int", "((IPriced<long>)this).Price(K)"),
            ("int", "Both"),
            ("int", "Extra<byte>()"),
        ]);
        _members.Add(
            $"[Rule] bool Valued() {{ {Body(() => $"Out == Outcome((double){Number(random.Pick(Wide), 2)})")} }}"
        );
        _members.Add($"[Rule] bool Tested => Truth == {Bool(3)};");
        _members.AddRange(
            random.Some(0, 1, () =>
                random.Pick("int", "long", "decimal", "double") is var type
                    ? $"[Objective] {type} Cost => {Number(type, 1)} + {Number(type, 1)};"
                    : ""
            )
        );
        Text =
            $"using static Typed;\n{parent}\n[ConstraintModel] public partial class {name} : {name}Base, "
            + $"IPriced<long>{random.Pick("", ", IMarked")}\n{{\n{string.Join("\n", _members)}\n}}\n";
    }

    public static string Shared => Common + (Build.NewestCSharp >= 14 ? Extensions : "");

    public string Text { get; }

    private string NewName(string stem) => stem + _names++;

    private string Any(params Func<string>[] forms) => _random.Pick(forms)();

    private string Relation() => _random.Pick("==", "!=", "<", "<=", ">", ">=");

    private string Constant(string type) =>
        Fractions.Contains(type)
            ? $"Same(({type})({_random.Pick("0", "-0.0", "0.1", "0.3", "1.5", "-2", "10")}))"
            : $"Same(({type})({_random.Next(Unsigned.Contains(type) ? 0 : -2, 4)}))";

    // An initializer may read a static that comes later, and so still has its default.
    private void AddStatics()
    {
        string[] declared =
        [
            $"static readonly int S0 = {Reader()} + 1;",
            $"static int S1 {{ get; }} = {Reader()} - {Reader()} + 2;",
            $"static readonly int S2 = new[] {{ {Reader()}, 1 }}.Sum(item => item + {Reader()});",
        ];
        _members.AddRange(_random.Shuffled(declared));
        _members.Add("static int Later() => S2; static readonly Func<int, int> Add = n => n + S1;");
        _atoms.AddRange([
            ("int", _random.Pick("S0", "S1", "S2", "Add(K)")),
            ("int", $"Per<{_random.Pick("byte", "long", "string")}>.{_random.Pick("Early", "Late")}"),
        ]);

        string Reader() => _random.Pick("S0", "S1", "S2", "Later()", "1");
    }

    private string WriteBase(string name) =>
        $$"""
            public abstract class {{name}}
            {
                [Range(-1, 2)] public int K { get; set; }
                public bool Flag { get; set; }
                {{_random.Pick(
                "",
                "[DeniedValues(Size.Medium)]",
                "[Required]",
                "[Range(0, 3)]"
            )}} public Size? Fit { get; set; }
                [Size(2), Range(0, 1)] public int[] Xs { get; set; } = [];
                [Range(0, 3)] public int Out { get; set; }
                public bool Truth { get; set; }
                protected virtual int Extra<T>() => {{_random.Pick(
                "1",
                "this is IMarked ? 2 : K",
                "this as IMarked == null ? K : 0"
            )}};
                protected int Both => Extra<long>() - Extra<bool?>();
            }
            """;

    private string Size() =>
        _random.Pick("(Fit ?? Size.Large)", "Fit.GetValueOrDefault()", "((Size)K)", "(Flag ? Size.Small : default)");

    private string Pair(int depth) => $"({Number("int", depth)}, {Number("int", depth)})";

    private string Atom(string type)
    {
        (string own, string code) = _random.Pick(_atoms);
        return _random.OneIn(4) ? Constant(type) : Cast(type, own, $"({code})");
    }

    // Now and then a cast is left able to fail, which the build has to notice.
    private string Cast(string type, string from, string code) =>
        type == from ? code
        : Unsigned.Contains(type) && !_random.OneIn(40) ? $"(({type})((long){code} & 7))"
        : $"(({type}){code})";

    private string Optional(string type, int depth) =>
        depth-- <= 0
            ? Any(
                () => $"(Flag ? {Atom(type)} : default({type}?))",
                () => $"(({type}?)(short?)Fit)",
                () => $"Zero<{type}?>()",
                () => $"Same<{type}?>(default({type}))",
                () => $"Same<{type}?>(default)"
            )
            : Any(
                () => $"({Optional(type, depth)} {_random.Pick("+", "-", "*")} {Number(type, depth)})",
                () => $"(-{Optional(type, depth)})",
                () => $"({Optional(type, depth)} ?? {Optional(type, depth)})",
                () => $"(({type}?){Optional(_random.Pick("int", "long"), depth)})",
                () => $"({Bool(depth)} ? {Number(type, depth)} : ({type}?)null)"
            );

    private string Number(string type, int depth)
    {
        if (depth-- <= 0)
        {
            return Atom(type);
        }

        if (!Wide.Contains(type))
        {
            return Cast(type, "int", Number("int", depth));
        }

        string other = _random.Pick([.. Signed, .. Unsigned, .. Fractions]);
        return Any(
            () => $"({Number(type, depth)} {_random.Pick("+", "+", "-", "*")} {Number(type, depth)})",
            () => $"({Number(type, depth)} + {Atom(type)} - {Atom(type)})",
            () => $"(-{Number(type, depth)})",
            () =>
                type is "double" or "float"
                    ? $"({Number(type, depth)} {_random.Pick("/", "/", "%")} {Atom(type)})"
                    : $"({Number(type, depth)} {_random.Pick("/", "%")} {_random.Pick(2, 3, -4)})",
            () => Cast(type, other, Number(other, depth)),
            () => $"({Bool(depth)} ? {Number(type, depth)} : {Number(type, depth)})",
            () => $"({Optional(type, depth)} ?? {Atom(type)})",
            () => $"{Optional(type, depth)}.GetValueOrDefault({_random.Pick("", Atom(type))})",
            () => $"Math.{_random.Pick("Min", "Max")}({Number(type, depth)}, {Number(type, depth)})",
            () =>
                type == "float"
                    ? $"Zero<{type}>()"
                    : $"new[] {{ {Number(type, depth)}, {Atom(type)}, {Atom(type)} "
                        + $"}}.{_random.Pick("Min", "Max", "Sum")}()",
            () =>
                NewName("x") is var item
                    ? $"Xs.Where({item} => {item} {Relation()} K).Select({item} => ({type})({item} "
                        + $"+ {Atom(type)})).First({Atom(type)})"
                    : "",
            () => $"Same<({type}, bool)>(({Atom("short")}, Flag)).Item1",
            () => Cast(type, "int", Count(depth))
        );
    }

    private string Count(int depth) =>
        Any([
            () => $"Kind({Number(_random.Pick([.. Signed, .. Unsigned, .. Fractions]), depth)})",
            () => $"Kind({_random.Pick(Optional(_random.Pick(Wide), depth), Size(), "Fit", Bool(depth))})",
            () => $"(LimitOf<{_random.Pick("Low", "High")}>() {_random.Pick("<<", ">>", ">>>")} ({Atom("int")} & 3))",
            () => $"({Size()} - {Size()} + 0)",
            () =>
                $"(Same({Number("int", depth)}) switch {{ < 0 when {Bool(0)} "
                + $"=> 1, 0 or 2 => {Atom("int")}, _ when {Bool(0)} => 2, _ => 3 }})",
            .. Build.NewestCSharp < 14
                ? []
                : (Func<string>[])
                    [
                        () => $"{Pair(depth)}.Length",
                        () => $"{_random.Pick(Size(), "Size.Usual")}.Times({Atom("int")})",
                        () => $"new[] {{ {Atom(_random.Pick(Wide))} }}.Count",
                        () =>
                            $"Blocks.{_random.Pick("Total", "Last")}({_random.Pick(Atom("byte") + ", " + Atom("int"), "[K, .. Xs]")})",
                    ],
        ]);

    private string Bool(int depth)
    {
        string type = _random.Pick(Wide);
        string item = NewName("y");
        return depth-- <= 0
            ? _random.Pick(
                "Flag",
                "!Flag",
                "(K > 0)",
                "Fit.HasValue",
                "(Fit > Size.Medium)",
                "(Fit != default(Size))",
                "Xs.Contains(1)"
            )
            : Any([
                () => $"({Number(type, depth)} {Relation()} {Number(type, depth)})",
                () =>
                    $"({Number(type, depth)} + {Atom(type)} {Relation()} "
                    + $"{Number(_random.Pick("int", "short", "uint"), depth)})",
                () =>
                    $"({Optional(type, depth)} {Relation()} {_random.Pick(Optional(type, depth), $"default({type})")})",
                () => $"({Bool(depth)} {_random.Pick("&&", "||", "^", "==")} {Bool(depth)})",
                () =>
                    $"({Optional(type, depth)} is "
                    + $"{_random.Pick("null", "not null and > 0", "0 or 1", $"{type} and < 1", "{ } and not 2")})",
                () =>
                    $"(({Atom("int")}, {Optional(type, depth)}) {_random.Pick("==", "!=")} "
                    + $"({Atom(type)}, {_random.Pick("null", Atom("int"))}))",
                () => $"(Same({Pair(depth)}) is (0, _) or (_, > 0))",
                () =>
                    "(this is "
                    + $"{_random.Pick("IMarked", "IPriced<int>", "IPriced<long> { Flag: true }", "{ Xs.Length: 2, Fit: not Size.Large }")})",
                () =>
                    $"new[] {{ {Atom("int")}, 1 "
                    + $"}}.{_random.Pick("Any", "All")}({_random.Pick("Xs.Holds", $"{item} => {item} > {Number("int", depth)}")})",
                .. Build.NewestCSharp < 14
                    ? []
                    : (Func<string>[])
                        [
                            () => $"({Size()}.IsBig || {Optional("int", depth)}.IsMissing)",
                            () => $"(Xs.Has({Atom(type)}) || Same({Size()}) is {{ IsBig: true }})",
                        ],
            ]);
    }

    private string Body(Func<string> result)
    {
        string type = _random.Pick(Wide);
        string narrow = _random.Pick("short", "sbyte", "byte");
        string start =
            $"{type} total = {Number(type, 1)}; {narrow} small = {Atom(narrow)}; int seen = 0; "
            + "IEnumerable<int> query = Xs; int Peek() => seen + small;";
        int atoms = _atoms.Count;
        _atoms.AddRange([(type, "total"), (type, "total"), (narrow, "small"), ("int", "seen"), ("int", "Peek()")]);
        string statements = string.Join(" ", _random.Some(0, 3, () => Statement(2, type, isTop: true)));
        _atoms.Add(("int", "query.Sum()"));
        string body =
            $"{start} {statements} total += ({type})(query.Count() + Peek()); "
            + $"return Flag && K == 2 ? Out == Outcome((double)total) : {result()};";
        _atoms.RemoveRange(atoms, _atoms.Count - atoms);
        return body;
    }

    // Which sequence is used may not depend on the variables, so only the top level changes the query.
    private string Statement(int depth, string type, bool isTop = false)
    {
        string name = NewName("v");
        if (isTop && _random.OneIn(3))
        {
            return Any(
                () => $"query = query.Where({name} => {name} {Relation()} seen);",
                () => $"foreach (int {name} in new[] {{ K, seen }}) query = query.Select({name}x => {name}x + {name});",
                () => $"foreach (long {name} in query) seen += (int){name} & 1;"
            );
        }

        return depth == 0 || _random.OneIn(3)
            ? Any(
                () => $"total {_random.Pick("+=", "-=", "*=", "=")} {Number(type, 1)};",
                () => $"total {_random.Pick("+=", "-=")} {Atom("short")};",
                () => $"small {_random.Pick("+=", "|=", "^=", ">>=", "<<=")} 1;",
                () => $"unchecked {{ small {_random.Pick(">>>=", "<<=")} {_random.Pick(1, 7)}; small >>= 4; }}",
                () => $"seen{_random.Pick("++", "--")};",
                () => $"(total, seen) = (seen, {Atom("sbyte")});",
                () => $"if ({Bool(1)}) return Out == {_random.Next(4)};"
            )
            : Any(
                () => $"if ({Bool(1)}) {{ {Inner()} }} else {{ {Inner()} }}",
                () =>
                    $"foreach ({_random.Pick("var", "double", "long", "short")} {name} in Xs) {{ {Inner()} "
                    + $"total += ({type}){name}; }}",
                () => $"if ({Optional("int", 0)} is int {name}) {{ seen += {name}; {Inner()} }}",
                () => Switch(Inner)
            );

        string Inner() => Statement(depth - 1, type);
    }

    // The labels overlap through their guards, and the default is in any section.
    private string Switch(Func<string> statement)
    {
        List<string> labels = [$"case 0 when {Bool(0)}:", $"case > 0 when {Bool(0)}:", $"case < 2 when {Bool(0)}:"];
        labels = [.. _random.Shuffled(labels), "case 1:", _random.Pick("case 0:", "case < 3:")];
        labels.Insert(_random.Next(labels.Count + 1), _random.Pick("default:", "default:", ""));
        IEnumerable<string> sections = labels.Select(
            (label, index) =>
                label
                + (label.Length > 0 && (index == labels.Count - 1 || _random.OneIn(2)) ? $" {statement()} break;" : "")
        );
        string all = string.Join(" ", sections).Trim();
        return $"switch (Same({Atom("int")})) {{ {all} {(all.EndsWith(':') ? "break;" : "")} }}";
    }
}
