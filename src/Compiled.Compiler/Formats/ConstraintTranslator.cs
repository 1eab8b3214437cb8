using System.Numerics;
using Compiled.Basics.Numbers;
using Compiled.Modelling.Terms;

namespace Compiled.Compiler.Formats;

/// <summary>Turns one constraint of a feature model into a formula.</summary>
internal sealed class ConstraintTranslator(Algebra algebra, FeatureTree tree, ConstraintNames names)
{
    private const int MostCasesApart = 1 << 12;

    private readonly Ratios _ratios = new(algebra);
    private readonly List<ConstraintPart> _parts = names.Constraint.Parts;
    private readonly int[] _formulas = new int[names.Constraint.Parts.Count];
    private readonly Dictionary<int, Ratio> _numbers = [];

    // In the case that is being worked out, the value of some features; null for one that is not selected.
    private readonly Dictionary<PlacedFeature, BigInteger?> _known = [];

    private Circuit Circuit => algebra.Circuit;

    /// <param name="isGiven">Whether a part is to be taken as holding.</param>
    public int Run(Func<int, bool> isGiven)
    {
        for (int index = 0; index < _parts.Count; index++)
        {
            if (_parts[index].IsCondition)
            {
                _formulas[index] =
                    isGiven(index) ? Circuit.True
                    : _parts[index].IsComparison ? Compare(index)
                    : Test(_parts[index]);
            }
        }

        return FormulaOf(_parts.Count - 1);
    }

    private static IEnumerable<(int Formula, BigInteger? Value)> CasesOf(PlacedFeature feature) =>
        (
            feature.Type == FeatureType.Boolean
                ? [new Case(feature.IsSelected, BigInteger.One)]
                : ((Cases)feature.Value).Items
        )
            .Where(item => item.Guard != Circuit.Not(feature.IsSelected))
            .Append(new Case(Circuit.Not(feature.IsSelected), null))
            .Where(item => item.Guard != Circuit.False)
            .Select(item => (item.Guard, (BigInteger?)item.Constant));

    private int IsSelected(PlacedFeature? feature) =>
        feature is null ? Circuit.True
        : !_known.TryGetValue(feature, out BigInteger? value) ? feature.IsSelected
        : value is null ? Circuit.False
        : Circuit.True;

    private Ratio RatioOf(Operand operand) =>
        operand.Constant is { } constant ? Ratios.Of(IsSelected(operand.Feature), constant)
        : _known.TryGetValue(operand.Feature!, out BigInteger? value) ? Ratios.Of(Circuit.True, value ?? 0)
        : new Ratio(operand.Feature!.Value, 1);

    private int FormulaOf(int index) =>
        _parts[index] switch
        {
            { Operator: null } name => names.FeatureOf(name).IsSelected,
            { IsCondition: true } => _formulas[index],
            var number => throw names.Error(
                number,
                "A number stands where a condition has to. Compare it with another."
            ),
        };

    private bool IsText(int index) => _parts[index].Operator is null && names.OperandOf(index).IsText;

    private Ratio NumberOf(int index, bool mayBeText = false)
    {
        ConstraintPart part = _parts[index];
        if (part.IsCondition || (IsText(index) && !mayBeText))
        {
            throw names.Error(
                part,
                part.IsCondition
                    ? "A condition stands where a number has to. Join comparisons with &, as in 1 < N & N < 5."
                    : $"{Scanner.Quote(part.Text)} is no Integer feature and no number. "
                        + "A string, which any value in quotes is, can only be compared with another, by == or !=."
            );
        }

        Ratio number = part.Operator is null ? RatioOf(names.OperandOf(index)) : _numbers[index];
        _numbers.Remove(index);
        return number;
    }

    private int Test(ConstraintPart part)
    {
        int[] operands = Array.ConvertAll(part.Operands, FormulaOf);
        return part.Operator switch
        {
            "!" => Circuit.Not(operands[0]),
            "&" => Circuit.All(operands),
            "|" => Circuit.Any(operands),
            "=>" => Circuit.Implies(operands[0], operands[1]),
            "<=>" => Circuit.Iff(operands[0], operands[1]),
            _ => Circuit.Count(operands, 0, 1),
        };
    }

