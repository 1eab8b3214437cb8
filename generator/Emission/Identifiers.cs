using System.Globalization;
using Compiled.Generator.Descriptions;
using Microsoft.CodeAnalysis.CSharp;

namespace Compiled.Generator.Emission;

/// <summary>Gives each of a file's variables a C# identifier of its own, as near to its name as can be.</summary>
internal static class Identifiers
{
    private const int Longest = 200;

    // What every object or record has, and what Vars has as a list.
    private static readonly string[] Inherited =
    [
        "Equals",
        "GetHashCode",
        "GetType",
        "ToString",
        "MemberwiseClone",
        "ReferenceEquals",
        "Finalize",
        "EqualityContract",
        "PrintMembers",
        "Clone",
        "Deconstruct",
        "op_Equality",
        "op_Inequality",
        "GetEnumerator",
    ];

    public static string[] For(string[] names, IEnumerable<string> reserved)
    {
        HashSet<string> taken = [.. reserved, .. Declaration.GeneratedNames, .. Inherited];
        string[] wanted = Array.ConvertAll(names, Sanitize);
        string[] identifiers = new string[names.Length];

        // A name that is an identifier as it stands has the first claim to it.
        foreach (int index in Enumerable.Range(0, names.Length).OrderBy(index => wanted[index] != names[index]))
        {
            string identifier = wanted[index];
            for (int suffix = 2; !taken.Add(identifier); suffix++)
            {
                identifier =
                    $"{wanted[index]}_{(suffix < 10 ? suffix : index + suffix).ToString(CultureInfo.InvariantCulture)}";
            }

            identifiers[index] = Identifier.Of(identifier);
        }

        return identifiers;
    }

    // Two underscores start the generator's own names, and get_ and set_ those of accessors.
    private static string Sanitize(string name)
    {
        string identifier = string.Concat(
            name.Take(Longest)
                .Select(letter =>
                    SyntaxFacts.IsIdentifierPartCharacter(letter) && CodeWriter.Plain(letter.ToString()) != " "
                        ? letter
                        : '_'
                )
        );
        return identifier is ['_', '_', ..] ? "X" + identifier
            : identifier is ['g' or 's', 'e', 't', '_', ..] || !SyntaxFacts.IsIdentifierStartCharacter(identifier[0])
                ? "_" + identifier
            : identifier;
    }
}
