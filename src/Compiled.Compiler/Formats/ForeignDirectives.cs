using Compiled.Basics.Numbers;

namespace Compiled.Compiler.Formats;

/// <summary>DIMACS comments that change the count in other tools. They are only comments here, with a warning.</summary>
internal static class ForeignDirectives
{
    /// <summary>The warning that a comment calls for, if any.</summary>
    /// <param name="marker">Its first word, which is <c>c</c> or starts with it.</param>
    /// <param name="first">The word after that.</param>
    /// <param name="rest">The rest of its line.</param>
    public static string? WarningFor(string marker, string first, string rest) =>
        (marker, first) switch
        {
            ("c", "MUST") when WordsOf(rest) is ["MULTIPLY", "BY", string factor, ..] && !IsOne(factor) =>
                $"'c MUST MULTIPLY BY' is not applied. Multiply the count by {Scanner.Quote(factor)} "
                    + "to get that of the formula before it was simplified.",
            ("c", "weights") when AreWeights(WordsOf(rest)) =>
                "The weights on a 'c weights' line are not applied. Write them as 'c p weight LITERAL WEIGHT 0'.",
            ("cr", _) when Fraction.Parse(first) is not null =>
                "The count is not projected on the variables of a 'cr' line. List them as 'c p show 1 2 0'.",
            _ => null,
        };

    private static string[] WordsOf(string text) => text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

    private static bool IsOne(string word) => word is "2**0" or "2^0" or "1/1" || Fraction.Parse(word) == 1;

    // Prose can start with the same word.
    private static bool AreWeights(string[] words) =>
        words is [[(>= '0' and <= '9') or '.' or '-' or '+', ..], ..] && !Array.TrueForAll(words, IsOne);
}
