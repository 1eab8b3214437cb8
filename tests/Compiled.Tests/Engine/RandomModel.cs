using System.Globalization;
using System.Numerics;
using Compiled.Compiler;
using Compiled.Compiler.Formulas;
using Compiled.Models;
using Compiled.Parts;
using Compiled.Planning;
using Compiled.Storage;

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

    public RandomModel(Random random)
    {
        _random = random;
        bool hasHidden = random.OneIn(3);
        bool hasEnums = random.OneIn(2);
        long rows = 1;
        long most = random.Pick(20, 300, 1500);
        while (rows < most || Variables.Count < 3)
        {
            int size = hasEnums && random.OneIn(3) ? random.Pick(1, 3, 4, 5, 9) : 2;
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

        foreach (Condition rule in random.Some(0, Variables.Count, Rule))
        {
            _rules.Add(($"r{_rules.Count}", rule.Holds));
            _builder.AddRule(new RuleDefinition(_rules[^1].Name, null), rule.Formula);
        }

        AddTerms();
    }

    private List<ModelVariable> Variables => _builder.Model.Variables;

    private Circuit Circuit => _builder.Circuit;

    /// <summary>Plans the model, stores the plan, and reads it back.</summary>
    public Oracle<Solution> Compile(PlannerOptions options, out Planned planned)
    {
        planned = Planner.Run(_builder.Model, options, default);
        var model = new CompiledModel(PlanFormat.Read(PlanFormat.Write(planned.Plan)), []);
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
                    parts.Select((part, index) => new Clauses.Term([part.Formula], [amounts[index]])),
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
        int code = _random.Next(Variables[variable].Literals.Length);
        var atom = new Condition(Circuit.ValuesOf(variable)[code], codes => codes[variable] == code);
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
