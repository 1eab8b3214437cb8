using System.Collections.ObjectModel;

namespace Compiled.Testing;

/// <summary>
/// Compares explanations, repairs, covers, supports and the configurator with their definitions, by brute force.
/// </summary>
internal sealed class ReasoningChecks<T>(Oracle<T> oracle, Choice<T>[] choices, Random random)
{
    private readonly Space<T> _space = oracle.All.With(choices);
    private readonly List<World> _expected = oracle.Under(choices);

    public void CheckConflicts()
    {
        if (_expected.Count == 0)
        {
            CheckMinimal(_space.Explain(), [], choices);
            Assert.Contains(
                _space.Explain().ToString(),
                Assert.Throws<NoSolutionException>(() => _space.Solve()).Message,
                StringComparison.Ordinal
            );
        }

        Choice<T>[] distinct = [.. choices.Distinct()];
        CheckFamily(
            Minimal([.. Seeded.Subsets(distinct).Where(dropped => oracle.Under(distinct.Except(dropped)).Count > 0)]),
            _space.Repairs()
        );
    }

    public void CheckCover()
    {
        int strength = random.Next(1, 5);

        // A wide decimal is covered only at its boundaries.
        Variable<T>[] columns =
        [
            .. random
                .Shuffled(oracle.Variables)
                .Where(variable => IsNarrow(variable) || variable.Values[^1] is not decimal)
                .Take(random.Next(1, 6)),
        ];
        T[] start = _expected.Count > 0 && random.OneIn(2) ? [_space.Sample(random)] : [];
        World[] rows = [.. _space.Cover(strength, columns, start).Select(oracle.Describe)];
        Assert.All(rows, row => Assert.True(row.Broken.Length == 0 && _expected.Exists(world => world.Key == row.Key)));
        Assert.Equal(start.Select(row => oracle.Describe(row).Key), rows.Take(start.Length).Select(row => row.Key));
        foreach (
            Variable<T>[] some in Seeded
                .Subsets(columns)
                .Where(some => some.Length == Math.Min(strength, columns.Length))
        )
        {
            Assert.Equal(Combinations(_expected, some), Combinations(rows, some));
        }

        Assert.Equal(
            rows.Select(row => row.Key),
            _space.Cover(strength, columns, start).Select(row => oracle.Describe(row).Key)
        );
    }

    public void CheckMixedCover()
    {
        Variable<T>[] narrow = [.. random.Shuffled(oracle.Variables).Where(IsNarrow)];
        (Variable<T>[] columns, Variable<T>[] group) = ([.. narrow.Take(random.Next(1, 6))], [.. narrow.TakeLast(3)]);
        (Choice<T> first, Choice<T> second) = (oracle.RandomChoice(random), oracle.RandomChoice(random));
        Choice<T>[] classes = [first & second, first & !second];
        if (classes[0].Variable == classes[1].Variable)
        {
            return;
        }

        var coverage = new Coverage<T>
        {
            Variables = columns,
            Groups = [(3, group)],
            Classes = [classes],
        };
        World[] rows = [.. _space.Cover(coverage).Select(oracle.Describe)];
        Assert.All(rows, row => Assert.True(_expected.Exists(world => world.Key == row.Key)));
        foreach (Variable<T>[] some in Seeded.Subsets(columns).Where(some => some.Length <= 2).Append(group))
        {
            Assert.Equal(Combinations(_expected, some), Combinations(rows, some));
            foreach (bool isSecond in some.Length <= 1 && some != group ? (bool[])[false, true] : [])
            {
                Func<World, bool> isInClass = world =>
                    oracle.Has(world, first) && oracle.Has(world, second) == isSecond;
                Assert.Equal(Combinations(_expected.Where(isInClass), some), Combinations(rows.Where(isInClass), some));
            }
        }
    }

    public void CheckAssumptions()
    {
        Choice<T> hypothesis = oracle.RandomChoice(random);
        Choice<T>[][] arguments =
        [
            .. Seeded
                .Product(
                    oracle.Assumptions.Keys.Select(variable =>
                        (Choice<T>?[])[null, variable.IsValue(false), variable.IsValue(true)]
                    )
                )
                .Select(argument => argument.OfType<Choice<T>>().ToArray()),
        ];
        CheckFamily(Minimal(Array.FindAll(arguments, argument => !Allows(argument))), _space.Contradictions());
        CheckFamily(Minimal(Array.FindAll(arguments, Proves)), _space.QuasiSupports(hypothesis));
        CheckFamily(
            Minimal(Array.FindAll(arguments, argument => Proves(argument) && Allows(argument))),
            _space.Supports(hypothesis)
        );

        Choice<T>[][] scenarios = Array.FindAll(arguments, argument =>
            argument.Length == oracle.Assumptions.Count && Allows(argument)
        );
        if (scenarios.Sum(Chance) is var whole and > 0)
        {
            Assert.Equal(scenarios.Where(Proves).Sum(Chance) / whole, _space.DegreeOfSupport(hypothesis), 1e-9);
            Assert.Equal(
                scenarios.Where(scenario => Allows([.. scenario, hypothesis])).Sum(Chance) / whole,
                _space.Plausibility(hypothesis),
                1e-9
            );
        }

        bool Allows(Choice<T>[] more) => oracle.Under([.. choices, .. more]).Count > 0;

        bool Proves(Choice<T>[] argument) =>
            oracle.Under([.. choices, .. argument]).TrueForAll(world => oracle.Has(world, hypothesis));

        double Chance(Choice<T>[] scenario) =>
            scenario.Aggregate(1.0, (product, choice) =>
                product
                * (
                    choice.Values[0] is true
                        ? oracle.Assumptions[choice.Variable]
                        : 1 - oracle.Assumptions[choice.Variable]
                )
            );
    }

