using Cars;

namespace Compiled.Tests.Queries;

public class CarTests
{
    [Fact]
    public void A_debugger_shows_a_configurator_s_choices_and_what_is_left()
    {
        Configurator<Car> car = Car.All.Configure();
        car.Choose(Car.Vars.Towbar.Is(true));
        var view = new SpaceView<Car>(car);
        Assert.Equal(car.Choices, view.Choices);
        Assert.Equal(
            (13, "Engine", "Petrol, Diesel"),
            ((int)view.Answers.Count, view.Answers.Possible[0].Name, view.Answers.Possible[0].Values)
        );
        Assert.Contains(
            "cannot tow",
            $"{new SpaceView<Car>(car.Space.With(Car.Vars.Engine.Is(Cars.Engine.Electric))).Answers.Conflict}"
        );
    }

    private static readonly Space<Car> Towing = Car.Given(new() { Towbar = true });

    [Fact]
    public void The_opening_example_gives_its_values()
    {
        Assert.True(Car.Solve().IsValid());
        Assert.Equal(Car.All.Solve(), Car.Solve());
        Assert.Equal(40, Car.All.Count());
        Assert.Equal(13, Towing.Count());
        Assert.Equal([Cars.Engine.Petrol, Cars.Engine.Diesel], Towing.Possible(Car.Vars.Engine));
        Assert.Equal(5, Towing.Marginalize(Car.Vars.Engine, Car.Vars.Trim).Count);
        Assert.False(Towing.With(Car.Vars.Engine.Is(Cars.Engine.Electric)).IsConsistent);
        Assert.Equal("HeatPumpIsElectric", Assert.Single(new Car { HeatPump = true }.BrokenRules()).Name);
    }

    [Fact]
    public void A_marginal_prints_as_a_table_and_reads_by_variable()
    {
        Marginal<Car> marginal = Towing
            .With(Car.Vars.Trim.Is(Trim.Sport))
            .Marginalize(Car.Vars.Engine, Car.Vars.Sunroof);
        Assert.Equal("Engine  Sunroof\n------  -------\nPetrol  true", marginal.ToString());
        Assert.Equal(Cars.Engine.Petrol, marginal[0].Get(Car.Vars.Engine));
        Assert.Throws<ArgumentException>(() => marginal[0].Get(Car.Vars.Trim));
    }

    [Fact]
    public void An_exception_says_which_choices_and_rules_conflict()
    {
        NoSolutionException exception = Assert.Throws<NoSolutionException>(() =>
            Towing.With(Car.Vars.Sunroof.Is(true)).With(Car.Vars.HeatPump.Is(true)).Solve()
        );
        Assert.Equal(
            """
            There is no solution. These cannot hold together:
              choice Towbar is true
              choice HeatPump is true
              rule ElectricCannotTow: An electric car cannot tow.
              rule HeatPumpIsElectric
            """,
            exception.Message
        );
        Assert.Equal(2, exception.Explanation.Choices.Count);
        Assert.Throws<InvalidOperationException>(() => Towing.Explain());
    }

    [Fact]
    public void Undeclared_values_and_nulls_get_clear_exceptions()
    {
        const Trim Unknown = (Trim)7;
        Assert.StartsWith(
            "'7' is not a value of Trim. It must be one of Base, Comfort, Sport.",
            Assert.Throws<ArgumentOutOfRangeException>(() => Car.Vars.Trim.Is(Unknown)).Message
        );
        Assert.Throws<ArgumentOutOfRangeException>(() => Car.Given(new() { Trim = Unknown }));
        Assert.Throws<ArgumentOutOfRangeException>(() => Car.Vars["Trim"].IsValue(Cars.Engine.Diesel));
        Assert.StartsWith(
            "Trim has a value that its enum does not declare",
            Assert.Throws<InvalidOperationException>(() => new Car { Trim = Unknown }.IsValid()).Message
        );
        Assert.Throws<ArgumentNullException>("choices", () => Car.Given(null));
        Assert.Throws<ArgumentNullException>("choice", () => Car.All.With((Choice<Car>)null!));
        Assert.Throws<ArgumentNullException>("variable", () => Car.All.Possible(null!));
        Assert.Throws<ArgumentNullException>("variables", () => Car.All.Marginalize(Car.Vars.Trim, null!));
        Assert.Throws<ArgumentNullException>("objective", () => Car.All.Minimize(null!));
        Assert.Throws<ArgumentNullException>("configuration", () => Car.All.WithValuesOf(null!));
        Assert.Throws<ArgumentOutOfRangeException>("strength", () => Car.All.Cover(0));
        Assert.Throws<ArgumentException>("startWith", () => Car.All.Cover(2, startWith: [new Car { HeatPump = true }]));
        Assert.Throws<KeyNotFoundException>(() => Car.Vars["Wings"]);
    }

