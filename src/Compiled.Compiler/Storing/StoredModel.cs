using Compiled.Basics;
using Compiled.Compiler.Values;
using Compiled.Planning;
using Compiled.Plans;

namespace Compiled.Compiler.Storing;

/// <summary>All that is written of a model: its plan, the values of its domains after the first, and its warnings.</summary>
internal sealed record StoredModel(Plan Plan, ValueSet[] Values, string[] Warnings)
{
    public static StoredModel Read(Stream stream, CancellationToken cancellation)
    {
        var reader = new ByteReader(Envelope.Read(stream, cancellation));
        try
        {
            Plan plan = PlanFormat.Read(reader.Block(), Planner.OpenSolver);
            return new StoredModel(
                plan,
                [.. plan.Model.Domains.Skip(1).Select(names => ValueFormat.Read(reader, names))],
                reader.List(reader.Text)
            );
        }
        catch (Exception fault)
            when (fault is IndexOutOfRangeException or ArgumentException or FormatException or OverflowException)
        {
            throw Envelope.Damaged("is damaged: its content is not a model", fault);
        }
    }

    public void Write(Stream stream)
    {
        var writer = new ByteWriter(default);
        writer.Block(PlanFormat.Write(Plan));
        Array.ForEach(Values, values => ValueFormat.Write(writer, values));
        writer.List(Warnings, writer.Text);
        Envelope.Write(stream, writer.ToArray());
    }
}
