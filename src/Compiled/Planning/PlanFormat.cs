using Compiled.Basics;
using Compiled.Basics.BitTables;
using Compiled.Modelling.Theories;
using Compiled.Plans;
using Compiled.Plans.SolverParts;
using Compiled.Plans.Sums;
using Compiled.Solving;

namespace Compiled.Planning;

/// <summary>
/// A plan as bytes: a signature, the format version, the model, then the cells, tables, search graph and
/// completions. Plans are built into users' assemblies, so every released version has to stay readable.
/// </summary>
internal static class PlanFormat
{
    // "COMPILED" in ASCII, read as one little-endian word.
    private const ulong Signature = 0x44454C49504D4F43;

    // The words of wide tables are stored as runs: a length and one of these kinds.
    private const int Zeros = 0;
    private const int Repeats = 1;
    private const int OneRow = 2;
    private const int Verbatim = 3;

    public static byte[] Write(Plan plan, CancellationToken cancellation = default)
    {
        var writer = new ByteWriter(cancellation);
        writer.Word(Signature);
        writer.Number(FormatVersion.Current);
        writer.Block(ModelFormat.Write(plan.Model, cancellation));
        writer.Numbers(plan.Cells.Sizes);
        writer.Numbers(plan.Images);
        writer.List(plan.Tree, node =>
        {
            writer.Numbers(node.Cells);
            writer.Number(node.OwnCount);
            writer.Number(node.Parent + 1);
            WriteWords(writer, node.Rows);
        });
        WriteGraph(writer, plan.Search);
        writer.List(plan.Completions, completion =>
        {
            writer.Number(completion.Cell);
            writer.Lists(completion.Clauses);
        });
        writer.List(plan.Sums, part => WriteSum(writer, part));
        writer.List(plan.Solvers, part => WriteSolver(writer, part, cancellation));
        writer.Number(plan.Budget);
        return writer.ToArray();
    }

    public static Plan Read(byte[] bytes)
    {
        var reader = new ByteReader(bytes);
        if (bytes.Length <= sizeof(ulong) || reader.Word() != Signature)
        {
            throw new InvalidDataException("The data is not a plan. Rebuild the project that holds the model.");
        }

        int version = reader.Number();
        if (version > FormatVersion.Current)
        {
            throw new NotSupportedException(
                $"The model's plan has format version {version}, but this version of Compiled reads up to {FormatVersion.Current}. "
                    + "Update the application's Compiled package to the version that the model was built with, "
                    + "or a later one."
            );
        }

        ModelDefinition model = ModelFormat.Read(reader.Section(), version);
        var cells = new Cells(reader.Numbers());
        int[] images = reader.Numbers();
        TreeNode[] tree = reader.List(() =>
        {
            int[] scope = reader.Numbers();
            return new TreeNode(
                scope,
                reader.Number(),
                reader.Number() - 1,
                ReadWords(reader, Word.CountFor(cells.WidthOf(scope)))
            );
        });
        Graph search = ReadGraph(reader, cells.Facts);
        Completion[] completions = reader.List(() => new Completion(reader.Number(), reader.Lists()));
        return new Plan(model, cells, images, tree, search, completions)
        {
            Sums = version < FormatVersion.FirstWithNumbers ? [] : reader.List(() => ReadSum(reader, cells.Facts)),
            Solvers = version < FormatVersion.FirstWithNumbers ? [] : reader.List(() => ReadSolver(reader)),
            Budget = version < FormatVersion.FirstWithNumbers ? 0 : reader.Number(),
        };
    }

    private static void WriteSolver(ByteWriter writer, SolverPart part, CancellationToken cancellation)
    {
        writer.Block(ModelFormat.WriteTheory(part.Theory, cancellation));
        writer.Number(part.Kept);
        writer.List(part.Assignments, assignment =>
        {
            writer.Lists(assignment.Rows);
            writer.Lists(assignment.Columns);
        });
        writer.Numbers(part.Members);
        writer.Number(part.FirstFact);
    }

