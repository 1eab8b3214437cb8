using System.Collections;
using System.Diagnostics;
using System.Numerics;
using Compiled.Basics.Numbers;
using Compiled.Compiler;
using Compiled.Compiler.Formats;
using Compiled.Modelling.Encoding;
using Compiled.Modelling.Theories;
using Compiled.Planning;
using Compiled.Plans;

namespace Compiled.Tests.Queries;

/// <summary>
/// Every query that takes a token is cancelled at random moments, on each kind of plan. It throws or answers; and then
/// the same objects answer as those of a model that was never disturbed.
/// </summary>
public class CancellationTests
{
    private static readonly Dictionary<string, Func<Random, Subject>> Kinds = new()
    {
        ["tables"] = random => Random(random, new() { Steps = Engine.Kinds.Tables }),
        ["dense tables, planned again for clicks"] = random =>
            Random(random, new() { Steps = Engine.Kinds.Tables }, isHuge: true),
        ["search"] = random => Random(random, new() { Steps = Engine.Kinds.Search }),
        ["a sum at run time"] = random => Random(random, new() { DefersSums = true, MostChainRows = 0 }),
        ["solver"] = random => Random(random, new() { Steps = Engine.Kinds.Solver, UsesSolver = true }),
        ["wide numbers"] = random => Wide(random, new()),
        ["wide numbers in the solver"] = random =>
            Wide(random, new() { Steps = Engine.Kinds.Solver, UsesSolver = true }),
    };

    private static readonly Dictionary<string, Func<Subject, CancellationToken, object?>> Queries = new()
    {
        ["Allows"] = (it, token) => it.Space.Allows(it.Asked, token),
        ["Bounds"] = (it, token) => (it.Space.Bounds(it.Variable, token), it.Space.Bounds(it.Objective, token)),
        ["Configure"] = (it, token) => it.Space.Configure(token).Possible(it.Variable, token),
        ["Contradictions"] = (it, token) => it.Space.Contradictions(token),
        ["Count"] = (it, token) => it.Space.Count(token),
        ["Counts"] = (it, token) => it.Space.Counts(it.Variable, token).Take(5),
        ["Cover"] = (it, token) => it.Space.Cover(new Coverage<Solution> { Effort = 0 }, token),
        ["DegreeOfSupport"] = (it, token) => it.Space.DegreeOfSupport(it.Asked, token),
        ["ElementAt"] = (it, token) => it.Space.ElementAt(0, token),
        ["Enumerate"] = (it, token) => it.Space.Enumerate(token).Take(20),
        ["Explain"] = (it, token) => it.Conflicting.Explain(token).Choices,
        ["Log10Weight"] = (it, token) => it.Space.Log10Weight(token),
        ["Marginalize"] = (it, token) => it.Space.Marginalize([it.Variable], token),
        ["Maximize"] = (it, token) => it.Space.Maximize(it.Objective, token),
        ["Minimize"] = (it, token) => it.Space.Minimize(it.Objective, token),
        ["MostLikely"] = (it, token) => it.Space.MostLikely(token),
        ["Nearest"] = (it, token) => it.Space.Nearest(it.Start, token),
        ["OrderBy"] = (it, token) => it.Space.OrderBy(it.Objective, token).Take(5),
        ["OrderByDescending"] = (it, token) => it.Space.OrderByDescending(it.Objective, token).Take(5),
        ["Plausibility"] = (it, token) => it.Space.Plausibility(it.Asked, token),
        ["Possible"] = (it, token) => it.Space.Possible(it.Variable, token),
        ["Probability"] = (it, token) => it.Space.Probability(it.Asked, token),
        ["QuasiSupports"] = (it, token) => it.Space.QuasiSupports(it.Asked, token),
        ["Repairs"] = (it, token) => it.Conflicting.Repairs(token),
        ["Sample"] = (it, token) => it.Space.Sample(new Random(1), token),
        ["SampleUniformly"] = (it, token) => it.Space.SampleUniformly(new Random(1), token),
        ["Solve"] = (it, token) => it.Space.Solve(token),
        ["Supports"] = (it, token) => it.Space.Supports(it.Asked, token),
        ["TrySolve"] = (it, token) => it.Conflicting.TrySolve(out _, token),
        ["Violations"] = (it, token) => it.Space.Violations(token).Select(violation => violation.Rule),
        ["user.Allows"] = (it, token) => it.User.Allows(it.Asked, token),
        ["user.Bounds"] = (it, token) => it.User.Bounds(it.Variable, token),
        ["user.Choose"] = (it, token) => (it.User.Choose(it.Asked, token), Text(it.User.Choices)),
        ["user.ListChanged"] = (it, token) => it.User.ListChanged(token),
        ["user.Possible"] = (it, token) => it.User.Possible(it.Variable, token),
        ["user.Replace"] = (it, token) => (Text(it.User.Replace(!it.Asked, token)), Text(it.User.Choices)),
        ["user.Why"] = (it, token) => it.User.Why(it.Asked, token)?.Choices,
    };

    public static TheoryData<string> KindsOfPlan => [.. Kinds.Keys];

    [Fact]
    public void Every_query_with_a_token_is_tried() =>
        Assert.Equal(
            NamesIn(typeof(Space<>)).Concat(NamesIn(typeof(Configurator<>)).Select(name => "user." + name)).Order(),
            Queries.Keys.Order()
        );

