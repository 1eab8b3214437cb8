using Compiled.Basics.Numbers;
using Compiled.Modelling.Encoding;
using Compiled.Modelling.Terms;
using Compiled.Modelling.Theories;
using Compiled.Plans;
using Compiled.Runtime;

namespace Compiled.Compiler.Tables;

/// <summary>
/// Writes a diagram into a model. A helper for each layer says which node the values lead to, and the rule says that
/// each node's column has a value with an edge. A value with none leads somewhere too, so the helpers change no count.
/// </summary>
internal sealed class DiagramClauses(ModelBuilder builder, int rule, int isThere)
{
    private readonly int[] _unless =
        isThere == Circuit.True ? [] : [Literal.Not(builder.Clausifier.LiteralOf(isThere))];

    private Theory Theory => builder.Model.Theory;

    public void Add(Diagram diagram)
    {
        // Each node, with a literal that says that it is reached. A node may have several.
        (int Node, int Literal)[] reached = [(0, Literal.True)];
        bool isHidden = false;
        for (int at = 0; at < diagram.Layers.Length; at++)
        {
            TableRule.Layer layer = diagram.Layers[at];
            int[][] literals = LiteralsOf(diagram.Columns[at], layer.Codes);
            foreach ((int node, int literal) in reached)
            {
                AddUnless(
                    literals,
                    label => Array.BinarySearch(layer.Labels[node], label) < 0,
                    [Literal.Not(literal), .. _unless],
                    rule
                );
            }

            int nodes = at + 1 < diagram.Layers.Length ? diagram.Layers[at + 1].Labels.Length : 1;
            isHidden = nodes > 1 && (isHidden || builder.Model.Variables[diagram.Columns[at].Variable].IsHidden);
            reached =
                nodes == 1 ? [(0, Literal.True)]
                : layer.Labels.Length == 1
                    ?
                    [
                        .. TargetsOf(layer, 0, literals.Length)
                            .SelectMany((target, label) => literals[label].Select(literal => (target, literal))),
                    ]
                : Define(layer, literals, reached, nodes, isHidden);
        }
    }

    // For each label, where it leads.
    private static int[] TargetsOf(TableRule.Layer layer, int node, int labels)
    {
        int[] targets = [.. Enumerable.Repeat(layer.Targets[node][0], labels)];
        for (int edge = 0; edge < layer.Labels[node].Length; edge++)
        {
            targets[layer.Labels[node][edge]] = layer.Targets[node][edge];
        }

        return targets;
    }

    private (int, int)[] Define(
        TableRule.Layer layer,
        int[][] literals,
        (int Node, int Literal)[] reached,
        int nodes,
        bool isHidden
    )
    {
        int[] next = builder.Clausifier.LiteralsOf(builder.Circuit.AddVariable(nodes, isHidden, -1));
        foreach ((int node, int literal) in reached)
        {
            int[] targets = TargetsOf(layer, node, literals.Length);
            foreach (int target in layer.Targets[node].Distinct())
            {
                AddUnless(
                    literals,
                    label => targets[label] == target,
                    [Literal.Not(literal), next[target]],
                    Theory.Background
                );
            }
        }

        return [.. next.Select((literal, node) => (node, literal))];
    }

    // Where the column has one of some labels, one of some other literals holds.
    private void AddUnless(int[][] literals, Func<int, bool> isMeant, int[] others, int owner)
    {
        builder.Circuit.Cancellation.ThrowIfCancellationRequested();
        ILookup<bool, int> values = literals
            .SelectMany((own, label) => own.Select(literal => (label, literal)))
            .ToLookup(value => isMeant(value.label), value => value.literal);
        IEnumerable<IEnumerable<int>> clauses =
            3 * values[true].Count() <= values[false].Count() + 2 || !values[true].Any()
                ? values[true].Select(literal => others.Append(Literal.Not(literal)))
                : [others.Concat(values[false])];
        foreach (IEnumerable<int> clause in clauses)
        {
            Theory.AddClause([.. clause.Where(literal => literal != Literal.False)], owner);
        }
    }

    // For each label, the literals of its values.
    private int[][] LiteralsOf(Column column, int[] codes)
    {
        ModelVariable variable = builder.Model.Variables[column.Variable];
        if (variable.Wide is not { } wide)
        {
            int[] rest = [.. variable.Literals.Where((_, code) => Array.BinarySearch(codes, code) < 0)];
            return [.. codes.Select(code => (int[])[variable.Literals[code]]), rest];
        }

        Circuit circuit = builder.Circuit;
        int[] named = Array.ConvertAll(codes, code =>
            circuit.All(
                builder
                    .FormulasOf(column.Variable)
                    .Select((bit, place) => Integers.HasBit(wide.Patterns[code], place) ? bit : Circuit.Not(bit))
            )
        );
        return
        [
            .. circuit.Name([.. named, Circuit.False]).Select(value => (int[])[builder.Clausifier.LiteralOf(value)]),
        ];
    }
}
