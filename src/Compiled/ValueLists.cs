using Compiled.Plans;

namespace Compiled;

/// <summary>
/// Lists of some of a domain's values. A small domain has few such lists, so asking for one need not allocate.
/// </summary>
internal sealed class ValueLists<TValue>(Func<int, TValue> valueOf)
{
    private const int MostValuesToShare = 8;

    private readonly IReadOnlyList<TValue>?[] _subsets = new IReadOnlyList<TValue>?[1 << MostValuesToShare];

    /// <summary>The values whose literals hold under some of the facts.</summary>
    public IReadOnlyList<TValue> Select(int[] literals, Cells cells, ulong[] facts)
    {
        if (literals.Length > MostValuesToShare)
        {
            return List(literals, cells, facts);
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
