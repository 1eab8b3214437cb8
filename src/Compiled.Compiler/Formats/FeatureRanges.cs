using System.Numerics;
using Compiled.Basics.Numbers;

namespace Compiled.Compiler.Formats;

/// <summary>Finds the values that the constraints leave to each typed feature while it is selected.</summary>
internal sealed class FeatureRanges(FeatureTree tree, CancellationToken cancellation)
{
    private const int MostRounds = 32;

    // Stands for infinity.
    private static readonly BigInteger Far = BigInteger.One << 80;
    private static readonly NumberSet Everything = NumberSet.Of(-Far, Far);

    // Each can be at most zero, while a feature is selected or else always.
    private readonly List<(Linear Limit, PlacedFeature? While)> _limits = [];

    /// <summary>The parts that only give a feature its range, and so hold too where it is not selected.</summary>
    public HashSet<(ConstraintNames Names, int Part)> Definitions { get; } = [];

    public void Find(IEnumerable<ConstraintNames> constraints)
    {
        List<PlacedFeature> typed = tree.Features.FindAll(feature => feature.Type != FeatureType.Boolean);
        typed.ForEach(feature => feature.Range = Everything);
        foreach (ConstraintNames names in typed.Count == 0 ? [] : constraints)
        {
            cancellation.ThrowIfCancellationRequested();
            Read(names);
        }

        for (int round = 0; round < MostRounds && _limits.ConvertAll(Tighten).Contains(true); round++)
        {
            cancellation.ThrowIfCancellationRequested();
        }

        typed.ForEach(Check);
    }

    private static void Check(PlacedFeature feature)
    {
        (NumberSet range, string name) = (feature.Range, $"The {feature.Type} feature {Scanner.Quote(feature.Name)}");
        string? fault =
            range.IsEmpty ? $"{name} has no value that its constraints allow."
            : feature.Type == FeatureType.String && range.Last == Far
                ? $"{name} is a free string, which is not supported. Add a constraint that lists its values, "
                    + "as in S == 'a' | S == 'b'."
            : range.First == -Far || range.Last == Far
                ? $"{name} is unbounded, which is not supported. "
                    + $"Add a constraint that gives it {(range.Last == Far ? "an upper" : "a lower")} bound, "
                    + "as in N >= 0 & N <= 10."
            : range.First < int.MinValue || range.Last > int.MaxValue || range.Count >= int.MaxValue
                ? $"{name} goes from {range.First} to {range.Last}. It has to fit in 32 bits, "
                    + $"with fewer than {int.MaxValue} values."
            : null;
        if (fault is not null)
        {
            throw feature.Error(fault);
        }
    }

    // The integers at which a multiple of them plus a constant is at most zero, or below it.
    private static NumberSet AtMostZero(Fraction factor, Fraction constant, bool isStrict)
    {
        int places = Math.Max(factor.Places, constant.Places);
        (BigInteger step, BigInteger room) = (factor.In(places), -constant.In(places) - (isStrict ? 1 : 0));
        BigInteger most = Integers.Floor(room, BigInteger.Abs(step));
        return Everything.Intersect(step.Sign > 0 ? NumberSet.Of(-Far, most) : NumberSet.Of(-most, Far));
    }

    private static NumberSet Solve(string comparison, Fraction factor, Fraction constant) =>
        comparison switch
        {
            "<" or "<=" => AtMostZero(factor, constant, comparison == "<"),
            ">" or ">=" => AtMostZero(-factor, -constant, comparison == ">"),
            "==" => Solve("<=", factor, constant).Intersect(Solve(">=", factor, constant)),
            _ => Everything.Except(Solve("==", factor, constant)),
        };

    private static NumberSet? Join(string operation, NumberSet left, NumberSet right) =>
        operation switch
        {
            "!" => Everything.Except(left),
            "&" => left.Intersect(right),
            "|" => NumberSet.Of(left.Intervals.Concat(right.Intervals)),
            "=>" => Everything.Except(left.Except(right)),
            "<=>" => Everything.Except(left.Except(right)).Except(right.Except(left)),
            _ => null,
        };

    private static Linear Of(Operand operand) =>
        operand switch
        {
            { Constant: { } value, Feature: null or { IsCore: true } } => new Linear([], value, value),
            { Constant: { } value } => new Linear([], Fraction.Min(0, value), Fraction.Max(0, value)),
            _ => new Linear(new() { [operand.Feature!] = 1 }, 0, 0),
        };

    // The constraint itself is still a rule, so a range may stay wider than it has to.
    private static bool Narrow(PlacedFeature feature, NumberSet allowed)
    {
        NumberSet old = feature.Range;
        feature.Range =
            old.Intersect(allowed) is { IsEmpty: false } narrower ? narrower
            : old.IsEmpty ? old
            : NumberSet.Of([old.First == -Far ? old.Last : old.First]);
        return !feature.Range.Equals(old);
    }

    private static bool Tighten((Linear Limit, PlacedFeature? While) bound)
    {
        (Linear limit, PlacedFeature? above) = bound;
        Dictionary<PlacedFeature, Fraction?> least = limit.Factors.ToDictionary(
            entry => entry.Key,
            entry => LeastOf(entry.Key, entry.Value)
        );
        int open = least.Values.Count(amount => amount is null);
        Fraction total = least.Values.Aggregate(limit.Least, (sum, amount) => sum + (amount ?? 0));
        return least
            .Where(entry => open == (entry.Value is null ? 1 : 0) && above?.Encloses(entry.Key) != false)
            .Select(entry =>
                Narrow(entry.Key, AtMostZero(limit.Factors[entry.Key], total - (entry.Value ?? 0), isStrict: false))
            )
            .ToList()
            .Contains(true);
    }

