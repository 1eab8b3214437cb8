using System.Numerics;
using Compiled.Compiler.Formulas;
using Compiled.Generator.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace Compiled.Generator.Translation;

/// <summary>
/// The library members whose meaning is built in: those of Logic, Math, enums, nullables, collections and tuples.
/// </summary>
internal sealed class Library(Evaluator evaluator)
{
    private const string NullableType = "System.Nullable`1";

    private Circuit Circuit => evaluator.Circuit;

    private Types Types => evaluator.Types;

    /// <summary>Null if the method is none of them.</summary>
    public Value? TryCall(IInvocationOperation call)
    {
        IMethodSymbol method = call.TargetMethod;
        SpecialType kind = method.ReturnType.Kind();
        return (Types.NameOf(method.ContainingType), method.Name) switch
        {
            ("Compiled.Logic", _) => CallLogic(method, Arguments()),
            ("System.Math", "Abs") when kind.IsNumber() => Abs(Arguments()[0], kind),
            ("System.Math", "Min" or "Max") when kind.IsNumber() && Arguments() is [var left, var right] => Extreme(
                left,
                right,
                isMax: method.Name == "Max"
            ),
            ("System.Enum", "HasFlag") => HasFlag(call),
            ("System.Enum", "GetValues")
                when Types.Actual(method.ReturnType)
                    is IArrayTypeSymbol { ElementType.TypeKind: TypeKind.Enum } array => ValuesOf(array),
            ("System.Array", "GetLength") => LengthOf(
                evaluator.Evaluate(call.Instance!),
                evaluator.Collections.ConstantOf(Arguments()[0])
            ),
            (NullableType, "GetValueOrDefault") => OrElse(
                evaluator.Evaluate(call.Instance!),
                Arguments().FirstOrDefault() ?? evaluator.Conversions.DefaultOf(method.ReturnType)
            ),
            _ => null,
        };

        Value[] Arguments() => evaluator.Calls.Arguments(call.Arguments);
    }

    /// <summary>The greater or the lesser of two numbers; null unless they are exact and one is wide.</summary>
    public Value? ExtremeOfLarge(Value left, Value right, bool isMax)
    {
        (left, right) = (evaluator.Branching.Collapse(left), evaluator.Branching.Collapse(right));
        if (
            !(evaluator.Wide.IsWide(left) || evaluator.Wide.IsWide(right))
            || !Sums.IsAddable(left)
            || !Sums.IsAddable(right)
        )
        {
            return left is Cases firsts && right is Cases seconds
                ? evaluator.Arithmetic.TryExtreme(firsts, seconds, isMax)
                : null;
        }

        int isLess = evaluator.Comparisons.Compare(BinaryOperatorKind.LessThan, left, right);
        int isRight = isMax ? isLess : Circuit.Not(isLess);
        return evaluator.Binary.TryChoose(isRight, right, left) ?? evaluator.Merging.Merge(isRight, right, left);
    }

    /// <summary>A property or field of a value that is not a model.</summary>
    public Value ReadMember(ISymbol member, Value owner, Value[] indices)
    {
        string? type = Types.NameOf(member.ContainingType);
        bool isOfCollection =
            type is "System.Array" or "System.Collections.ICollection"
            || Types.ElementOf(member.ContainingType) is not null;
        return (member, owner) switch
        {
            (_, { IsNone: true }) => owner,
            ({ Name: "HasValue" }, _) when type == NullableType => new Truth(
                Circuit.Not(evaluator.Operators.IsNull(owner))
            ),
            ({ Name: "Value" }, _) when type == NullableType => evaluator.Operators.RequireValue(owner),
            (_, { IsAlwaysNull: true }) => evaluator.Operators.RequireValue(owner),
            (IFieldSymbol { CorrespondingTupleField: { } field }, Parts tuple) => tuple.Values[
                member
                    .ContainingType.TupleElements.TakeWhile(element =>
                        element.CorrespondingTupleField?.Name != field.Name
                    )
                    .Count()
            ],
            ({ Name: "Length" or "Count" }, Items items) when isOfCollection => Cases.OfInteger(items.Values.Length),
            ({ Name: "Length" or "Count" }, Sequence) when isOfCollection => evaluator.Linq.Count(
                evaluator.Collections.ElementsOf(owner)
            ),
            (IPropertySymbol { IsIndexer: true }, Collection) when isOfCollection => evaluator.Collections.Index(
                owner,
                indices
            ),
            _ => throw evaluator.Unsupported(
                "Of a value that is not a model, a rule can read a tuple's items, an array's Length, "
                    + "and HasValue and Value."
            ),
        };
    }

    // In the order of Enum.GetValues, which puts negative values last.
    private static Items ValuesOf(IArrayTypeSymbol array) =>
        new([
            .. array
                .ElementType.EnumMembers()
                .Select(member => member.Number)
                .OrderBy(number => number & ulong.MaxValue)
                .Select(number => Cases.Of(number)),
        ])
        {
            Type = array,
        };

    // NaN wins either way, and minus zero is less than zero.
    private Cases ExtremeOfCases(Value left, Value right, bool isMax) =>
        evaluator.Arithmetic.Pair(left, right, (first, second) => (first, second) switch
            {
                (double.NaN, _) => first,
                (_, double.NaN) => second,
                (double one and 0, 0.0) => (BitConverter.DoubleToInt64Bits(one) == 0) == isMax ? first : second,
                _ => Constants.Compare(BinaryOperatorKind.LessThan, first, second) == isMax ? second : first,
            });

