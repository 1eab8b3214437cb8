using System.Globalization;
using System.Numerics;
using Compiled.Basics.Numbers;
using Compiled.Modelling.Terms;
using Compiled.Modelling.Theories;

namespace Compiled.Compiler.Values;

/// <summary>
/// Ints, longs or decimals. Each is <see cref="Origin"/> plus <see cref="Step"/> times one of the indices, counted in units of
/// the last decimal place.
/// </summary>
internal sealed class NumberRange(TypeCode type, NumberSet indices) : ValueSet
{
    // A decimal has one bit more, which the bits of a wide variable may need to reach its ends.
    private const int MostBits = 94;

    public TypeCode Type => type;

    public NumberSet Indices => indices;

    public BigInteger Origin { get; init; }

    public BigInteger Step { get; init; } = 1;

    public int Places { get; init; }

    /// <summary>Whether null comes before them, as it can for the ints of a file.</summary>
    public bool HasNull { get; init; }

    public override BigInteger Count => indices.Count + (HasNull ? 1 : 0);

    public override IEnumerable<string> Names =>
        NumberSet
            .Of(0, Count - 1)
            .List()
            .Select(code => ValueOf(code)?.ToString(CultureInfo.InvariantCulture) ?? "null");

    public override Domain<Solution> Domain =>
        field ??= type switch
        {
            TypeCode.Int32 when !HasNull && Step.IsOne && Count <= int.MaxValue && indices.Intervals is [var only] =>
                Consecutive((int)(Origin + only.First), (int)(Origin + only.Last)),
            TypeCode.Int32 when HasNull => DomainOf(number => (int?)number, value => value),
            TypeCode.Int32 => DomainOf(number => (int)number!, value => value),
            TypeCode.Int64 => DomainOf(number => (long)number!, value => value),
            _ => DomainOf(number => number!.Value, value => value),
        };

    /// <summary>The minimum, the minimum plus the step, and so on up to the maximum.</summary>
    /// <exception cref="ArgumentException">There are none, or they have too many digits.</exception>
    public static NumberRange Of(string name, TypeCode type, decimal min, decimal max, decimal step)
    {
        if (step <= 0 || min > max)
        {
            throw step <= 0
                ? new ArgumentOutOfRangeException(nameof(step), step, $"The step of {name} has to be above zero.")
                : new ArgumentException(
                    FormattableString.Invariant(
                        $"The range of {name} is empty: its minimum {min} is above its maximum {max}."
                    ),
                    nameof(max)
                );
        }

        int places = Math.Max(Units.NeededPlacesOf(min), Units.NeededPlacesOf(step));
        (BigInteger first, BigInteger last, BigInteger stride) = (UnitsOf(min), UnitsOf(max), UnitsOf(step));
        return Integers.BitLength(BigInteger.Max(BigInteger.Max(-first, last), stride)) > MostBits
                ? throw new ArgumentException(
                    $"The values of {name} have more than 28 digits. Narrow the range, or take a larger step.",
                    nameof(step)
                )
            : stride.IsOne ? new NumberRange(type, NumberSet.Of(first, last)) { Places = places }
            : new NumberRange(type, NumberSet.Of(0, (last - first) / stride))
            {
                Origin = first,
                Step = stride,
                Places = places,
            };

        BigInteger UnitsOf(decimal number) => Fraction.Of((object)number)!.Value.In(places);
    }

    private static Domain<Solution, int> Consecutive(int first, int last) =>
        new((int code) => first + code, (int value) => value >= first && value <= last ? value - first : -1);

    private Domain<Solution, TValue> DomainOf<TValue>(Func<decimal?, TValue> typed, Func<TValue, decimal?> plain) =>
        Count > ModelVariable.MostShortCodes
            ? new((decimal code) => typed(ValueOf((BigInteger)code)), value => (decimal)CodeOf(plain(value)))
            : new((int code) => typed(ValueOf(code)), value => (int)CodeOf(plain(value)));

    private decimal? ValueOf(BigInteger code)
    {
        if (HasNull && code.IsZero)
        {
            return null;
        }

        BigInteger units = Origin + (Step * indices[HasNull ? code - 1 : code]);
        return Places == 0 ? (decimal)units : Units.ToDecimal(units, Places);
    }

    private BigInteger CodeOf(decimal? value)
    {
        if (value is not { } number || decimal.Round(number, Places) != number)
        {
            return value is null && HasNull ? 0 : -1;
        }

        BigInteger index = BigInteger.DivRem(
            (Places == 0 ? (BigInteger)number : Units.Of(number, Places)) - Origin,
            Step,
            out BigInteger rest
        );
        return rest.IsZero && indices.Contains(index) ? indices.CountBelow(index) + (HasNull ? 1 : 0) : -1;
    }
}