    private static Fraction? LeastOf(PlacedFeature feature, Fraction factor)
    {
        BigInteger end =
            feature.Range.IsEmpty ? 0
            : factor.Sign > 0 ? feature.Range.First
            : feature.Range.Last;
        return BigInteger.Abs(end) == Far ? null
            : feature.IsCore ? factor * end
            : Fraction.Min(0, factor * end);
    }

    private void AddLimits(ConstraintPart comparison, Linear? difference, PlacedFeature? above)
    {
        if (difference is not null)
        {
            _limits.AddRange(comparison.Operator is "<" or "<=" or "==" ? [(difference, above)] : []);
            _limits.AddRange(comparison.Operator is ">" or ">=" or "==" ? [(difference.Times(-1), above)] : []);
        }
    }

    private void Read(ConstraintNames names)
    {
        List<ConstraintPart> parts = names.Constraint.Parts;
        var numbers = new Linear?[parts.Count];
        var alone = new (PlacedFeature Feature, NumberSet Values)?[parts.Count];
        for (int index = 0; index < parts.Count; index++)
        {
            ConstraintPart part = parts[index];
            if (part.Operator is null)
            {
                continue;
            }

            if (part.IsCondition && !part.IsComparison)
            {
                alone[index] =
                    alone[part.Operands[0]] is var (feature, left)
                    && alone[part.Operands[^1]] is var (other, right)
                    && feature == other
                    && Join(part.Operator, left, right) is { } joined
                        ? (feature, joined)
                        : null;
                continue;
            }

            numbers[index] = Add(names, part, operand => parts[operand].Operator is null ? Of(names.OperandOf(operand))
                : parts[operand].IsCondition ? null
                : numbers[operand]);
            if (
                part.IsComparison
                && numbers[index] is { Factors.Count: 1 } difference
                && difference.Least == difference.Most
                && IsAgainstConstant(names, part)
            )
            {
                alone[index] = (
                    difference.Factors.Keys.First(),
                    Solve(part.Operator, difference.Factors.Values.First(), difference.Least)
                );
            }
        }

        foreach (int index in names.Constraint.Conjuncts(parts.Count - 1))
        {
            ConstraintPart part = parts[index];
            if (alone[index] is var (feature, values))
            {
                feature.Range = feature.Range.Intersect(values);
                Definitions.Add((names, index));
            }
            else if (part.IsComparison)
            {
                AddLimits(part, numbers[index], null);
            }
            else if (part.Operator == "=>" && parts[part.Operands[0]] is { Operator: null } premise)
            {
                PlacedFeature above = names.FeatureOf(premise);
                foreach (int conclusion in names.Constraint.Conjuncts(part.Operands[1]))
                {
                    _ = alone[conclusion] is var (below, allowed) && above.Encloses(below) && Narrow(below, allowed);
                    AddLimits(parts[conclusion], numbers[conclusion], above);
                }
            }
        }
    }

    // A string and a number do not compare, which is reported when the constraint becomes a rule.
    private static bool IsAgainstConstant(ConstraintNames names, ConstraintPart comparison)
    {
        bool[] areTexts = Array.ConvertAll(comparison.Operands, operand =>
            names.Constraint.Parts[operand] is { Operator: null } && names.OperandOf(operand).IsText
        );
        return areTexts[0] == areTexts[1] && (!areTexts[0] || comparison.Operator is "==" or "!=");
    }

    // Null if it is not linear. A comparison gives its left side less its right.
    private static Linear? Add(ConstraintNames names, ConstraintPart part, Func<int, Linear?> numberOf)
    {
        if (part.Operator is "sum" or "avg")
        {
            return part.Operator == "avg"
                ? null
                : names.OperandsOf(part).Aggregate(new Linear([], 0, 0), (sum, next) => sum.Plus(Of(next)));
        }

        return (numberOf(part.Operands[0]), part.Operator, numberOf(part.Operands[^1])) switch
        {
            ({ } left, "+", { } right) => left.Plus(right),
            ({ } left, _, { } right) when part.IsComparison || part.Operator == "-" => left.Plus(right.Times(-1)),
            ({ } only, ConstraintPart.Minus, _) => only.Times(-1),
            ({ Constant: { } factor }, "*", { } right) => right.Times(factor),
            ({ } left, "*", { Constant: { } factor }) => left.Times(factor),
            ({ } left, "/", { Constant: { Sign: > 0 } divisor })
                when Fraction.Divide(BigInteger.Pow(10, divisor.Places), divisor.Units) is { } inverse => left.Times(
                inverse
            ),
            _ => null,
        };
    }

    /// <summary>Multiples of typed features, plus a number within bounds.</summary>
    private sealed record Linear(Dictionary<PlacedFeature, Fraction> Factors, Fraction Least, Fraction Most)
    {
        public Fraction? Constant => Factors.Count == 0 && Least == Most ? Least : null;

        public Linear Plus(Linear other) =>
            new(
                Factors
                    .Concat(other.Factors)
                    .GroupBy(entry => entry.Key, entry => entry.Value)
                    .Select(same => (same.Key, Factor: same.Aggregate((sum, next) => sum + next)))
                    .Where(entry => entry.Factor.Sign != 0)
                    .ToDictionary(entry => entry.Key, entry => entry.Factor),
                Least + other.Least,
                Most + other.Most
            );

        public Linear Times(Fraction factor) =>
            new(
                Factors.Where(_ => factor.Sign != 0).ToDictionary(entry => entry.Key, entry => entry.Value * factor),
                Fraction.Min(Least * factor, Most * factor),
                Fraction.Max(Least * factor, Most * factor)
            );
    }
}
