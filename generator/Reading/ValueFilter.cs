using System.Collections.Immutable;
using System.Globalization;
using System.Numerics;
using Compiled.Basics.Numbers;
using Compiled.Generator.Descriptions;
using Compiled.Generator.Diagnostics;
using Compiled.Modelling.Terms;
using Microsoft.CodeAnalysis;

namespace Compiled.Generator.Reading;

/// <summary>
/// The values of a bool, an enum or a number that a property's DataAnnotations accept, as <c>Validator</c> would
/// decide. A bool counts as 0 or 1, and a decimal in units of its last place.
/// </summary>
internal sealed class ValueFilter
{
    // Sums of two such numbers are still exact.
    private static readonly BigInteger MostUnits = BigInteger.Pow(10, 28);

    private readonly int? _places;
    private readonly ITypeSymbol _type;
    private readonly IPropertySymbol _property;
    private readonly SortedSet<BigInteger> _denied = [];
    private SortedSet<BigInteger>? _allowed;
    private BigInteger _least;
    private BigInteger _most;

    /// <param name="type">The type, without its nullability.</param>
    /// <param name="attributes">
    /// The property's attributes. On an array or a list, all but [Required] apply to the elements.
    /// </param>
    /// <param name="property">The property, for errors.</param>
    /// <param name="places">For a decimal, its places.</param>
    public ValueFilter(ITypeSymbol type, List<AttributeData> attributes, IPropertySymbol property, int? places = null)
    {
        (_type, _property, _places) = (type, property, places);
        (_least, _most) = type.Kind().Range() ?? (places is null ? (0, 1) : (-MostUnits, MostUnits));
        attributes.ForEach(Apply);
    }

    public bool AcceptsNull { get; private set; } = true;

    /// <summary>Where the range starts, even if that is excluded.</summary>
    public BigInteger Minimum { get; private set; }

    public bool Accepts(BigInteger number) =>
        number >= _least && number <= _most && _allowed?.Contains(number) != false && !_denied.Contains(number);

    /// <summary>All the accepted numbers.</summary>
    public NumberSet List() =>
        _allowed is null
            ? NumberSet.Of(_least, _most).Except(NumberSet.Of(_denied))
            : NumberSet.Of(_allowed.Where(Accepts));

    /// <summary>For a string, a character, a float or a double: the listed values that are accepted.</summary>
    public object[] ListOthers(List<AttributeData> attributes)
    {
        bool needsText =
            _property.Type.Is(_type)
            && attributes.Exists(attribute =>
                Annotations.NameOf(attribute) == "Required" && attribute.Named("AllowEmptyStrings") is not true
            );
        IEnumerable<object> accepted = Listed("AllowedValues")
            .Except(Listed("DeniedValues"))
            .Where(value => !(needsText && value is string text && string.IsNullOrWhiteSpace(text)))
            .Where(value =>
                !_property.Type.Is(_type)
                || value is not string text
                || Annotations.AcceptLength(attributes, text.Length)
            );
        object[] values =
        [
            .. _type.SpecialType == SpecialType.System_String ? accepted : accepted.OrderBy(value => value),
        ];
        return Array.TrueForAll(values, value => value is not (double or float) || Fraction.Of(value) is not null)
            ? values
            : throw Fault($"The [AllowedValues] of '{_property.Name}' have to be finite.");

        IEnumerable<object> Listed(string name) =>
            attributes.Where(attribute => Annotations.NameOf(attribute) == name).SelectMany(ConstantsIn);
    }

    /// <summary>Refuses a listed value that the attribute could never match, since it has another type.</summary>
    public void CheckListed(List<AttributeData> attributes)
    {
        foreach (
            TypedConstant value in attributes
                .Where(attribute => Annotations.NameOf(attribute) == "AllowedValues")
                .SelectMany(attribute => ListedIn(attribute))
        )
        {
            if (!value.IsNull && !value.Type.Is(_type))
            {
                throw Fault(
                    $"The [AllowedValues] of '{_property.Name}' have the {value.Type} "
                        + $"{Convert.ToString(value.Value, CultureInfo.InvariantCulture)}, "
                        + $"which equals no {_type}. Give each the property's own type, as in 2.0, 2f or 2L."
                );
            }
        }
    }

    private static BigInteger? NumberOf(object? constant) =>
        constant is bool truth ? (truth ? 1 : 0) : Constants.From(constant) as BigInteger?;

    private void Apply(AttributeData attribute)
    {
        switch (Annotations.NameOf(attribute))
        {
            case "Required":
                AcceptsNull &= !_property.Type.Unwrap().Is(_type);
                break;
            case "Range":
                ApplyRange(attribute);
                break;
            case "AllowedValues":
                AcceptsNull &= ListedIn(attribute).Any(value => value.IsNull);
                AllowOnly(NumbersIn(attribute));
                break;
            case "DeniedValues":
                AcceptsNull &= !ListedIn(attribute).Any(value => value.IsNull);
                _denied.UnionWith(NumbersIn(attribute));
                break;
            case "EnumDataType" when Annotations.PlainEnumOf(attribute) is { } values:
                AllowOnly(
                    values.Is(_type) || _type.SpecialType.Kind().IsInteger()
                        ? values.EnumMembers().Select(member => member.Number)
                        : []
                );
                break;
            default:
                break;
        }
    }

