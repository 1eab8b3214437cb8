using System.Globalization;
using System.Text.Json;

namespace Compiled.Testing;

/// <summary>Makes random conditions, each with its meaning as a plain function.</summary>
internal sealed class RandomConditions<T>(Oracle<T> oracle, Random random)
{
    private static readonly (string Name, Func<int, bool> Accepts)[] Relations =
    [
        ("below", sign => sign < 0),
        ("atMost", sign => sign <= 0),
        ("is", sign => sign == 0),
        ("isNot", sign => sign != 0),
        ("atLeast", sign => sign >= 0),
        ("above", sign => sign > 0),
    ];

    public (Choice<T> Choice, Func<World, bool> Holds) Next(int depth)
    {
        int kind = random.Next(depth == 0 ? 3 : 0, 7);
        if (kind < 3)
        {
            (Choice<T> left, Func<World, bool> first) = Next(depth - 1);
            (Choice<T> right, Func<World, bool> second) = Next(depth - 1);
            return kind switch
            {
                0 => (left | right, world => first(world) || second(world)),
                1 => (left & right, world => first(world) && second(world)),
                _ => (!(left & right), world => !(first(world) && second(world))),
            };
        }

        return kind == 3 && oracle.Objectives.Exists(entry => Oracle<T>.HasValues(entry.Objective)) ? Cap()
            : kind == 4 && depth > 0 ? Sum()
            : Plain();
    }

    private static decimal? NumberOf(object? value) =>
        value switch
        {
            null => 0,
            int or long or short or byte or bool or decimal => Convert.ToDecimal(value, CultureInfo.InvariantCulture),
            _ => null,
        };

    private (Choice<T>, Func<World, bool>) Plain()
    {
        Choice<T> choice = oracle.RandomValues(random);
        return (choice, world => oracle.Has(world, choice));
    }

    // The limit is a total that some assignment has, so that the edge is tried.
    private (Choice<T>, Func<World, bool>) Cap()
    {
        (Objective<T> objective, Func<World, double> value) = random.Pick(oracle.Objectives);
        double limit = Math.Round(value(oracle.RandomWorld(random)), 6);
        return random.OneIn(2)
            ? (objective.AtMost(limit), world => Math.Round(value(world), 6) <= limit)
            : (objective.AtLeast(limit), world => Math.Round(value(world), 6) >= limit);
    }

    // Saved text can say any sum, whatever the model's type.
    private (Choice<T>, Func<World, bool>) Sum()
    {
        Variable<T>[] numbers =
        [
            .. oracle.Variables.Where(variable => variable.Values.All(value => NumberOf(value) is not null)),
        ];
        if (numbers.Length == 0)
        {
            return Plain();
        }

        (Variable<T> Variable, decimal Times, Choice<T>? When)[] addends = random.Some(1, 4, () =>
            (
                random.Pick(numbers),
                random.Pick(1, 1, 2, -1, -3, 0.5m),
                random.OneIn(4) ? oracle.RandomValues(random) : null
            )
        );
        (string relation, Func<int, bool> accepts) = random.Pick(Relations);
        decimal limit = Total(oracle.RandomWorld(random));
        string sum = string.Join(
            ',',
            addends.Select(addend =>
                FormattableString.Invariant(
                    $$"""{"times":{{addend.Times}},"variable":{{JsonSerializer.Serialize(addend.Variable.Name)}}{{Guard(addend.When)}}}"""
                )
            )
        );
        string saved = FormattableString.Invariant(
            $$"""{"format":1,"choices":[{"sum":[{{sum}}],"{{relation}}":{{limit}}}]}"""
        );
        return (oracle.All.Restore(saved).Choices[^1], world => accepts(Total(world).CompareTo(limit)));

        decimal Total(World world) =>
            addends
                .Where(addend => addend.When is null || oracle.Has(world, addend.When))
                .Sum(addend => addend.Times * NumberOf(oracle.ValueOf(world, addend.Variable))!.Value);

        string Guard(Choice<T>? when) =>
            when is null
                ? ""
                : ",\"when\":"
                    + JsonSerializer
                        .Deserialize<JsonElement>(oracle.All.With(when).Save())
                        .GetProperty("choices")[0]
                        .GetRawText();
    }
}
