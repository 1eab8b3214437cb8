using System.Linq.Expressions;
using Compiled.Compiler;
using static System.Linq.Expressions.Expression;

namespace Compiled.Tests.Building;

/// <summary>Makes random calls on a builder, and runs the same lambdas on every assignment.</summary>
internal sealed class RandomBuild
{
    private const int MostAssignments = 2500;

    private readonly Random _random;
    private readonly List<Entry> _entries = [];
    private readonly List<(string Name, Func<object?[], bool> Holds)> _rules = [];
    private readonly List<Func<object?[], double>> _factors = [];
    private readonly List<(string Name, Func<object?[], decimal> Value)> _objectives = [];
    private readonly Dictionary<string, double> _assumptions = [];
    private readonly List<Expression> _bodies = [];

    private RandomBuild(Random random) => _random = random;

    public CompiledModelBuilder Builder { get; } = new();

    /// <summary>The values of all the variables, in every way.</summary>
    public object?[][] Assignments { get; private set; } = [];

    /// <summary>How many expressions have been refused since they can throw.</summary>
    public int Refused { get; private set; }

    /// <summary>Checks a property of random builds, and says what a failing one was given.</summary>
    public static void Check(int cases, Action<RandomBuild, Random> property) =>
        Seeded.Check(Seeded.Costly(cases), random =>
        {
            var build = new RandomBuild(random);
            try
            {
                build.Fill(random);
                property(build, random);
            }
            catch (Exception fault)
            {
                IEnumerable<string> variables = build._entries.Select(entry =>
                    $"{entry.Leaf}: {string.Join(' ', entry.Values.Take(8))}"
                );
                throw new InvalidOperationException(
                    string.Join('\n', variables.Concat(build._bodies.Select(body => $"{body}"))),
                    fault
                );
            }
        });

    /// <summary>A random expression over the visible variables, for the product and for an assignment.</summary>
    public (Expression<Func<Solution, TResult>> Tree, Func<object?[], TResult> Run) Next<TResult>(
        bool readsHidden = false
    ) => Both<TResult>(TreesOver(readsHidden).Next(typeof(TResult), _random.Next(1, 4)));

    public object?[] ValuesOf(Solution solution) =>
        [.. _entries.Select(entry => Own(entry, solution[entry.Variable.Name]))];

    public Oracle<Solution> OracleOf(CompiledModel model)
    {
        Dictionary<string, object?[]> byKey = [];
        List<World> worlds = [.. Assignments.Select(Describe)];
        return new Oracle<Solution>(model.All, model.Vars, worlds, solution => Describe(ValuesOf(solution)))
        {
            Assumptions = _assumptions.ToDictionary(entry => model.Vars[entry.Key], entry => entry.Value),
            Objectives =
            [
                .. _objectives.Select(objective =>
                    (
                        model.Objectives[objective.Name],
                        (Func<World, double>)(world => (double)objective.Value(byKey[world.Key]))
                    )
                ),
            ],
        };

        World Describe(object?[] values)
        {
            var world = new World(
                [
                    .. _entries
                        .Zip(values)
                        .Where(pair => !pair.First.IsHidden)
                        .Select(pair =>
                            pair.Second is Part part && model.Vars[pair.First.Variable.Name].Values[0] is string
                                ? part.Name
                                : pair.Second
                        ),
                ],
                [.. _rules.Where(rule => !rule.Holds(values)).Select(rule => rule.Name)],
                _factors.Aggregate(1.0, (weight, factor) => weight * factor(values))
            );
            byKey[world.Key] = values;
            return world;
        }
    }

    // A model that has been read has the texts of a program's objects.
    private static object? Own(Entry entry, object? value) =>
        entry.Leaf.Type == typeof(Part) && value is string name
            ? Array.Find(RandomTrees.Parts, part => part.Name == name)
            : value;

    private void Fill(Random random)
    {
        for (
            int count = random.Next(2, 6);
            count > 0 && _entries.Aggregate(4, (all, entry) => all * entry.Values.Length) <= MostAssignments;
            count--
        )
        {
            AddVariable($"v{_entries.Count}", isHidden: _entries.Count > 0 && random.OneIn(12));
        }

        Assignments = [.. Seeded.Product(_entries.Select(entry => entry.Values))];
        for (int count = random.Next(2, 6); count > 0; count--)
        {
            random.Pick<Action<string>>(
                AddRule,
                AddRule,
                AddRule,
                AddRule,
                AddTable,
                AddObjective,
                AddObjective,
                AddFactor
            )($"s{count}");
        }
    }

    private RandomTrees TreesOver(bool readsHidden) =>
        new(_random, [.. _entries.Where(entry => readsHidden || !entry.IsHidden).Select(entry => entry.Leaf)]);

    private (Expression<Func<Solution, TResult>> Tree, Func<object?[], TResult> Run) Both<TResult>(Expression body)
    {
        _bodies.Add(body);
        (ParameterExpression solution, ParameterExpression values) = (
            Parameter(typeof(Solution), "s"),
            Parameter(typeof(object[]))
        );
        Expression Over(Func<Entry, int, Expression> read) =>
            RandomTrees.Replace(body, _entries.Select(entry => entry.Leaf), _entries.Select(read));
        return (
            Lambda<Func<Solution, TResult>>(
                Over((entry, _) => Call(solution, nameof(Solution.Get), [entry.Leaf.Type], Constant(entry.Variable))),
                solution
            ),
            Lambda<Func<object?[], TResult>>(
                    Over((entry, at) => Convert(ArrayIndex(values, Constant(at)), entry.Leaf.Type)),
                    values
                )
                .Compile()
        );
    }

