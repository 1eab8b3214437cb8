using System.Globalization;
using System.Numerics;
using Compiled.Compiler;
using Compiled.Modelling.Encoding;
using Compiled.Modelling.Terms;
using Compiled.Modelling.Theories;
using Compiled.Planning;
using Compiled.Plans;
using Compiled.Plans.Combining;
using Compiled.Plans.SolverParts;

namespace Compiled.Tests.Engine;

/// <summary>
/// A small random model in which each formula also exists as a plain function, for brute force to run.
/// </summary>
internal sealed class RandomModel
{
    private readonly Random _random;
    private readonly ModelBuilder _builder = new();
    private readonly List<(string Name, Func<int[], bool> Holds)> _rules = [];
    private readonly List<(Func<int[], bool> Holds, double Weight, int Cost)> _terms = [];

    /// <param name="random">The source of randomness.</param>
    /// <param name="isPuzzle">
    /// Whether most variables have many values, under the rules that a solver plan looks for.
    /// </param>
    /// <param name="hasWholes">Whether it also has whole constraints, and rules that merge or fix their literals.</param>
    public RandomModel(Random random, bool isPuzzle = false, bool hasWholes = false)
    {
        _random = random;
        bool hasHidden = random.OneIn(3);
        bool hasEnums = random.OneIn(2);
        long rows = 1;
        long most = random.Pick(20, 300, 1500);
        int usual = isPuzzle ? random.Pick(3, 4, 5) : 2;
        while (rows < most || Variables.Count < 3)
        {
            int size = hasEnums && random.OneIn(3) ? random.Pick(isPuzzle ? 2 : 1, 3, 4, 5, isPuzzle ? 2 : 9) : usual;
            bool isHidden = hasHidden && Variables.Count > 0 && random.OneIn(3);
            double? assumption =
                size == 2
                && !isHidden
                && random.OneIn(3)
                && Variables.Count(variable => variable.Assumption is not null) < 3
                    ? random.Pick(0.1, 0.5, 0.8, 1)
                    : null;
            int domain =
                size == 2
                    ? 0
                    : _builder.AddDomain([
                        .. Enumerable.Range(0, size).Select(code => code.ToString(CultureInfo.InvariantCulture)),
                    ]);
            _builder.AddVariable($"v{Variables.Count}", domain, isHidden, assumption);
            rows *= size;
        }

        Condition[] rules = hasWholes
            ? random.Shuffled([.. random.Some(1, 3, WholeRule), .. random.Some(0, 3, RuleBesideWholes)])
            : random.Some(0, Variables.Count, () => isPuzzle ? PuzzleRule() : Rule());
        foreach (Condition rule in rules)
        {
            _rules.Add(($"r{_rules.Count}", rule.Holds));
            _builder.AddRule(new RuleDefinition(_rules[^1].Name, null), rule.Formula);
        }

        AddTerms();
    }

    public ModelDefinition Definition => _builder.Model;

    private List<ModelVariable> Variables => _builder.Model.Variables;

    private Circuit Circuit => _builder.Circuit;

    /// <summary>Stores a plan, and reads it back.</summary>
    public static CompiledModel Open(Plan plan, bool isHuge)
    {
        plan = PlanFormat.Read(PlanFormat.Write(plan), Planner.OpenSolver);

        // Only a huge plan would stay folded, and be planned again for clicks.
        return isHuge
            ? new(
                new Plans.Combining.Engine(
                    new PlanForms(plan, mostUnfolded: long.MinValue / 2),
                    lighten: cancellation => Planner.RunHastily(plan.Model, 0, [], cancellation)
                ),
                []
            )
            : new(plan, []);
    }

    /// <summary>Plans the model, stores the plan, and reads it back.</summary>
    public Oracle<Solution> Compile(PlannerOptions options, out Planned planned, bool isHuge = false)
    {
        planned = Planner.Run(_builder.Model, options, default);
        CompiledModel model = Open(planned.Plan, isHuge);
        List<World> worlds =
        [
            .. Seeded
                .Product(Variables.Select(variable => Enumerable.Range(0, variable.Literals.Length)))
                .Select(Describe),
        ];
        Dictionary<string, int> costs = [];
        foreach (
            int[] codes in Seeded.Product(
                Variables.Select(variable => Enumerable.Range(0, variable.IsHidden ? 1 : variable.Literals.Length))
            )
        )
        {
            costs[Describe(codes).Key] = _terms.Sum(term => term.Holds(codes) ? term.Cost : 0);
        }

        return new Oracle<Solution>(model.All, model.Vars, worlds, solution => Describe(solution.Codes))
        {
            Assumptions = Variables
                .Where(variable => variable.Assumption is not null)
                .ToDictionary(variable => model.Vars[variable.Name], variable => variable.Assumption!.Value),
            Objectives = [(model.Model.Objective(0), world => costs[world.Key])],
        };
    }