    [Fact]
    public void Variables_can_be_listed_and_used_by_name()
    {
        Assert.Equal(
            ["Engine", "Trim", "Towbar", "Sunroof", "RoofRack", "HeatPump"],
            Car.Vars.Select(variable => variable.Name)
        );
        Assert.Equal(Car.Vars.Engine.Is(Cars.Engine.Diesel), Car.Vars["Engine"].IsValue("diesel"));
        Assert.Equal(true, Car.Vars["Towbar"].ValueIn(Towing.Solve()));
        Assert.Null(Car.Vars.Find("Wings"));
    }

    [Fact]
    public void Changing_the_choices_does_not_change_a_space_made_from_them()
    {
        var choices = new Car.Choices { Towbar = true, Trim = Trim.Base };
        Space<Car> before = Car.Given(choices);
        choices.Trim = null;
        Assert.Equal((true, null), (choices.Towbar, choices.Trim));
        Assert.Equal((6, 13), ((int)before.Count(), (int)Car.Given(choices).Count()));
    }

    [Fact]
    public void A_saved_configuration_is_repaired_with_the_fewest_changes()
    {
        Space<Car> saved = Car.All.WithValuesOf(
            new Car
            {
                Engine = Cars.Engine.Electric,
                Trim = (Trim)7,
                Towbar = true,
                HeatPump = true,
            }
        );
        IReadOnlyList<Choice<Car>> fewest = saved.Repairs().First();
        Assert.Equal(["Trim", "Towbar"], fewest.Select(choice => choice.Variable.Name));
        Assert.Equal(
            new Car { Engine = Cars.Engine.Electric, HeatPump = true },
            saved.Without(fewest).Minimize(Car.Objectives.Price)
        );
    }

    [Fact]
    public void A_click_allocates_nothing_and_a_sample_only_its_result()
    {
        Configurator<Car> configurator = Car.All.Configure();
        var random = new Random(1);
        Assert.Equal(
            0,
            Allocated(() =>
            {
                configurator.Choose(Car.Vars.Towbar.Is(true));
                configurator.Choose(Car.Vars.Trim.IsNot(Trim.Base));
                configurator.Possible(Car.Vars.Engine);
                configurator.Retract(Car.Vars.Towbar.Is(true));
                while (configurator.Undo()) { }
            })
        );

        // A Debug build also runs the rules on the result, and one of them makes an array.
        Assert.InRange(Allocated(() => GC.KeepAlive(Car.Sample(random))), 1, Allocated(() => new Car().IsValid()));

        static long Allocated(Action action)
        {
            action();
            long before = GC.GetAllocatedBytesForCurrentThread();
            action();
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }
    }

    [Fact]
    public void Long_work_honours_cancellation()
    {
        var cancelled = new CancellationToken(canceled: true);
        Space<Car> conflict = Towing.With(Car.Vars.HeatPump.Is(true));
        Assert.Throws<OperationCanceledException>(() => conflict.Explain(cancelled));
        Assert.Throws<OperationCanceledException>(() => conflict.Repairs(cancelled).First());
        Assert.Throws<OperationCanceledException>(() => Car.All.Cover(2, cancellationToken: cancelled));
        Assert.Throws<OperationCanceledException>(() => Car.All.Marginalize(Car.Vars, cancelled));
        Assert.Equal(13, Car.Given(new() { Towbar = true }).Marginalize([.. Car.Vars]).Count);
    }
}