    public void CheckConfigurator()
    {
        if (_expected.Count == 0)
        {
            Assert.Throws<NoSolutionException>(_space.Configure);
            return;
        }

        Configurator<T> configurator = _space.Configure();
        var history = new Stack<Choice<T>[]>([
            [],
        ]);
        for (int step = 0; step < 10; step++)
        {
            string[] before = PossibleUnder(history.Peek());
            bool hasStepped = Step(configurator, history);
            string[] after = PossibleUnder(history.Peek());
            Assert.Equal(history.Peek(), configurator.Choices);
            Assert.Equal(after, oracle.Variables.Select(variable => string.Join('/', configurator.Possible(variable))));
            Assert.Equal(oracle.Under([.. choices, .. history.Peek()]).Count, configurator.Space.Count());
            if (hasStepped)
            {
                Assert.Equal(
                    oracle.Variables.Where((_, column) => before[column] != after[column]),
                    configurator.Changed
                );
            }

            CheckWhy(configurator, [.. choices, .. history.Peek()]);
        }
    }

    // Only a wide variable lists its values lazily.
    private static bool IsNarrow(Variable<T> variable) => variable.Values is ReadOnlyCollection<object?>;

    private static Choice<T>[][] Minimal(Choice<T>[][] sets) =>
        Array.FindAll(sets, set => !sets.Any(other => other.Length < set.Length && !other.Except(set).Any()));

    private static void CheckFamily(Choice<T>[][] expected, IEnumerable<IReadOnlyList<Choice<T>>> actual)
    {
        IReadOnlyList<Choice<T>>[] listed = [.. actual];
        Assert.Equal(expected.Select(set => set.Length).Order(), listed.Select(set => set.Count));
        Assert.Equal(expected.Select(Text).Order(), listed.Select(Text).Order());

        static string Text(IReadOnlyList<Choice<T>> set) =>
            string.Join(", ", set.Select(choice => choice.ToString()).Order());
    }

    private SortedSet<string> Combinations(IEnumerable<World> worlds, Variable<T>[] columns) =>
        [.. worlds.Select(world => string.Join('/', columns.Select(column => oracle.ValueOf(world, column))))];

    private string[] PossibleUnder(Choice<T>[] more)
    {
        List<World> solutions = oracle.Under([.. choices, .. more]);
        return
        [
            .. oracle.Variables.Select(variable =>
                string.Join(
                    '/',
                    variable.Values.Where(value =>
                        solutions.Exists(world => Equals(oracle.ValueOf(world, variable), value))
                    )
                )
            ),
        ];
    }

    private bool Step(Configurator<T> configurator, Stack<Choice<T>[]> history)
    {
        Choice<T>[] now = history.Peek();
        if (random.OneIn(5))
        {
            Assert.Equal(history.Count > 1, configurator.Undo());
            return history.Count > 1 && history.TryPop(out _);
        }

        if (now.Length > 0 && random.OneIn(3))
        {
            int last = Array.LastIndexOf(now, random.Pick(now));
            Assert.True(configurator.Retract(now[last]));
            history.Push([.. now[..last], .. now[(last + 1)..]]);
            return true;
        }

        Choice<T> choice = oracle.RandomChoice(random);
        if (random.OneIn(4) && oracle.Under([.. choices, choice]).Count > 0)
        {
            history.Push(Replace(configurator, now, choice));
            return true;
        }

        bool canHold = oracle.Under([.. choices, .. now, choice]).Count > 0;
        Assert.Equal(canHold, configurator.Choose(choice));
        if (canHold)
        {
            history.Push([.. now, choice]);
        }

        return canHold;
    }

    private Choice<T>[] Replace(Configurator<T> configurator, Choice<T>[] now, Choice<T> choice)
    {
        IReadOnlyList<Choice<T>> givenUp = configurator.Replace(choice);
        Choice<T>[] distinct = [.. now.Distinct()];
        Assert.Equal(
            Seeded
                .Subsets(distinct)
                .Where(dropped => oracle.Under([.. choices, .. distinct.Except(dropped), choice]).Count > 0)
                .Min(dropped => dropped.Length),
            givenUp.Count
        );
        return now.Contains(choice) ? now : [.. now.Where(made => !givenUp.Contains(made)), choice];
    }

    private void CheckWhy(Configurator<T> configurator, Choice<T>[] made)
    {
        Choice<T> asked = oracle.RandomChoice(random);
        Choice<T>? refuted = Array.Find([asked, asked.Not()], choice => oracle.Under([.. made, choice]).Count == 0);
        Explanation<T>? why = configurator.Why(asked);
        Assert.Equal(refuted is null, why is null);
        if (why is not null)
        {
            CheckMinimal(why, [refuted!], made);
        }
    }

    private void CheckMinimal(Explanation<T> explanation, Choice<T>[] given, Choice<T>[] made)
    {
        Assert.Subset(made.ToHashSet(), explanation.Choices.ToHashSet());
        Assert.False(oracle.IsSatisfiable([.. given, .. explanation.Choices], explanation.Rules));
        Assert.All(explanation.Choices, choice =>
            Assert.True(oracle.IsSatisfiable([.. given, .. explanation.Choices.Except([choice])], explanation.Rules))
        );
        Assert.All(explanation.Rules, rule =>
            Assert.True(oracle.IsSatisfiable([.. given, .. explanation.Choices], explanation.Rules.Except([rule])))
        );
    }
}
