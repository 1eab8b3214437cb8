using Compiled.Basics.Numbers;

namespace Compiled.Compiler.Formats;

/// <summary>
/// In UVL, a value in quotes is a string, and in a constraint double quotes mark a name. Real files also have numbers in
/// quotes and strings in double ones. Those are read, with a warning, where they can mean nothing else.
/// </summary>
internal sealed class LooseQuotes(FeatureTree tree, FileUse use)
{
    private const int MostSlips = 2;
    private const int LettersPerSlip = 3;

    /// <summary>The number that an attribute's string spells, where one is needed. Otherwise, the same operand.</summary>
    /// <param name="operand">What a name or a value stands for as it is written.</param>
    /// <param name="taker">The operator or the function that takes it.</param>
    /// <param name="other">The other side of a comparison, unless that is a calculation.</param>
    public Operand AsNumber(Operand operand, ConstraintPart taker, Operand? other)
    {
        if (TextOf(operand) is not { } text || Fraction.Parse(text) is not { } number)
        {
            return operand;
        }

        // As versions, 1.10 is not 1.1, and comes after 1.9.
        bool isNumber = (taker.Operator, other) switch
        {
            ("len", _) or ("==" or "!=", { IsText: true }) => false,
            ("==" or "!=", _) => number.ToString() == text,
            (_, { IsText: true } opposite) => IsWhole(text) && IsWhole(TextOf(opposite)),
            _ => true,
        };
        if (!isNumber)
        {
            return operand;
        }

        use.Document.WarnOnce(
            taker.Line,
            $"A value of {Scanner.Quote(operand.Key!)} is in quotes, which mark a string, but is taken for a number "
                + "here. Remove the quotes if it is one."
        );
        return new Operand(operand.Feature, number, IsText: false);
    }

    /// <summary>The string that a word in double quotes stands for, if it names nothing and is no misspelt name.</summary>
    public Operand? AsText(ConstraintPart part, ConstraintPart taker, Operand? other)
    {
        if (
            !part.MayBeText
            || taker.Operator is not ("==" or "!=")
            || other is not { IsText: true, Feature: { } compared }
            || tree.StringFeatures.Exists(feature => feature != compared && IsNear(part.Text, feature))
        )
        {
            return null;
        }

        use.Document.WarnOnce(
            part.Line,
            $"There is no feature named {Scanner.Quote(part.Text)}, so it is taken for a string. "
                + "Double quotes mark a name; a string goes in single ones."
        );
        return new Operand(null, tree.NumberOf(part.Text), IsText: true);
    }

    private static bool IsWhole(string? text) => text is not null && Fraction.Parse(text) is { Places: 0 };

    // Null unless it is an attribute with a string.
    private string? TextOf(Operand operand) =>
        operand is { Key: not null, IsText: true, Constant: { } number } ? tree.Texts[(int)number.Units] : null;

    private bool IsNear(string word, PlacedFeature feature) =>
        feature.Name.StartsWith(use.Prefix, StringComparison.Ordinal)
        && feature.Name[use.Prefix.Length..] is var name
        && Math.Abs(name.Length - word.Length) <= MostSlips
        && EditDistance.Between(word, name) <= Math.Min(MostSlips, name.Length / LettersPerSlip);
}
