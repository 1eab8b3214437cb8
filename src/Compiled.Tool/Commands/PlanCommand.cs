using System.CommandLine;
using Compiled.Compiler;
using Compiled.Planning;
using Compiled.Plans;
using Compiled.Plans.Graphs;
using Compiled.Plans.JoinTrees;
using Compiled.Tool.Running;

namespace Compiled.Tool.Commands;

internal sealed class PlanCommand()
    : ToolCommand(
        "plan",
        "Prints a summary of the model's plan: its size, and for each large part which kind it is and why.",
        "plan car.uvl",
        "plan car.uvl --dot | dot -Tsvg > plan.svg"
    )
{
    private readonly Option<bool> _dot = new("--dot") { Description = "Print the join trees for Graphviz instead." };

    protected override Option[] Options => [_dot];

    protected override bool UsesWeights => true;

    protected override int Execute(Job job, ParseResult parsed)
    {
        Planned planned = job.Plan(keepsVariables: true);
        var summary = new PlanSummary(planned);
        List<string> lines = job.Work("describing", _ =>
            (parsed.GetValue(_dot) ? Draw(planned, summary) : summary.Describe()).ToList()
        );
        lines.ForEach(job.Output.WriteLine);
        return ExitCode.Success;
    }

    private static IEnumerable<string> Draw(Planned planned, PlanSummary summary)
    {
        yield return "digraph plan {";
        yield return "  rankdir=BT;";
        yield return "  node [shape=box];";
        foreach ((int index, TreeNode node) in summary.Tree.Index())
        {
            IEnumerable<string> names = node.Cells.Take(node.OwnCount).Select(cell => summary.CellNames[cell]);
            yield return $"  t{index} [label={Label([.. names, summary.DescribeRows(node)])}];";
            if (node.Parent >= 0)
            {
                yield return $"  t{index} -> t{node.Parent} "
                    + $"[label={Label([summary.NamesOf(node.Cells.Skip(node.OwnCount))])}];";
            }
        }

        foreach ((int index, GraphPlan part) in planned.Components.OfType<GraphPlan>().Index())
        {
            yield return $"  s{index} [shape=ellipse, "
                + $"label={Label(["search plan", $"{part.Cells.Count} cells", $"{part.Graph.Nodes} nodes"])}];";
        }

        yield return "}";
    }

    // Graphviz reads backslash escapes and HTML entities in a label.
    private static string Label(string[] lines)
    {
        IEnumerable<string> escaped = lines.Select(line =>
            line.Replace("&", "&amp;").Replace("\\", "\\\\").Replace("\"", "\\\"")
        );
        return $"\"{string.Join("\\n", escaped)}\"";
    }
}
