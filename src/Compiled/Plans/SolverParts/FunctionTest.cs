using System.Numerics;
using Compiled.Basics;
using Compiled.Compiler;
using Compiled.Modelling.Theories;
using Compiled.Models;
using Compiled.Planning;
using Compiled.Plans.Combining;
using Compiled.Solving;

namespace Compiled.Plans.SolverParts;

/// <summary>
/// Tells whether a region has just one solution for each setting of its inputs. With n for that number, the sums of 1,
/// of n and of n squared over all settings are then the same, and only then. They are the counts of the inputs with
/// no copy of the region, with one and with two. A few random settings first spare most regions that work.
/// </summary>
internal sealed class FunctionTest(PartRules rules, Replanner replan, CancellationToken cancellation)
{
    private const int Probes = 6;
    private const int MostConflicts = 200;

    private readonly ModelDefinition _model = rules.Loaded.Plan.Model;
    private readonly SplitMix _random = new(1);

    // The regions of a grid are mostly alike.
    private readonly Dictionary<string, bool> _verdicts = [];

    public bool Passes(Region region)
    {
        Dictionary<int, int> numbers = [];
        Theory once = Copy(region, 1, numbers);
        string key = $"{region.Own.Count} {Convert.ToBase64String(ModelFormat.WriteTheory(once, cancellation))}";
        if (!_verdicts.TryGetValue(key, out bool passes))
        {
            _verdicts[key] = passes =
                PassesProbes(region, once, numbers)
                && Count(Copy(region, 0, [])) is { } settings
                && Count(once) == settings
                && Count(Copy(region, 2, [])) == settings;
        }

        return passes;
    }

    // The inputs with their ranges, and some copies of the region over them.
    private Theory Copy(Region region, int copies, Dictionary<int, int> numbers)
    {
        var theory = new Theory();
        int rule = theory.AddRule(new RuleDefinition("all", null));
        foreach (ModelVariable input in region.Inputs.Select(index => _model.Variables[index]))
        {
            int[] literals = Array.ConvertAll(input.LiteralsOrBits, Number);
            IEnumerable<int[]> range = input.Wide?.ClausesFor(input.Wide.Patterns) ?? [input.Literals];
            range.ToList().ForEach(clause => theory.AddClause(Array.ConvertAll(clause, Number)));
            theory.Groups.AddRange(input.Wide is null && literals.Length > 2 ? [literals] : []);
        }

        for (int copy = 0; copy < copies; copy++)
        {
            region
                .Own.OrderBy(variable => variable)
                .ToList()
                .ForEach(variable => numbers[variable] = theory.NewLiteral());
            region.Constraints.ForEach(index =>
                rules.Constraints[index].AddTo(theory, Number, Math.Min(rule, rules.Constraints[index].Rule))
            );
            IEnumerable<int[]> words = _model
                .Theory.Words.Where(word => numbers.ContainsKey(Literal.Variable(word[0])))
                .Select(word => Array.FindAll(Array.ConvertAll(word, Number), bit => bit > Literal.False));
            theory.Words.AddRange([.. words.Where(word => !theory.Words.Exists(known => known[0] == word[0]))]);
        }

        return theory;

        int Number(int literal)
        {
            literal = rules.Settle(literal);
            if (literal > Literal.False && !numbers.ContainsKey(Literal.Variable(literal)))
            {
                numbers[Literal.Variable(literal)] = theory.NewLiteral();
            }

            return literal > Literal.False ? Literal.Substitute(literal, numbers[Literal.Variable(literal)]) : literal;
        }
    }

    private bool PassesProbes(Region region, Theory theory, Dictionary<int, int> numbers)
    {
        Solver solver = TheoryLoader.Load(theory, cancellation);
        int[] own = Renumber(_model.Variables[region.Variable].LiteralsOrBits);
        for (int probe = 0; probe < Probes; probe++)
        {
            int[] setting = Renumber(region.Inputs.SelectMany(input => Pick(_model.Variables[input])));
            if (solver.Solve(setting, MostConflicts, cancellation) != Outcome.Satisfiable)
            {
                return false;
            }

            int[] others = [.. own.Select(literal => solver.Holds(literal) ? Literal.Not(literal) : literal)];
            if (
                others.Any(other =>
                    solver.Solve([.. setting, other], MostConflicts, cancellation) != Outcome.Unsatisfiable
                )
            )
            {
                return false;
            }
        }

        return true;

        int[] Renumber(IEnumerable<int> literals) =>
            [
                .. literals
                    .Where(literal => rules.Settle(literal) > Literal.False)
                    .Select(literal => Literal.Substitute(literal, numbers[Literal.Variable(literal)])),
            ];
    }

    private int[] Pick(ModelVariable variable) =>
        variable.Wide is { } wide
            ? wide.LiteralsOf(wide.Patterns[wide.Patterns.Count * _random.Next(1 << 30) >> 30])
            : [variable.Literals[_random.Next(variable.Literals.Length)]];

    // Null if it is not cheap.
    private BigInteger? Count(Theory theory)
    {
        try
        {
            var options = new PlannerOptions { IsHasty = true };
            var model = new ModelDefinition(() => theory);
            return new Engine(replan(model, options, cancellation)).Measure([], cancellation).Count(cancellation);
        }
        catch (BudgetExceededException)
        {
            return null;
        }
    }
}
