#if NET
namespace Compiled.Runtime;

/// <summary>
/// A model's visible variables in the shape of its properties, as their paths give it: a variable, a model or an array.
/// </summary>
internal sealed class ChoiceTree(string name)
{
    /// <summary>A property's name, or an element's indices in their brackets.</summary>
    public string Name { get; } = name;

    /// <summary>The variable's index, or -1 if this is a model or an array.</summary>
    public int Variable { get; private set; } = -1;

    public List<ChoiceTree> Parts { get; } = [];

    public bool IsArray => Parts is [{ Name: ['[', ..] }, ..];

    /// <summary>Whether it is a list, whose first part is its count.</summary>
    public bool IsList => Parts is [{ Name: not ['[', ..] }, { Name: ['[', ..] }, ..];

    public static ChoiceTree Of(IEnumerable<Variable> variables)
    {
        var root = new ChoiceTree("");
        foreach (Variable variable in variables)
        {
            variable
                .Name.Replace("[", ".[", StringComparison.Ordinal)
                .Split('.')
                .Aggregate(root, (node, step) => node.PartFor(step))
                .Variable = variable.Index;
        }

        return root;
    }

    // The variables of one part come together.
    private ChoiceTree PartFor(string step)
    {
        if (Parts is not [.., var last] || last.Name != step)
        {
            Parts.Add(new ChoiceTree(step));
        }

        return Parts[^1];
    }
}
#endif
