using Compiled.Modelling.Theories;
using Compiled.Simplifying.Deletion;

namespace Compiled.Benchmarks;

/// <summary>Three fresh choices and then one query, beside CP-SAT and a decision diagram.</summary>
internal static class QuerySuite
{
    private const int Questions = 4096;

    private static readonly string[] Names = ["IsConsistent", "Solve", "all Possible", "Count"];

    public static void Run()
    {
        Report.Header(["model", .. Names.Select(name => $"{name}; ÷ CP-SAT; ÷ BDD")]);
        (double CpSat, double Diagram)[][] ratios =
        [
            Compare("Car", Cars.Car.All, Cars.Car.Vars),
            Compare("Flags", FeatureFlags.Flags.All, FeatureFlags.Flags.Vars),
            Compare("Household", BurglarAlarm.Household.All, BurglarAlarm.Household.Vars),
            Compare("Character", GameContent.Character.All, GameContent.Character.Vars),
            Compare("Bike", BikeShop.Bike.All, BikeShop.Bike.Vars),
            .. ((string[])["bank", "berkeleydb", "e-shop", "printer", "tankwar"]).Select(name =>
                Compare(name, Setup.Load(name).All, Setup.Load(name).Vars)
            ),
        ];
        Report.Row([
            "geometric mean",
            .. Names.Select(
                (_, query) =>
                    $"{Mean(ratios.Select(row => row[query].CpSat))}; {Mean(ratios.Select(row => row[query].Diagram))}"
            ),
        ]);
        Report.Note(
            $"Over all queries, {Mean(ratios.SelectMany(row => row[..3]).Select(ratio => ratio.CpSat))} "
                + "times faster than CP-SAT "
                + $"and {Mean(ratios.SelectMany(row => row).Select(ratio => ratio.Diagram))} "
                + "times faster than the diagram."
        );

        static string Mean(IEnumerable<double> values) => Text(Measure.GeometricMean(values));
    }

    private static string Text(double ratio) => double.IsNaN(ratio) ? "-" : Report.Number(ratio);

    private static (double CpSat, double Diagram)[] Compare<T>(string name, Space<T> all, VariableList<T> list)
    {
        Variable<T>[] variables = [.. list];
        Variable<T, bool>[] bools = [.. variables.OfType<Variable<T, bool>>()];
        Variable<T>[] others = [.. variables.Except(bools)];
        Choice<T>[] possible =
        [
            .. variables
                .SelectMany(variable => all.Possible(variable).Select(variable.IsValue))
                .Where(choice => all.Allows(choice.Not())),
        ];
        var random = new Random(1);
        Choice<T>[][] asked = [.. Enumerable.Range(0, Questions).Select(_ => random.GetItems(possible, 3))];
        int[][] given = Array.ConvertAll(asked, choices =>
            choices.SelectMany(choice => choice.Restriction.RequiredInTheory).ToArray()
        );
        int[] literals = [.. variables.SelectMany(variable => variable.Definition.Literals)];
        Cnf cnf = TheoryDeletion.ToClauses(variables[0].Engine!.Model.Theory);
        using var cpSat = new CpSatPeer(cnf);
        var diagram = new DiagramPeer(cnf);
        for (int question = 0; question < 8; question++)
        {
            Measure.Agree(CountPossible(question), cpSat.CountPossible(given[question], literals), name);
            Measure.Agree(CountPossible(question), diagram.CountPossible(given[question], literals), name);
            Measure.Agree(
                Math.Round(Math.Log(1 + (double)Given(question).Count()), 6),
                Math.Round(Math.Log(1 + diagram.Count(given[question])), 6),
                name
            );
        }

        Action<int>[] ours =
        [
            call => _ = Given(call).IsConsistent,
            call => Given(call).TrySolve(out _),
            call => CountPossible(call),
            call => Given(call).Count(),
        ];
        (double Ours, double CpSat, double Diagram)[] times =
        [
            .. ours.Select(
                (query, index) =>
                    (
                        Measure.Warm(query),
                        index == 3 ? double.NaN : Measure.Warm(Ask(cpSat, index), 0.1),
                        Measure.Warm(index == 3 ? call => diagram.Count(given[call % Questions]) : Ask(diagram, index))
                    )
            ),
        ];
        Report.Row([
            name,
            .. times.Select(time =>
                $"{Report.Time(time.Ours)}; {Text(time.CpSat / time.Ours)}; {Text(time.Diagram / time.Ours)}"
            ),
        ]);
        return Array.ConvertAll(times, time => (time.CpSat / time.Ours, time.Diagram / time.Ours));

        Space<T> Given(int call) => all.With(asked[call % Questions]);

        int CountPossible(int call)
        {
            Space<T> space = Given(call);
            int count = 0;
            foreach (Variable<T, bool> variable in bools)
            {
                count += space.Possible(variable).Count;
            }

            foreach (Variable<T> variable in others)
            {
                count += space.Possible(variable).Count;
            }

            return count;
        }

        Action<int> Ask(IPeer peer, int query) =>
            query switch
            {
                0 => call => peer.IsConsistent(given[call % Questions]),
                1 => call => peer.Solve(given[call % Questions], literals),
                _ => call => peer.CountPossible(given[call % Questions], literals),
            };
    }
}
