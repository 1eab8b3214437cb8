namespace Compiled.Testing;

/// <summary>
/// One assignment of all the variables, as brute force sees it: the visible values, the rules broken, and the weight.
/// </summary>
internal sealed record World(object?[] Values, string[] Broken, double Weight = 1)
{
    public string Key => field ??= string.Join('/', Values.Select(value => value ?? "(null)"));
}

/// <summary>
/// The truth about a model, from a list of every assignment. It uses the product only to name variables and choices.
/// </summary>
internal sealed class Oracle<T>(
    Space<T> all,
    IReadOnlyList<Variable<T>> variables,
    List<World> worlds,
    Func<T, World> describe
)
{
    private readonly Dictionary<Variable<T>, int> _columns = variables
        .Index()
        .ToDictionary(entry => entry.Item, entry => entry.Index);
    private readonly List<World> _solutions =
    [
        .. worlds.Where(world => world.Broken.Length == 0).DistinctBy(world => world.Key),
    ];

    private readonly Dictionary<Choice<T>, Func<World, bool>> _meanings = [];

    public Space<T> All => all;

    /// <summary>One random choice in this many is a condition.</summary>
    public int ChoicesPerCondition { get; set; } = 8;

    public IReadOnlyList<Variable<T>> Variables => variables;

    /// <summary>The probability of each assumption.</summary>
    public Dictionary<Variable<T>, double> Assumptions { get; init; } = [];

    public List<(Objective<T> Objective, Func<World, double> Value)> Objectives { get; init; } = [];

    /// <summary>Makes a choice that allows several values, which takes the variable's type.</summary>
    public static Choice<T> In(Variable<T> variable, object?[] values)
    {
        Array typed = Array.CreateInstance(variable.GetType().GenericTypeArguments[1], values.Length);
        Array.Copy(values, typed, values.Length);
        return (Choice<T>)variable.GetType().GetMethod("In")!.Invoke(variable, [typed])!;
    }

    /// <summary>A plan in format 1 has only the order of an objective.</summary>
    public static bool HasValues(Objective<T> objective) =>
        Record.Exception(() => objective.AtMost(0)) is not NotSupportedException;

    public World Describe(T solution) => describe(solution);

    public object? ValueOf(World world, Variable<T> variable) => world.Values[_columns[variable]];

    public bool Has(World world, Choice<T> choice) => MeaningOf(choice)(world);

    public World RandomWorld(Random random) => random.Pick(_solutions.Count > 0 ? _solutions : worlds);

    /// <summary>The assignments that have some choices, whatever rules they break.</summary>
    public List<World> Assignments(IEnumerable<Choice<T>> choices) => choices.Aggregate(worlds, Having);

    public List<World> Under(IEnumerable<Choice<T>> choices) =>
        choices.Aggregate(_solutions, (kept, choice) => Having(kept, choice));

    /// <summary>Whether the choices have a solution when only some of the rules apply.</summary>
    public bool IsSatisfiable(IEnumerable<Choice<T>> choices, IEnumerable<Rule> rules)
    {
        HashSet<string> names = [.. rules.Select(rule => rule.Name)];
        return Assignments(choices).Exists(world => !names.Overlaps(world.Broken));
    }

    public Choice<T> RandomChoice(Random random)
    {
        if (!random.OneIn(ChoicesPerCondition))
        {
            return RandomValues(random);
        }

        (Choice<T> choice, Func<World, bool> holds) = new RandomConditions<T>(this, random).Next(random.Next(3));
        if (_columns.ContainsKey(choice.Variable))
        {
            Assert.Equal(worlds.Count(holds), Having(worlds, choice).Count);
        }
        else
        {
            (_meanings[choice], _meanings[choice.Not()]) = (holds, world => !holds(world));
        }

        return choice;
    }

    /// <summary>A choice on one of the model's own variables.</summary>
    public Choice<T> RandomValues(Random random)
    {
        Variable<T> variable = random.Pick(variables);
        Choice<T> one = variable.IsValue(random.Pick(variable.Values));
        return random.Next(7) switch
        {
            2 or 3 => RandomBounds(variable, random) ?? one,
            0 => one.Not(),
            1 => In(variable, [.. variable.Values.Where(_ => !random.OneIn(3))]),
            _ => one,
        };
    }

    /// <summary>Asks every query under a few random sets of choices.</summary>
    public void CheckAll(Random random)
    {
        foreach (int count in (int[])[0, 1, 2, 3, 6])
        {
            Choice<T>[] choices = random.Some(count, count, () => RandomChoice(random));
            var checks = new QueryChecks<T>(this, choices, random);
            checks.CheckCounting();
            checks.CheckListing();
            checks.CheckWeights();
            var reasoning = new ReasoningChecks<T>(this, choices, random);
            reasoning.CheckConflicts();
            reasoning.CheckCover();
            reasoning.CheckMixedCover();
            reasoning.CheckAssumptions();
            reasoning.CheckConfigurator();
            var questions = new QuestionChecks<T>(this, choices, random);
            questions.CheckOrders();
            questions.CheckNearest();
            questions.CheckViolations();
            questions.CheckSaving();
        }
    }

    private static Choice<T>? RandomBounds(Variable<T> variable, Random random)
    {
        IComparable[] values = [.. variable.Values.OfType<IComparable>()];
        if (values.Length == 0)
        {
            return null;
        }

        (IComparable least, IComparable most) = (random.Pick(values), random.Pick(values));
        (string method, object[] limits) = random.Pick<(string, object[])>(
            ("AtLeast", [least]),
            ("AtMost", [most]),
            ("Between", [least, most])
        );
        var choice = (Choice<T>)variable.GetType().GetMethod(method)!.Invoke(variable, limits)!;
        Assert.Equal(
            values.Where(value =>
                (method == "AtMost" || value.CompareTo(least) >= 0)
                && (method == "AtLeast" || value.CompareTo(most) <= 0)
            ),
            choice.Values
        );
        return choice;
    }

    private List<World> Having(List<World> candidates, Choice<T> choice) => [.. candidates.Where(MeaningOf(choice))];

    private Func<World, bool> MeaningOf(Choice<T> choice)
    {
        HashSet<object?> values = [.. choice.Values];
        return _columns.TryGetValue(choice.Variable, out int column)
            ? world => values.Contains(world.Values[column])
            : _meanings[choice];
    }
}