    private World Describe(int[] codes) =>
        new(
            [
                .. codes
                    .Select((code, index) => Variables[index].Domain == 0 ? (object)(code == 1) : code)
                    .Where((_, index) => !Variables[index].IsHidden),
            ],
            [.. _rules.Where(rule => !rule.Holds(codes)).Select(rule => rule.Name)],
            _terms.Aggregate(1.0, (product, term) => product * (term.Holds(codes) ? term.Weight : 1))
        );

    // Few different weights and costs, so that there are ties.
    private void AddTerms()
    {
        List<int> literals = [];
        foreach (Condition term in _random.Some(0, 5, () => Formula(_random.Next(3), isVisibleOnly: true)))
        {
            _terms.Add((term.Holds, _random.Pick(0.25, 0.5, 1, 3), _random.Next(-3, 4)));
            _builder.AddWeight(term.Formula, _terms[^1].Weight);
            literals.Add(_builder.Clausifier.LiteralOf(term.Formula));
        }

        _builder.Model.Objectives.Add(
            new ModelObjective("cost", [.. literals], [.. _terms.Select(term => (BigInteger)term.Cost)])
        );
    }

    // The shapes that the planner looks for: implications, equivalences, pairwise groups and long clauses.
    private Condition Rule()
    {
        Condition[] atoms =
        [
            .. _random.Shuffled(Enumerable.Range(0, Variables.Count)).Take(_random.Next(2, 12)).Select(Atom),
        ];
        return _random.Next(8) switch
        {
            0 => Or(atoms),
            1 => Not(
                Or([
                    .. atoms
                        .Take(5)
                        .SelectMany(
                            (first, index) => atoms.Take(index).Select(second => Not(Or([Not(first), Not(second)])))
                        ),
                ])
            ),
            2 => Iff(atoms[0], _random.OneIn(2) ? atoms[1] : Formula(2, false)),
            3 or 4 => Or([.. atoms.Take(_random.Next(2, 4))]),
            _ => Or([Formula(3, false), Formula(1, false)]),
        };
    }

    // All different, any relation between two variables, a variable that counts others, or one of the usual shapes.
    private Condition PuzzleRule()
    {
        int[] some = [.. _random.Shuffled(Enumerable.Range(0, Variables.Count)).Take(_random.Next(2, 6))];
        int oneIn = _random.Next(2, 6);
        Condition[] counted = [.. some.Skip(1).Take(SizeOf(some[0]) - _random.Next(2)).Select(Atom)];
        return _random.Next(4) switch
        {
            0 => Not(
                Or([
                    .. some.SelectMany(
                        (first, index) =>
                            some.Take(index).SelectMany(second => Pairs(first, second, (one, other) => one == other))
                    ),
                ])
            ),
            1 => Not(Or([.. Pairs(some[0], some[1], (_, _) => _random.OneIn(oneIn))])),
            2 => Or([
                .. Enumerable.Range(0, SizeOf(some[0])).Select(code => And(Is(some[0], code), Exactly(code, counted))),
            ]),
            _ => Rule(),
        };
    }

    // Only where it is asserted does the constraint stay whole.
    private Condition WholeRule() =>
        _random.Next(8) switch
        {
            0 => Or([Formula(0, false), AllDifferent()]),
            1 => Not(AllDifferent()),
            2 => And(Formula(0, false), And(AllDifferent(), AllDifferent())),
            _ => AllDifferent(),
        };

    private Condition RuleBesideWholes() =>
        _random.Next(5) switch
        {
            0 => Formula(0, false),
            1 or 2 => Iff(Formula(0, false), Formula(0, false)),
            _ => PuzzleRule(),
        };

