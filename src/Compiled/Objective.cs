using Compiled.Models;

namespace Compiled;

/// <summary>
/// A member of the model <typeparamref name="T"/> marked <see cref="ObjectiveAttribute"/>, to minimize or maximize.
/// </summary>
public sealed class Objective<T>
{
    internal Objective(ModelObjective definition) => Definition = definition;

    /// <summary>The member's name.</summary>
    public string Name => Definition.Name;

    internal ModelObjective Definition { get; }

    /// <summary>The name.</summary>
    public override string ToString() => Name;
}