    private void AllowOnly(IEnumerable<BigInteger> numbers) =>
        _allowed = [.. numbers.Where(number => _allowed?.Contains(number) != false)];

    private ImmutableArray<TypedConstant> ListedIn(AttributeData attribute) =>
        attribute.ConstructorArguments is [{ Kind: TypedConstantKind.Array, IsNull: false } list]
            ? list.Values
            : throw Fault(
                $"The [{attribute.ShortName()}] of '{_property.Name}' has no list. "
                    + $"For null alone, write new object[] {{ null }}."
            );

    // The values are compared with Equals, so one of another type matches nothing.
    private IEnumerable<object> ConstantsIn(AttributeData attribute) =>
        ListedIn(attribute).Where(value => !value.IsNull && value.Type.Is(_type)).Select(value => value.Value!);

    private IEnumerable<BigInteger> NumbersIn(AttributeData attribute) =>
        ConstantsIn(attribute).Select(NumberOf).OfType<BigInteger>();

    private void ApplyRange(AttributeData range)
    {
        (Func<BigInteger, int> toLow, Func<BigInteger, int> toHigh) = range.ConstructorArguments switch
        {
            [{ Value: (int or double) and var low }, { Value: (int or double) and var high }] => (
                CompareTo(low, Math.Min),
                CompareTo(high, Math.Max)
            ),
            [{ Value: ITypeSymbol type }, { Value: string low }, { Value: string high }] when type.Unwrap().Is(_type) =>
                (Parse(low), Parse(high)),
            _ => throw Fault(
                $"The [Range] of '{_property.Name}' has to be two numbers, as in [Range(1, 8)], "
                    + "or name the property's own type."
            ),
        };
        int leastOrder = range.Named("MinimumIsExclusive") is true ? 1 : 0;
        int mostOrder = range.Named("MaximumIsExclusive") is true ? -1 : 0;
        Minimum = FirstWhere(number => toLow(number) >= 0);
        _least = FirstWhere(number => toLow(number) >= leastOrder);
        _most = FirstWhere(number => toHigh(number) > mostOrder) - 1;
        if (_places is not null && (_least == -MostUnits || _most == MostUnits))
        {
            throw Fault(
                $"The [Range] of '{_property.Name}' has values of more than 28 digits. "
                    + "Narrow it, or take a larger step."
            );
        }

        if (_least > _most)
        {
            throw Fault($"The [Range] of '{_property.Name}' has no {_type.Name} in it. Put the minimum first.");
        }
    }

    // The attribute converts a value to its limits' type, which rounds. A decimal has to be within them as it is, too.
    private Func<BigInteger, int> CompareTo(object end, Func<int, int, int> stricter)
    {
        double limit = Convert.ToDouble(end, CultureInfo.InvariantCulture);
        if (_places is not { } places)
        {
            return number => Math.Sign(Constants.ToDouble(number).CompareTo(limit));
        }

        decimal? exact = RangeStep.DecimalOf(end);
        return units =>
        {
            decimal number = Units.ToDecimal(units, places);
            int order = Math.Sign(((double)(end is int ? decimal.Round(number) : number)).CompareTo(limit));
            return stricter(order, exact is null ? order : number.CompareTo(exact.Value));
        };
    }

    private Func<BigInteger, int> Parse(string text)
    {
        if (_places is { } places)
        {
            decimal exact = RangeStep.DecimalOf(text)
                ?? throw Fault($"The [Range] of '{_property.Name}' has '{text}', which is no Decimal. Mend it.");
            return units => Units.ToDecimal(units, places).CompareTo(exact);
        }

        BigInteger? named =
            _type.SpecialType == SpecialType.System_Boolean
                ? NumberOf(bool.TryParse(text, out bool truth) ? truth : null)
                : _type
                    .EnumMembers()
                    .Where(member => member.Field.Name.Equals(text.Trim(), StringComparison.OrdinalIgnoreCase))
                    .Select(member => (BigInteger?)member.Number)
                    .FirstOrDefault();
        BigInteger limit = named
            ?? (
                BigInteger.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out BigInteger number)
                    ? number
                    : throw Fault($"The [Range] of '{_property.Name}' has '{text}', which is no {_type.Name}. Mend it.")
            );
        return value => (value - limit).Sign;
    }

    // The least number so far accepted that passes a test which all greater ones pass too; or one past the last.
    private BigInteger FirstWhere(Func<BigInteger, bool> test) => Integers.FirstWhere(_least, _most, test);

    private ProblemException Fault(string message) => new(Problems.BadVariable, _property, message);
}
