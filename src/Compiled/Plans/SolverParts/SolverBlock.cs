using Compiled.Basics;
using Compiled.Modelling.Theories;
using Compiled.Models;
using Compiled.Solving;

namespace Compiled.Plans.SolverParts;

/// <summary>A part that fits no other kind of plan, and so keeps its constraints for the solver.</summary>
/// <param name="Theory">The constraints, simplified, over variables of its own. The clauses belong to no rule.</param>
/// <param name="Kept">The variables from 1 up to this one have a cell of two values each, in order.</param>
/// <param name="Assignments">Assignments that the constraints imply.</param>
/// <param name="Members">The variables of the model's theory that it stands for, ascending.</param>
internal sealed record SolverBlock(Theory Theory, int Kept, Assignment[] Assignments, int[] Members)
{
    public const int Number = 3;

    /// <summary>The fact that variable 1 is false.</summary>
    public int FirstFact { get; init; }

    public static SolverBlock Read(ByteReader reader, int version) =>
        new(
            ModelFormat.ReadTheory(reader.Section(), version),
            reader.Number(),
            reader.List(() => new Assignment(reader.Lists(), reader.Lists())),
            reader.Numbers()
        )
        {
            FirstFact = reader.Number(),
        };

    public void Write(ByteWriter writer, CancellationToken cancellation)
    {
        writer.Block(ModelFormat.WriteTheory(Theory, cancellation));
        writer.Number(Kept);
        writer.List(Assignments, assignment =>
        {
            writer.Lists(assignment.Rows);
            writer.Lists(assignment.Columns);
        });
        writer.Numbers(Members);
        writer.Number(FirstFact);
    }

    /// <summary>Whether one of the plan's literals is this part's.</summary>
    public bool Has(int literal) => (uint)(Literal.Variable(literal) - FirstFact) < 2 * Kept;

    /// <summary>The part's own literal for one of the plan's, which is the part's or a constant.</summary>
    public int OwnOf(int literal) =>
        literal <= Literal.False
            ? literal
            : Literal.Substitute(literal, (Literal.Variable(literal) - FirstFact + 2) ^ 1);

    /// <summary>The fact that one of its own literals holds.</summary>
    public int FactOf(int own) => FirstFact + (own ^ 1) - 2;

    public Solver Load(CancellationToken cancellation)
    {
        Solver solver = TheoryLoader.Load(Theory, cancellation);
        solver.Assignments = Assignments;
        return solver;
    }
}
