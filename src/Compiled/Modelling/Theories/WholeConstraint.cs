using Compiled.Basics;

namespace Compiled.Modelling.Theories;

/// <summary>
/// A constraint that a theory keeps as it was written, so that each kind of plan can take it in the form that suits it.
/// A new one derives from this class and has a line in <see cref="Read"/>.
/// </summary>
internal abstract class WholeConstraint
{
    /// <summary>All that it mentions.</summary>
    public abstract IEnumerable<int> Literals { get; }

    /// <summary>Its number in stored plans, which never changes once it is released.</summary>
    protected abstract int Tag { get; }

    public static WholeConstraint Read(ByteReader reader) =>
        reader.Number() switch
        {
            AllDifferent.OwnTag => AllDifferent.ReadFields(reader),
            var tag => throw new InvalidDataException($"The plan has a constraint of the unknown kind {tag}."),
        };

    /// <summary>Clauses over its own literals that say the same, given the theory's background.</summary>
    public abstract IEnumerable<int[]> SpellOut();

    /// <summary>Adds clauses and groups that say the same and that a solver propagates well.</summary>
    public virtual void AddForSolver(Cnf cnf) => cnf.Clauses.AddRange(SpellOut());

    /// <summary>The same constraint over other literals, which may be constants.</summary>
    public abstract WholeConstraint Substitute(Converter<int, int> imageOf);

    public void Write(ByteWriter writer)
    {
        writer.Number(Tag);
        WriteFields(writer);
    }

    protected abstract void WriteFields(ByteWriter writer);
}

/// <summary>A whole constraint that a rule asserts.</summary>
/// <param name="Constraint">The constraint.</param>
/// <param name="Rule">The index of its rule.</param>
/// <param name="Position">How many of the theory's clauses come before it.</param>
internal readonly record struct Assertion(WholeConstraint Constraint, int Rule, int Position);
