namespace Compiled.Generator.Tests;

/// <summary>A random model whose rule walks along an array with two counters.</summary>
internal static class LoopSource
{
    public static string Write(Random random, string name)
    {
        return $$"""
            [ConstraintModel]
            public partial class {{name}}
            {
                [Size(6), Range(0, 2)] public int[] Items { get; set; } = [];
                public bool Other { get; set; }

                [Rule]
                bool Walk()
                {
                    int a = {{random.Next(3)}}, b = 0;
                    bool ok = true;
                    {{random.Pick(
                "foreach (int x in Items) {",
                "for (int i = 0; i < 6; i++) { int x = Items[i];",
                "foreach (int x in Items.Where(item => item != 1)) {"
            )}}
                        {{string.Join(" ", random.Some(2, 5, Statement))}}
                    }

                    return {{random.Pick("ok", "ok && " + Test(), Test() + " || Other")}};
                }
            }
            """;

        string Test() =>
            random
                .Pick(
                    $"a {Order()} {random.Next(5)}",
                    $"b {Order()} {random.Next(5)}",
                    $"x0 {Order()} 1",
                    $"a {Order()} b"
                )
                .Replace("x0", "Items[0]", StringComparison.Ordinal);

        string Order() => random.Pick("<", "<=", ">", "==", "!=");

        string Statement() =>
            random.Next(12) switch
            {
                0 or 1 => "a = x > 0 ? a + 1 : 0;",
                2 => random.Pick("a += x;", "b += x - 1;", "a++;", "b = a - b;"),
                3 => $"b = Math.{random.Pick("Max", "Max", "Min")}(b, a);",
                4 => $"if (x == 2 && {Test()}) return {random.Pick("false", "false", "Other")};",
                5 => $"if (a > {random.Next(2, 6)}) {random.Pick("break;", "continue;", "return Other;")}",
                6 => $"ok &= a <= {random.Next(2, 6)};",
                7 => "if (x == b) a++; else { b = x; a = 1; }",
                8 => "a = (2 * a + x) % 5;",
                9 => $"if ({Test()}) b++;",
                10 => "if (x == 0) continue;",
                _ => "(a, b) = (b, a + x);",
            };
    }
}
