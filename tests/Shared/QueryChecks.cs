using System.Numerics;

namespace Compiled.Testing;

/// <summary>Compares the queries that count, list and weigh with brute force.</summary>
internal sealed class QueryChecks<T>(Oracle<T> oracle, Choice<T>[] choices, Random random)
{
    private readonly Space<T> _space = choices.Aggregate(oracle.All, (space, choice) => space.With(choice));
    private readonly List<World> _expected = oracle.Under(choices);

    public void CheckCounting()
    {
        Assert.Equal(_expected.Count > 0, _space.IsConsistent);
        Assert.Equal(_expected.Count, _space.Count());
        foreach (Variable<T> variable in oracle.Variables)
        {
            BigInteger[] counts =
            [
                .. variable.Values.Select(value =>
                    (BigInteger)_expected.Count(world => Equals(oracle.ValueOf(world, variable), value))
                ),
            ];
            Assert.Equal(counts, variable.Values.Select(value => _space.Counts(variable)[value]));
            Assert.Equal(variable.Values.Where((_, code) => counts[code] > 0), _space.Possible(variable));
            if (_expected.Count > 0)
            {
                object?[] possible = [.. variable.Values.Where((_, code) => counts[code] > 0)];
                Assert.Equal(
                    possible[^1] is null or IComparable
                        ? (possible.Min(), possible.Max())
                        : (possible[0], possible[^1]),
                    _space.Bounds(variable)
                );
            }
        }

        Choice<T> choice = oracle.RandomChoice(random);
        Assert.Equal(oracle.Under([.. choices, choice]).Count > 0, _space.Allows(choice));
    }

    public void CheckListing()
    {
        string[] listed = [.. _space.Enumerate().Select(solution => Valid(solution).Key)];
        Assert.Equal(_expected.Select(world => world.Key).Order(), listed.Order());
        Assert.Throws<ArgumentOutOfRangeException>(() => _space.ElementAt(listed.Length));
        Assert.Equal(listed.Length > 0, _space.TrySolve(out _));
        if (listed.Length > 0)
        {
            int index = random.Next(listed.Length);
            Assert.Equal(listed[index], Valid(_space.ElementAt(index)).Key);
            Array.ForEach([_space.Solve(), _space.Sample(random), _space.SampleUniformly(random)], solution =>
                Valid(solution)
            );
        }

        Variable<T>[] columns = [.. random.Shuffled(oracle.Variables).Take(random.Next(5))];
        Assert.Equal(
            _expected
                .Select(world => string.Join('/', columns.Select(column => oracle.ValueOf(world, column))))
                .Distinct()
                .Order(),
            _space.Marginalize(columns).Select(row => string.Join('/', row)).Order()
        );
    }

    public void CheckWeights()
    {
        Choice<T> choice = oracle.RandomChoice(random);
        if (_expected.Count == 0)
        {
            Assert.Equal(double.NegativeInfinity, _space.Log10Weight());
            Assert.Throws<NoSolutionException>(() => _space.Probability(choice));
            Assert.Throws<NoSolutionException>(() => _space.Sample(random));
            return;
        }

        double total = _expected.Sum(world => world.Weight);
        Assert.Equal(Math.Log10(total), _space.Log10Weight(), 1e-9);
        Assert.Equal(
            oracle.Under([.. choices, choice]).Sum(world => world.Weight) / total,
            _space.Probability(choice),
            1e-9
        );
        Assert.Equal(1, Valid(_space.MostLikely()).Weight / _expected.Max(world => world.Weight), 1e-9);
        foreach ((Objective<T> objective, Func<World, double> value) in oracle.Objectives)
        {
            Assert.Equal(_expected.Min(value), value(Valid(_space.Minimize(objective))), 1e-9);
            Assert.Equal(_expected.Max(value), value(Valid(_space.Maximize(objective))), 1e-9);
        }
    }

    private World Valid(T solution)
    {
        World world = oracle.Describe(solution);
        Assert.Empty(world.Broken);
        Assert.True(Array.TrueForAll(choices, choice => oracle.Has(world, choice)));
        return world;
    }
}
