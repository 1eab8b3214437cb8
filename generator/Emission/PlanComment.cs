using Compiled.Basics;
using Compiled.Compiler;
using Compiled.Modelling.Theories;
using Compiled.Planning;

namespace Compiled.Generator.Emission;

/// <summary>
/// The comment at the top of a generated file: the plan's summary, each rule's clause tables, and the elimination
/// steps.
/// </summary>
internal sealed class PlanComment
{
    private const int MostRules = 100;
    private const int MostRows = 8;
    private const int MostSteps = 100;
    private const int MostNames = 12;

    private readonly ModelDefinition _model;
    private readonly Theory _theory;
    private readonly Dictionary<int, (ModelVariable Variable, int Code)> _values = [];

    private PlanComment(ModelDefinition model)
    {
        (_model, _theory) = (model, model.Theory.SpellOut());
        foreach (ModelVariable variable in model.Variables)
        {
            for (int code = 0; code < variable.Literals.Length; code++)
            {
                _values[variable.Literals[code]] = (variable, code);
            }

            for (int bit = 0; bit < variable.Wide?.Bits.Length; bit++)
            {
                int literal = variable.Wide.Bits[bit];
                _values[literal] = (
                    new ModelVariable(
                        $"bit {bit} of {variable.Name}",
                        ModelDefinition.BooleanDomain,
                        [Literal.Not(literal), literal]
                    ),
                    1
                );
            }
        }
    }

    public static List<string> Write(Planned planned, CancellationToken cancellation)
    {
        var summary = new PlanSummary(planned, cancellation);
        var comment = new PlanComment(planned.Plan.Model);
        Theory theory = comment._theory;
        Groups clausesOf = Groups.Invert(theory.Rules.Count, theory.RuleOfClause.ToArray());
        return
        [
            .. summary.Describe(),
            "",
            "The rules, and the rows that their clause tables forbid:",
            .. Some(
                Enumerable.Range(0, theory.Rules.Count),
                theory.Rules.Count,
                MostRules,
                rule => comment.DescribeRule(rule, clausesOf),
                "  "
            ),
            "",
            "The elimination steps, with the rows of each table that some solution has:",
            .. Some(summary.DescribeSteps(), summary.Tree.Length, MostSteps, step => ["  " + step], "  "),
        ];
    }

    private static IEnumerable<string> Some<T>(
        IEnumerable<T> items,
        int count,
        int most,
        Func<T, IEnumerable<string>> describe,
        string indent
    ) =>
        items
            .Take(most)
            .SelectMany(describe)
            .Concat(
                count > most ? [$"{indent}and {count - most} more"]
                : count == 0 ? [indent + "none"]
                : []
            );

    private IEnumerable<string> DescribeRule(int rule, Groups clausesOf)
    {
        IEnumerable<int[]> clauses = clausesOf
            .Items.Skip(clausesOf.Start[rule])
            .Take(clausesOf.Count(rule))
            .Select(clause => _theory.Clauses[clause]);
        return Some(clauses, clausesOf.Count(rule), MostRows, clause => ["    " + DescribeRow(clause)], "    ")
            .Prepend("  " + _theory.Rules[rule]);
    }

    // The row that a clause forbids is the one in which all its literals are false.
    private string DescribeRow(int[] clause)
    {
        IEnumerable<IGrouping<string, int>> byVariable = clause.GroupBy(literal =>
            Find(literal)?.Variable.Name ?? $"helper {Literal.Variable(literal)}"
        );
        string[] columns = [.. byVariable.Select(literals => $"{literals.Key} = {DescribeValues(literals)}")];
        return clause.Length == 0 ? "every row" : Wording.Some(columns, MostNames);
    }

    // The values of one variable under which some of its literals are all false.
    private string DescribeValues(IEnumerable<int> literals)
    {
        if (Find(literals.First()) is not var (variable, _))
        {
            return Literal.IsPositive(literals.First()) ? "false" : "true";
        }

        string[] names = _model.Domains[variable.Domain];
        IEnumerable<string> values = names.Where(
            (_, code) => literals.All(literal => IsFalseAt(literal, variable, code))
        );
        return string.Join("|", values.Take(MostNames + 1).Select((name, index) => index < MostNames ? name : "..."));
    }

    private (ModelVariable Variable, int Code)? Find(int literal) =>
        _values.TryGetValue(literal, out (ModelVariable, int) value)
        || _values.TryGetValue(Literal.Not(literal), out value)
            ? value
            : null;

    private static bool IsFalseAt(int literal, ModelVariable variable, int code) =>
        Literal.Variable(variable.Literals[code]) == Literal.Variable(literal)
            ? variable.Literals[code] != literal
            : Literal.IsPositive(literal);
}
