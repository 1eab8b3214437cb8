using System.Text;
using Compiled.Basics;
using Compiled.Modelling.Theories;

namespace Compiled.Conditions.Calculations;

/// <summary>Writes a node into saved choices, as a list of steps that each use earlier ones.</summary>
internal static class StepWriter
{
    /// <summary>How the list begins. No string of saved choices has this in it, since its quotes are escaped.</summary>
    public const string Start = "\"steps\":";

    /// <summary>Adds a member to an object.</summary>
    public static StringBuilder Write(StringBuilder json, Node root)
    {
        Dictionary<Node, int> numbers = [];
        return json.Append(Start)
            .AppendList(root.List(), node =>
            {
                json.Append("{\"do\":").AppendText(node.Step == Step.Binary ? $"{node.Operator}" : $"{node.Step}");
                json.Append(",\"type\":").AppendText($"{node.Type}");
                WriteDetails(json, node);
                if (node.Inputs.Length > 0)
                {
                    json.Append(",\"of\":").AppendList(node.Inputs, input => json.Append(numbers[input]));
                }

                json.Append('}');
                numbers.Add(node, numbers.Count);
            });
    }

    private static void WriteDetails(StringBuilder json, Node node)
    {
        if ((node is { IsConstant: true, Value: { } value } ? Primitives.TextOf(value) : node.Text) is { } text)
        {
            json.Append(",\"text\":").AppendText(text);
        }

        if (node.Value is ModelObjective objective)
        {
            json.Append(",\"objective\":").AppendText(objective.Name);
        }

        if (node.Variable is { } variable)
        {
            json.Append(",\"variable\":").AppendText(variable.Name);
            if (node.Step != Step.Variable)
            {
                json.Append(",\"sets\":")
                    .AppendList(node.Sets, codes =>
                        json.AppendList(codes.List(), code => variable.WriteValue(json, code))
                    );
            }
        }
    }
}
