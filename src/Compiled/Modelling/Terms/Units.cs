using System.Numerics;

namespace Compiled.Modelling.Terms;

/// <summary>Decimals as whole numbers of their last place.</summary>
internal static class Units
{
    public static int PlacesOf(decimal number) => (decimal.GetBits(number)[3] >> 16) & 0xFF;

    /// <summary>The places that are left without trailing zeros.</summary>
    public static int NeededPlacesOf(decimal number) =>
        Enumerable.Range(0, PlacesOf(number) + 1).First(places => decimal.Round(number, places) == number);

    public static decimal ToDecimal(BigInteger units, int places)
    {
        int[] bits = decimal.GetBits((decimal)units);
        return new decimal(bits[0], bits[1], bits[2], units.Sign < 0, (byte)places);
    }

    /// <summary>Any further places are cut off.</summary>
    public static BigInteger Of(decimal number, int places)
    {
        int[] bits = decimal.GetBits(number);
        return new BigInteger(new decimal(bits[0], bits[1], bits[2], number < 0, 0))
            * BigInteger.Pow(10, places)
            / BigInteger.Pow(10, PlacesOf(number));
    }
}