    private static SolverPart ReadSolver(ByteReader reader) =>
        new(
            ModelFormat.ReadTheory(reader.Section(), FormatVersion.Current),
            reader.Number(),
            reader.List(() => new Assignment(reader.Lists(), reader.Lists())),
            reader.Numbers()
        )
        {
            FirstFact = reader.Number(),
        };

    private static void WriteSum(ByteWriter writer, SumPart part)
    {
        WriteGraph(writer, part.Chain);
        writer.List(part.Amounts, entry =>
        {
            writer.Number(entry.Fact);
            writer.Signed(entry.Amount);
        });
        writer.Number(part.FirstBand);
        writer.List(part.Bands, band =>
        {
            writer.Signed(band.Lower);
            writer.Signed(band.Upper);
        });
    }

    private static SumPart ReadSum(ByteReader reader, int facts) =>
        new(
            ReadGraph(reader, facts),
            reader.List(() => (reader.Number(), reader.Signed())),
            reader.Number(),
            reader.List(() => new Band(reader.Signed(), reader.Signed()))
        );

    private static void WriteWords(ByteWriter writer, ulong[] words)
    {
        if (words.Length == 1)
        {
            writer.Number((long)words[0]);
            return;
        }

        for (int start = 0, end; start < words.Length; start = end)
        {
            int kind = KindAt(start);
            end = start + 1;
            while (end < words.Length && KindAt(end) == kind)
            {
                end++;
            }

            writer.Number(((long)(end - start) << 2) + kind);
            for (int at = start; at < end && kind >= OneRow; at++)
            {
                if (kind == OneRow)
                {
                    writer.Number(Bits.Lowest(words[at]));
                }
                else
                {
                    writer.Word(words[at]);
                }
            }
        }

        int KindAt(int at) =>
            words[at] == 0 ? Zeros
            : at > 0 && words[at] == words[at - 1] ? Repeats
            : Bits.Count(words[at]) == 1 ? OneRow
            : Verbatim;
    }

    private static ulong[] ReadWords(ByteReader reader, int count)
    {
        if (count == 1)
        {
            return [(ulong)reader.Long()];
        }

        ulong[] words = new ulong[count];
        int at = 0;
        while (at < count)
        {
            long run = reader.Long();
            for (long end = at + (run >> 2); at < end; at++)
            {
                words[at] = (run & 3) switch
                {
                    Zeros => 0,
                    Repeats => words[at - 1],
                    OneRow => 1UL << reader.Number(),
                    _ => reader.Word(),
                };
            }
        }

        return words;
    }

    // An item is a fact, written as its difference from the last fact, or a node, written as its distance back.
    private static void WriteGraph(ByteWriter writer, Graph graph)
    {
        writer.Number(graph.Nodes);
        writer.Number(graph.Start[graph.Nodes]);
        int fact = 0;
        for (int node = 0; node < graph.Nodes; node++)
        {
            writer.Number(graph.Start[node + 1] - graph.Start[node]);
            int at = graph.Start[node];
            while (at < graph.Start[node + 1])
            {
                int length = graph.Content[at++];
                writer.Number(length);
                for (; length > 0; length--)
                {
                    int item = graph.Content[at++];
                    writer.Signed(
                        item < graph.Facts ? (long)(item - fact) << 1 : ((long)(graph.Facts + node - item) << 1) + 1
                    );
                    fact = item < graph.Facts ? item : fact;
                }
            }
        }
    }

    private static Graph ReadGraph(ByteReader reader, int facts)
    {
        int[] start = new int[reader.Number() + 1];
        int[] content = new int[reader.Number()];
        for (int node = 0, at = 0, fact = 0; node + 1 < start.Length; node++)
        {
            start[node + 1] = at + reader.Number();
            while (at < start[node + 1])
            {
                for (int length = content[at++] = reader.Number(); length > 0; length--)
                {
                    long code = reader.Signed();
                    content[at++] = (code & 1) == 0 ? fact += (int)(code >> 1) : facts + node - (int)(code >> 1);
                }
            }
        }

        return new Graph(facts, start, content);
    }
}
