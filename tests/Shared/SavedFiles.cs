using System.Globalization;
using System.Text;

namespace Compiled.Testing;

/// <summary>One small model in each format, and the ways in which editors save a file.</summary>
internal static class SavedFiles
{
    public const string Dimacs = "c 1 Café\nc 2 Tea €\nc p weight 3 0.25 0\np cnf 3 2\n1 2 0\n-1 -3 0\n";
    public const string Uvl =
        "features\n\t\"Café\"\n\t\tor\n\t\t\t\"Tea €\" {price "
        + "1.5}\n\t\t\tMilk\n\t\t[0..1]\n\t\t\tSugar\n\t\t\tHoney\nconstraints\n\tHoney => (\"Tea €\" & !Milk)\n";
    public const string Uai = "BAYES\n2\n2 3\n2\n1 0\n2 0 1\n2\n0.25 7.5e-001\n6\n0 0.5 0.5\n0.1 0.2 0.7\n";
    public const string TypedUvl =
        "features\n\t\"Café\"\n\t\toptional\n\t\t\t\"Tea €\" {price 1.5}\n\t\t\tInteger Cups {price "
        + "2}\n\t\t\tString Size\nconstraints\n"
        + "\tCups >= -1 & Cups < 300\n\tSize == 'S' | Size == 'L'\n\tsum(price) / 2 + Cups * len(Size) < 3 & "
        + "(Cups < 4 | !Cups)\n";
    public const string Pict =
        "# A model\nCafé: Noir (3), Crème | Cream, ~Thé\nTea €: -1, 2, ~10\nSame: <Café>\n{ Café, Same } @ 1\n"
        + "IF [café] LIKE \"c*ME\" AND NOT [Tea €] IN {2, 10}\n\tTHEN [Same] = [Café] ELSE [Same] <> \"noir\";\n";
    public const string FeatureIde =
        "<?xml version=\"1.0\"?>\n<featureModel>\n\t<struct>\n\t\t<and name=\"Café\">\n\t\t\t<feature name=\"Tea "
        + "€\"/>\n"
        + "\t\t\t<alt mandatory=\"true\" name=\"Milk\"><feature name=\"Cow\"/><feature "
        + "name=\"Oat\"/></alt>\n\t\t</and>\n\t</struct>\n"
        + "\t<constraints><rule><imp><var>Oat</var><not><var>Tea "
        + "€</var></not></imp></rule></constraints>\n</featureModel>\n";

    /// <summary>
    /// Each format's extension and text, its number of solutions, and the names of its first two variables.
    /// </summary>
    public static TheoryData<string, string, int, string> Models =>
        new()
        {
            { "cnf", Dimacs, 4, "Café|Tea €" },
            { "uvl", Uvl, 7, "Café|Tea €" },
            { "uvl", TypedUvl, 28, "Café|Tea €" },
            { "pict", Pict, 11, "Café|Tea €" },
            { "xml", FeatureIde, 3, "Café|Tea €" },
            { "uai", Uai, 5, "x0|x1" },
        };

    public static IEnumerable<byte[]> Forms(string text) =>
        from spelling in (string[])
            [
                text,
                text.TrimEnd(),
                text.Replace("\n", "\r\n"),
                text.Replace('\n', '\r'),
                text.Replace("\n", " \t\n\n"),
                text.Replace("\t", "    "),
            ]
        from encoding in (Encoding[])
            [
                new UTF8Encoding(false),
                new UTF8Encoding(true),
                Encoding.Unicode,
                Encoding.BigEndianUnicode,
                CodePagesEncodingProvider.Instance.GetEncoding(1252)!,
            ]
        select (byte[])[.. encoding.GetPreamble(), .. encoding.GetBytes(spelling)];

    /// <summary>
    /// Runs code as on a machine whose culture has other digits' separators, minus sign and letter cases.
    /// </summary>
    public static T InOddCulture<T>(Func<T> work)
    {
        CultureInfo before = CultureInfo.CurrentCulture;
        var odd = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (
            odd.NumberFormat.NumberDecimalSeparator,
            odd.NumberFormat.NumberGroupSeparator,
            odd.NumberFormat.NegativeSign
        ) = (",", ".", "\u2212");
        CultureInfo.CurrentCulture = odd;
        try
        {
            return work();
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }
}
