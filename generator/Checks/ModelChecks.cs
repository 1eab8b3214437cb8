using System.Text.RegularExpressions;
using Compiled.Basics;
using Compiled.Compiler.Checking;
using Compiled.Generator.Diagnostics;
using Compiled.Modelling.Theories;

namespace Compiled.Generator.Checks;

/// <summary>
/// What the build tells a programmer about the rules: which contradict each other, which values they kill, and which
/// add nothing.
/// </summary>
internal sealed class ModelChecks(ModelDefinition model, int budget, CancellationToken cancellation)
{
    private const int MostValuesApart = 4;
    private const int LeastInPuzzle = 2;
    private const int MostNames = RuleChecks.MostNames;

    private readonly RuleChecks _rules = new(model, budget, cancellation);

    public Finding DescribeContradiction(bool isFromFile)
    {
        (List<int> rules, string message) = _rules.FindContradiction(rule => isFromFile ? rule.ToString() : rule.Name);
        return new Finding(Problems.NoSolution, message)
        {
            Rules = isFromFile ? [] : [.. rules],
            Line = rules is [.., int last] && model.Theory.Rules[last] is { IsNamed: false } rule ? rule.Line : 0,
        };
    }

    public List<(int Variable, int Code)> FindDeadValues(Func<int, bool> isPossible) =>
        [
            .. model.Variables.SelectMany(
                (variable, index) =>
                    Enumerable
                        .Range(0, variable.IsHidden ? 0 : variable.Literals.Length)
                        .Where(code => !isPossible(variable.Literals[code]))
                        .Select(code => (index, code))
            ),
        ];

    /// <summary>
    /// Of the variables in optional models and lists, keeps only the values that are dead in every element. Their null,
    /// or all but that, is dead when the owner is always or never there, which is reported on its own.
    /// </summary>
    public void DropUnsurprising(List<(int Variable, int Code)> dead, IEnumerable<int> mayBeMissing)
    {
        HashSet<(int Variable, int Code)> all = [.. dead];
        HashSet<(int, int)> dropped =
        [
            .. from variable in mayBeMissing
            group variable by Regex.Replace(model.Variables[variable].Name, @"\[.*?\]", "") into alike
            let codes = Enumerable.Range(0, model.Variables[alike.First()].Literals.Length)
            let everywhere = codes
                .Where(code => code > 0 && alike.All(variable => all.Contains((variable, code))))
                .ToList()
            from code in everywhere.Count == codes.Count() - 1 ? codes : codes.Except(everywhere)
            from variable in alike
            select (variable, code),
        ];
        dead.RemoveAll(dropped.Contains);
    }

    /// <summary>
    /// A warning for each dead value, or just one for a property with many, or for many properties. A puzzle is meant
    /// to leave each of its variables one value, and gets none.
    /// </summary>
    public IEnumerable<Finding> DescribeDeadValues(List<(int Variable, int Code)> dead)
    {
        ModelVariable[] listed =
        [
            .. model.Variables.Where(variable => !variable.IsHidden && variable.Literals.Length > 1),
        ];
        if (listed.Length >= LeastInPuzzle && dead.Count == listed.Sum(variable => variable.Literals.Length - 1))
        {
            return [];
        }

        IGrouping<string, (int Variable, int Code)>[] properties =
        [
            .. dead.GroupBy(value => model.Variables[value.Variable].Name.Split('.', '[')[0]),
        ];
        return properties.Length > MostValuesApart
            ? [Summarize(dead, Wording.Some([.. properties.Select(property => property.Key)], MostNames))]
            : properties.SelectMany(property =>
                property.Count() <= MostValuesApart
                    ? property.Select(value => DescribeDeadValue(value, ""))
                    : [Summarize([.. property], property.Key)]
            );

        Finding Summarize(List<(int Variable, int Code)> values, string places) =>
            DescribeDeadValue(values[0], $" The same goes for {values.Count - 1} more values in {places}.");
    }

    /// <summary>
    /// One warning for a file's features that are never on. Those that are always on are what a file means to say.
    /// </summary>
    public IEnumerable<Finding> SummarizeDeadValues(List<(int Variable, int Code)> dead)
    {
        string[] names =
        [
            .. dead.Where(value =>
                    model.Variables[value.Variable].Domain == ModelDefinition.BooleanDomain && value.Code == 1
                )
                .Select(value => model.Variables[value.Variable].Name),
        ];
        return names.Length == 0
            ? []
            :
            [
                new Finding(
                    Problems.DeadInFile,
                    $"{names.Length} of the file's {model.Variables.Count} "
                        + $"variables are true in no solution: {Wording.Some(names, MostNames)}."
                ),
            ];
    }

    public IEnumerable<Finding> FindRedundantRules() =>
        _rules
            .FindRedundantRules()
            .Select(found => new Finding(Problems.RedundantRule, found.Message) { Rules = [found.Rule] });

    private Finding DescribeDeadValue((int Variable, int Code) value, string more) =>
        new(Problems.DeadValue, _rules.ExplainDeadValue(value.Variable, value.Code).Message + more)
        {
            Variable = value.Variable,
        };
}
