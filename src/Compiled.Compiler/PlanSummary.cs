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

    private readonly Plan _plan = planned.Plan;

    /// <summary>For each cell, the variables that it holds, or "helper".</summary>
    public string[] CellNames => field ??= NameCells();

    private Engine Engine => field ??= new Engine(_plan, TreeUnfolding.Unfold(_plan, cancellation));

    /// <summary>The figures, then the largest parts with the kind of each and the reason for it.</summary>
    public IEnumerable<string> Describe()
    {
        List<Part> parts = planned.Parts;
        int searches = parts.Count(part => part.Graph is not null);
        yield return Invariant($"Variables: {_plan.Model.Variables.Count}");
        yield return Invariant($"Rules:     {_plan.Model.Theory.Rules.Count}");
        yield return $"Solutions: {DescribeCount()}";
        yield return Invariant($"Width:     {parts.Select(part => part.Width).DefaultIfEmpty().Max()}");
        yield return $"Memory:    {Wording.Size(parts.Sum(part => part.Bytes))}";
        yield return Invariant($"Parts:     {parts.Count - searches} with a table plan, {searches} with a search plan")
            + (_plan.Solvers.Length > 0 ? Invariant($", {_plan.Solvers.Length} with a solver plan") : "");
        foreach (Theory theory in _plan.Solvers.Take(MostParts).Select(part => part.Theory))
        {
            yield return $"  {Plural(theory.Variables - 1, "cell")}: solver plan of "
                + $"{Plural(theory.Clauses.Count, "clause")}, "
                + $"{Plural(theory.Groups.Count, "group")} and {Plural(theory.Sums.Count, "sum")}";
        }

        foreach (Part part in parts.OrderByDescending(part => part.Bytes).Take(MostParts))
        {
            string kind = part.Graph is null
                ? Invariant($"table plan of {Plural(part.Tree.Length, "table")}")
                : $"search plan of {Plural(part.Graph.Nodes, "node")}";
            string shape = Invariant($"{Plural(part.Cells.Count, "cell")}, width {part.Width}");
            yield return $"  {shape}: {kind} in {Wording.Size(part.Bytes)}, because {part.Reason}";
        }

        foreach (SumPart sum in _plan.Sums)
        {
            yield return $"  a sum of {Plural(sum.Amounts.Length, "amount")} "
                + $"over {Plural(sum.Chain.Nodes, "node")}, whose partial sums are not stored";
        }

        if (parts.Count > MostParts)
        {
            yield return $"  and {Plural(parts.Count - MostParts, "smaller part")}";
        }
    }

    /// <summary>The elimination steps of the table plans, in order.</summary>
    public IEnumerable<string> DescribeSteps() =>
        _plan.Tree.Select(node =>
        {
            string separator =
                node.Parent < 0 ? "" : $", leaving a table over {NamesOf(node.Cells.Skip(node.OwnCount))}";
            return $"delete {NamesOf(node.Cells.Take(node.OwnCount))} ({DescribeRows(node)}){separator}";
        });

    public string DescribeRows(TreeNode node) =>
        Invariant($"{node.Rows.Sum(word => (long)Bits.Count(word))} of {1L << _plan.Cells.WidthOf(node.Cells)} rows");

    public string NamesOf(IEnumerable<int> cells) => string.Join(", ", cells.Select(cell => CellNames[cell]));

    private static string Invariant(FormattableString text) => text.ToString(CultureInfo.InvariantCulture);

    private static string Plural(int count, string noun) => Invariant($"{count} {noun}{(count == 1 ? "" : "s")}");

    // Exact up to 2^100. Past that the magnitude is enough, and far cheaper.
    private string DescribeCount()
    {
        if (_plan.Sums.Length + _plan.Solvers.Length > 0)
        {
            return "counted at run time";
        }

        Engine engine = Engine;
        Scaled estimate = new Evaluation<Scaled, Weighing>(
            engine,
            engine.Indicate<Scaled, Weighing>([]),
            cancellation
        ).Total(cancellation);
        return estimate.Exponent < 100
            ? Measures.Count(engine, [], cancellation).ToString(CultureInfo.InvariantCulture)
            : Invariant($"about 10^{Math.Round(estimate.Log10)}");
    }

    private string[] NameCells()
    {
        Groups readers = Engine.VariablesOfCell;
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