    private void AddVariable(string name, bool isHidden)
    {
        bool hasRoom = _entries.Aggregate(1, (all, entry) => all * entry.Values.Length) <= 8;
        (int least, int step) = (_random.Next(-3, 3), _random.Pick(1, 1, 1, 3));
        int[] offsets =
        [
            .. Enumerable.Range(0, hasRoom && _random.OneIn(3) ? _random.Next(257, 300) : _random.Next(1, 7)),
        ];
        switch (_random.Next(11))
        {
            case 0 or 1 or 2:
                Add(
                    Builder.Range(name, least, least + (step * offsets.Length) - 1, step, isHidden),
                    offsets.Select(at => least + (at * step))
                );
                break;
            case 3:
                Add(
                    Builder.Range(name, least, least + (long)offsets[^1], hidden: isHidden),
                    offsets.Select(at => (long)least + at)
                );
                break;
            case 4:
                Add(
                    Builder.Range(name, least, least + (0.25m * offsets[^1]), 0.25m, isHidden),
                    offsets.Select(at => least + (0.25m * at))
                );
                break;
            case 5:
                List<int?>([null, 0, 2, -1, 5]);
                break;
            case 6:
                List(RandomTrees.Texts);
                break;
            case 7:
                List(RandomTrees.Parts);
                break;
            case 8:
                List(Enum.GetValues<DayOfWeek>());
                break;
            case 9 when !isHidden:
                double chance = _assumptions[name] = _random.Next(1, 10) / 10.0;
                int place = _entries.Count;
                Add(Builder.Assumption(name, chance), [false, true]);
                _factors.Add(values => (bool)values[place]! ? chance : 1 - chance);
                break;
            default:
                Add(Builder.Bool(name, isHidden), [false, true]);
                break;
        }

        void List<TValue>(TValue[] all)
        {
            TValue[] some = [.. _random.Shuffled(all).Take(_random.Next(1, 5))];
            Add(Builder.OneOf(name, some, hidden: isHidden), some);
        }

        void Add<TValue>(Variable<Solution, TValue> variable, IEnumerable<TValue> values)
        {
            int at = _entries.Count;
            _entries.Add(
                new Entry(
                    variable,
                    Parameter(typeof(TValue), name),
                    [.. values.Select(value => (object?)value)],
                    isHidden
                )
            );
            if (!isHidden && !_assumptions.ContainsKey(name) && _random.OneIn(8))
            {
                object?[] own = _entries[at].Values;
                Builder.Weight(variable, value => 0.5 + (Array.IndexOf(own, value) % 3));
                _factors.Add(all => 0.5 + (Array.IndexOf(own, all[at]) % 3));
            }
        }
    }

    // Whether it was taken, as it must be unless some assignment makes it throw.
    private bool Offer<TResult>(Func<object?[], TResult> run, Action add)
        where TResult : struct
    {
        if (Array.TrueForAll(Assignments, values => RandomTrees.Try(run, values) is not null))
        {
            add();
            return true;
        }

        Assert.Contains(" can ", Assert.Throws<ArgumentException>(add).Message);
        Refused++;
        return false;
    }

    private void AddRule(string name)
    {
        (Expression<Func<Solution, bool>> tree, Func<object?[], bool> run) = Next<bool>(readsHidden: true);

        // Most random tests are constant, and a false one would leave nothing to ask.
        for (
            int tries = 0;
            tries < 3 && Assignments.Select(values => RandomTrees.Try(run, values)).Distinct().Count() == 1;
            tries++
        )
        {
            (tree, run) = Next<bool>(readsHidden: true);
        }

        _rules.AddRange(Offer(run, () => Builder.Rule(name, tree)) ? [(name, run)] : []);
    }

    private void AddObjective(string name)
    {
        (Expression<Func<Solution, decimal>> tree, Func<object?[], decimal> run) = Next<decimal>();
        _objectives.AddRange(Offer(run, () => Builder.Objective(name, tree)) ? [(name, run)] : []);
    }

    private void AddFactor(string name)
    {
        (Expression<Func<Solution, double>> tree, Func<object?[], double> run) = Both<double>(
            Condition(
                TreesOver(readsHidden: false).Next(typeof(bool), 2),
                Constant(_random.Pick(0, 0.5, 3)),
                Constant(1.5)
            )
        );
        if (Offer(run, () => Builder.Factor(name, tree)))
        {
            _factors.Add(run);
            _rules.Add((name, values => run(values) > 0));
        }
    }

    private void AddTable(string name)
    {
        int[] columns = [.. _random.Shuffled(Enumerable.Range(0, _entries.Count)).Take(_random.Next(1, 4))];
        object?[][][] rows = _random.Some(2, 9, () =>
            Array.ConvertAll(columns, column =>
                _entries[column].Values is var all && _random.OneIn(4)
                    ? all
                    : _random.Some(1, 2, () => _random.Pick(all))
            )
        );
        Builder.Table(
            name,
            columns.Select(column => _entries[column].Variable),
            rows.Select(row =>
                row.Select(
                        (cell, at) =>
                            cell == _entries[columns[at]].Values ? "*"
                            : cell is [var only] ? only
                            : cell
                    )
                    .ToArray()
            )
        );
        _rules.Add(
            (name, values => rows.Any(row => row.Zip(columns).All(cell => cell.First.Contains(values[cell.Second]))))
        );
    }

    private sealed record Entry(Variable<Solution> Variable, ParameterExpression Leaf, object?[] Values, bool IsHidden);
}
