using System.Numerics;
using Compiled.Basics.Numbers;
using Compiled.Modelling.Encoding;
using Compiled.Modelling.Theories;

namespace Compiled.Conditions.Predicates;

/// <summary>A number that depends on the model: a constant and some addends, with bounds on their sum.</summary>
internal sealed record Quantity(Fraction Constant, Addend[] Addends, Fraction Least, Fraction Most)
{
    public static Quantity Null { get; } = Of(default(Fraction)) with { IsNull = Condition.Always };

    /// <summary>When it is null. The sum may be anything then.</summary>
    public Condition IsNull { get; init; } = Condition.Never;

    /// <summary>Whether a double objective is in it, so that it is compared with a tolerance.</summary>
    public bool IsRounded => Array.Exists(Addends, addend => addend.Objective?.IsRounded == true);

    /// <summary>The most decimal places that it can have.</summary>
    public int Places { get; init; } = Constant.Places;

    public static Quantity Of(Fraction constant) => new(constant, [], constant, constant);

    /// <summary>One where a condition holds, and zero elsewhere.</summary>
    public static Quantity Of(Condition condition) => Of(1).When(condition);

    public static Quantity Of(IVariable variable)
    {
        NumberSet present = variable.PresentCodes;
        IEnumerable<BigInteger> telling = variable.Image.Wide is null
            ? present.List()
            : [present.First, BigInteger.Min(present.First + 1, present.Last), present.Last];
        Fraction[] numbers = [.. telling.Select(variable.NumberOf).DefaultIfEmpty()];
        NumberSet absent = variable.AllCodes().Except(present);
        return new(default, [new Addend(1, Condition.Always, variable)], numbers.Min(), numbers.Max())
        {
            IsNull = absent.IsEmpty ? Condition.Never : new Membership(variable, absent, isBound: false),
            Places = numbers.Max(number => number.Places),
        };
    }

    public static Quantity Of(ModelObjective objective, ModelDefinition model)
    {
        Addend[] addends = [new Addend(1, Condition.Always, Objective: objective)];
        (Fraction least, Fraction most, int places) = new AddendSum(
            new ModelFormulas(model, default),
            addends
        ).Measure();
        return new(default, addends, least, most) { Places = places };
    }

    public static Quantity Sum(IReadOnlyCollection<Quantity> parts) =>
        new(
            Total(parts, part => part.Constant),
            [.. parts.SelectMany(part => part.Addends)],
            Total(parts, part => part.Least),
            Total(parts, part => part.Most)
        )
        {
            IsNull = Condition.Any(parts.Select(part => part.IsNull)),
            Places = parts.Select(part => part.Places).DefaultIfEmpty().Max(),
        };

    /// <summary>One quantity where a condition holds, and another elsewhere.</summary>
    public static Quantity Choose(Condition condition, Quantity then, Quantity otherwise) =>
        Sum([then.When(condition), otherwise.When(condition.Not())]) with
        {
            Least = Fraction.Min(then.Least, otherwise.Least),
            Most = Fraction.Max(then.Most, otherwise.Most),
        };

    public Quantity Times(Fraction factor) =>
        new(
            Constant * factor,
            Array.ConvertAll(Addends, addend => addend with { Times = addend.Times * factor }),
            Fraction.Min(Least * factor, Most * factor),
            Fraction.Max(Least * factor, Most * factor)
        )
        {
            IsNull = IsNull,
            Places = Places + factor.Places,
        };

    /// <summary>It where a condition holds, and zero elsewhere.</summary>
    public Quantity When(Condition condition) =>
        condition == Condition.Always
            ? this
            : new(
                default,
                [
                    .. Addends.Select(addend => addend with { When = Condition.All(condition, addend.When) }),
                    .. Constant.Sign == 0 ? [] : (Addend[])[new(Constant, condition)],
                ],
                Fraction.Min(default, Least),
                Fraction.Max(default, Most)
            )
            {
                IsNull = Condition.All(condition, IsNull),
                Places = Places,
            };

    /// <summary>It, or another where it is null.</summary>
    public Quantity Or(Quantity other) =>
        IsNull == Condition.Never ? this : Choose(IsNull, other, this with { IsNull = Condition.Never });

    /// <summary>As C# compares: null equals null, and is neither below nor above anything.</summary>
    public Condition Compare(Relation relation, Quantity other, ModelDefinition model)
    {
        if (relation == Relation.IsNot)
        {
            return Compare(Relation.Is, other, model).Not();
        }

        Quantity difference = Sum([this, other.Times(-1)]);
        return Condition.Any(
            relation == Relation.Is ? Condition.All(IsNull, other.IsNull) : Condition.Never,
            Condition.All(
                difference.IsNull.Not(),
                Comparison.Of(model, difference.Addends, relation, -difference.Constant)
            )
        );
    }

    private static Fraction Total(IEnumerable<Quantity> parts, Func<Quantity, Fraction> of) =>
        parts.Aggregate(default(Fraction), (total, part) => total + of(part));
}
