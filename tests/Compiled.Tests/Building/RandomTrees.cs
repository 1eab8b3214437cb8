using System.Linq.Expressions;
using static System.Linq.Expressions.Expression;

namespace Compiled.Tests.Building;

/// <summary>An object of a program's own.</summary>
internal sealed record Part(string Name, int Watts, decimal Price)
{
    public override string ToString() => Name;
}

/// <summary>
/// Random expressions over some leaves. Their arithmetic is checked, so that running one throws wherever the product has to refuse it.
/// </summary>
internal sealed class RandomTrees(Random random, IReadOnlyList<Expression> leaves)
{
    public static readonly string[] Texts = ["a", "bb", "Bb", "ccc"];
    public static readonly Part[] Parts =
    [
        new("fan", 5, 9.90m),
        new("card", 160, 289.99m),
        new("none", 0, 0),
        new("disk", 5, 59.5m),
    ];

    private static readonly int[] Rates = [3, -1, 4, 1, 5, 9, 2, 6];
    private static readonly List<decimal> Prices = [0.5m, 19.99m, 7m, 7.00m];
    private static readonly Dictionary<string, Part> Stock = Texts.Zip(Parts).ToDictionary();
    private static readonly HashSet<string> Caseless = new(["BB"], StringComparer.OrdinalIgnoreCase);

    // Each is a way to make its result from random expressions of its parameters' types.
    private static readonly LambdaExpression[] Forms =
    [
        (bool a, bool b) => a && b,
        (bool a, bool b) => a || b,
        (bool a, bool b) => a | !b,
        (bool a, bool b) => a ^ b,
        (bool a, bool b, bool c) => a ? b : c,
        (bool a, bool b) => Logic.Implies(a, b),
        (bool a, bool b, bool c) => Logic.AtMostOne(a, b, c),
        (int n, bool a, bool b) => Logic.AtLeast(n, a, b),
        (int a, int b, int c) => Logic.AllDifferent(new[] { a, b, c }),
        (string a, string b) => Logic.AllDifferent(new[] { a, b }),
        (Part a, Part b) => Logic.AllDifferent(new[] { a, b }),
        (int a, int b) => a <= b,
        (int a, int b) => a != b,
        (int a, int b) => a == b,
        (int a, int b) => a > b,
        (long a, long b) => a < b,
        (decimal a, decimal b) => a >= b,
        (decimal a, decimal b) => a == b,
        (double a, double b) => a < b,
        (int? a, int? b) => a == b,
        (int? a, int b) => a <= b,
        (int? a) => a.HasValue,
        (string a, string b) => a == b,
        (string a) => Caseless.Contains(a),
        (string a, string b) => a.StartsWith(b, StringComparison.OrdinalIgnoreCase),
        (Part a, Part b) => a == b,
        (DayOfWeek a, DayOfWeek b) => a < b,
        (int a) => Rates.Contains(a),
        (int a, int b, int c) => new[] { a, b }.Contains(c),
        (int a, int b, int c) => new[] { a, b }.Any(each => each > c),
        (int a, int b) => b == 0 || a % b == 0,
        (int a) => a >= 0 && a < Rates.Length && Rates[a] > 2,
        (int a, int b) => checked(a + b),
        (int a, int b) => checked(a - b),
        (int a, int b) => checked(a * b),
        (int a, int b) => a / b,
        (int a) => a / 3,
        (int a) => a % 4,
        (int a) => checked(-a),
        (int a, int b) => a & b,
        (int a, int b) => a ^ ~b,
        (int a) => a >> 1,
        (int a) => Math.Abs(a),
        (int a, int b) => Math.Max(a, b),
        (int a, int b) => Math.Clamp(a, -1, b),
        (decimal a) => Math.Sign(a),
        (bool c, int a, int b) => c ? a : b,
        (int? a, int b) => a ?? b,
        (int? a) => a.GetValueOrDefault(),
        (decimal a) => (int)a,
        (long a) => checked((int)a),
        (DayOfWeek a) => (int)a,
        (int a) => Rates[a],
        (int a) => Rates[a & 7],
        (string a) => Stock[a].Watts,
        (string a) => a.Length,
        (Part a) => a.Watts,
        (int a, int b, int c) => new[] { a, b, c }.Where(each => each > 0).Sum(),
        (int a, int b, int c) => new[] { a, b, c }.Min(),
        (int a, int b, int c) => new[] { a, b, c }.Distinct().Count(),
        (int a, int b, int c) => new[] { a, b }[c & 1],
        (int a) => Rates.Count(rate => rate < a),
        (int a) => (long)a,
        (long a, long b) => checked(a + b),
        (long a) => checked(a * 1_000_003),
        (long a, long b) => Math.Min(a, b),
        (int a) => (decimal)a,
        (decimal a, decimal b) => a + b,
        (decimal a, decimal b) => a - b,
        (decimal a, int b) => a * b,
        (decimal a) => Math.Round(a * 1.19m, 2),
        (decimal a) => Math.Round(a, MidpointRounding.AwayFromZero),
        (decimal a) => Math.Floor(a / 4),
        (bool c, decimal a, decimal b) => c ? a : b,
        (int a) => Prices[a & 3],
        (Part a) => a.Price,
        (string a) => Stock[a].Price,
        (int a) => a * 0.1,
        (double a, double b) => a + b,
        (double a) => Math.Sqrt(Math.Abs(a)),
        (int a) => (int?)a,
        (int? a, int b) => checked(a + b),
        (bool c, int a) => c ? a : (int?)null,
        (bool c, string a, string b) => c ? a : b,
        (int a) => Texts[a & 3],
        (bool c, Part a, Part b) => c ? a : b,
        (string a) => Stock[a],
    ];

