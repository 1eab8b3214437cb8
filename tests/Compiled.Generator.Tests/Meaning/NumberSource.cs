using System.Globalization;

namespace Compiled.Generator.Tests;

/// <summary>A random model of a few numbers, with every operator that works on bits.</summary>
internal sealed class NumberSource
{
    private readonly Random _random;

    public NumberSource(Random random, string name)
    {
        _random = random;
        string hidden = random.OneIn(8) ? "[Hidden] " : "";
        string price = random.Pick(
            "Range(0, 1), RangeStep(0.25)",
            "Range(-0.3, 0.3), RangeStep(0.15)",
            "Range(9.99, 13), RangeStep(1)"
        );
        string extra = random.OneIn(2)
            ? $"[{price}] public decimal P {{ get; set; }} int? N => null;"
            : $"[{Range(3)}] public int? N {{ get; set; }} decimal P => A / 4m;";
        string[] rules = random.Some(1, 2, () => $"{Condition(2)} || {Condition(1)}");
        string measures =
            hidden.Length > 0
                ? ""
                : $"[Objective] public long Cost => (long){Integer(1)} + {Integer(1)}; "
                    + $"[Factor] double Weight => ({Condition(0)} ? 2.5 : 1) * (K + 1.0) * (F ? 0.5 : 1);";
        Text = $$"""
            [ConstraintModel]
            public partial class {{name}}
            {
                [{{Range(11)}}{{random.Pick("", "", ", DeniedValues(2, 5)")}}] public int A { get; set; }
                {{hidden}}[{{Range(8)}}{{random.Pick("", "", ", RangeStep(3)")}}] public {{random.Pick(
                "int",
                "short",
                "sbyte"
            )}} B { get; set; }
                [Range(0, 2)] public int K { get; set; }
                {{(random.OneIn(4) ? "[Assumption(0.3)] " : "")}}public bool F { get; set; }
                {{extra}}
                {{string.Concat(rules.Select((rule, index) => $"[Rule] bool Rule{index} => {rule};\n"))}}
                {{measures}}
            }
            """;
    }

    public string Text { get; }

    private string Range(int span)
    {
        int least = _random.Pick(0, 0, 1, 3, -2, -7, -20, 60);
        return string.Create(
            CultureInfo.InvariantCulture,
            $"Range({least}, {least + _random.Next(span / 2, span) + 1})"
        );
    }

    private string Comparison() => _random.Pick("<", "<=", ">", ">=", "==", "!=");

    private string Constant() => $"({_random.Pick(1, 2, 3, 4, 5, 7, 8, 12, 61, -1, -3, -4)})";

    private string Condition(int depth) =>
        _random.Next(depth == 0 ? 3 : 12) switch
        {
            0 => $"(A {Comparison()} {Constant()})",
            1 => $"(A {Comparison()} B)",
            2 => _random.Pick("F", "(N is null)", "(A is > 1 and < 6 or 9)", "(N > A)", "(P > 0.2m)"),
            3 => $"({Money(depth)} {Comparison()} {Money(depth - 1)})",
            4 => $"({Real(depth)} {Comparison()} {_random.Pick("0.3", "1.5", "2", "-1.2", "K", "6.0")})",
            5 => $"((N {_random.Pick("+", "-", "*", "&")} {Integer(depth - 1)}) {Comparison()} "
                + $"{_random.Pick("N", "2", "(F ? null : A)")})",
            6 => $"({Condition(depth - 1)} {_random.Pick("&&", "^", "==")} {Condition(depth - 1)})",
            7 => $"(A / {_random.Pick(2, 3, 5)} {Comparison()} {Integer(depth - 1)})",
            _ => $"({Integer(depth)} {Comparison()} {Integer(depth - 1)})",
        };

    private string Integer(int depth) =>
        _random.Next(depth == 0 ? 4 : 19) switch
        {
            0 or 1 => _random.Pick("A", "A", "B"),
            2 => _random.Pick("K", "(N ?? 1)", "N.GetValueOrDefault()"),
            3 => $"(K + {Constant()})",
            4 or 5 => $"({Integer(depth - 1)} {_random.Pick("+", "-")} {Integer(depth - 1)})",
            6 => $"({Integer(depth - 1)} * {_random.Pick(Constant(), "K", "(K - 1)", "(F ? 1000 : 3)", "B")})",
            7 or 8 => $"({Integer(depth - 1)} {_random.Pick("/", "%")} "
                + $"{_random.Pick(Constant(), Constant(), "(K + 2)", "(F ? -2 : 3)", "(1 << K)")})",
            9 => $"(K == 0 ? 0 : {Integer(depth - 1)} {_random.Pick("/", "%")} K)",
            10 or 11 =>
                $"({Integer(depth - 1)} {_random.Pick("&", "|", "^")} {_random.Pick(Constant(), Integer(depth - 1))})",
            12 => $"({Integer(depth - 1)} {_random.Pick("<<", ">>", ">>")} {_random.Pick("1", "2", "K", "(A & 3)")})",
            13 => _random.Pick(
                $"(~{Integer(depth - 1)})",
                $"(-{Integer(depth - 1)})",
                "(A >>> 29)",
                "(A << 30 >> 30)",
                "(1 << A >> 28)"
            ),
            14 => $"Math.{_random.Pick("Min", "Max")}({Integer(depth - 1)} + 0, {Integer(depth - 1)} + 0)",
            15 => $"Math.Abs({Integer(depth - 1)} + 0)",
            16 => $"({Condition(depth - 1)} ? {Integer(depth - 1)} : {Integer(depth - 1)})",
            17 => _random.Pick($"(int){Money(depth - 1)}", $"(int){Real(depth - 1)}"),
            _ => $"new int[] {{ A, {Integer(depth - 1)}, K }}.{_random.Pick("Sum", "Max", "Min")}()",
        };

    private string Money(int depth) =>
        _random.Next(depth == 0 ? 2 : 8) switch
        {
            0 => "P",
            1 => _random.Pick("(decimal)A", "(K * 0.75m)", "(B * 0.1m)"),
            2 or 3 => $"({Money(depth - 1)} {_random.Pick("+", "-")} {Money(depth - 1)})",
            4 => $"({Money(depth - 1)} * {_random.Pick("K", "1.19m", "(F ? 0.9m : 1)")})",
            5 => $"({Money(depth - 1)} / {_random.Pick("4", "3", "-0.7m")})",
            6 => $"({Money(depth - 1)} % {_random.Pick("0.5m", "2", "(K + 0.3m)")})",
            _ => $"({Condition(depth - 1)} ? {Money(depth - 1)} : {Money(depth - 1)})",
        };

    private string Real(int depth) =>
        _random.Next(depth == 0 ? 1 : 4) switch
        {
            0 => _random.Pick("(double)A", "((double)(A + B))", "(double)P", "(double)(A * 0.1f)"),
            1 => $"({Real(depth - 1)} {_random.Pick("+", "-", "*", "/")} {_random.Pick("0.1", "3.0", "-0.3")})",
            2 => $"(0.7 {_random.Pick("-", "*")} {Real(depth - 1)})",
            _ => $"(-{Real(depth - 1)})",
        };
}
