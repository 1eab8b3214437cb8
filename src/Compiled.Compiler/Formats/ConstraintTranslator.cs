using System.Numerics;
using Compiled.Clauses;
using Compiled.Compiler.Formulas;
using Compiled.Numbers;

namespace Compiled.Compiler.Formats;

/// <summary>Turns one constraint of a feature model into a formula.</summary>
internal sealed class ConstraintTranslator(Circuit circuit, FeatureTree tree, ConstraintNames names)
{
    private readonly Ratios _ratios = new(circuit);
    private readonly List<ConstraintPart> _parts = names.Constraint.Parts;
    private readonly int[] _formulas = new int[names.Constraint.Parts.Count];
    private readonly Dictionary<int, Ratio> _numbers = [];

    /// <param name="isGiven">Whether a part is to be taken as holding.</param>
    public int Run(Func<int, bool> isGiven)
    {
        for (int index = 0; index < _parts.Count; index++)
        {
            if (_parts[index].IsCondition)
            {
                _formulas[index] = isGiven(index) ? Circuit.True : Test(_parts[index]);
            }
            else if (_parts[index].Operator is not null)
            {
                _numbers.Add(index, Calculate(_parts[index]));
            }
        }

        return FormulaOf(_parts.Count - 1);
    }

    private static Ratio RatioOf(Operand operand) =>
        operand.Constant is { } constant
            ? Ratios.Of(operand.Feature?.IsSelected ?? Circuit.True, constant)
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

    private bool IsText(int index) => _parts[index].Operator is null && names.OperandOf(_parts[index]).IsText;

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
                        + "A string can only be compared with another, by == or !=."
            );
        }

        Ratio number = part.Operator is null ? RatioOf(names.OperandOf(part)) : _numbers[index];
        _numbers.Remove(index);
        return number;
    }

    private int Test(ConstraintPart part)
    {
        if (part.IsComparison)
        {
            return Compare(part);
        }

        int[] operands = Array.ConvertAll(part.Operands, FormulaOf);
        return part.Operator switch
        {
            "!" => Circuit.Not(operands[0]),
            "&" => circuit.All(operands),
            "|" => circuit.Any(operands),
            "=>" => circuit.Implies(operands[0], operands[1]),
            "<=>" => circuit.Iff(operands[0], operands[1]),
            _ => circuit.Count(operands, 0, 1),
        };
    }

    private int Compare(ConstraintPart part)
    {
        bool areTexts = part.Operator is "==" or "!=" && Array.TrueForAll(part.Operands, IsText);
        (Ratio left, Ratio right) = (NumberOf(part.Operands[0], areTexts), NumberOf(part.Operands[1], areTexts));
        return part.Operator switch
        {
            "==" => _ratios.Compare(left, right, 0, 0),
            "!=" => circuit.All([left.IsDefined, right.IsDefined, Circuit.Not(_ratios.Compare(left, right, 0, 0))]),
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
            "-" => _ratios.Add(NumberOf(part.Operands[0]), Ratios.Negate(NumberOf(part.Operands[1]))),
            "*" => _ratios.Multiply(NumberOf(part.Operands[0]), NumberOf(part.Operands[1])),
            "/" => _ratios.Divide(NumberOf(part.Operands[0]), NumberOf(part.Operands[1])),
            ConstraintPart.Minus => Ratios.Negate(NumberOf(part.Operands[0])),
            "floor" or "ceil" => Round(part, NumberOf(part.Operands[0])),
            "len" => IsText(part.Operands[0])
                ? Ratios.Map(NumberOf(part.Operands[0], mayBeText: true), (number, _) =>
                    tree.Texts[(int)number].Length
                )!
                : throw names.Error(part, "len takes a string."),
            _ => Aggregate(names.OperandsOf(part), isAverage: part.Operator == "avg"),
        };

    private Ratio Round(ConstraintPart call, Ratio number) =>
        number is { Divisor.IsOne: true, Bottom: null }
            ? number
            : Ratios.Map(number, call.Operator == "floor" ? Integers.Floor : Integers.Ceiling)
                ?? throw names.Error(call, $"{call.Operator} takes one attribute or one feature.");

    // The average of no features is zero.
    private Ratio Aggregate(List<Operand> operands, bool isAverage)
    {
        int places = operands.Select(operand => operand.Constant!.Value.Places).DefaultIfEmpty().Max();
        int[] selected = [.. operands.Select(operand => operand.Feature!.IsSelected)];
        return new Ratio(
            [.. operands.Select((operand, at) => new Term([selected[at]], [operand.Constant!.Value.In(places)]))],
            BigInteger.Pow(10, places)
        )
        {
            Bottom = isAverage
                ? [.. selected.Append(Circuit.Not(circuit.Any(selected))).Select(formula => new Term([formula], [1]))]
                : null,
        };
    }
}