    /// <summary>An expression with other expressions in place of some parts.</summary>
    public static Expression Replace(Expression whole, IEnumerable<Expression> parts, IEnumerable<Expression> others) =>
        new Replacer(parts.Zip(others).ToDictionary()).Visit(whole)!;

    /// <summary>What a function gives, or null if it throws as C# does on a bad value.</summary>
    public static TResult? Try<TInput, TResult>(Func<TInput, TResult> function, TInput input)
        where TResult : struct
    {
        try
        {
            return function(input);
        }
        catch (Exception thrown)
            when (thrown is ArithmeticException or IndexOutOfRangeException or ArgumentException or KeyNotFoundException
            )
        {
            return null;
        }
    }

    public Expression Next(Type type, int depth)
    {
        Expression[] own = [.. leaves.Where(leaf => leaf.Type == type)];
        LambdaExpression[] forms = Array.FindAll(Forms, form => form.ReturnType == type);
        if (forms.Length == 0 || depth <= 0 || (own.Length > 0 && type != typeof(bool) && random.OneIn(3)))
        {
            return own.Length > 0 && !random.OneIn(5) ? random.Pick(own) : Constant(ValueOf(type), type);
        }

        // Of a few forms, one whose inputs can be leaves.
        LambdaExpression form = random
            .Some(3, 3, () => random.Pick(forms))
            .MaxBy(each => each.Parameters.Any(input => leaves.Any(leaf => leaf.Type == input.Type)))!;
        Expression[] inputs = [.. form.Parameters.Select(input => Next(input.Type, depth - 1))];

        // What reads no leaf is run at once, and its exception would be the caller's own.
        return Array.TrueForAll(inputs, input => input is ConstantExpression)
            ? Next(type, 0)
            : Replace(form.Body, form.Parameters, inputs);
    }

    private object? ValueOf(Type type) =>
        type == typeof(bool) ? random.OneIn(2)
        : type == typeof(long) ? (long)random.Next(-5, 300)
        : type == typeof(decimal) ? random.Next(-20, 400) / 8m
        : type == typeof(double) ? random.Next(-5, 20) / 10.0
        : type == typeof(string) ? random.Pick(Texts)
        : type == typeof(Part) ? random.Pick(Parts)
        : type == typeof(DayOfWeek) ? (DayOfWeek)random.Next(7)
        : type == typeof(int?) && random.OneIn(3) ? null
        : random.Next(-2, 7);

    private sealed class Replacer(Dictionary<Expression, Expression> others) : ExpressionVisitor
    {
        public override Expression? Visit(Expression? node) =>
            node is not null && others.TryGetValue(node, out Expression? other) ? other : base.Visit(node);
    }
}
