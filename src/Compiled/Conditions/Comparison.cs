using System.Numerics;
using System.Text;
using Compiled.Basics;
using Compiled.Basics.Numbers;
using Compiled.Modelling.Encoding;
using Compiled.Modelling.Theories;
using Compiled.Plans;

namespace Compiled.Conditions;

/// <summary>The outcomes of comparing two numbers that a comparison accepts.</summary>
[Flags]
internal enum Relation
{
    None = 0,
    Below = 1,
    Is = 2,
    Above = 4,
    AtMost = Below | Is,
    IsNot = Below | Above,
    AtLeast = Is | Above,
    All = 7,
}

/// <summary>A factor times a variable, an objective or else one; or zero, where its condition does not hold.</summary>
internal sealed record Addend(
    Fraction Times,
    Condition When,
    IVariable? Variable = null,
    ModelObjective? Objective = null
)
{
    public override string ToString()
    {
        string? name = Variable?.Name ?? Objective?.Name;
        string product =
            name is null ? $"{Times}"
            : Times == 1 ? name
            : $"{Times} * {name}";
        return When == Condition.Always ? product : $"({product} if {When})";
    }
}

/// <summary>That a sum stands in some relation to a limit.</summary>
internal sealed class Comparison : Condition
{
    /// <summary>Each relation with its name in JSON and in words.</summary>
    public static readonly (Relation Relation, string Name, string Words)[] Relations =
    [
        (Relation.Below, "below", "is below"),
        (Relation.AtMost, "atMost", "is at most"),
        (Relation.Is, "is", "is"),
        (Relation.IsNot, "isNot", "is not"),
        (Relation.AtLeast, "atLeast", "is at least"),
        (Relation.Above, "above", "is above"),
    ];

    private readonly ModelDefinition _model;
    private readonly Addend[] _addends;
    private readonly Relation _relation;
    private readonly Fraction _limit;

    private Comparison(ModelDefinition model, Addend[] addends, Relation relation, Fraction limit)
        : base(Array.ConvertAll(addends, addend => addend.When)) =>
        (_model, _addends, _relation, _limit) = (model, addends, relation, limit);

    /// <summary>Text that the bounds on one side of one sum share; null if it is no bound.</summary>
    public string? Side => _relation is Relation.Is or Relation.IsNot ? null : field ??= WriteSide();

    /// <summary>The simplest condition that says so.</summary>
    /// <exception cref="NotSupportedException">The plan is too old to know an objective's amounts.</exception>
    public static Condition Of(ModelDefinition model, IEnumerable<Addend> sum, Relation relation, Fraction limit)
    {
        Addend[] addends =
        [
            .. sum.GroupBy(addend => addend with { Times = default })
                .Select(same =>
                    same.Key with
                    {
                        Times = same.Aggregate(default(Fraction), (total, addend) => total + addend.Times),
                    }
                )
                .Where(addend => addend.Times.Sign != 0 && addend.When != Never),
        ];
        Array.ForEach(addends, addend => addend.Objective?.CheckDivisor());
        if (addends.Length > 0 && Array.TrueForAll(addends, addend => addend.Times.Sign < 0))
        {
            Relation mirrored = relation is Relation.Is or Relation.IsNot ? relation : relation ^ Relation.IsNot;
            return Of(model, addends.Select(addend => addend with { Times = -addend.Times }), mirrored, -limit);
        }

        return addends switch
        {
            [] => Of(Accepts(relation, default, limit)),
            [{ Variable: null, Objective: null } only] => Any(
                Accepts(relation, only.Times, limit) ? only.When : Never,
                Accepts(relation, default, limit) ? only.When.Not() : Never
            ),
            [{ Variable: { } variable } only] when only.When == Always => new Comparison(
                model,
                addends,
                relation,
                limit
            ).On(variable, only.Times),
            _ => new Comparison(model, addends, relation, limit).Simplify(),
        };
    }

    public override Condition Not() => new Comparison(_model, _addends, _relation ^ Relation.All, _limit);

    /// <summary>Whether it says all that another with the same <see cref="Side"/> does.</summary>
    public bool IsAsTightAs(Comparison other) =>
        _limit == other._limit
            ? (_relation & ~other._relation) == 0
            : _limit < other._limit == ((_relation & Relation.Below) != 0);

    public override StringBuilder Write(StringBuilder json) =>
        json.Append("{\"sum\":")
            .AppendList(_addends, addend => Write(json, addend))
            .Append(',')
            .AppendText(Array.Find(Relations, entry => entry.Relation == _relation).Name)
            .Append(':')
            .Append(_limit.ToString())
            .Append('}');

    // What is taken away goes to the other side.
    public override string ToString()
    {
        string[] right =
        [
            .. _addends
                .Where(addend => addend.Times.Sign < 0)
                .Select(addend => $"{addend with { Times = -addend.Times }}"),
        ];
        string limit =
            right.Length == 0 ? $"{_limit}"
            : _limit.Sign == 0 ? ""
            : $" {(_limit.Sign < 0 ? '-' : '+')} {_limit.Size}";
        return $"{string.Join(" + ", _addends.Where(addend => addend.Times.Sign > 0))} "
            + $"{Array.Find(Relations, entry => entry.Relation == _relation).Words} {string.Join(" + ", right)}{limit}";
    }

