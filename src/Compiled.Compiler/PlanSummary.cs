using System.Globalization;
using Compiled.Basics;
using Compiled.Basics.Numbers;
using Compiled.Modelling.Theories;
using Compiled.Planning;
using Compiled.Plans;
using Compiled.Plans.Combining;
using Compiled.Plans.JoinTrees;
using Compiled.Plans.Sums;

namespace Compiled.Compiler;

/// <summary>A plan in words, for generated code and for the tool.</summary>
internal sealed class PlanSummary(Planned planned, CancellationToken cancellation = default)
{
    private const int MostParts = 8;
    private const int MostNames = 4;

    private static readonly string[] UsualKinds = ["table", "search"];

    private readonly Plan _plan = planned.Plan;

    /// <summary>For each cell, the variables that it holds, or "helper".</summary>
    public string[] CellNames => field ??= NameCells();

    /// <summary>The nodes of the join trees.</summary>
    public TreeNode[] Tree => _plan.Parts.OfType<JoinTreePart>().FirstOrDefault()?.Nodes ?? [];

    /// <summary>The figures, then the largest parts with the kind of each and the reason for it.</summary>
    public IEnumerable<string> Describe()
    {
        List<ComponentPlan> parts = planned.Components;
        IEnumerable<string> kinds = UsualKinds
            .Union(parts.Select(part => part.Kind))
            .Select(kind => Invariant($"{parts.Count(part => part.Kind == kind)} with a {kind} plan"));
        yield return Invariant($"Variables: {_plan.Model.Variables.Count}");
        yield return Invariant($"Rules:     {_plan.Model.Theory.Rules.Count}");
        yield return $"Solutions: {DescribeCount()}";
        yield return Invariant($"Width:     {parts.Select(part => part.Width).DefaultIfEmpty().Max()}");
        yield return $"Memory:    {Wording.Size(parts.Sum(part => part.Bytes))}";
        yield return "Parts:     "
            + string.Join(", ", kinds)
            + (_plan.OnDemand.Length > 0 ? Invariant($", {_plan.OnDemand.Length} with a solver plan") : "");
        foreach (OnDemandPart part in _plan.OnDemand.Take(MostParts))
        {
            yield return "  " + part.Summary;
        }

        foreach (ComponentPlan part in parts.OrderByDescending(part => part.Bytes).Take(MostParts))
        {
            string shape = Invariant($"{Wording.Plural(part.Cells.Count, "cell")}, width {part.Width}");
            yield return $"  {shape}: {part.Kind} plan of {part.Content} in {Wording.Size(part.Bytes)}, because {part.Reason}";
        }

        foreach (string summary in _plan.Parts.Except(_plan.OnDemand).Select(part => part.Summary).OfType<string>())
        {
            yield return "  " + summary;
        }

        if (parts.Count > MostParts)
        {
            yield return $"  and {Wording.Plural(parts.Count - MostParts, "smaller part")}";
        }
    }

    /// <summary>The elimination steps of the table plans, in order.</summary>
    public IEnumerable<string> DescribeSteps() =>
        Tree.Select(node =>
        {
            string separator =
                node.Parent < 0 ? "" : $", leaving a table over {NamesOf(node.Cells.Skip(node.OwnCount))}";
            return $"delete {NamesOf(node.Cells.Take(node.OwnCount))} ({DescribeRows(node)}){separator}";
        });

    public string DescribeRows(TreeNode node) =>
        Invariant($"{node.Rows.Sum(word => (long)Bits.Count(word))} of {1L << _plan.Cells.WidthOf(node.Cells)} rows");

    public string NamesOf(IEnumerable<int> cells) => string.Join(", ", cells.Select(cell => CellNames[cell]));

    private static string Invariant(FormattableString text) => text.ToString(CultureInfo.InvariantCulture);

    // Exact up to 2^100. Past that the magnitude is enough, and far cheaper.
    private string DescribeCount()
    {
        if (!_plan.IsLinear)
        {
            return "counted at run time";
        }

        var measures = new Measures(_plan.TryUnfold(long.MaxValue, cancellation)!, [], null);
        Scaled estimate = measures.AddUp<Scaled, Weighing>([], default, cancellation).Total(cancellation);
        return estimate.Exponent < 100
            ? measures.Count(cancellation).ToString(CultureInfo.InvariantCulture)
            : Invariant($"about 10^{Math.Round(estimate.Log10)}");
    }

    private string[] NameCells()
    {
        Groups readers = new CellReaders(_plan).VariablesOfCell;
        List<ModelVariable> variables = _plan.Model.Variables;
        return
        [
            .. Enumerable
                .Range(0, _plan.Cells.Count)
                .Select(cell =>
                {
                    string[] names =
                    [
                        .. readers
                            .Items.Skip(readers.Start[cell])
                            .Take(readers.Count(cell))
                            .Select(variable => variables[variable].Name),
                    ];
                    return names.Length == 0 ? "helper"
                        : names.Length == 1 ? names[0]
                        : $"({Wording.Some(names, MostNames)})";
                }),
        ];
    }
}
