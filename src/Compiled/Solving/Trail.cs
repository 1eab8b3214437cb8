using System.Runtime.CompilerServices;
using Compiled.Basics;
using Compiled.Modelling.Theories;

namespace Compiled.Solving;

/// <summary>
/// Clauses under a partial assignment: decisions, unit propagation with two watched literals, and backtracking. The
/// solver, the vivifier and the counting search all stand on it.
/// </summary>
internal sealed class Trail
{
    /// <summary>
    /// The reason of a decision. Other negative reasons are a two-literal clause; the rest are stored clauses.
    /// </summary>
    public const int NoReason = -1;

    /// <summary>Reasons from this one on are the limits of the tallies.</summary>
    public const int FirstLimit = 0x7F000000;

    // A stored clause is its length, its glue (0 if it is not learnt, -1 once dropped), then its literals.
    private const int Header = 2;

    private readonly IntList _levelStart = new();
    private readonly IntList _scratch = new();
    private IntList?[] _implied;
    private IntList?[] _watches;
    private IntList _store = new(256);
    private int _head;

    public Trail(int variables)
    {
        Variables = variables;
        Values = new sbyte[2 * variables];
        Levels = new int[variables];
        Reasons = new int[variables];
        Assigned = new IntList(variables);
        _implied = new IntList?[2 * variables];
        _watches = new IntList?[2 * variables];
        Assign(Literal.True, NoReason);
    }

    /// <summary>One more than the highest variable. The arrays may have room for more.</summary>
    public int Variables { get; private set; }

    /// <summary>The constraints other than clauses, if there are any.</summary>
    public Tallies? Tallies { get; set; }

    /// <summary>For each literal: 1 if true, -1 if false, 0 if open.</summary>
    public sbyte[] Values { get; private set; }

    public int[] Levels { get; private set; }

    public int[] Reasons { get; private set; }

    /// <summary>The true literals, oldest first.</summary>
    public IntList Assigned { get; }

    /// <summary>The literals of the clause that the last failed propagation found false.</summary>
    public IntList Conflict { get; } = new();

    public int Level => _levelStart.Count;

    /// <summary>How many of the true literals have had their consequences drawn.</summary>
    public int Propagated => _head;

    /// <summary>Whether the clauses contradict each other with no decision made.</summary>
    public bool IsRefuted { get; set; }

    public int LearntCount { get; private set; }

    /// <summary>A measure of the effort spent so far, for budgets that do not depend on the machine.</summary>
    public long Work { get; private set; }

    /// <summary>The reason of a literal that follows because another is false.</summary>
    public static int ReasonOfPair(int other) => -2 - other;

    /// <summary>Adds a variable, for which there has to be room.</summary>
    public int NewLiteral() => Literal.Of(Variables++);

    /// <summary>Makes room for more variables.</summary>
    public void Resize(int variables)
    {
        Values = Resized(Values, 2 * variables);
        (Levels, Reasons) = (Resized(Levels, variables), Resized(Reasons, variables));
        (_implied, _watches) = (Resized(_implied, 2 * variables), Resized(_watches, 2 * variables));
        Assigned.Items = Resized(Assigned.Items, variables);
        Tallies?.Resize(variables);

        static T[] Resized<T>(T[] items, int length)
        {
            Array.Resize(ref items, length);
            return items;
        }
    }

    /// <summary>
    /// Takes on the state of a trail in which no decision stands, and which has no more variables than fit.
    /// </summary>
    public void CopyFrom(Trail other)
    {
        for (int literal = 0; literal < 2 * Math.Max(Variables, other.Variables); literal++)
        {
            bool isKept = literal < 2 * other.Variables;
            Copy(ref _implied[literal], isKept ? other._implied[literal] : null);
            Copy(ref _watches[literal], isKept ? other._watches[literal] : null);
        }

        Arrays.Overwrite(Values, other.Values);
        Arrays.Overwrite(Levels, other.Levels);
        Arrays.Overwrite(Reasons, other.Reasons);
        Assigned.CopyFrom(other.Assigned);
        _store.CopyFrom(other._store);
        _levelStart.Clear();
        (Variables, _head, IsRefuted) = (other.Variables, other._head, other.IsRefuted);
        (LearntCount, Work) = (other.LearntCount, 0);
        if (other.Tallies is not null)
        {
            (Tallies ??= new Tallies(this)).CopyFrom(other.Tallies);
        }

        static void Copy(ref IntList? target, IntList? source)
        {
            if (source is null)
            {
                target?.Clear();
            }
            else
            {
                (target ??= new IntList(source.Count + 2)).CopyFrom(source);
            }
        }
    }