    private Value Extreme(Value left, Value right, bool isMax) =>
        left is Vague || right is Vague
            ? evaluator.Saturation.Extreme(left, right, isMax)
            : ExtremeOfLarge(left, right, isMax) ?? ExtremeOfCases(left, right, isMax);

    private Value LengthOf(Value array, int dimension) =>
        array switch
        {
            Items items when dimension >= 0 && dimension < items.Lengths.Length => Cases.OfInteger(
                items.Lengths[dimension]
            ),
            Items => evaluator.Fail(Circuit.True, "ask for a dimension that the array does not have"),
            Cases => evaluator.Operators.RequireValue(array),
            _ => throw evaluator.Unsupported("Use Length."),
        };

    private Value OrElse(Value value, Value fallback) =>
        evaluator.Merging.Merge(evaluator.Operators.IsNull(value), fallback, evaluator.Operators.WithoutNull(value));

    private Value Abs(Value value, SpecialType kind)
    {
        if (value is Branches)
        {
            return evaluator.Branching.Map(value, branch => Abs(branch, kind));
        }

        if (!evaluator.Wide.IsWide(value))
        {
            return AbsOfCases(value, kind);
        }

        int isNegative = evaluator.Comparisons.Compare(BinaryOperatorKind.LessThan, value, Cases.Of(((Sum)value).Zero));
        Value size = evaluator.Merging.Merge(
            isNegative,
            evaluator.Under(isNegative, () => evaluator.Arithmetic.Negate(value, kind)),
            value
        );
        return size == value ? value : Sums.WithReplay(size, () => AbsOfCases(value, kind));
    }

    private Cases AbsOfCases(Value value, SpecialType kind) =>
        evaluator.Arithmetic.Map(value, constant => constant switch
            {
                BigInteger whole => Constants.ConvertTo(BigInteger.Abs(whole), kind),
                decimal exact => Math.Abs(exact),
                _ => Math.Abs((double)constant!),
            });

    private Truth HasFlag(IInvocationOperation call)
    {
        IOperation flag = call.Arguments[0].Value is IConversionOperation { OperatorMethod: null } boxed
            ? boxed.Operand
            : call.Arguments[0].Value;
        if (
            Types.Actual(flag.Type) is not { TypeKind: TypeKind.Enum } type
            || !type.Is(Types.Actual(call.Instance!.Type))
        )
        {
            throw evaluator.Unsupported("The flag has to be of the value's own enum type.");
        }

        Cases has = evaluator.Arithmetic.Pair(
            evaluator.Evaluate(call.Instance),
            evaluator.Evaluate(flag),
            (bits, wanted) => ((BigInteger)bits! & (BigInteger)wanted!) == (BigInteger)wanted!
        );
        return new Truth(evaluator.FormulaOf(has));
    }

    private Truth? CallLogic(IMethodSymbol method, Value[] arguments) =>
        method.Name switch
        {
            nameof(Logic.Implies) => new Truth(
                Circuit.Implies(evaluator.FormulaOf(arguments[0]), evaluator.FormulaOf(arguments[1]))
            ),
            nameof(Logic.AllDifferent) => AllDifferent(arguments[0], method.TypeArguments[0]),
            nameof(Logic.AtMostOne) => CompareCount(
                BinaryOperatorKind.LessThanOrEqual,
                arguments[0],
                Cases.OfInteger(1)
            ),
            nameof(Logic.ExactlyOne) => CompareCount(BinaryOperatorKind.Equals, arguments[0], Cases.OfInteger(1)),
            nameof(Logic.AtMost) => CompareCount(BinaryOperatorKind.LessThanOrEqual, arguments[1], arguments[0]),
            nameof(Logic.AtLeast) => CompareCount(BinaryOperatorKind.GreaterThanOrEqual, arguments[1], arguments[0]),
            nameof(Logic.Exactly) => CompareCount(BinaryOperatorKind.Equals, arguments[1], arguments[0]),
            _ => null,
        };

    private Truth CompareCount(BinaryOperatorKind comparison, Value conditions, Value limit)
    {
        Element[] elements = [.. evaluator.Collections.ElementsOf(conditions)];
        Value count = evaluator.Linq.Count(
            elements.Select(element =>
                element with
                {
                    Guard = Circuit.And(element.Guard, evaluator.FormulaOf(element.Value)),
                }
            )
        );
        return new Truth(evaluator.Comparisons.Compare(comparison, count, limit));
    }

    private Truth AllDifferent(Value values, ITypeSymbol type)
    {
        if (!Linq.IsPlain(Types.Actual(type)))
        {
            throw evaluator.Unsupported("AllDifferent works on bools, enums, integers, decimals and tuples of those.");
        }

        Element[] elements = [.. evaluator.Collections.ElementsOf(values)];
        evaluator.Spend((long)elements.Length * elements.Length);
        return new Truth(
            Circuit.All(
                elements.SelectMany(
                    (second, index) => elements.Take(index).Select(first => Circuit.Not(Clash(first, second)))
                )
            )
        );

        int Clash(Element first, Element second) =>
            Circuit.And(
                Circuit.And(first.Guard, second.Guard),
                evaluator.Comparisons.AreEqual(first.Value, second.Value)
            );
    }
}