    protected override int MakeFormula(ModelFormulas formulas) =>
        new AddendSum(formulas, _addends).Compare(_relation, _limit);

    private static bool Accepts(Relation relation, Fraction value, Fraction limit) =>
        (
            relation
            & (
                value < limit ? Relation.Below
                : value > limit ? Relation.Above
                : Relation.Is
            )
        ) != 0;

    // The factor is above zero, and null counts as zero.
    private Membership On(IVariable variable, Fraction times)
    {
        (Relation relation, Fraction limit) = (_relation, _limit);
        if (relation == Relation.IsNot)
        {
            return (Membership)((Comparison)Not()).On(variable, times).Not();
        }

        NumberSet codes = variable.CodesBetween(
            value =>
                times * value <= limit
                && !Accepts(relation, times * value, limit)
                && (times * value < limit || relation == Relation.Above),
            value =>
                times * value >= limit
                && !Accepts(relation, times * value, limit)
                && (times * value > limit || relation == Relation.Below)
        );
        BigInteger nulls = Accepts(relation, default, limit) ? variable.Image.Size - variable.PresentCodes.Count : 0;
        return new Membership(
            variable,
            NumberSet.Of(codes.Intervals.Append(new Interval(0, nulls - 1))),
            variable.IsNumeric && relation != Relation.Is
        )
        {
            Said = !variable.IsNumeric || (relation == Relation.Is && !codes.IsEmpty) ? null : this,
        };
    }

    // A sum that reads one variable with few values is a test of that variable.
    private Condition Simplify()
    {
        IVariable?[] read =
        [
            .. _addends
                .SelectMany(addend =>
                    (IVariable?[])
                        [
                            .. addend.Variable is null ? [] : (IVariable[])[addend.Variable],
                            .. addend.When == Always ? [] : (IVariable?[])[(addend.When as Membership)?.Variable],
                        ]
                )
                .Distinct(),
        ];
        if (
            read is not [{ Image.Wide: null } variable]
            || Array.Exists(_addends, addend => addend.Objective is not null)
        )
        {
            return this;
        }

        // An enum's numbers can change, so it is saved by its names.
        return new Membership(variable, NumberSet.Of(ListPassing(variable)), isBound: false)
        {
            Said = variable.IsNumeric || Array.TrueForAll(_addends, addend => addend.Variable is null) ? this : null,
        };
    }

    private string WriteSide()
    {
        var text = new StringBuilder((_relation & Relation.Below) != 0 ? "<" : ">");
        return text.AppendList(_addends, addend => Write(text, addend)).ToString();
    }

    // The factor of the variable and the constant change only at the ends of the addends' ranges.
    private IEnumerable<BigInteger> ListPassing(IVariable variable)
    {
        int places = _addends.Max(addend => addend.Times.Places);
        var changes = new (BigInteger Factor, BigInteger Constant)[(int)variable.Image.Size + 1];
        foreach (Addend addend in _addends)
        {
            BigInteger times = addend.Times.In(places);
            (BigInteger factor, BigInteger constant) = addend.Variable is null
                ? (BigInteger.Zero, times)
                : (times, BigInteger.Zero);
            foreach (Interval codes in ((addend.When as Membership)?.Codes ?? variable.AllCodes()).Intervals)
            {
                ((BigInteger, BigInteger) first, (BigInteger, BigInteger) end) = (
                    changes[(int)codes.First],
                    changes[(int)codes.Last + 1]
                );
                changes[(int)codes.First] = (first.Item1 + factor, first.Item2 + constant);
                changes[(int)codes.Last + 1] = (end.Item1 - factor, end.Item2 - constant);
            }
        }

        Fraction limit = _limit * Fraction.PowerOfTen(places);
        (BigInteger Factor, BigInteger Constant) now = default;
        for (int code = 0; code < changes.Length - 1; code++)
        {
            now = (now.Factor + changes[code].Factor, now.Constant + changes[code].Constant);
            if (
                Accepts(
                    _relation,
                    (now.Factor.IsZero ? default : variable.NumberOf(code) * now.Factor) + now.Constant,
                    limit
                )
            )
            {
                yield return code;
            }
        }
    }

    private static void Write(StringBuilder json, Addend addend)
    {
        json.Append("{\"times\":").Append(addend.Times.ToString());
        if ((addend.Variable?.Name ?? addend.Objective?.Name) is { } name)
        {
            json.Append(addend.Variable is null ? ",\"objective\":" : ",\"variable\":").AppendText(name);
        }

        if (addend.Objective is IOwnAmounts own)
        {
            own.Write(json.Append(','));
        }

        (addend.When == Always ? json : addend.When.Write(json.Append(",\"when\":"))).Append('}');
    }
}
