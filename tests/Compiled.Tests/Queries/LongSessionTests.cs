using System.ComponentModel.DataAnnotations;

namespace Compiled.Tests.Queries;

[ConstraintModel]
internal sealed partial record Stretch
{
    [Range(0, 1100)]
    public int From { get; init; }

    [Range(0, 1_000_000)]
    public int To { get; init; }

    [Range(0, 3)]
    public int Step { get; init; }

    [Objective]
    public int Cost => To + (40 * Step);

    [Rule]
    private bool IsShort => From <= To && To <= From + Step + 1;
}

/// <summary>Many choices on the same few numbers, against a list of all the solutions.</summary>
public class LongSessionTests
{
    private static readonly Stretch[] Solutions =
    [
        .. from start in Enumerable.Range(0, 1101)
        from step in Enumerable.Range(0, 4)
        from end in Enumerable.Range(start, step + 2)
        select new Stretch
        {
            From = start,
            To = end,
            Step = step,
        },
    ];

    private readonly Dictionary<Choice<Stretch>, Func<Stretch, bool>> _meanings = [];

    [Fact]
    public void A_configurator_follows_many_ranges_and_caps() => Seeded.Check(Seeded.Costly(9), random =>
        {
            Choice<Stretch>[] floor = random.Some(0, 4, () => Next(random, 0));
            Configurator<Stretch> user = Stretch.All.With(floor).Configure();
            var history = new Stack<Choice<Stretch>[]>([
                [],
            ]);
            for (int step = 0; step < 70; step++)
            {
                Step(user, history, floor, Next(random, step), random);
                Stretch[] left = Under([.. floor, .. history.Peek()]);
                Assert.Equal(history.Peek(), user.Choices);
                Assert.Equal(left.Select(stretch => stretch.Step).Distinct().Order(), user.Possible(Stretch.Vars.Step));
                Assert.Equal(
                    (left.Min(stretch => stretch.To), left.Max(stretch => stretch.To)),
                    user.Bounds(Stretch.Vars.To)
                );
                Assert.Equal(left.Length, user.Space.Count());
                Assert.Contains(user.Space.Solve(), left);
            }
        });

    [Fact]
    public void A_conflict_among_many_ranges_and_caps_is_minimal() => Seeded.Check(Seeded.Costly(30), random =>
        {
            Choice<Stretch>[] choices = random.Some(5, 60, () => Next(random, random.Next(160)));
            Space<Stretch> space = Stretch.All.With(choices);
            Assert.Equal(Under(choices).Length, space.Count());
            if (!space.IsConsistent)
            {
                IReadOnlyList<Choice<Stretch>> conflict = space.Explain().Choices;
                Assert.Empty(Under(conflict));
                Assert.All(conflict, choice => Assert.NotEmpty(Under(conflict.Except([choice]))));
            }
        });

    private Stretch[] Under(IEnumerable<Choice<Stretch>> choices) =>
        choices.Aggregate(Solutions, (left, choice) => [.. left.Where(_meanings[choice])]);

    private void Step(
        Configurator<Stretch> user,
        Stack<Choice<Stretch>[]> history,
        Choice<Stretch>[] floor,
        Choice<Stretch> choice,
        Random random
    )
    {
        Choice<Stretch>[] now = history.Peek();
        if (history.Count > 1 && random.OneIn(7))
        {
            Assert.True(user.Undo());
            history.Pop();
        }
        else if (now.Length > 0 && random.OneIn(7))
        {
            int last = Array.LastIndexOf(now, random.OneIn(2) ? now[^1] : random.Pick(now));
            Assert.True(user.Retract(now[last]));
            history.Push([.. now[..last], .. now[(last + 1)..]]);
        }
        else if (Under([.. floor, choice]).Length > 0)
        {
            Assert.Equal(Under([.. floor, .. now, choice]).Length > 0, user.Allows(choice));
            IReadOnlyList<Choice<Stretch>> givenUp = user.Replace(choice);
            history.Push(now.Contains(choice) ? now : [.. now.Where(made => !givenUp.Contains(made)), choice]);
            Assert.All(givenUp, made => Assert.Empty(Under([.. floor, .. history.Peek(), made])));
        }
    }

    // The bounds close in as the steps go on.
    private Choice<Stretch> Next(Random random, int step)
    {
        (int low, int high, int any) = (random.Next(4 * step + 1), 1100 - random.Next(5 * step + 1), random.Next(1100));
        (Choice<Stretch> choice, Func<Stretch, bool> holds) = random.Pick<(Choice<Stretch>, Func<Stretch, bool>)>(
            (Stretch.Vars.To.AtMost(high), stretch => stretch.To <= high),
            (Stretch.Vars.From.AtLeast(low), stretch => stretch.From >= low),
            (Stretch.Vars.To.IsNot(high), stretch => stretch.To != high),
            (Stretch.Vars.From.IsNot(low), stretch => stretch.From != low),
            (Stretch.Objectives.Cost.AtMost(high), stretch => stretch.Cost <= high),
            (Stretch.Objectives.Cost.AtMost(high + 50), stretch => stretch.Cost <= high + 50),
            (!Stretch.Objectives.Cost.AtMost(low), stretch => stretch.Cost > low),
            step > 20 && random.OneIn(4)
                ? (Stretch.Vars.To.Is(any), stretch => stretch.To == any)
                : (Stretch.Vars.Step.IsNot(1 + (any % 3)), stretch => stretch.Step != 1 + (any % 3))
        );
        _meanings[choice] = holds;
        return choice;
    }
}
