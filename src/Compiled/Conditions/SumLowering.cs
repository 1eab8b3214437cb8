using System.Numerics;
using Compiled.Basics.Numbers;
using Compiled.Modelling.Theories;
using Compiled.Plans;

namespace Compiled.Conditions;

/// <summary>
/// Turns addends into terms over a model's literals, in whole numbers. All that comes from one variable is one term,
/// as in a rule's sum, so that the planner can tell when the two are the same.
/// </summary>
internal sealed class SumLowering
{
    // A double objective's amounts are rounded this many digits below the largest total, and totals count as equal
    // if they differ in the last few of those.
    private const int RoundedDigits = 15;
    private const int UncertainDigits = 3;

    private readonly ModelDefinition _model;
    private readonly Dictionary<int, Fraction> _amounts = [];
    private readonly List<(Formula Guard, Fraction Amount)> _others = [];
    private Fraction _tolerance;

    public SumLowering(ModelDefinition model, Addend[] addends)
    {
        _model = model;
        foreach (Addend addend in addends)
        {
            IEnumerable<(int Literal, Fraction Amount)> parts =
                addend.Variable is { } variable ? PartsOf(variable)
                : addend.Objective is { } objective ? PartsOf(objective, addend.Times)
                : [(Literal.True, 1)];
            foreach ((int literal, Fraction amount) in parts.Where(part => part.Amount.Sign != 0))
            {
                Add(addend.When, literal, addend.Times * amount);
            }
        }
    }

    private int Places =>
        _amounts
            .Values.Concat(_others.Select(other => other.Amount))
            .Select(amount => amount.Places)
            .DefaultIfEmpty()
            .Max();

    /// <summary>An objective's value, from the sum of its amounts.</summary>
    public static Fraction ValueOf(ModelObjective objective, BigInteger total) =>
        Fraction.Divide(total, objective.CheckDivisor())!.Value;

    /// <summary>
    /// Bounds on a sum whose addends have no conditions, and the most decimal places that it can have.
    /// </summary>
    public (Fraction Least, Fraction Most, int Places) Measure()
    {
        (List<Summand> terms, BigInteger constant) = Gather(Places);
        var unit = Fraction.PowerOfTen(-Places);
        return (unit * constant, unit * (constant + Summand.MostOf(terms)), Places);
    }

    public Formula Compare(Relation relation, Fraction limit)
    {
        if (relation == Relation.IsNot)
        {
            return Compare(Relation.Is, limit).Not();
        }

        int places = Places;
        (List<Summand> terms, BigInteger constant) = Gather(places);
        (Formula Guard, BigInteger Amount)[] others =
        [
            .. _others.Select(other => (other.Guard, other.Amount.In(places))),
        ];
        BigInteger unit = BigInteger.Max(
            1,
            terms
                .SelectMany(term => term.Amounts)
                .Concat(others.Select(other => other.Amount))
                .Aggregate(BigInteger.Zero, BigInteger.GreatestCommonDivisor)
        );
        Summand[] reduced =
        [
            .. terms.Select(term => term with { Amounts = Array.ConvertAll(term.Amounts, amount => amount / unit) }),
        ];
        others = Array.ConvertAll(others, other => (other.Guard, other.Amount / unit));
        Summand[] all = [.. reduced, .. others.Select(other => new Summand([], [other.Amount]))];

        // The first and the last total that count as the limit. Where none does, the first is the greater.
        BigInteger first = Integers.Ceiling(-(_tolerance - limit).In(places) - constant, unit);
        BigInteger last = Integers.Floor((limit + _tolerance).In(places) - constant, unit);
        (BigInteger least, BigInteger most) = (Summand.LeastOf(all), Summand.MostOf(all));
        BigInteger lower = BigInteger.Max(
            least,
            (relation & Relation.Below) != 0 ? least
                : relation == Relation.Above ? last + 1
                : first
        );
        BigInteger upper = BigInteger.Min(
            most,
            (relation & Relation.Above) != 0 ? most
                : relation == Relation.Below ? first - 1
                : last
        );
        return lower > upper ? new LiteralOf(Literal.False)
            : (lower, upper) == (least, most) ? new LiteralOf(Literal.True)
            : new SumOf(reduced, others, lower, upper);
    }

