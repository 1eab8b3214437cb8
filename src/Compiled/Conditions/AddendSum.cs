using System.Numerics;
using Compiled.Basics.Numbers;
using Compiled.Modelling.Encoding;
using Compiled.Modelling.Terms;
using Compiled.Modelling.Theories;

namespace Compiled.Conditions;

/// <summary>Some addends as a sum of formulas, in whole numbers of their last decimal place.</summary>
internal sealed class AddendSum
{
    // A double objective's amounts are rounded this many digits below the largest total, and totals count as equal
    // if they differ in the last few of those.
    private const int RoundedDigits = 15;
    private const int UncertainDigits = 3;

    private readonly ModelFormulas _formulas;
    private readonly Summand[] _terms;
    private readonly int _places;
    private Fraction _tolerance;

    public AddendSum(ModelFormulas formulas, Addend[] addends)
    {
        _formulas = formulas;
        List<(int Formula, Fraction Amount)[]> terms = [];
        foreach (Addend addend in addends)
        {
            int when = addend.When.Lower(formulas);
            IEnumerable<(int Formula, Fraction Amount)[]> own =
                addend.Variable is { } variable ? TermsOf(variable)
                : addend.Objective is { } objective ? TermsOf(objective, addend.Times)
                :
                [
                    [(Circuit.True, 1)],
                ];
            terms.AddRange(
                own.Select(term =>
                    Array.ConvertAll(term, item =>
                        (formulas.Circuit.And(when, item.Formula), addend.Times * item.Amount)
                    )
                )
            );
        }

        _places = terms.SelectMany(term => term).Select(item => item.Amount.Places).DefaultIfEmpty().Max();
        _terms =
        [
            .. terms.Select(term => new Summand(
                Array.ConvertAll(term, item => item.Formula),
                Array.ConvertAll(term, item => item.Amount.In(_places))
            )),
        ];
    }

    /// <summary>An objective's value, from the sum of its amounts.</summary>
    public static Fraction ValueOf(ModelObjective objective, BigInteger total) =>
        Fraction.Divide(total, objective.CheckDivisor())!.Value;

    /// <summary>Bounds on the sum, and the most decimal places that it can have.</summary>
    public (Fraction Least, Fraction Most, int Places) Measure()
    {
        long steps = long.MaxValue;
        BoundedSum sum = SumsByVariable.Merge(
            _formulas.Circuit,
            new BoundedSum(0, _terms, 0, 0).Substitute(formula => formula),
            ref steps,
            out _
        );
        var unit = Fraction.PowerOfTen(-_places);
        return (
            unit * (Summand.LeastOf(sum.Terms) - sum.Lower),
            unit * (Summand.MostOf(sum.Terms) - sum.Lower),
            _places
        );
    }

    public int Compare(Relation relation, Fraction limit)
    {
        if (relation == Relation.IsNot)
        {
            return Circuit.Not(Compare(Relation.Is, limit));
        }

        // The first and the last total that count as the limit. Where none does, the first is the greater.
        (BigInteger first, BigInteger last) = (-(_tolerance - limit).In(_places), (limit + _tolerance).In(_places));
        return _formulas.Circuit.Sum(
            _terms,
            (relation & Relation.Below) != 0 ? null
                : relation == Relation.Above ? last + 1
                : first,
            (relation & Relation.Above) != 0 ? null
                : relation == Relation.Below ? first - 1
                : last
        );
    }

    private IEnumerable<(int, Fraction)[]> TermsOf(IVariable variable)
    {
        int[] own = _formulas.OfVariable(variable.Image.Index);
        if (variable.Image.Definition.Wide is not { } wide)
        {
            return
            [
                [.. own.Select((formula, code) => (formula, variable.NumberOf(code)))],
            ];
        }

        // If there is a null, the other values have the top bit.
        (Fraction start, Fraction step) = variable.LineOf(wide);
        return own.Select((bit, place) => (bit, step * (BigInteger.One << place)))
            .Append((variable.PresentCodes.First.IsZero ? Circuit.True : own[^1], start))
            .Select(item => new[] { item });
    }

    private IEnumerable<(int, Fraction)[]> TermsOf(ModelObjective objective, Fraction times)
    {
        Amounts own = (objective as IOwnAmounts)?.Lower(_formulas)
            ?? new Amounts(
                [.. objective.Literals.Select((literal, at) => (_formulas.OfLiteral(literal), objective.Amounts[at]))],
                objective.CheckDivisor()
            )
            {
                IsRounded = objective.IsRounded,
            };
        Fraction unit = Fraction.Divide(1, own.Divisor)!.Value;
        Fraction[] amounts = Array.ConvertAll(own.Parts, part => unit * part.Amount);
        if (own.IsRounded && amounts.Length > 0)
        {
            Fraction most = amounts.Aggregate(default(Fraction), (total, amount) => total + amount.Size);
            int places = RoundedDigits + most.Places - (int)Math.Ceiling(Integers.BitLength(most.Units) * 0.30103);
            amounts = Array.ConvertAll(amounts, amount => amount.Round(places));
            _tolerance += times.Size * Fraction.PowerOfTen(UncertainDigits - places);
        }

        return own.Parts.Select((part, at) => new[] { (part.Formula, amounts[at]) });
    }
}
