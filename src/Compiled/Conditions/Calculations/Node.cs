using Compiled.Basics.Numbers;
using Compiled.Modelling.Terms;
using Compiled.Modelling.Theories;

namespace Compiled.Conditions.Calculations;

/// <summary>
/// An expression over a model with all that it captured read, and all its loops unrolled. It holds only variables and
/// primitive values, so it can be saved, and made into terms as often as needed. Nodes may share their inputs.
/// </summary>
internal sealed class Node
{
    public Node(Step step, TypeCode type, params Node[] inputs)
    {
        (Step, Type, Inputs) = (step, type, inputs);
        long size = 1;
        bool hasNull = false;
        CanFail = step is Step.Failure or Step.ByKey or Step.Require or Step.Function || IsArithmetic(step, type);
        foreach (Node input in inputs)
        {
            (size, hasNull, CanFail) = (size + input.Size, hasNull || input.MayBeNull, CanFail || input.CanFail);
        }

        Size = (int)Math.Min(size, int.MaxValue);
        MayBeNull = step switch
        {
            Step.Otherwise => inputs[^1].MayBeNull,
            Step.IsNull or Step.Require or Step.Function or Step.AllDifferent or Step.All or Step.Any => false,
            _ => hasNull,
        };
    }

    public static Node True { get; } = new(Step.Constant, TypeCode.Boolean) { Value = true };

    public static Node False { get; } = new(Step.Constant, TypeCode.Boolean) { Value = false };

    public Step Step { get; }

    /// <summary>Its type, without its nullability. An enum has its number's.</summary>
    public TypeCode Type { get; }

    public Node[] Inputs { get; }

    public Operator Operator { get; init; }

    /// <summary>A constant, an objective, or the exception of a failure.</summary>
    public object? Value { get; init; }

    /// <summary>A function's or a look-up's name, or what a failure does.</summary>
    public string? Text { get; init; }

    public IVariable? Variable { get; init; }

    /// <summary>Sets of the variable's codes, of which no two overlap.</summary>
    public NumberSet[] Sets { get; init; } = [];

    public bool MayBeNull { get; init; }

    /// <summary>False if it has no step that could ever throw or overflow.</summary>
    public bool CanFail { get; }

    /// <summary>How many nodes it has, counting each as often as it is used.</summary>
    public int Size { get; }

    public bool IsConstant => Step == Step.Constant;

    public static Node Of(bool truth) => truth ? True : False;

    public static Node Of(object? value, TypeCode type) =>
        value is bool truth
            ? Of(truth)
            : new(Step.Constant, type) { Value = Primitives.Of(value), MayBeNull = value is null };

    /// <summary>A constant, such as a term's, as a value of a type that can hold it.</summary>
    public static Node From(object? constant, TypeCode type) =>
        Of(constant is null ? null : Primitives.Make(constant, type), type);

    public static Node Zero(TypeCode type) => From(type == TypeCode.Boolean ? false : 0, type);

    public static Node Of(IVariable variable) =>
        new(Step.Variable, Primitives.CodeOf(variable.PlainType))
        {
            Variable = variable,
            MayBeNull = variable.ValueOf(0) is null,
        };

    public static Node Of(ModelObjective objective, TypeCode type) =>
        objective is CalculatedObjective { Node: var node }
            ? new Node(Step.Named, node.Type, node) { Text = objective.Name }.To(type)
            : new(Step.Objective, type) { Value = objective };

    public static Node Is(IVariable variable, NumberSet codes) =>
        new(Step.Is, TypeCode.Boolean) { Variable = variable, Sets = [codes] };

    /// <param name="type">The type that it would have had.</param>
    /// <param name="how">Completes "it can ...".</param>
    /// <param name="cause">What was thrown.</param>
    public static Node Failure(TypeCode type, string how, Exception? cause = null) =>
        new(Step.Failure, type) { Text = how, Value = cause };

    public static Node All(params IEnumerable<Node> parts) => Join(isAll: true, parts);

    public static Node Any(params IEnumerable<Node> parts) => Join(isAll: false, parts);

    /// <summary>As in C#, what follows a settled outcome is not looked at.</summary>
    public static Node Join(bool isAll, IEnumerable<Node> parts)
    {
        List<Node> open = [];
        foreach (Node part in parts.Where(part => part != Of(isAll)))
        {
            open.Add(part);
            if (part == Of(!isAll))
            {
                break;
            }
        }

        return open.Count > 1 ? new(isAll ? Step.All : Step.Any, TypeCode.Boolean, [.. open])
            : open.Count == 1 ? open[0]
            : Of(isAll);
    }

    public static Node Binary(Operator operation, Node left, Node right) =>
        operation < Operator.Equal
            ? new(Step.Binary, left.Type, left, right) { Operator = operation }
            : new(Step.Binary, TypeCode.Boolean, left, right) { Operator = operation, MayBeNull = false };

    public static Node Choose(Node test, Node then, Node otherwise) =>
        test == True ? then
        : test == False ? otherwise
        : new(Step.Choose, then.Type, test, then, otherwise);

    public static Node Sum(TypeCode type, IEnumerable<Node> parts) => new(Step.Sum, type, [.. parts]);

    /// <summary>How many of some bools hold.</summary>
    public static Node Count(TypeCode type, IEnumerable<Node> tests)
    {
        (Node one, Node zero) = (From(1, type), Zero(type));
        return Sum(type, tests.Select(test => Choose(test, one, zero)));
    }

    public Node Not() => Value is bool truth ? Of(!truth) : new(Step.Not, TypeCode.Boolean, this);

    public Node To(TypeCode type) => type == Type ? this : new(Step.Convert, type, this);

    public Node Or(Node other) => MayBeNull ? new(Step.Otherwise, Type, this, other) : this;

    public Node IsNull() =>
        IsConstant || (!MayBeNull && !CanFail) ? Of(MayBeNull) : new(Step.IsNull, TypeCode.Boolean, this);

    public Node Require() => MayBeNull ? new(Step.Require, Type, this) : this;

    /// <summary>It and all the nodes under it, each once and after its inputs.</summary>
    public List<Node> List()
    {
        List<Node> listed = [];
        HashSet<Node> seen = [this];
        var pending = new Stack<(Node Node, int Next)>([(this, 0)]);
        while (pending.Count > 0)
        {
            (Node node, int next) = pending.Pop();
            if (next == node.Inputs.Length)
            {
                listed.Add(node);
                continue;
            }

            pending.Push((node, next + 1));
            if (seen.Add(node.Inputs[next]))
            {
                pending.Push((node.Inputs[next], 0));
            }
        }

        return listed;
    }

    /// <summary>It in words.</summary>
    public override string ToString() => NodeWords.Of(this);

    private static bool IsArithmetic(Step step, TypeCode type) =>
        type != TypeCode.Boolean && step is Step.Binary or Step.Negate or Step.Convert or Step.Sum;
}