    // Bits times a sum of other variables would take a helper for each pair. Case by case, it is a bound on the bits.
    private int Compare(int index)
    {
        int first = index;
        while (_parts[first].Operands is [int left, ..])
        {
            first = left;
        }

        List<ConstraintPart> parts = _parts.GetRange(first, index + 1 - first);
        ILookup<bool, PlacedFeature> byWidth = (parts.Exists(part => part.Operator is "*" or "/" or "avg") ? parts : [])
            .SelectMany(part =>
                part.Operator is "sum" or "avg"
                    ? names.OperandsOf(part)
                    : part.Operands.Where(at => _parts[at].Operator is null).Select(names.OperandOf)
            )
            .Select(operand => operand.Feature)
            .OfType<PlacedFeature>()
            .Distinct()
            .ToLookup(feature => feature.Value is Sum);
        bool goesByCases =
            byWidth[true].Any()
            && byWidth[false].Aggregate(1.0, (count, feature) => count * CasesOf(feature).Count()) <= MostCasesApart;
        return ByCases(goesByCases ? [.. byWidth[false]] : [], first, index);
    }

    private int ByCases(PlacedFeature[] features, int first, int index)
    {
        if (_known.Count == features.Length)
        {
            for (int at = first; at < index; at++)
            {
                if (_parts[at] is { Operator: not null, IsCondition: false } part)
                {
                    _numbers[at] = Calculate(part);
                }
            }

            return CompareSides(_parts[index]);
        }

        (PlacedFeature feature, int all) = (features[_known.Count], Circuit.True);
        foreach ((int formula, BigInteger? value) in CasesOf(feature))
        {
            _known[feature] = value;
            all = Circuit.And(all, Circuit.Implies(formula, ByCases(features, first, index)));
        }

        _known.Remove(feature);
        return all;
    }

    private int CompareSides(ConstraintPart part)
    {
        bool areTexts = part.Operator is "==" or "!=" && Array.TrueForAll(part.Operands, IsText);
        (Ratio left, Ratio right) = (NumberOf(part.Operands[0], areTexts), NumberOf(part.Operands[1], areTexts));
        return part.Operator switch
        {
            "==" => _ratios.Compare(left, right, 0, 0),
            "!=" => Circuit.All([left.IsDefined, right.IsDefined, Circuit.Not(_ratios.Compare(left, right, 0, 0))]),
            "<" => _ratios.Compare(left, right, null, -1),
            "<=" => _ratios.Compare(left, right, null, 0),
            ">" => _ratios.Compare(left, right, 1, null),
            _ => _ratios.Compare(left, right, 0, null),
        };
    }

    private Ratio Calculate(ConstraintPart part) =>
        part.Operator switch
        {
            "+" => _ratios.Add(NumberOf(part.Operands[0]), NumberOf(part.Operands[1])),
            "-" => _ratios.Add(NumberOf(part.Operands[0]), _ratios.Negate(NumberOf(part.Operands[1]))),
            "*" => _ratios.Multiply(NumberOf(part.Operands[0]), NumberOf(part.Operands[1])),
            "/" => _ratios.Divide(NumberOf(part.Operands[0]), NumberOf(part.Operands[1])),
            ConstraintPart.Minus => _ratios.Negate(NumberOf(part.Operands[0])),
            "floor" or "ceil" => Round(part, NumberOf(part.Operands[0])),
            "len" => IsText(part.Operands[0])
                ? _ratios.Map(NumberOf(part.Operands[0], mayBeText: true), (number, _) =>
                    tree.Texts[(int)number].Length
                )!
                : throw names.Error(part, "len takes a string."),
            _ => Aggregate(names.OperandsOf(part), isAverage: part.Operator == "avg"),
        };

    private Ratio Round(ConstraintPart call, Ratio number) =>
        number is { Divisor.IsOne: true, Bottom: null }
            ? number
            : _ratios.Map(number, call.Operator == "floor" ? Integers.Floor : Integers.Ceiling)
                ?? throw names.Error(call, $"{call.Operator} takes one attribute or one feature.");

    // The average of no features is zero.
    private Ratio Aggregate(List<Operand> operands, bool isAverage)
    {
        int places = operands.Select(operand => operand.Constant!.Value.Places).DefaultIfEmpty().Max();
        int[] selected = [.. operands.Select(operand => IsSelected(operand.Feature))];
        return new Ratio(
            Algebra.Total(operands.Select((operand, at) => (selected[at], operand.Constant!.Value.In(places)))),
            BigInteger.Pow(10, places)
        )
        {
            Bottom = isAverage
                ? Algebra.Total(
                    selected.Append(Circuit.Not(Circuit.Any(selected))).Select(formula => (formula, BigInteger.One))
                )
                : null,
        };
    }
}
