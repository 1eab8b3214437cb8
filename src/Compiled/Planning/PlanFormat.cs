using Compiled.Basics;
using Compiled.Basics.BitTables;
using Compiled.Modelling.Theories;
using Compiled.Plans;
using Compiled.Plans.Graphs;
using Compiled.Plans.JoinTrees;
using Compiled.Plans.SolverParts;
using Compiled.Plans.Sums;
using Compiled.Solving;

namespace Compiled.Planning;

/// <summary>
/// A plan as bytes: a signature, the <see cref="FormatVersion"/>, the model, the cells, and then each part after the number of
/// its kind.
/// </summary>
internal static class PlanFormat
{
    // "COMPILED" in ASCII, read as one little-endian word.
    private const ulong Signature = 0x44454C49504D4F43;

    public static byte[] Write(Plan plan, CancellationToken cancellation = default)
    {
        var writer = new ByteWriter(cancellation);
        writer.Word(Signature);
        writer.Number(FormatVersion.Current);
        writer.Block(ModelFormat.Write(plan.Model, cancellation));
        writer.Numbers(plan.Cells.Sizes);
        writer.Numbers(plan.Images);
        writer.List(plan.Completions, completion =>
        {
            writer.Number(completion.Cell);
            writer.Lists(completion.Clauses);
        });
        writer.Number(plan.Budget);
        writer.List(plan.Parts, part =>
        {
            writer.Number(part.Kind);
            part.Write(writer, cancellation);
        });
        return writer.ToArray();
    }

    /// <summary>Checks the signature and the version.</summary>
    /// <exception cref="NotSupportedException">The plan is from a newer version of Compiled.</exception>
    public static (ByteReader Reader, int Version) Open(byte[] bytes)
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

        return (reader, version);
    }

    /// <param name="bytes">The plan.</param>
    /// <param name="openSolver">Makes a part of what was left to the solver. Only a plan that has any needs it.</param>
    public static Plan Read(byte[] bytes, Func<SolverBlock, Plan, PlanPart>? openSolver)
    {
        (ByteReader reader, int version) = Open(bytes);
        ModelDefinition model = ModelFormat.Read(reader.Section(), version);
        var frame = new Plan(model, new Cells(reader.Numbers()), reader.Numbers(), []);
        if (version < FormatVersion.FirstWithParts)
        {
            return ReadByKind(reader, version, frame, openSolver);
        }

        frame = new Plan(model, frame.Cells, frame.Images, [])
        {
            Completions = ReadCompletions(reader),
            Budget = reader.Number(),
        };
        return frame.With(
            reader.List(() =>
                reader.Number() switch
                {
                    GraphPart.Number => GraphPart.Read(reader, frame.Cells),
                    JoinTreePart.Number => JoinTreePart.Read(reader, frame.Cells),
                    SumPart.Number => SumPart.Read(reader, frame.Cells),
                    SolverBlock.Number => openSolver!(SolverBlock.Read(reader, version), frame),
                    _ => throw new InvalidDataException(
                        "The plan has a part of an unknown kind. Rebuild the project that holds the model."
                    ),
                }
            )
        );
    }

    private static Completion[] ReadCompletions(ByteReader reader) =>
        reader.List(() => new Completion(reader.Number(), reader.Lists()));

    // The first two versions have a place for each kind of part.
    private static Plan ReadByKind(
        ByteReader reader,
        int version,
        Plan frame,
        Func<SolverBlock, Plan, PlanPart>? openSolver
    )
    {
        (var trees, var graph, Completion[] completions) = (
            JoinTreePart.Read(reader, frame.Cells),
            GraphPart.Read(reader, frame.Cells),
            ReadCompletions(reader)
        );
        bool hasMore = version >= FormatVersion.FirstWithNumbers;
        SumPart[] sums = hasMore ? reader.List(() => SumPart.Read(reader, frame.Cells)) : [];
        SolverBlock[] blocks = hasMore ? reader.List(() => SolverBlock.Read(reader, version)) : [];
        var whole = new Plan(frame.Model, frame.Cells, frame.Images, [])
        {
            Completions = completions,
            Budget = hasMore ? reader.Number() : 0,
        };
        return whole.With([
            graph,
            .. sums,
            .. trees.Nodes.Length > 0 ? (PlanPart[])[trees] : [],
            .. blocks.Select(block => openSolver!(block, whole)),
        ]);
    }
}
