using Compiled.Basics.Numbers;
using Compiled.Conditions.Calculations;
using Compiled.Modelling.Terms;

namespace Compiled.Conditions.Saving;

// Reads what StepWriter wrote.
internal sealed partial class SavedChoices
{
    private static T? Named<T>(string name)
        where T : struct, Enum =>
        name is [>= 'A' and <= 'Z', ..] && Enum.TryParse(name, out T value) && value.ToString() == name ? value : null;

    // Null if it reads something that the model no longer has.
    private Node? ReadSteps(JsonObject json, Func<TypeCode, bool> isWanted)
    {
        List<Node> steps = [];
        foreach (JsonObject step in Objects(json, "steps"))
        {
            if (ReadStep(step, steps) is not { } node)
            {
                return null;
            }

            steps.Add(
                NodeTypes.AreRight(node)
                    ? node
                    : throw JsonReader.Fault(step.Start, "this step does not fit its inputs")
            );
        }

        return steps is [.., var last] && isWanted(last.Type)
            ? last
            : throw JsonReader.Fault(json.Start, "these steps do not end in a value of the right type");
    }

    private Node? ReadStep(JsonObject json, List<Node> earlier)
    {
        Allow(json, "do", "type", "of", "text", "objective", "variable", "sets");
        Operator? operation = Named<Operator>(Get<string>(json, "do"));
        Step step = operation is null
            ? Named<Step>(Get<string>(json, "do")) ?? throw JsonReader.Fault(json.Start, "that is no step")
            : Step.Binary;
        TypeCode type = Named<TypeCode>(Get<string>(json, "type")) ?? TypeCode.Object;
        string? text = json.Members.ContainsKey("text") ? Get<string>(json, "text") : null;
        Node[] inputs =
        [
            .. (json.Members.ContainsKey("of") ? Get<List<object?>>(json, "of") : []).Select(input =>
                input is Fraction { Places: 0, Sign: >= 0 } at && at < earlier.Count
                    ? earlier[(int)at.Units]
                    : throw JsonReader.Fault(json.Start, "an input is the number of an earlier step")
            ),
        ];
        return (step, inputs) switch
        {
            (Step.Constant, []) when NodeTypes.AreRight(Node.Failure(type, "")) => Node.Of(
                text is null
                    ? null
                    : Primitives.Parse(text, type)
                        ?? throw JsonReader.Fault(json.Start, "that is no value of its type"),
                type
            ),
            (Step.Objective, []) => FindObjective(Get<string>(json, "objective")) is not { } objective ? null
            : Primitives.KindOf(type).IsInteger() && objective.CheckDivisor() != 1 ? LoseType(objective.Name)
            : Node.Of(objective, type),
            (Step.Variable, []) => FindVariable(json) is not { } variable ? null
            : Node.Of(variable) is var read && read.Type == type ? read
            : LoseType(variable.Name),
            (Step.Is or Step.ByValue, _) => FindVariable(json) is { } variable
                ? ReadSets(json, new Node(step, type, inputs) { Variable = variable, Text = text })
                : null,
            (Step.Binary, [var left, var right]) when operation is { } known => Node.Binary(known, left, right),
            (Step.Constant or Step.Objective or Step.Variable or Step.Binary, _) or (Step.Otherwise, []) =>
                throw JsonReader.Fault(json.Start, "this step does not fit its inputs"),
            _ => new Node(step, type, inputs) { Text = text },
        };
    }

    // A look-up has no use for a value that is gone, and no entry for one that is new.
    private Node ReadSets(JsonObject json, Node node)
    {
        (IVariable variable, int lost) = (node.Variable!, _lost.Count);
        NumberSet[] sets =
        [
            .. Get<List<object?>>(json, "sets")
                .Select(set =>
                    NumberSet.Of(
                        (
                            set as List<object?> ?? throw JsonReader.Fault(json.Start, "a set is a list of values")
                        ).SelectMany(value => ReadValue(json, variable, value, isDenial: false).Intervals)
                    )
                ),
        ];
        _lost.RemoveRange(lost, _lost.Count - lost);
        NumberSet rest = variable.AllCodes().Except(NumberSet.Of(sets.SelectMany(set => set.Intervals)));
        if (sets.Aggregate(rest.Count, (count, set) => count + set.Count) != variable.Image.Size)
        {
            throw JsonReader.Fault(json.Start, "these sets overlap");
        }

        bool hasGap = node.Step == Step.ByValue && !rest.IsEmpty;
        return new Node(
            node.Step,
            node.Type,
            hasGap ? [.. node.Inputs, Node.Failure(node.Type, "have no entry")] : node.Inputs
        )
        {
            Variable = variable,
            Sets = hasGap ? [.. sets, rest] : sets,
            Text = node.Text,
        };
    }

    private Node? LoseType(string name)
    {
        Lose($"{name} as another type");
        return null;
    }
}
