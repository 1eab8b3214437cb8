using System.Collections.Frozen;
using System.Collections.Immutable;
using System.Linq.Expressions;
using Compiled.Compiler;

namespace Compiled.Tests.Queries;

/// <summary>Predicates with long chains, and with collections that have their own idea of equality.</summary>
public class WhereLimitTests
{
    private static readonly EqualityComparer<int> Parity = EqualityComparer<int>.Create(
        (one, other) => one % 2 == other % 2,
        number => number % 2
    );

    [Fact]
    public void A_long_chain_of_connectives_stays_small() => Seeded.Check(Seeded.Costly(30), random =>
        {
            ParameterExpression ticket = Expression.Parameter(typeof(Ticket));
            int[] kinds = random.Pick<int[]>([0], [1], [0, 1, 2, 3], [4], [0, 1, 2, 3, 4, 5]);
            Expression body = Mark();
            for (int links = random.Next(2, kinds.Max() < 4 ? 200 : 20); links > 0; links--)
            {
                body = random.Pick(kinds) switch
                {
                    0 => Expression.ExclusiveOr(body, Mark()),
                    1 => Expression.Equal(Mark(), body),
                    2 => Expression.NotEqual(body, Mark()),
                    3 => Expression.Not(Expression.Equal(body, Mark())),
                    4 => Expression.Condition(body, Mark(), Mark()),
                    _ => Expression.Equal(Expression.OrElse(body, Mark()), Mark()),
                };
            }

            var predicate = Expression.Lambda<Func<Ticket, bool>>(body, ticket);
            Space<Ticket> space = Ticket.All.Where(predicate);
            Assert.InRange(space.Save().Length, 0, 100_000);
            Assert.Equal(space.Choices, Ticket.All.Restore(space.Save()).Choices);
            Func<Ticket, bool> holds = predicate.Compile();
            Assert.All(random.Some(8, 8, () => Ticket.All.Sample(random)), drawn =>
                Assert.Equal(holds(drawn), space.WithValuesOf(drawn).IsConsistent)
            );

            Expression Mark() =>
                Expression.ArrayIndex(
                    Expression.Property(ticket, nameof(Ticket.Marks)),
                    Expression.Constant(random.Next(14))
                );
        });

    [Fact]
    public void Choices_that_share_their_parts_are_worked_in_once()
    {
        Choice<Ticket> odd = Ticket.Vars.Marks[0].Is(true);
        foreach (Choice<Ticket> next in Ticket.Vars.Marks.Skip(1).Take(12).Select(mark => mark.Is(true)))
        {
            odd = (odd & !next) | (!odd & next);
        }

        Assert.Equal(Ticket.All.Count() / 2, Ticket.All.With(odd).Count());
    }

    [Fact]
    public void Contains_is_what_the_collection_says()
    {
        var hashed = new HashSet<int>(Parity) { 1 };
        var sorted = new SortedSet<int>(Comparer<int>.Create((one, other) => (one / 2) - (other / 2))) { 2 };
        var keyed = new Dictionary<int, string>(Parity) { [0] = "even" };
        IEnumerable<int> keys = keyed.Keys;
        ImmutableHashSet<int> immutable = ImmutableHashSet.Create(Parity, 4);
        FrozenSet<int> frozen = hashed.ToFrozenSet(Parity);
        var fuels = new HashSet<Fuel>(
            EqualityComparer<Fuel>.Create((one, other) => one > Fuel.Petrol == other > Fuel.Petrol, _ => 0)
        )
        {
            Fuel.Diesel,
        };
        var optional = new HashSet<int?>(
            EqualityComparer<int?>.Create((one, other) => (one ?? 1) == (other ?? 1), number => number ?? 1)
        )
        {
            1,
        };
        Van[] all = [.. Van.All.Enumerate()];
        Assert.All(
            (Expression<Func<Van, bool>>[])
                [
                    van => hashed.Contains(van.Cabin.Seats),
                    van => hashed.Contains(van.Cabin.Seats + (van.Shelves ?? 0)),
                    van => hashed.AsEnumerable().Contains((2 * van.Cabin.Seats) + 1),
                    van => hashed.Where(number => number > 0).Contains(van.Cabin.Seats - 2),
                    van => hashed.Append(2).Contains(van.Cabin.Seats),
                    van => hashed.Distinct().Reverse().Contains(van.Cabin.Seats),
                    van => sorted.Contains(van.Cabin.Seats),
                    van => keyed.Keys.Contains(van.Doors.Count(door => door)),
                    van => !keys.Contains(van.Cabin.Seats),
                    van => immutable.Contains(van.Cabin.Seats) && frozen.Contains(van.Doors[0] ? 3 : 4),
                    van => fuels.Contains(van.Fuel),
                    van => optional.Contains(van.Shelves),
                ],
            predicate => Assert.Equal(all.Count(predicate.Compile()), Van.All.Where(predicate).Count())
        );
    }

    [Fact]
    public void A_comparer_is_refused_where_the_values_are_too_many_to_ask_about()
    {
        var odd = new HashSet<int>(Parity) { 1 };
        IEnumerable<int> oddKeys = new Dictionary<int, int>(Parity) { [1] = 0 }.Keys;
        IEnumerable<int> plainKeys = new Dictionary<int, int> { [0] = 0, [2] = 0 }.Keys;
        Assert.Contains(
            "comparer",
            Assert.Throws<NotSupportedException>(() => Pool.All.Where(pool => odd.Contains(pool.Most))).Message,
            StringComparison.Ordinal
        );
        Assert.Throws<NotSupportedException>(() => Pool.All.Where(pool => oddKeys.Contains(pool.Most)));
        Assert.Equal(4, Pool.All.Where(pool => plainKeys.Contains(pool.Most)).Count());
    }

    [Fact]
    public void An_objective_of_another_model_is_refused()
    {
        (CompiledModel one, CompiledModel other) = (Priced(), Priced());
        Objective<Solution> foreign = other.Model.Objective(0);
        Assert.All(
            (Func<object>[])
                [
                    () => one.All.Minimize(foreign),
                    () => one.All.Maximize(foreign),
                    () => one.All.Bounds(foreign),
                    () => one.All.OrderBy(foreign),
                    () => one.All.OrderByDescending(foreign),
                    () => one.All.With(foreign.AtMost(0)),
                ],
            query =>
                Assert.Contains(
                    "another model",
                    Assert.Throws<ArgumentException>(query).Message,
                    StringComparison.Ordinal
                )
        );

        static CompiledModel Priced() =>
            Engine.RandomModel.Open(
                Planning.Planner.Run(new Engine.RandomModel(new Random(3)).Definition, new(), default).Plan,
                isHuge: false
            );
    }
}
