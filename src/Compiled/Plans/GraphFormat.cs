using Compiled.Basics;

namespace Compiled.Plans;

/// <summary>A graph as bytes.</summary>
internal static class GraphFormat
{
    // An item is a fact, written as its difference from the last fact, or a node, written as its distance back.
    public static void Write(ByteWriter writer, Graph graph)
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

    public static Graph Read(ByteReader reader, int facts)
    {
        int[] start = new int[reader.Count() + 1];
        int[] content = new int[reader.Count()];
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