    /// <summary>Where in <see cref="Assigned"/> the decision that follows a level is.</summary>
    public int EndOf(int level) => level < Level ? _levelStart[level] : Assigned.Count;

    /// <summary>Adds a clause while no decision stands. Returns its handle if it is stored, or else -1.</summary>
    public int Add(int[] clause, int guard = Literal.True)
    {
        _scratch.Clear();
        for (int i = 0; i <= clause.Length; i++)
        {
            int literal = i < clause.Length ? clause[i] : Literal.Not(guard);
            if (Values[literal] > 0)
            {
                return -1;
            }

            if (Values[literal] == 0 && (_scratch.Count == 0 || literal != _scratch[0]))
            {
                _scratch.Add(literal);
            }
        }

        if (_scratch.Count > 1)
        {
            return Math.Max(-1, Store(_scratch, glue: 0));
        }

        if (_scratch.Count == 1)
        {
            Assign(_scratch[0], NoReason);
        }

        IsRefuted = IsRefuted || _scratch.Count == 0 || !Propagate();
        return -1;
    }

    /// <summary>
    /// Adds a clause that watches its first two literals, and returns the reason for implying the first.
    /// </summary>
    public int Store(IntList clause, int glue)
    {
        if (clause.Count == 2)
        {
            (_implied[Literal.Not(clause[0])] ??= new IntList()).Add(clause[1]);
            (_implied[Literal.Not(clause[1])] ??= new IntList()).Add(clause[0]);
            return ReasonOfPair(clause[1]);
        }

        int handle = _store.Count;
        _store.Add(clause.Count);
        _store.Add(glue);
        _store.AddRange(clause.Items, 0, clause.Count);
        LearntCount += glue > 0 ? 1 : 0;
        Watch(handle);
        return handle;
    }

    /// <summary>Stops a stored clause from propagating, for good.</summary>
    public void Drop(int handle) => _store[handle + 1] = -1;

    public void NewLevel() => _levelStart.Add(Assigned.Count);