    [Theory]
    [MemberData(nameof(KindsOfPlan))]
    public void A_cancelled_query_changes_no_answer(string kind)
    {
        int cancelled = 0;
        Seeded.Check(Seeded.Costly(24), random =>
        {
            int seed = random.Next();
            (Subject calm, Subject disturbed) = (Kinds[kind](new Random(seed)), Kinds[kind](new Random(seed)));
            foreach (string query in random.Shuffled(Queries.Keys))
            {
                long start = Stopwatch.GetTimestamp();
                string expected = Ask(query, calm, default);
                long ticks = Stopwatch.GetTimestamp() - start;
                string? answer = AskAndCancel(query, disturbed, random.OneIn(3) ? 0 : random.NextInt64(ticks + 1));
                cancelled += answer is null ? 1 : 0;
                Assert.Equal($"{query}: {expected}", $"{query}: {answer ?? Ask(query, disturbed, default)}");
            }
        });
        Assert.InRange(cancelled, Seeded.Costly(24), int.MaxValue);
    }

    // None of these may do its long work before it looks at the token.
    [Theory]
    [InlineData("Configure")]
    [InlineData("Count")]
    [InlineData("ElementAt")]
    [InlineData("Log10Weight")]
    [InlineData("Minimize")]
    [InlineData("MostLikely")]
    [InlineData("Probability")]
    [InlineData("Sample")]
    public void Dense_tables_and_planning_again_heed_a_token(string query)
    {
        ModelDefinition model = ModelFile.Read("a.cnf", _ => Engine.DenseTests.Grid(4, 4), default).Model;
        Subject subject = Of(model, new() { Steps = Engine.Kinds.Tables }, new Random(1), choices: 0, isHuge: true);
        Assert.Null(AskAndCancel(query, subject, 0));
    }

    private static IEnumerable<string> NamesIn(Type type) =>
        type.GetMethods()
            .Where(method =>
                method.GetParameters().Any(parameter => parameter.ParameterType == typeof(CancellationToken))
            )
            .Select(method => method.Name)
            .Distinct();

    private static string Text(object? answer) =>
        answer is IEnumerable items ? $"[{string.Join("; ", items.Cast<object?>().Select(Text))}]" : $"{answer}";

    private static string Ask(string query, Subject subject, CancellationToken token)
    {
        try
        {
            return Text(Queries[query](subject, token));
        }
        catch (Exception refusal)
            when (refusal is InvalidOperationException or ArgumentOutOfRangeException { ParamName: "index" })
        {
            return refusal.GetType().Name;
        }
    }

    // Null if it was cancelled.
    private static string? AskAndCancel(string query, Subject subject, long ticks)
    {
        using var source = new CancellationTokenSource();
        long end = long.MaxValue;
        using var isReady = new ManualResetEventSlim();
        var canceller = new Thread(() =>
        {
            isReady.Set();
            while (Stopwatch.GetTimestamp() < Volatile.Read(ref end))
            {
                Thread.Yield();
            }

            source.Cancel();
        });
        canceller.Start();
        isReady.Wait();
        Volatile.Write(ref end, Stopwatch.GetTimestamp() + ticks);
        if (ticks == 0)
        {
            canceller.Join();
        }

        try
        {
            return Ask(query, subject, source.Token);
        }
        catch (OperationCanceledException)
        {
            return null;
        }
        finally
        {
            canceller.Join();
        }
    }

    private static Subject Random(Random random, PlannerOptions options, bool isHuge = false) =>
        Of(new Engine.RandomModel(random).Definition, options, random, random.Next(3), isHuge);

    private static Subject Wide(Random random, PlannerOptions options)
    {
        const int Values = 13;
        var builder = new ModelBuilder();
        Summand[][] numbers = random.Some(2, 3, () =>
        {
            int index = builder.AddWideVariable(
                $"n{builder.Model.Variables.Count}",
                builder.AddDomain([.. Enumerable.Range(0, Values).Select(value => $"{value}")]),
                NumberSet.Of(0, Values - 1)
            );
            return builder.FormulasOf(index).Select((bit, place) => new Summand([bit], [1 << place])).ToArray();
        });
        builder.AddRule(
            new RuleDefinition("cap", null),
            builder.Circuit.Sum(numbers.SelectMany(terms => terms), 3, random.Next(8, 20))
        );
        return Of(builder.Model, options, random, random.Next(4), isHuge: false);
    }

    private static Subject Of(
        ModelDefinition definition,
        PlannerOptions options,
        Random random,
        int choices,
        bool isHuge
    )
    {
        int[] literals = definition.Variables.First(variable => !variable.IsHidden).LiteralsOrBits;
        definition.Objectives.Add(
            new ModelObjective("first", literals, [.. literals.Select((_, at) => (BigInteger)at)])
        );
        CompiledModel model = Engine.RandomModel.Open(Planner.Run(definition, options, default).Plan, isHuge);
        Objective<Solution> objective = model.Model.Objective(0);
        return new Subject(
            model.All,
            model.All.With(random.Some(choices, choices, Choose)),
            Choose(),
            random.Pick(model.Vars),
            objective
        );

        Choice<Solution> Choose() =>
            random.Next(6) switch
            {
                0 => Value() | Value(),
                1 => objective.AtMost(random.Next(4)),
                _ => !Value(),
            };

        Choice<Solution> Value()
        {
            Variable<Solution> variable = random.Pick(model.Vars);
            return variable.IsValue(random.Pick(variable.Values));
        }
    }

    private sealed record Subject(
        Space<Solution> All,
        Space<Solution> Space,
        Choice<Solution> Asked,
        Variable<Solution> Variable,
        Objective<Solution> Objective
    )
    {
        public Space<Solution> Conflicting { get; } = Space.With([Asked, !Asked]);

        public Solution Start => field ??= All.Solve();

        public Configurator<Solution> User => field ??= Space.Configure();
    }
}
