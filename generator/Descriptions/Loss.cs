using System.Globalization;
using System.Numerics;

namespace Compiled.Generator.Descriptions;

/// <summary>
/// Values for a class's properties, one of which it does not keep. Another project's compiler cannot see the accessors'
/// code, so the class's own assembly lists these in its metadata, under <see cref="KeyOf"/>.
/// </summary>
/// <param name="Property">The property that then has another value, or whose setter throws.</param>
/// <param name="Values">Each property with its value, as a <see cref="Scalar"/> has it.</param>
internal sealed record Loss(string Property, (string Name, object? Value)[] Values)
{
    public static string KeyOf(string type) => "Compiled.Losses:" + type;

    /// <summary>Such as "Volume Volume=i3 Muted=bFalse;Volume Volume=i3 Muted=bTrue".</summary>
    public static string Write(IEnumerable<Loss> losses) =>
        string.Join(
            ";",
            losses.Select(loss =>
                string.Join(
                    " ",
                    loss.Values.Select(given => $"{given.Name}={TextOf(given.Value)}").Prepend(loss.Property)
                )
            )
        );

    public static IEnumerable<Loss> Read(string text) =>
        from line in text.Split(';')
        let words = line.Split(' ')
        select new Loss(
            words[0],
            [.. words.Skip(1).Select(word => word.Split('=')).Select(pair => (pair[0], ValueOf(pair[1])))]
        );

    private static string TextOf(object? value) =>
        value switch
        {
            bool truth => $"b{truth}",
            BigInteger whole => "i" + whole.ToString(CultureInfo.InvariantCulture),
            decimal exact => "m" + exact.ToString(CultureInfo.InvariantCulture),
            double real => "d" + real.ToString("G17", CultureInfo.InvariantCulture),
            string text => "s" + Uri.EscapeDataString(text),
            _ => "n",
        };

    private static object? ValueOf(string text) =>
        (text[0], text.Substring(1)) switch
        {
            ('b', var rest) => bool.Parse(rest),
            ('i', var rest) => BigInteger.Parse(rest, CultureInfo.InvariantCulture),
            ('m', var rest) => decimal.Parse(rest, CultureInfo.InvariantCulture),
            ('d', var rest) => double.Parse(rest, CultureInfo.InvariantCulture),
            ('s', var rest) => Uri.UnescapeDataString(rest),
            _ => null,
        };
}
