using Compiled.Basics;
using Compiled.Basics.BitTables;
using Compiled.Modelling.Theories;

namespace Compiled.Simplifying.Deletion;

/// <summary>
/// A set of tables that stands for their combination. What is added is tidied first: fixed variables are conditioned
/// away (section 5.2), variables that make no difference are dropped, and a table is combined with any that includes
/// it or that it includes (section 5.1).
/// </summary>
internal sealed class TableSet(int variables)
{
    private readonly List<BitTable>?[] _tablesOf = new List<BitTable>?[variables];
    private readonly sbyte[] _values = new sbyte[variables];
    private readonly bool[] _isTouched = new bool[variables];
    private readonly Stack<BitTable> _pending = new();

    /// <summary>The literals that hold in every solution, in the order in which they were found.</summary>
    public IntList Units { get; } = new();

    /// <summary>The variables whose tables have changed since they were last taken from here.</summary>
    public IntList Touched { get; } = new();

    public bool IsContradictory { get; private set; }

    public long Bytes { get; private set; }

    public IEnumerable<BitTable> All =>
        Enumerable
            .Range(0, variables)
            .SelectMany(variable => TablesOf(variable).Where(table => table.Variables[0] == variable));

    public List<BitTable> TablesOf(int variable) => _tablesOf[variable] ??= [];

    public bool IsFixed(int variable) => _values[variable] != 0;

    public int TakeTouched()
    {
        int variable = Touched.Pop();
        _isTouched[variable] = false;
        return variable;
    }

    /// <summary>Adds a table, which is the set's own from now on.</summary>
    public void Add(BitTable table)
    {
        _pending.Push(table);
        while (_pending.Count > 0)
        {
            BitTable next = _pending.Pop();
            if (!IsContradictory)
            {
                Place(next);
            }
        }
    }

    public void Remove(BitTable table)
    {
        Bytes -= 8L * table.Words.Length;
        foreach (int variable in table.Variables)
        {
            TablesOf(variable).Remove(table);
            Touch(variable);
        }
    }

    private void Touch(int variable)
    {
        if (!_isTouched[variable])
        {
            _isTouched[variable] = true;
            Touched.Add(variable);
        }
    }

    private void Place(BitTable table)
    {
        foreach (int variable in table.Variables)
        {
            table = IsFixed(variable) ? table.Condition(variable, _values[variable] > 0) : table;
        }

        if (table.IsEmpty)
        {
            IsContradictory = true;
            return;
        }

        table = table.Trim();
        if (table.Width == 0 || TryFix(table) || TryMerge(table))
        {
            return;
        }

        Bytes += 8L * table.Words.Length;
        foreach (int variable in table.Variables)
        {
            TablesOf(variable).Add(table);
            Touch(variable);
        }
    }

    private bool TryFix(BitTable table)
    {
        (ulong everTrue, ulong everFalse) = table.FindValues();
        for (ulong forced = everTrue ^ everFalse; forced != 0; forced &= forced - 1)
        {
            int variable = table.Variables[Bits.Lowest(forced)];
            bool value = (everTrue & forced & (0 - forced)) != 0;
            _values[variable] = (sbyte)(value ? 1 : -1);
            Units.Add(Literal.Of(variable, value));
            List<BitTable> tables = TablesOf(variable);
            while (tables.Count > 0)
            {
                _pending.Push(tables[^1]);
                Remove(tables[^1]);
            }
        }

        if (everTrue != everFalse)
        {
            _pending.Push(table);
        }

        return everTrue != everFalse;
    }

    private bool TryMerge(BitTable table)
    {
        List<BitTable>? included = null;
        foreach (int variable in table.Variables)
        {
            foreach (BitTable other in TablesOf(variable))
            {
                if (variable == table.Variables[0] && Scope.IsSubset(table.Variables, other.Variables))
                {
                    Remove(other);
                    other.JoinInPlace(table);
                    _pending.Push(other);
                    return true;
                }

                if (other.Variables[0] == variable && Scope.IsSubset(other.Variables, table.Variables))
                {
                    (included ??= []).Add(other);
                }
            }
        }

        if (included is null)
        {
            return false;
        }

        foreach (BitTable other in included)
        {
            Remove(other);
            table.JoinInPlace(other);
        }

        _pending.Push(table);
        return true;
    }
}
