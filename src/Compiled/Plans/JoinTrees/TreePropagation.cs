using System.Runtime.CompilerServices;
using Compiled.Basics;
using Compiled.Basics.BitTables;

namespace Compiled.Plans.JoinTrees;

/// <summary>
/// Keeps the join trees consistent under choices (Kohlas, Haenni and Moral, section 2.3). Combination is idempotent,
/// so a choice is joined into one table, and messages go outward from there until a separator stays as it was.
/// </summary>
internal sealed unsafe class TreePropagation(TreeLayout layout, UndoableWords possible) : ListedState
{
    // A message, and after it the marginal that several are taken from.
    private readonly ulong[] _message = new ulong[2 * layout.WidestWords];
    private readonly int[] _pending = new int[2 * layout.Nodes.Length];

    private readonly UndoableWords _tables = new((ulong[])layout.Words.Clone());

    public override int Mark => _tables.Mark;

    public override void Restore(int mark) => _tables.Restore(mark);

    public override bool Exclude(int cell, int first, int end, int kept)
    {
        Clear(possible, first, end, kept);
        Restrict(cell);
        return false;
    }

    /// <summary>Marks the facts that the trees allow as possible.</summary>
    public void ReportAll()
    {
        fixed (
            ulong* tables = _tables.Words,
                message = _message
        )
        {
            foreach (TreeLayout.Node node in layout.Nodes)
            {
                Report(node, tables + node.Table, message);
            }
        }
    }

    /// <summary>
    /// Adds the facts of one solution to a set: from the roots down, the first row that fits the parent's.
    /// </summary>
    public override void Solve(ulong[] facts, CancellationToken cancellation)
    {
        ulong[] tables = _tables.Words;
        int[] rows = _pending;
        for (int index = layout.Nodes.Length - 1; index >= 0; index--)
        {
            ref TreeLayout.Node node = ref layout.Nodes[index];
            long table = (long)node.Table << 6;
            long block =
                node.Parent < 0
                    ? 0
                    : (long)Bits.Extract((ulong)rows[node.Parent], (ulong)node.PlacesInParent) << node.OwnWidth;
            int row = rows[index] = (int)(Bits.Next(tables, table + block, long.MaxValue) - table);
            for (int i = node.OwnStart; i < node.OwnEnd; i++)
            {
                TreeLayout.OwnCell own = layout.OwnCells[i];
                Bits.Add(facts, own.Fact + ((row >> own.Position) & ((1 << own.Width) - 1)));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool Same(ulong* left, ulong* right, int words)
    {
        for (int i = 0; i < words; i++)
        {
            if (left[i] != right[i])
            {
                return false;
            }
        }

        return true;
    }

    // Draws the consequences after facts of a cell, but not all, were taken out of the possible ones.
    private void Restrict(int cell)
    {
        TreeLayout.OwnCell own = layout.OwnCells[layout.OwnIndexOf[cell]];
        fixed (
            ulong* tables = _tables.Words,
                message = _message,
                facts = possible.Words
        )
        {
            ulong spare = facts[own.Fact >> 6] >> own.Fact;
            int count = 0;
            int index = layout.HomeOf[cell];
            Receive(layout.Nodes[index], tables, own.Width > Word.Width ? facts + (own.Fact >> 6) : &spare, own.Places);
            for (int from = -1; ; from = _pending[--count], index = _pending[--count])
            {
                ref TreeLayout.Node node = ref layout.Nodes[index];
                Report(node, tables + node.Table, message);
                count = Send(index, from, tables, message, count);
                if (count == 0)
                {
                    return;
                }
            }
        }
    }

    // Sends a node's marginals to the neighbours that they are news to, and stacks those. Returns the stack's height.
    private int Send(int index, int from, ulong* tables, ulong* message, int count)
    {
        ref TreeLayout.Node node = ref layout.Nodes[index];
        int places = 0;
        int via = 0;
        ulong* shared = message + layout.WidestWords;
        int words = 0;
        bool isNews = false;
        for (int i = node.EdgeStart; i < node.EdgeEnd; i++)
        {
            ref TreeLayout.Edge edge = ref layout.Edges[i];
            if (edge.Neighbour == from)
            {
                continue;
            }

            if (edge.Here != places)
            {
                places = edge.Here;
                words = Word.CountFor(Bits.Count((ulong)places));
                if (edge.Via == 0)
                {
                    Kernel.Project(tables + node.Table, node.Width, (ulong)places, message, Kernel.Best);
                }
                else
                {
                    if (edge.Via != via)
                    {
                        Kernel.Project(tables + node.Table, node.Width, (ulong)(via = edge.Via), shared, Kernel.Best);
                    }

                    Kernel.Project(
                        shared,
                        Bits.Count((ulong)via),
                        Bits.Extract((ulong)places, (ulong)via),
                        message,
                        Kernel.Best
                    );
                }

                isNews = !Same(message, tables + edge.Table, words);
            }

            if (isNews)
            {
                Store(edge.Table, message, words, tables);
                Receive(layout.Nodes[edge.Neighbour], tables, message, (ulong)edge.There);
                _pending[count++] = edge.Neighbour;
                _pending[count++] = index;
            }
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Store(int table, ulong* message, int words, ulong* tables)
    {
        if (words == 1)
        {
            _tables.Set(table, *message);
            return;
        }

        _tables.Save(table, words);
        Buffer.MemoryCopy(message, tables + table, 8L * words, 8L * words);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Receive(in TreeLayout.Node node, ulong* tables, ulong* message, ulong places)
    {
        if (node.Width <= Word.Width)
        {
            _tables.Set(node.Table, tables[node.Table] & Word.Broadcast(*message, (int)places));
            return;
        }

        _tables.Save(node.Table, Word.CountFor(node.Width));
        Kernel.Broadcast(message, places, tables + node.Table, tables + node.Table, node.Width, Join.And, Kernel.Best);
    }

    // Brings the possible facts of a node's own cells in line with its table.
    private void Report(in TreeLayout.Node node, ulong* table, ulong* marginal)
    {
        ulong[] facts = possible.Words;
        int width = node.Width;
        if (width >= TreeLayout.SharingWidth && node.OwnEnd - node.OwnStart > 1 && node.OwnWidth < width)
        {
            Kernel.Project(table, width, Bits.Low(node.OwnWidth), marginal + layout.WidestWords, Kernel.Best);
            table = marginal + layout.WidestWords;
            width = node.OwnWidth;
        }

        for (int i = node.OwnStart; i < node.OwnEnd; i++)
        {
            TreeLayout.OwnCell own = layout.OwnCells[i];
            Kernel.Project(table, width, own.Places, marginal, Kernel.Best);
            ulong others = ~(Word.Full(own.Width) << own.Fact);
            for (int word = Word.CountFor(own.Width) - 1; word >= 0; word--)
            {
                int at = (own.Fact >> 6) + word;
                ulong updated = (facts[at] & others) | (marginal[word] << own.Fact);
                if (updated != facts[at])
                {
                    possible.Set(at, updated);
                }
            }
        }
    }
}
