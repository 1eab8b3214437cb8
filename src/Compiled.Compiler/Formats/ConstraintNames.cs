using Compiled.Basics.Numbers;

namespace Compiled.Compiler.Formats;

/// <summary>What a name or a value stands for in a comparison. A string stands for its number.</summary>
/// <param name="Feature">The feature that it is zero without; null for a constant.</param>
/// <param name="Constant">Its value; null if that is the feature's own.</param>
/// <param name="IsText">Whether it is a string.</param>
internal readonly record struct Operand(PlacedFeature? Feature, Fraction? Constant, bool IsText)
{
    /// <summary>The key of the attribute that it is the value of, if any.</summary>
    public string? Key { get; init; }
}

/// <summary>Looks up the names in one constraint.</summary>
internal sealed class ConstraintNames(FeatureTree tree, FileUse use, Constraint constraint)
{
    private readonly Dictionary<int, Operand> _operands = [];
    private readonly LooseQuotes _quotes = new(tree, use);

    public Constraint Constraint => constraint;

    public FileUse Use => use;

    // By the index of each part, the operator or the function that takes it.
    private Dictionary<int, ConstraintPart> Takers =>
        field ??= constraint
            .Parts.SelectMany(taker => taker.Operands.Select(operand => (operand, taker)))
            .ToDictionary(entry => entry.operand, entry => entry.taker);

    public PlacedFeature FeatureOf(ConstraintPart part)
    {
        PlacedFeature feature = tree.Find(use, part.Text)
            ?? throw Error(part, $"There is no feature named {Scanner.Quote(part.Text)}.");
        WarnIfString(part, "a feature");
        return feature;
    }

    /// <summary>What the part at an index stands for, in a comparison or a calculation.</summary>
    public Operand OperandOf(int index) =>
        _operands.TryGetValue(index, out Operand known) ? known : _operands[index] = Resolve(index);

    /// <summary>
    /// What <c>sum</c> or <c>avg</c> takes: an attribute of the file's features, or of those from one down.
    /// </summary>
    public List<Operand> OperandsOf(ConstraintPart call)
    {
        string[] arguments = Array.ConvertAll(call.Operands, operand => constraint.Parts[operand].Text);
        int named =
            arguments.Length == 1 ? -1 : Array.FindLastIndex(arguments, name => tree.Find(use, name) is not null);
        PlacedFeature? root =
            arguments.Length == 1
                ? use.Features.FirstOrDefault()
                : FeatureOf(constraint.Parts[call.Operands[named == 0 ? 0 : 1]]);
        string key = arguments[named == 0 ? 1 : 0];
        WarnIfString(constraint.Parts[call.Operands[named == 0 ? 1 : 0]], "an attribute");
        List<Operand> operands = [];
        foreach (PlacedFeature feature in tree.Features.GetRange(root?.Index ?? 0, root?.End - root?.Index ?? 0))
        {
            if (feature.Attributes is { } attributes && attributes.TryGetValue(key, out AttributeValue value))
            {
                operands.Add(
                    _quotes.AsNumber(ValueOf(feature, key, value), call, other: null) is { IsText: false } operand
                        ? operand
                        : throw feature.Error(
                            $"Its {Scanner.Quote(key)} is {Scanner.Quote(value.Text)}, but line {call.Line} "
                                + "needs a number there."
                        )
                );
            }
        }

        return operands.Count > 0 || tree.Features.Exists(feature => feature.Attributes?.ContainsKey(key) == true)
            ? operands
            : throw Error(call, $"No feature has an attribute named {Scanner.Quote(key)}.");
    }

    public ModelFileException Error(ConstraintPart part, string cause) => new(use.Document.File, part.Line, cause);

    private void WarnIfString(ConstraintPart name, string meaning)
    {
        if (name.Quote == '\'')
        {
            use.Document.WarnOnce(
                name.Line,
                $"{Scanner.Quote(name.Text)} is in single quotes, which mark a string, but is taken for {meaning} here. "
                    + "Put a name in double quotes, or in none."
            );
        }
    }

    private Operand Resolve(int index)
    {
        (ConstraintPart part, ConstraintPart taker) = (constraint.Parts[index], Takers[index]);
        Operand? other =
            taker is { IsComparison: true, Operands: [int left, int right] }
            && constraint.Parts[index == left ? right : left] is { Operator: null } opposite
                ? Find(opposite) ?? new Operand(null, null, IsText: opposite.MayBeText)
                : null;
        return Find(part) is { } found
            ? _quotes.AsNumber(found, taker, other)
            : _quotes.AsText(part, taker, other)
                ?? throw Error(
                    part,
                    $"There is no feature named {Scanner.Quote(part.Text)}, and no such attribute."
                        + (part.MayBeText ? " Double quotes mark a name; a string goes in single ones." : "")
                );
    }

    // What a part stands for as it is written; null if it names nothing.
    private Operand? Find(ConstraintPart part)
    {
        if (part.Quote == '\0' && Fraction.Parse(part.Text) is { } number)
        {
            return new Operand(null, number, IsText: false);
        }

        if (part.Quote == '\'')
        {
            return new Operand(null, tree.NumberOf(part.Text), IsText: true);
        }

        return tree.Find(use, part.Text) switch
        {
            null => FindAttribute(part),
            { Type: not FeatureType.Boolean } typed => new Operand(typed, null, typed.Type == FeatureType.String),
            _ => throw Error(
                part,
                $"{Scanner.Quote(part.Text)} is a Boolean feature, and so has no value to compare. "
                    + "Name one of its attributes."
            ),
        };
    }

    private Operand? FindAttribute(ConstraintPart part)
    {
        PlacedFeature? owner = null;
        int dot = 0;
        while ((dot = part.Text.IndexOf('.', dot) + 1) > 0)
        {
            (PlacedFeature? found, string key) = (tree.Find(use, part.Text[..(dot - 1)]), part.Text[dot..]);
            owner = found ?? owner;
            if (found?.Attributes is { } attributes && attributes.TryGetValue(key, out AttributeValue value))
            {
                return ValueOf(found, key, value);
            }
        }

        return owner is null
            ? null
            : throw Error(
                part,
                $"{Scanner.Quote(part.Text)} is not a number or a string among the attributes of "
                    + $"{Scanner.Quote(owner.Name)}."
            );
    }

    private Operand ValueOf(PlacedFeature feature, string key, AttributeValue value) =>
        !value.IsQuoted && Fraction.Parse(value.Text) is { } number
            ? new Operand(feature, number, IsText: false) { Key = key }
            : new Operand(feature, tree.NumberOf(value.Text), IsText: true) { Key = key };
}
