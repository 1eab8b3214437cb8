using Compiled.Basics;
using Compiled.Basics.BitTables;

namespace Compiled.Plans.Graphs.Search;

/// <summary>
/// Writes what the search finds into the graph: arcs of facts and nodes, free variables, and small truth tables.
/// </summary>
internal sealed class TraceWriter(SearchInput input, GraphBuilder builder)
{
    private const int LongestArc = 12;

    private readonly int[] _free = [.. Enumerable.Repeat(GraphBuilder.None, input.Variables)];

    // The items of the arcs being collected, and for each a variable that says where in the model it is.
    private readonly IntList _items = new();
    private readonly IntList _places = new();

    /// <summary>The finished arcs of the nodes being built.</summary>
    public IntList Arcs { get; } = new();

    /// <summary>Where the items of an arc that starts now will begin.</summary>
    public int Top => _items.Count;

    public void AddItem(int item, int variable)
    {
        _items.Add(item);
        _places.Add(variable);
    }

    public void AddValue(int variable, bool value)
    {
        if (input.FactOf[variable] >= 0)
        {
            AddItem(input.FactOf[variable] + (value ? 1 : 0), variable);
        }
    }

    public void AddFree(int variable)
    {
        if (input.IsHidden[variable])
        {
            AddValue(variable, false);
            return;
        }

        if (_free[variable] == GraphBuilder.None)
        {
            (int arcs, int top) = (Arcs.Count, Top);
            AddValue(variable, false);
            EndArc(top);
            AddValue(variable, true);
            EndArc(top);
            _free[variable] = EndNode(arcs);
        }

        AddItem(_free[variable], variable);
    }

    public void DropArc(int top) => _items.Count = _places.Count = top;

    /// <summary>
    /// Makes an arc of the items from <paramref name="top"/> on. Long arcs differ from each other in few places, so
    /// their items are bundled by neighbourhood into nodes, which the builder then shares.
    /// </summary>
    public void EndArc(int top)
    {
        for (int shift = 3; Top - top > LongestArc && shift < 32; shift += 2)
        {
            Bundle(top, shift);
        }

        Arcs.Add(Top - top);
        Arcs.AddRange(_items.Items, top, Top - top);
        DropArc(top);
    }

    public int EndNode(int arcs) => builder.Pop(Arcs, arcs);

    /// <summary>
    /// The node for a truth table, not empty, over the first <paramref name="width"/> of some variables.
    /// </summary>
    public int AddTable(ulong table, int[] variables, int width)
    {
        int arcs = Arcs.Count;
        int variable = variables[--width];
        for (int value = 0; value < 2; value++)
        {
            ulong half = (table >> (value << width)) & Word.Full(width);
            if (half != 0)
            {
                int top = Top;
                AddValue(variable, value == 1);
                AddRest(half, variables, width);
                EndArc(top);
            }
        }

        return EndNode(arcs);
    }

    // Leading variables that are free or forced go straight into the arc.
    private void AddRest(ulong table, int[] variables, int width)
    {
        for (; width > 0; width--)
        {
            ulong low = table & Word.Full(width - 1);
            ulong high = table >> (1 << (width - 1));
            if (low == high)
            {
                AddFree(variables[width - 1]);
            }
            else if (low == 0 || high == 0)
            {
                AddValue(variables[width - 1], low == 0);
            }
            else
            {
                AddItem(AddTable(table, variables, width), variables[0]);
                return;
            }

            table = low | high;
        }
    }

    private void Bundle(int top, int shift)
    {
        int kept = top;
        for (int start = top, end; start < Top; start = end, kept++)
        {
            end = start + 1;
            while (end < Top && _places[end] >> shift == _places[start] >> shift)
            {
                end++;
            }

            int arcs = Arcs.Count;
            Arcs.Add(end - start);
            Arcs.AddRange(_items.Items, start, end - start);
            (_items[kept], _places[kept]) = (EndNode(arcs), _places[start]);
        }

        DropArc(kept);
    }
}
