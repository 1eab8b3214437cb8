using System.Globalization;
using System.Numerics;
using Compiled.Basics;
using Compiled.Modelling.Encoding;
using Compiled.Modelling.Terms;
using Compiled.Modelling.Theories;
using Compiled.Planning;
using Compiled.Plans;
using Compiled.Plans.SolverParts;
using Compiled.Simplifying.Decomposing;

namespace Compiled.Tests.Engine;

public class WholeConstraintTests
{
    private static readonly PlannerOptions ForSolver = new() { Steps = Kinds.Solver, UsesSolver = true };

    [Theory]
    [InlineData(nameof(Kinds.Any))]
    [InlineData(nameof(Kinds.Tables))]
    [InlineData(nameof(Kinds.Search))]
    [InlineData(nameof(Kinds.Solver))]
    public void Every_query_matches_brute_force_on_each_kind_of_plan(string name)
    {
        PlannerOptions options = name == nameof(Kinds.Solver) ? ForSolver : new() { Steps = Kinds.Named(name) };
        (int cases, int wholes) = (Seeded.Costly(90), 0);
        Seeded.Check(cases, random =>
        {
            var model = new RandomModel(random, isPuzzle: true, hasWholes: true);
            model.Compile(options, out _).CheckAll(random);
            wholes += model.Definition.Theory.Assertions.Count;
        });
        Assert.True(wholes > cases, $"{wholes}");
    }

    // Rows that overlap once equal literals are merged are rare, so this asks less of many more models.
    [Fact]
    public void A_solver_part_has_the_solutions_of_its_rules()
    {
        int assignments = 0;
        Seeded.Check(Seeded.Costly(1500), random =>
        {
            Oracle<Compiler.Solution> oracle = new RandomModel(random, isPuzzle: true, hasWholes: true).Compile(
                ForSolver,
                out Planned planned
            );
            Assert.Equal(
                oracle.Under([]).Select(world => world.Key).Order(),
                oracle.All.Enumerate().Select(solution => oracle.Describe(solution).Key).Order()
            );
            assignments += BlocksOf(planned).Sum(part => part.Assignments.Length);
        });
        Assert.True(assignments > 50, $"{assignments}");
    }

    [Fact]
    public void A_stored_constraint_spells_out_to_the_clauses_of_its_pairs()
    {
        ModelDefinition whole = Queens(6, isWhole: true);
        Theory stored = ModelFormat.Read(new ByteReader(ModelFormat.Write(whole))).Theory;
        Assert.Equal(3, stored.Assertions.Count);
        Assert.All(stored.RuleOfClause.ToArray(), rule => Assert.Equal(Theory.Background, rule));
        Assert.Equal(ClausesOf(Queens(6, isWhole: false).Theory), ClausesOf(stored.SpellOut()));

        static IEnumerable<string> ClausesOf(Theory theory) =>
            theory.Clauses.Select((clause, at) => $"{theory.RuleOfClause[at]}: {string.Join(' ', clause)}").Order();
    }

    [Fact]
    public void A_solver_part_gets_a_group_for_each_line_and_one_assignment()
    {
        const int Size = 12;
        SolverBlock part = Assert.Single(BlocksOf(Planner.Run(Queens(Size, isWhole: true), ForSolver, default)));

        // Rows, columns, and in each direction the diagonals of three squares or more. One of two is a clause, which
        // grows into the group of its corner.
        Assert.Equal(Size + Size + (2 * ((2 * Size) - 5)) + 4, part.Theory.Groups.Count);
        Assert.Equal(Size, Assert.Single(part.Assignments).ColumnCount);
    }

    private static IEnumerable<SolverBlock> BlocksOf(Planned planned) =>
        planned.Plan.Parts.OfType<SolverPart>().Select(part => part.Block);

    private static ModelDefinition Queens(int size, bool isWhole)
    {
        var builder = new ModelBuilder();
        var algebra = new Algebra(builder.Circuit, StepBudget.ForRules(default), new RecordingHost(builder.Circuit));
        BigInteger[] values = [.. Enumerable.Range(0, size)];
        int domain = builder.AddDomain([.. values.Select(value => value.ToString(CultureInfo.InvariantCulture))]);
        Term[] queens =
        [
            .. values.Select(row =>
                Algebra.Variable(builder.FormulasOf(builder.AddVariable($"q{row}", domain)), [.. values])
            ),
        ];
        foreach (int slope in (int[])[-1, 0, 1])
        {
            Term[] lines =
            [
                .. queens.Select(
                    (queen, row) => algebra.Apply(Operator.Add, queen, Algebra.Constant(slope * row), NumberKind.Int32)
                ),
            ];
            IEnumerable<int> pairs = lines.SelectMany(
                (second, at) => lines.Take(at).Select(first => algebra.Compare(Operator.NotEqual, first, second))
            );
            builder.AddRule(
                new RuleDefinition($"slope {slope}", null),
                isWhole
                    ? algebra.AllDifferent([.. lines.Select(line => new Element(Circuit.True, line))])
                    : builder.Circuit.All(pairs)
            );
        }

        return builder.Model;
    }
}
