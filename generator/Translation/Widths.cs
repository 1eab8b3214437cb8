using Compiled.Generator.Descriptions;
using Compiled.Modelling.Encoding;
using Compiled.Modelling.Terms;

namespace Compiled.Generator.Translation;

/// <summary>
/// Which of a model's numbers have their values listed. That only grows from one translation to the next.
/// </summary>
internal sealed class Widths(ModelShape model, Encodings encodings)
{
    private readonly HashSet<Scalar> _listed = [];
    private readonly int _mostListed = HasHidden(model, []) ? encodings.MostListedWithHidden : encodings.MostListed;

    /// <summary>How many values of a loop's counter are told apart.</summary>
    public int MostCounted { get; private set; } = encodings.MostCounted;

    /// <summary>Whether each recursive call is checked for being reached.</summary>
    public bool PrunesRecursion { get; set; }

    /// <inheritdoc cref="ITermHost.CountMore"/>
    public void CountMore(bool isAllNeeded) =>
        MostCounted = isAllNeeded ? int.MaxValue : (int)Math.Min(4L * MostCounted, int.MaxValue);

    /// <summary>Whether a number is held as bits, rather than with a literal for each value.</summary>
    public bool IsWide(Scalar scalar) =>
        scalar.Plain is NumberScalar { IsCount: false } && scalar.Count > _mostListed && !_listed.Contains(scalar);

    /// <summary>False if it is narrow already, or has too many values to list.</summary>
    public bool TryNarrow(Scalar scalar) =>
        IsWide(scalar) && scalar.Count <= ModelBuilder.MostValues && _listed.Add(scalar);

    private static bool HasHidden(ModelShape shape, HashSet<ModelShape> seen) =>
        seen.Add(shape)
        && shape.Members.Exists(member =>
            member.IsHidden || (member.Shape.Innermost is ModelShape inner && HasHidden(inner, seen))
        );
}
