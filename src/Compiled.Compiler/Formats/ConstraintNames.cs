using Compiled.Numbers;

namespace Compiled.Compiler.Formats;

/// <summary>What a name or a value stands for in a comparison. A string stands for its number.</summary>
/// <param name="Feature">The feature that it is zero without; null for a constant.</param>
/// <param name="Constant">Its value; null if that is the feature's own.</param>
/// <param name="IsText">Whether it is a string.</param>
internal readonly record struct Operand(PlacedFeature? Feature, Fraction? Constant, bool IsText);

/// <summary>Looks up the names in one constraint.</summary>
internal sealed class ConstraintNames(FeatureTree tree, FileUse use, Constraint constraint)
{
    public Constraint Constraint => constraint;

    public FileUse Use => use;

    public PlacedFeature FeatureOf(ConstraintPart part) =>
        tree.Find(use, part.Text) ?? throw Error(part, $"There is no feature named {Scanner.Quote(part.Text)}.");

    public Operand OperandOf(ConstraintPart part)
    {
        if (part.Quote == '\0' && Fraction.Parse(part.Text) is { } number)
        {
            return new Operand(null, number, IsText: false);
        }

        if (part.Quote != '\'' && tree.Find(use, part.Text) is { } typed)
        {
            return typed.Type != FeatureType.Boolean
                ? new Operand(typed, null, typed.Type == FeatureType.String)
                : throw Error(
                    part,
                    $"{Scanner.Quote(part.Text)} is a Boolean feature, and so has no value to compare. "
                        + "Name one of its attributes."
                );
        }

        PlacedFeature? owner = null;
        int dot = 0;
        while (part.Quote != '\'' && (dot = part.Text.IndexOf('.', dot) + 1) > 0)
        {
            PlacedFeature? found = tree.Find(use, part.Text.Substring(0, dot - 1));
            owner = found ?? owner;
            if (
                found?.Attributes is { } attributes
                && attributes.TryGetValue(part.Text.Substring(dot), out string? value)
            )
            {
                return ValueOf(found, value);
            }
        }

        return owner is null && part.Quote != '\0'
            ? new Operand(null, tree.NumberOf(part.Text), IsText: true)
            : throw Error(
                part,
                owner is null
                    ? $"There is no feature or attribute named {Scanner.Quote(part.Text)}."
                    : $"{Scanner.Quote(part.Text)} is not a number or a string among the attributes of "
                        + $"{Scanner.Quote(owner.Name)}."
            );
    }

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
        List<Operand> operands = [];
        foreach (PlacedFeature feature in tree.Features.GetRange(root?.Index ?? 0, root?.End - root?.Index ?? 0))
        {
            if (feature.Attributes is { } attributes && attributes.TryGetValue(key, out string? value))
            {
                operands.Add(
                    ValueOf(feature, value) is { IsText: false } operand
                        ? operand
                        : throw feature.Error(
                            $"Its {Scanner.Quote(key)} is {Scanner.Quote(value)}, but line {call.Line} "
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

    private Operand ValueOf(PlacedFeature feature, string value) =>
        Fraction.Parse(value) is { } number
            ? new Operand(feature, number, IsText: false)
            : new Operand(feature, tree.NumberOf(value), IsText: true);
}
