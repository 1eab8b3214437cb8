using Compiled.Plans;

namespace Compiled.Runtime;

/// <summary>The values that some of a model's variables share, which knows their type.</summary>
internal abstract class Domain<T>
{
    /// <summary>Whether the values are an enum's, outside which a value is a programming error rather than a broken rule.</summary>
    public abstract bool IsEnum { get; }

    public abstract Variable<T> NewVariable(Model<T> model, int index);
}

/// <summary>Converts between values and their numbers. The number of an unknown value is -1.</summary>
internal sealed class Domain<T, TValue>(Func<int, TValue> valueOf, Func<TValue, int> codeOf) : Domain<T>
{
    private const int MostValuesToShare = 6;

    // Small domains have few subsets, so asking for the possible values need not allocate.
    private readonly IReadOnlyList<TValue>?[] _subsets = new IReadOnlyList<TValue>?[1 << MostValuesToShare];

    public override bool IsEnum => (Nullable.GetUnderlyingType(typeof(TValue)) ?? typeof(TValue)).IsEnum;

    public TValue ValueOf(int code) => valueOf(code);

    public int CodeOf(TValue value) => codeOf(value);

    public override Variable<T> NewVariable(Model<T> model, int index) => new Variable<T, TValue>(model, index, this);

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
