using System.Globalization;
using System.Numerics;
using Compiled.Basics.Numbers;
using Compiled.Modelling.Terms;
using Compiled.Modelling.Theories;

namespace Compiled.Generator.Descriptions;

/// <summary>One variable, and the values that it ranges over. A value's position is its code.</summary>
internal abstract class Scalar(string type) : Shape(type, 1)
{
    /// <summary>The <c>bool</c> with both its values, which is every model's first domain.</summary>
    public static readonly Scalar Boolean = new BooleanScalar(null);

    /// <summary>The number of the domain in the model.</summary>
    public int Domain { get; set; }

    /// <summary>Text that two scalars share only if they are the same.</summary>
    public abstract string Key { get; }

    public virtual BigInteger Count => Values.Count();

    /// <summary>Whether a code may not fit in an <c>int</c>, and so is a <c>decimal</c>.</summary>
    public bool IsLong => Count > ModelVariable.MostShortCodes;

    public abstract IEnumerable<string> Names { get; }

    /// <summary>The values, with integers and enums as big integers.</summary>
    public abstract IEnumerable<object?> Values { get; }

    /// <summary>For each value, the weight that its enum member gives it. Empty if none has one.</summary>
    public virtual Weight?[] Weights => [];

    /// <summary>The type as it is written where it can be null.</summary>
    public string TypeOrNull => Plain.Type == "string" ? Plain.Type : Plain.Type + "?";

    /// <summary>The values that the property can have while it is there.</summary>
    public Scalar Own => (this as NullableScalar)?.Lifted ?? this;

    /// <summary>For a nullable type, the values other than null. Otherwise the scalar itself.</summary>
    public Scalar Plain => this is NullableScalar nullable ? nullable.Underlying : this;
}

/// <summary>A <c>bool</c>, which its annotations may leave only one value.</summary>
internal sealed class BooleanScalar(bool? only) : Scalar("bool")
{
    public bool? Only { get; } = only;

    public override string Key => $"bool {Only}";

    public override IEnumerable<string> Names => Values.Select(value => value is true ? "true" : "false");

    public override IEnumerable<object?> Values => Only is { } value ? [value] : [false, true];
}

/// <summary>A value of an enum.</summary>
internal sealed record EnumValue(BigInteger Number, string Name, Weight? Weight)
{
    /// <summary>The names of all the members that have it.</summary>
    public string[] Aliases { get; init; } = [];

    /// <summary>The members whose union it is; none if generated code cannot name them.</summary>
    public string[] Identifiers { get; init; } = [];
}

/// <summary>An enum's values, or its sets of flags.</summary>
internal sealed class EnumScalar(string type, EnumValue[] members) : Scalar(type)
{
    public EnumValue[] Members { get; } = members;

    public bool IsFlags { get; init; }

    /// <summary>Whether annotations leave out some of the enum's values.</summary>
    public bool IsNarrowed { get; init; }

    public override string Key =>
        field ??= $"{Type} {IsFlags} {IsNarrowed} {string.Join(",", Members.Select(Describe))}";

    public override BigInteger Count => Members.Length;

    public override IEnumerable<string> Names => Members.Select(member => member.Name);

    public override IEnumerable<object?> Values => Members.Select(member => (object?)member.Number);

    public override Weight?[] Weights =>
        Array.Exists(Members, member => member.Weight is not null)
            ? Array.ConvertAll(Members, member => member.Weight)
            : [];

    private static string Describe(EnumValue member) =>
        $"{string.Join("=", member.Aliases)}={member.Number}*{BitConverter.DoubleToInt64Bits(member.Weight?.Value ?? 1)}";
}

/// <summary>
/// Integers or decimals. Each is <see cref="Origin"/> plus <see cref="Step"/> times one of the indices, counted in
/// units of the last decimal place.
/// </summary>
internal sealed class NumberScalar(string type, NumberSet indices) : Scalar(type)
{
    public NumberSet Indices { get; } = indices;

    public BigInteger Origin { get; init; }

    public BigInteger Step { get; init; } = 1;

    /// <summary>For a decimal, its places.</summary>
    public int? Places { get; init; }

    /// <summary>Whether it is the length of a list, whose values are always listed.</summary>
    public bool IsCount { get; init; }

    public override string Key =>
        $"{Type} {IsCount} {Origin}+{Step}e-{Places} "
        + $"{string.Join(",", Indices.Intervals.Select(interval => $"{interval.First}..{interval.Last}"))}";

    public override BigInteger Count => Indices.Count;

    public override IEnumerable<string> Names => Indices.List().Select(index => TextOf(UnitsAt(index)));

    public override IEnumerable<object?> Values => Indices.List().Select(index => ConstantOf(UnitsAt(index)));

    public BigInteger UnitsAt(BigInteger index) => Origin + (Step * index);

    /// <summary>Some units as a big integer or a decimal.</summary>
    public object ConstantOf(BigInteger units) => Places is { } places ? Units.ToDecimal(units, places) : (object)units;

    public string TextOf(BigInteger units) =>
        ((IFormattable)ConstantOf(units)).ToString(null, CultureInfo.InvariantCulture);
}

/// <summary>Strings in the order of their list, or ascending characters, floats or doubles.</summary>
internal sealed class ListedScalar(string type, object[] listed) : Scalar(type)
{
    public object[] Listed { get; } = listed;

    public override string Key => $"{Type} {string.Concat(Names.Select(name => $"{name.Length}:{name}"))}";

    public override IEnumerable<string> Names =>
        Listed.Select(value =>
            value is double or float
                ? ((IFormattable)value).ToString("R", CultureInfo.InvariantCulture)
                : value.ToString()
        );

    public override IEnumerable<object?> Values =>
        Listed.Select(value =>
            value switch
            {
                char letter => new BigInteger(letter),
                float single => (double)single,
                _ => value,
            }
        );
}

/// <summary>A nullable type. Null is its first value, unless annotations leave that out.</summary>
internal sealed class NullableScalar(Scalar underlying, bool hasNull) : Scalar(underlying.TypeOrNull)
{
    public Scalar Underlying { get; } = underlying;

    public bool HasNull { get; } = hasNull;

    /// <summary>
    /// For a variable in an optional model or a list, the property's own values. The variable is null where its owner
    /// is not there, as with <c>?.</c>.
    /// </summary>
    public Scalar? Lifted { get; init; }

    public override string Key => $"{Underlying.Domain}? {HasNull} {Lifted?.Domain}";

    public override BigInteger Count => Underlying.Count + (HasNull ? 1 : 0);

    public override IEnumerable<string> Names => HasNull ? Underlying.Names.Prepend("null") : Underlying.Names;

    public override IEnumerable<object?> Values => HasNull ? Underlying.Values.Prepend(null) : Underlying.Values;

    public override Weight?[] Weights =>
        HasNull && Underlying.Weights.Length > 0 ? [null, .. Underlying.Weights] : Underlying.Weights;
}
