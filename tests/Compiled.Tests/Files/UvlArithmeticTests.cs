using System.Numerics;
using Compiled.Compiler;

namespace Compiled.Tests.Files;

public class UvlArithmeticTests
{
    private const string Tree = """
        features
            R {Price 1}
                optional
                    A {Price 2.5, Box {Weight -3}, Name 'tin'}
                        optional
                            B {Price "4"}
                    Integer N
                mandatory
                    Integer M
        constraints

        """;

    private const string Small = " N >= 1 & N <= 2 & M > 0 & M < 3\n ";

    [Fact]
    public void Random_constraints_have_the_solutions_that_brute_force_finds() => Seeded.Check(200, random =>
        {
            int most = random.OneIn(4) ? 300 : 3;
            (Expression left, Expression right) = (
                Expression.Make(random, most > 3 ? 2 : 3),
                Expression.Make(random, 1)
            );
            string comparison = random.Pick("==", "!=", "<", "<=", ">", ">=");
            CompiledModel model = Parse(
                $" -2 <= N & N <= {most}\n M > -2 & M < 3 & M != 1\n B | !{left.Text} {comparison} {right.Text}"
            );
            IEnumerable<Row> expected =
                from selected in Enumerable.Range(0, 3)
                from n in Enumerable.Range(-2, most + 3).Select(number => (int?)number).Prepend(null)
                from m in (int[])[-1, 0, 2]
                let row = new Row(selected > 0, selected > 1, n, m)
                where row.B || !Holds(left.Value(row), comparison, right.Value(row))
                select row;
            Assert.Equal(
                expected.Select(row => $"{row}").Order(),
                model
                    .All.Enumerate()
                    .Select(row => $"{new Row((bool)row["A"], (bool)row["B"], (int?)row["N"], (int)row["M"])}")
                    .Order()
            );
        });

    [Theory]
    [InlineData(" N >= 0 & M >= 0\n N + 2 * M <= 4", 3 * (9 + 3))]
    [InlineData(" M == 1 | M == 1000000\n N => N > 0 & N <= M", 3 * (2 + 1_000_001))]
    [InlineData(Small + "1 + 2 * 3 - 4 / 2 - 1 == 2 * M", 9)]
    [InlineData(Small + "A.Name == 'tin' & len(A.Name) == 3", 12)]
    [InlineData(Small + "floor(A.Price) + ceil(A.Price) == 5 & sum(A, Price) > .5", 12)]
    public void Constraints_bound_integers_and_read_attributes(string constraints, int count) =>
        Assert.Equal(count, Parse(constraints).All.Count());

    [Fact]
    public void A_string_feature_has_the_values_that_a_constraint_lists()
    {
        CompiledModel model = CompiledModel.Parse(
            "features\n R\n  optional\n   String S\nconstraints\n S == 'a b' | \"c\" == S | S == ''",
            "a.uvl"
        );
        Assert.Equal([null, "a b", "c", ""], model.Vars["S"].Values);
        Assert.Equal(4, model.All.Count());
    }

    [Theory]
    [InlineData(
        " M == 1\n N > 0",
        "(7): The Integer feature 'N' is unbounded, which is not supported. Add a constraint that gives it an upper"
    )]
    [InlineData(" M == 1\n N > 0 & N < 0", "(7): The Integer feature 'N' has no value")]
    [InlineData(" M == 1\n N > 0 & N < 9999999999", "(7): The Integer feature 'N' goes from 1 to 9999999998")]
    [InlineData(Small + "A > 1", "(12): 'A' is a Boolean feature")]
    [InlineData(Small + "sum(Prize) > 1", "(12): No feature has an attribute named 'Prize'")]
    [InlineData(Small + "sum(Name) > 1", "(4): Its 'Name' is 'tin', but line 12 needs a number")]
    [InlineData(Small + "A.Name > 1", "(12): 'A.Name' is no Integer feature and no number")]
    [InlineData(Small + "0 < N < 2", "(12): A condition stands where a number has to")]
    [InlineData(Small + "A & N + 1", "(12): A number stands where a condition has to")]
    [InlineData(Small + "A -> B", "(12): '->' is not an operator of UVL. Write =>.")]
    [InlineData(Small + "N = 1", "(12): '=' is not an operator of UVL. Write ==")]
    public void An_error_gives_the_line_and_the_cause(string constraints, string message) =>
        Assert.StartsWith(
            "a.uvl" + message,
            Assert.Throws<ModelFileException>(() => Parse(constraints)).Message,
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("Real", "'R' is a Real feature")]
    [InlineData("String", "The String feature 'R' is a free string")]
    public void A_feature_without_finitely_many_values_is_refused_by_name(string type, string message) =>
        Assert.Contains(
            message,
            Assert.Throws<ModelFileException>(() => CompiledModel.Parse($"features\n {type} R", "a.uvl")).Message,
            StringComparison.Ordinal
        );

    private static CompiledModel Parse(string constraints) => CompiledModel.Parse(Tree + constraints, "a.uvl");

    private static bool Holds(Rational left, string comparison, Rational right)
    {
        int order = ((left.Top * right.Bottom) - (right.Top * left.Bottom)).Sign * left.Bottom.Sign * right.Bottom.Sign;
        return !left.Bottom.IsZero
            && !right.Bottom.IsZero
            && (comparison == "!=" ? order != 0 : comparison.Contains("<=>"[order + 1], StringComparison.Ordinal));
    }

    private sealed record Row(bool A, bool B, int? N, int M);

    /// <summary>Its bottom is zero after a division by zero.</summary>
    private sealed record Rational(BigInteger Top, BigInteger Bottom);

    private sealed record Expression(string Text, Func<Row, Rational> Value)
    {
        public static Expression Make(Random random, int depth)
        {
            if (depth == 0 || random.OneIn(4))
            {
                int constant = random.Next(-3, 9);
                return random.Pick<Expression>(
                    new($"{constant}", _ => new(constant, 1)),
                    new("0.5", _ => new(1, 2)),
                    new("N", row => new(row.N ?? 0, 1)),
                    new("-M", row => new(-row.M, 1)),
                    new("A.Price", row => new(row.A ? 5 : 0, 2)),
                    new("A.Box.Weight", row => new(row.A ? -3 : 0, 1)),
                    new("sum(Price)", row => new(2 + (row.A ? 5 : 0) + (row.B ? 8 : 0), 2)),
                    new("avg(Price, A)", row => new((row.A ? 5 : 0) + (row.B ? 8 : 0), row.B ? 4 : 2))
                );
            }

            (Expression left, char symbol, Expression right) = (
                Make(random, depth - 1),
                random.Pick('+', '-', '*', '/'),
                Make(random, depth - 1)
            );
            return new($"({left.Text} {symbol} {right.Text})", row => Apply(left.Value(row), symbol, right.Value(row)));
        }

        private static Rational Apply(Rational left, char symbol, Rational right) =>
            symbol switch
            {
                '*' => new(left.Top * right.Top, left.Bottom * right.Bottom),
                '/' => new(left.Top * right.Bottom, right.Bottom.IsZero ? 0 : left.Bottom * right.Top),
                _ => new(
                    (left.Top * right.Bottom) + ((symbol == '+' ? 1 : -1) * right.Top * left.Bottom),
                    left.Bottom * right.Bottom
                ),
            };
    }
}