    public void Decide(int literal)
    {
        NewLevel();
        Assign(literal, NoReason);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Assign(int literal, int reason)
    {
        Values[literal] = 1;
        Values[literal ^ 1] = -1;
        Levels[literal >> 1] = _levelStart.Count;
        Reasons[literal >> 1] = reason;
        Assigned.Items[Assigned.Count++] = literal;
    }

    public void Backtrack(int level)
    {
        int end = EndOf(level);
        Tallies?.Backtrack(end);
        for (int i = end; i < Assigned.Count; i++)
        {
            Values[Assigned[i]] = 0;
            Values[Assigned[i] ^ 1] = 0;
        }

        Assigned.Count = end;
        _head = Math.Min(_head, end);
        _levelStart.Count = Math.Min(level, Level);
    }

    /// <summary>Adds to a list the false literals that implied a variable.</summary>
    public void AddCauses(int variable, IntList causes)
    {
        int reason = Reasons[variable];
        if (reason >= FirstLimit)
        {
            Tallies!.AddCauses(variable, reason - FirstLimit, causes);
        }
        else if (reason >= 0)
        {
            causes.AddRange(_store.Items, reason + Header + 1, _store[reason] - 1);
        }
        else if (reason != NoReason)
        {
            causes.Add(-2 - reason);
        }
    }

    /// <summary>Draws the consequences of the newest assignments. False means a <see cref="Conflict"/>.</summary>
    public bool Propagate()
    {
        sbyte[] values = Values;
        while (_head < Assigned.Count)
        {
            int literal = Assigned[_head++];
            Work++;
            if (Tallies is not null && !Tallies.Count(literal))
            {
                return false;
            }

            if (_implied[literal] is { } implied)
            {
                int[] items = implied.Items;
                Work += implied.Count >> 2;
                for (int i = 0; i < implied.Count; i++)
                {
                    int next = items[i];
                    if (values[next] == 0)
                    {
                        Assign(next, ReasonOfPair(literal ^ 1));
                    }
                    else if (values[next] < 0)
                    {
                        Conflict.Clear();
                        Conflict.Add(next);
                        Conflict.Add(literal ^ 1);
                        return false;
                    }
                }
            }

            if (_watches[literal ^ 1] is { } watches && !Visit(watches, literal ^ 1))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Forgets about half of the learnt clauses, those that span the most levels. Handles change.</summary>
    public void ForgetLearnt()
    {
        const int AlwaysKeptGlue = 2;
        List<int> glues = [];
        for (int at = 0; at < _store.Count; at += Header + _store[at])
        {
            if (_store[at + 1] > 0)
            {
                glues.Add(_store[at + 1]);
            }
        }

        glues.Sort();
        int limit = Math.Max(AlwaysKeptGlue + 1, glues[glues.Count / 2]);
        int spared = glues.Count - glues.Count(glue => glue > limit) - (glues.Count / 2);
        Array.ForEach(_watches, watches => watches?.Clear());
        IntList old = _store;
        _store = new IntList(old.Count);
        LearntCount = 0;
        for (int at = 0; at < old.Count; at += Header + old[at])
        {
            int first = old[at + Header];
            int glue = old[at + 1];
            bool isReason = Values[first] > 0 && Reasons[first >> 1] == at;
            bool isKept = isReason || (glue >= 0 && glue < limit);
            if (isKept || (glue == limit && spared-- <= 0))
            {
                int handle = _store.Count;
                _store.AddRange(old.Items, at, Header + old[at]);
                Reasons[first >> 1] = isReason ? handle : Reasons[first >> 1];
                LearntCount += glue > 0 ? 1 : 0;
                Watch(handle);
            }
        }
    }

    private void Watch(int handle)
    {
        AddWatch(_store[handle + Header], handle, _store[handle + Header + 1]);
        AddWatch(_store[handle + Header + 1], handle, _store[handle + Header]);
    }

    // A watch also names some other literal of the clause: while that is true, the clause need not be read.
    private void AddWatch(int literal, int handle, int blocker)
    {
        IntList watches = _watches[literal] ??= new IntList();
        watches.Add(handle);
        watches.Add(blocker);
    }

    private bool Visit(IntList watches, int falsified)
    {
        sbyte[] values = Values;
        int[] store = _store.Items;
        int[] items = watches.Items;
        int count = watches.Count;
        int kept = 0;
        bool isConsistent = true;
        Work += count >> 1;
        for (int i = 0; i < count; i += 2)
        {
            int handle = items[i];
            int other = items[i + 1];
            if (values[other] <= 0 && isConsistent)
            {
                if (store[handle + 1] < 0)
                {
                    continue;
                }

                int first = handle + Header;
                other = store[first] ^ store[first + 1] ^ falsified;
                if (values[other] <= 0)
                {
                    int end = first + store[handle];
                    int at = first + 2;
                    while (at < end && (values[store[at]] < 0 || store[at] == other))
                    {
                        at++;
                    }

                    store[first] = other;
                    if (at < end)
                    {
                        (store[first + 1], store[at]) = (store[at], falsified);
                        AddWatch(store[first + 1], handle, other);
                        continue;
                    }

                    store[first + 1] = falsified;
                    isConsistent = Imply(other, handle);
                }
            }

            items[kept++] = handle;
            items[kept++] = other;
        }

        watches.Count = kept;
        return isConsistent;
    }

    private bool Imply(int literal, int handle)
    {
        if (Values[literal] == 0)
        {
            Assign(literal, handle);
            return true;
        }

        Conflict.Clear();
        Conflict.AddRange(_store.Items, handle + Header, _store[handle]);
        return false;
    }
}