    private Condition AllDifferent()
    {
        var algebra = new Algebra(Circuit, StepBudget.ForRules(default), new RecordingHost(Circuit));
        (Term Term, Func<int[], int> Value)[] items =
        [
            .. _random.Shuffled(Enumerable.Range(0, Variables.Count)).Take(_random.Next(3, 6)).Select(Item),
            .. _random.OneIn(4) ? [Constant(_random.Next(5))] : ((Term, Func<int[], int>)[])[],
        ];
        return new Condition(
            algebra.AllDifferent([.. items.Select(item => new Element(Circuit.True, item.Term))]),
            codes => items.DistinctBy(item => item.Value(codes)).Count() == items.Length
        );

        (Term, Func<int[], int>) Constant(int number) => (Algebra.Constant(number), _ => number);

        (Term, Func<int[], int>) Item(int variable)
        {
            (int offset, int divisor) = (_random.Pick(0, 0, 0, 1, -1, 2), _random.OneIn(20) ? 2 : 1);
            Term term = Algebra.Variable(
                Circuit.ValuesOf(variable),
                [.. Enumerable.Range(0, SizeOf(variable)).Select(code => new BigInteger(code))]
            );
            term = divisor == 1 ? term : algebra.Apply(Operator.Divide, term, Algebra.Constant(2), NumberKind.Int32);
            term = offset == 0 ? term : algebra.Apply(Operator.Add, term, Algebra.Constant(offset), NumberKind.Int32);
            return (term, codes => (codes[variable] / divisor) + offset);
        }
    }

    private int SizeOf(int variable) => Variables[variable].Literals.Length;

    private IEnumerable<Condition> Pairs(int first, int second, Func<int, int, bool> isWanted) =>
        from one in Enumerable.Range(0, SizeOf(first))
        from other in Enumerable.Range(0, SizeOf(second))
        where isWanted(one, other)
        select And(Is(first, one), Is(second, other));

    private Condition Exactly(int count, Condition[] parts) =>
        new(Circuit.Count(parts.Select(part => part.Formula), count, count), codes =>
            parts.Count(part => part.Holds(codes)) == count
        );

    private Condition And(Condition left, Condition right) => Not(Or([Not(left), Not(right)]));

    private Condition Is(int variable, int code) =>
        new(Circuit.ValuesOf(variable)[code], codes => codes[variable] == code);

    private Condition Formula(int depth, bool isVisibleOnly)
    {
        if (depth == 0)
        {
            return Atom(
                _random.Pick([
                    .. Enumerable
                        .Range(0, Variables.Count)
                        .Where(index => !isVisibleOnly || !Variables[index].IsHidden),
                ])
            );
        }

        Condition[] parts = _random.Some(2, depth == 1 ? 7 : 3, () => Formula(_random.Next(depth), isVisibleOnly));
        long[] amounts = Array.ConvertAll(parts, _ => (long)_random.Next(-3, 6));
        (int lower, int span) = (_random.Next(-2, 4), _random.Next(6));
        return _random.Next(4) switch
        {
            0 => Or(parts),
            1 => Not(Or(parts[..2])),
            2 => Iff(parts[0], parts[1]),
            _ => new Condition(
                Circuit.Sum(
                    parts.Select((part, index) => new Summand([part.Formula], [amounts[index]])),
                    lower,
                    lower + span
                ),
                codes =>
                    parts.Select((part, index) => part.Holds(codes) ? amounts[index] : 0).Sum() is var sum
                    && sum >= lower
                    && sum <= lower + span
            ),
        };
    }

    private Condition Atom(int variable)
    {
        Condition atom = Is(variable, _random.Next(SizeOf(variable)));
        return _random.OneIn(3) ? Not(atom) : atom;
    }

    private static Condition Not(Condition condition) =>
        new(Circuit.Not(condition.Formula), codes => !condition.Holds(codes));

    private Condition Or(Condition[] parts) =>
        new(Circuit.Any(parts.Select(part => part.Formula)), codes => Array.Exists(parts, part => part.Holds(codes)));

    private Condition Iff(Condition left, Condition right) =>
        new(Circuit.Iff(left.Formula, right.Formula), codes => left.Holds(codes) == right.Holds(codes));

    private sealed record Condition(int Formula, Func<int[], bool> Holds);
}