    private static IEnumerable<(int, Fraction)> PartsOf(IVariable variable)
    {
        if (variable.Image.Definition.Wide is not { } wide)
        {
            return variable.Image.Definition.Literals.Select((literal, code) => (literal, variable.NumberOf(code)));
        }

        // A value is a start plus a step for each unit of the pattern. If there is a null, the other values have the
        // top bit.
        (BigInteger low, BigInteger high) = (variable.PresentCodes.First, variable.PresentCodes.Last);
        Fraction span = variable.NumberOf(high) - variable.NumberOf(low);
        Fraction step = Fraction
            .Divide(
                span.Units,
                BigInteger.Pow(10, span.Places) * BigInteger.Max(1, wide.Patterns[high] - wide.Patterns[low])
            )!
            .Value;
        return wide
            .Bits.Select((bit, place) => (bit, step * (BigInteger.One << place)))
            .Append((low.IsZero ? Literal.True : wide.Bits[^1], variable.NumberOf(low) - (step * wide.Patterns[low])));
    }

    private IEnumerable<(int, Fraction)> PartsOf(ModelObjective objective, Fraction times)
    {
        Fraction unit = ValueOf(objective, 1);
        Fraction[] amounts = Array.ConvertAll(objective.Amounts, amount => unit * amount);
        if (objective.IsRounded && amounts.Length > 0)
        {
            Fraction most = amounts.Aggregate(default(Fraction), (total, amount) => total + amount.Size);
            int places = RoundedDigits + most.Places - (int)Math.Ceiling(Integers.BitLength(most.Units) * 0.30103);
            amounts = Array.ConvertAll(amounts, amount => amount.Round(places));
            _tolerance += times.Size * Fraction.PowerOfTen(UncertainDigits - places);
        }

        return objective.Literals.Select((literal, at) => (literal, amounts[at]));
    }

    private void Add(Condition when, int literal, Fraction amount)
    {
        if (when == Condition.Always)
        {
            _amounts[literal] = (_amounts.TryGetValue(literal, out Fraction known) ? known : default) + amount;
        }
        else if (
            when is Membership { Variable.Image.Definition: { Wide: null } variable } values
            && (literal == Literal.True || variable.Literals.Contains(literal))
        )
        {
            foreach (
                int value in values
                    .Codes.List()
                    .Select(code => variable.Literals[(int)code])
                    .Where(value => literal == Literal.True || value == literal)
            )
            {
                Add(Condition.Always, value, amount);
            }
        }
        else
        {
            _others.Add(
                (literal == Literal.True ? when.Formula : Formula.All([when.Formula, new LiteralOf(literal)]), amount)
            );
        }
    }

    // A variable always has some value, so its least amount is a constant, and the values that add no more can go.
    private (List<Summand> Terms, BigInteger Constant) Gather(int places)
    {
        Dictionary<int, BigInteger> left = _amounts.ToDictionary(entry => entry.Key, entry => entry.Value.In(places));
        BigInteger constant = Take(Literal.True);
        left.Remove(Literal.False);
        List<Summand> terms = [];
        foreach (
            int[] literals in _model
                .Variables.Select(variable => variable.Literals)
                .Where(literals => literals.Length > 2)
        )
        {
            AddTerm(literals);
        }

        foreach (
            int literal in left.Keys.Select(literal => literal & ~1).Distinct().OrderBy(literal => literal).ToArray()
        )
        {
            AddTerm([Literal.Not(literal), literal]);
        }

        return (terms, constant);

        BigInteger Take(int literal) =>
            left.TryGetValue(literal, out BigInteger amount) && left.Remove(literal) ? amount : 0;

        void AddTerm(int[] literals)
        {
            BigInteger[] amounts = Array.ConvertAll(literals, Take);
            for (int at = 0; at < literals.Length; at++)
            {
                BigInteger otherwise = Take(Literal.Not(literals[at]));
                (constant, amounts[at]) = (constant + otherwise, amounts[at] - otherwise);
            }

            BigInteger least = amounts.Min();
            int[] above = [.. Enumerable.Range(0, literals.Length).Where(at => amounts[at] > least)];
            constant += least;
            terms.AddRange(
                above.Length == 0
                    ? []
                    :
                    [
                        new Summand(
                            Array.ConvertAll(above, at => literals[at]),
                            Array.ConvertAll(above, at => amounts[at] - least)
                        ),
                    ]
            );
        }
    }
}
