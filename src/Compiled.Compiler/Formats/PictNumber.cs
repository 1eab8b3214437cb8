using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;
using Compiled.Basics.Numbers;

namespace Compiled.Compiler.Formats;

/// <summary>
/// A number as PICT knows it, which is whatever C's <c>strtod</c> reads: a decimal, hex, an infinity or NaN.
/// </summary>
/// <param name="Finite">Its exact value, or else zero.</param>
/// <param name="Special">An infinity or NaN, or else zero.</param>
internal readonly record struct PictNumber(Fraction Finite, double Special = 0)
{
    private const int MostHexLength = 1500;

    private static readonly Regex Start = new(
        @"^[+-]?(0x(?=\.?[0-9a-f])(?<whole>[0-9a-f]*)(\.(?<part>[0-9a-f]*))?(p(?<power>[+-]?[0-9]{1,4}))?"
            + @"|([0-9]+\.?[0-9]*|\.[0-9]+)(e[+-]?[0-9]+)?"
            + @"|((?<infinity>inf(inity)?)|(?<nan>nan))(?![a-z]))",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture
    );

    public bool IsNaN => double.IsNaN(Special);

    /// <summary>How many characters at the start of a text make a number.</summary>
    public static int LengthIn(string text) => Start.Match(text).Length;

    /// <summary>Null unless all of the text is a number.</summary>
    public static PictNumber? Parse(string text)
    {
        if (Fraction.Parse(text) is { } plain)
        {
            return new PictNumber(plain);
        }

        Match match = Start.Match(text);
        if (!match.Success || match.Length < text.Length || text.Length > MostHexLength)
        {
            return null;
        }

        int sign = text[0] == '-' ? -1 : 1;
        return match.Groups["whole"].Success ? new PictNumber(SizeOfHex(match.Groups) * sign)
            : match.Groups["infinity"].Success ? new PictNumber(0, sign * double.PositiveInfinity)
            : match.Groups["nan"].Success ? new PictNumber(0, double.NaN)
            : null;
    }

    /// <summary>The sign of this less the other; null if one is NaN, which has no order and equals nothing.</summary>
    public int? OrderTo(PictNumber other) =>
        IsNaN || other.IsNaN ? null
        : Special != other.Special ? Special.CompareTo(other.Special)
        : Finite.CompareTo(other.Finite);

    private static Fraction SizeOfHex(GroupCollection groups)
    {
        string part = groups["part"].Value;

        // Without the zero, a first digit from 8 up would be a sign.
        var units = BigInteger.Parse(
            "0" + groups["whole"].Value + part,
            NumberStyles.AllowHexSpecifier,
            CultureInfo.InvariantCulture
        );
        int power = groups["power"].Success ? int.Parse(groups["power"].Value, CultureInfo.InvariantCulture) : 0;
        int shift = power - (4 * part.Length);
        return shift >= 0 ? units << shift : Fraction.Divide(units, BigInteger.One << -shift)!.Value;
    }
}
