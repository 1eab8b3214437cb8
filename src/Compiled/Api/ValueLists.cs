using System.Collections.ObjectModel;
using System.Runtime.CompilerServices;
using Compiled.Plans;
using Compiled.Plans.Combining;

namespace Compiled;

/// <summary>
/// Lists of some of a domain's values. A small domain has few such lists, so asking for one need not allocate.
/// </summary>
internal sealed class ValueLists<TValue>(Func<int, TValue> valueOf)
{
    private const int MostValuesToShare = 8;

    private readonly ReadOnlyCollection<TValue>?[] _subsets = new ReadOnlyCollection<TValue>?[1 << MostValuesToShare];

    /// <summary>The values of a variable that some of the facts give it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public IReadOnlyList<TValue> Select(VariableImage variable, Engine engine, ulong[] facts) =>
        (variable.Switch.Word >= 0 ? _subsets[variable.Switch.ValuesIn(facts[variable.Switch.Word])] : null)
        ?? Select(variable.Literals, engine.Plan.Cells, facts);

    private ReadOnlyCollection<TValue> Select(int[] literals, Cells cells, ulong[] facts)
    {
        if (literals.Length > MostValuesToShare)
        {
            return List(literals, cells, facts).AsReadOnly();
        }

        int subset = 0;
        for (int code = 0; code < literals.Length; code++)
        {
            subset |= cells.Admits(facts, literals[code]) ? 1 << code : 0;
        }

        return _subsets[subset] ??= List(literals, cells, facts).AsReadOnly();
    }

    private List<TValue> List(int[] literals, Cells cells, ulong[] facts)
    {
        List<TValue> values = [];
        for (int code = 0; code < literals.Length; code++)
        {
            if (cells.Admits(facts, literals[code]))
            {
                values.Add(valueOf(code));
            }
        }

        return values;
    }
}
