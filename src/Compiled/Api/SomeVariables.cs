using System.Collections;

namespace Compiled;

/// <summary>Some of a model's variables, by their indices.</summary>
internal sealed class SomeVariables<T>(TypedModel<T> model, int[] indices) : IReadOnlyList<Variable<T>>
{
    public int Count => indices.Length;

    public Variable<T> this[int index] =>
        (uint)index < (uint)indices.Length
            ? model.VariableAt(indices[index])
            : throw new ArgumentOutOfRangeException(nameof(index));

    public IEnumerator<Variable<T>> GetEnumerator()
    {
        foreach (int index in indices)
        {
            yield return model.VariableAt(index);
        }
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
