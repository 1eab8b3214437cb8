using Compiled.Compiler.Values;
using Compiled.Modelling.Encoding;
using Compiled.Modelling.Terms;
using Compiled.Modelling.Theories;

namespace Compiled.Compiler.Building;

/// <summary>A variable that a builder adds.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Values">Its values; null for a bool.</param>
/// <param name="IsHidden">Whether it tells no two solutions apart.</param>
internal sealed record Declaration(string Name, ValueSet? Values, bool IsHidden)
{
    /// <summary>A range with more values is held as bits, unless some expression needs them listed.</summary>
    public const int MostListed = 256;

    /// <summary>The same in a model with hidden variables, whose plan cannot take related bits side by side.</summary>
    public const int MostListedWithHidden = 4096;

    /// <summary>For an assumption, the probability that it is true.</summary>
    public double? Assumption { get; init; }

    /// <summary>Returns its index in the model.</summary>
    public int AddTo(ModelBuilder builder, int mostListed) =>
        Values is NumberRange range && range.Count > mostListed
            ? builder.AddWideVariable(
                Name,
                builder.AddDomain([]),
                new BitLayout(range.Indices, hasNull: false).Patterns,
                IsHidden
            )
            : builder.AddVariable(
                Name,
                Values is null ? ModelDefinition.BooleanDomain : builder.AddDomain([.. Values.Names]),
                IsHidden,
                Assumption
            );
}
