namespace Compiled.Generator.Descriptions;

/// <summary>Numbers a model's scalars. Variables with the same values share one.</summary>
internal sealed class Domains
{
    private readonly Dictionary<string, Scalar> _known = new() { [Scalar.Boolean.Key] = Scalar.Boolean };

    /// <summary>
    /// The scalars other than bool, each after any that it uses. Each one's domain is its position plus one.
    /// </summary>
    public List<Scalar> All { get; } = [];

    /// <summary>A scalar as a variable whose owner may be missing has it; otherwise the scalar itself.</summary>
    public Scalar Lift(Scalar scalar, bool mayBeMissing) =>
        mayBeMissing ? Intern(new NullableScalar(scalar.Plain, hasNull: true) { Lifted = scalar }) : scalar;

    public Scalar Intern(Scalar scalar)
    {
        if (_known.TryGetValue(scalar.Key, out Scalar? known))
        {
            return known;
        }

        _known.Add(scalar.Key, scalar);
        All.Add(scalar);
        scalar.Domain = All.Count;
        return scalar;
    }
}
