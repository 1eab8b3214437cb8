namespace Compiled.Testing;

/// <summary>Compares orders, nearest solutions, violations and saved choices with brute force.</summary>
internal sealed class QuestionChecks<T>(Oracle<T> oracle, Choice<T>[] choices, Random random)
{
    private const int MostOrdered = 60;

    private readonly Space<T> _space = oracle.All.With(choices);
    private readonly List<World> _expected = oracle.Under(choices);

    public void CheckOrders()
    {
        foreach ((Objective<T> objective, Func<World, double> value) in oracle.Objectives)
        {
            int sign = random.Pick(1, -1);
            IEnumerable<T> ordered = sign > 0 ? _space.OrderBy(objective) : _space.OrderByDescending(objective);
            World[] listed = [.. ordered.Take(MostOrdered).Select(oracle.Describe)];
            Assert.Equal(
                _expected
                    .Select(value)
                    .OrderBy(total => sign * total)
                    .Take(MostOrdered)
                    .Select(total => Math.Round(total, 6) + 0),
                listed.Select(world => Math.Round(value(world), 6) + 0)
            );
            Assert.Distinct(listed.Select(world => world.Key));
            Assert.Subset(
                _expected.Select(world => world.Key).ToHashSet(),
                listed.Select(world => world.Key).ToHashSet()
            );
            if (_expected.Count > 0 && Oracle<T>.HasValues(objective))
            {
                Assert.Equal(_expected.Min(value), (double)_space.Bounds(objective).Min, 1e-9);
                Assert.Equal(_expected.Max(value), (double)_space.Bounds(objective).Max, 1e-9);
            }
        }
    }

    public void CheckNearest()
    {
        if (_expected.Count == 0)
        {
            return;
        }

        T[] broken = [.. oracle.All.Violations().Select(violation => violation.Configuration)];
        T start = broken.Length > 0 && random.OneIn(2) ? random.Pick(broken) : oracle.All.Sample(random);
        (World from, World nearest) = (oracle.Describe(start), oracle.Describe(_space.Nearest(start)));
        Assert.Empty(nearest.Broken);
        Assert.Contains(_expected, world => world.Key == nearest.Key);
        Assert.Equal(_expected.Min(Distance), Distance(nearest));
        Assert.Equal(from.Key, oracle.Describe(start).Key);

        int Distance(World world) => world.Values.Zip(from.Values).Count(pair => !Equals(pair.First, pair.Second));
    }

    public void CheckViolations()
    {
        List<World> breaking = oracle.Assignments(choices).FindAll(world => world.Broken.Length == 1);
        (Rule Rule, T Configuration)[] found = [.. _space.Violations()];
        Assert.Equal(
            breaking.Select(world => world.Broken[0]).Distinct().Order(),
            found.Select(violation => violation.Rule.Name).Distinct().Order()
        );
        foreach ((Rule rule, T configuration) in found)
        {
            World world = oracle.Describe(configuration);
            Assert.Equal([rule.Name], world.Broken);
            Assert.Contains(breaking, other => other.Key == world.Key);
        }
    }

    public void CheckSaving()
    {
        Space<T> restored = oracle.All.Restore(_space.Save());
        Assert.Equal(_space.Choices, restored.Choices);
        Assert.Equal(_expected.Count, restored.Count());
    }
}
