using System.ComponentModel;
using Compiled.Basics;

namespace Compiled.Runtime;

/// <summary>
/// For generated code: the rows that a rule table allows, as a decision diagram with a layer for each column.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class TableRule
{
    private const int Version = 1;

    private readonly Layer[] _layers;

    /// <summary>Opens a stored diagram.</summary>
    /// <exception cref="NotSupportedException">It is from a newer version of Compiled.</exception>
    public TableRule(string diagram)
    {
        var reader = new ByteReader(Convert.FromBase64String(diagram), 0, default);
        _layers =
            reader.Number() == Version
                ? reader.List(() => new Layer(reader.Numbers(), reader.Lists(), reader.Lists()))
                : throw new NotSupportedException("A newer version of Compiled built this model. Update the package.");
    }

    /// <summary>Whether a row has these codes, one for each layer.</summary>
    public bool Allows(params int[] codes)
    {
        int node = 0;
        for (int column = 0; column < _layers.Length; column++)
        {
            Layer layer = _layers[column];
            int named = Array.BinarySearch(layer.Codes, Check.NotNull(codes)[column]);
            int edge = Array.BinarySearch(layer.Labels[node], named >= 0 ? named : layer.Codes.Length);
            if (edge < 0)
            {
                return false;
            }

            node = layer.Targets[node][edge];
        }

        return true;
    }

    internal static string Write(Layer[] layers, CancellationToken cancellation)
    {
        var writer = new ByteWriter(cancellation);
        writer.Number(Version);
        writer.List(layers, layer =>
        {
            writer.Numbers(layer.Codes);
            writer.Lists(layer.Labels);
            writer.Lists(layer.Targets);
        });
        return Convert.ToBase64String(writer.ToArray());
    }

    /// <summary>One column.</summary>
    /// <param name="Codes">
    /// The codes that its cells name, ascending. A label is a position here, or the length for any other code.
    /// </param>
    /// <param name="Labels">For each node, the labels of its edges, ascending.</param>
    /// <param name="Targets">For each node, where its edges lead in the next layer.</param>
    internal sealed record Layer(int[] Codes, int[][] Labels, int[][] Targets);
}
