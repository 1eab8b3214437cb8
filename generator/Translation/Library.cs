using System.Numerics;
using Compiled.Generator.Reading;
using Compiled.Modelling.Terms;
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

    /// <summary>The methods that take an object, whose own type only the code shows. Null for any other.</summary>
    public Value? TryCall(IInvocationOperation call) =>
        (Types.NameOf(call.TargetMethod.ContainingType), call.TargetMethod.Name, call.Arguments.Length) switch
        {
            ("System.Enum", "HasFlag", _) => HasFlag(call),
            ("System.Object", "ReferenceEquals", _) => new Truth(
                evaluator.Equality.AreSame(
                    evaluator.Evaluate(call.Arguments[0].Value),
                    evaluator.Evaluate(call.Arguments[1].Value)
                )
            ),
            (_, "Equals", 1 or 2) when call.Arguments[^1].Parameter!.Type.Name != nameof(StringComparison) => AreEqual(
                call
            ),
            (_, "ToString", 0)
                when call.Instance is { } value
                    && Types.Actual(value.Type).Kind()
                        is >= SpecialType.System_Boolean
                            and < SpecialType.System_String => evaluator.Texts.Of(value),
            ("System.ArgumentNullException", "ThrowIfNull", _) => evaluator.Operators.RequireValue(
                evaluator.Evaluate(Operators.Unboxed(call.Arguments[0].Value))
            ),
            (Linq.Owner, "Cast" or "OfType", _) => Cast(call),
            _ => null,
        };

    /// <summary>Null if the method is not one of Logic, Math, an enum, an array or a nullable.</summary>
    public Value? TryCall(Call call)
    {
        SpecialType kind = call.Result.Kind();
        return (PureMethods.OwnerOf(call.Method), call.Name, call.Arguments) switch
        {
            ("Compiled.Logic", _, _) => CallLogic(call.Method, call.Arguments),
            ("System.Math", "Abs", [var value]) when kind.IsNumber() => Abs(value, kind),
            ("System.Math", "Min" or "Max", [var left, var right]) when kind.IsNumber() => Extreme(
                left,
                right,
                isMax: call.Name == "Max"
            ),
            ("System.Math", "Clamp", [var value, var least, var most]) when kind.IsNumber() => Clamp(
                value,
                least,
                most
            ),
            ("System.Enum", "GetValues", [])
                when call.Result is IArrayTypeSymbol { ElementType.TypeKind: TypeKind.Enum } array =>
                evaluator.Heap.Add(ValuesOf(array)),
            ("System.Array", "GetLength", [var array, var axis]) => evaluator.Alternatives.Map(array, one =>
                LengthOf(one, evaluator.Collections.ConstantOf(axis))
            ),
            (NullableType, "GetValueOrDefault", [var value, ..]) => OrElse(
                value,
                call.Arguments.ElementAtOrDefault(1) ?? evaluator.Conversions.DefaultOf(call.Result)
            ),
            _ => null,
        };
    }

    /// <summary>Null unless it is a static of the framework's that is a constant.</summary>
    public Value? TryReadStatic(ISymbol member) =>
        (Types.NameOf(member.ContainingType), member.Name) switch
        {
            ("System.String", "Empty") => Cases.Of(""),
            ("System.StringComparer", "Ordinal") => new Comparer(StringComparer.Ordinal),
            ("System.StringComparer", "OrdinalIgnoreCase") => new Comparer(StringComparer.OrdinalIgnoreCase),
            ("System.Collections.Generic.EqualityComparer`1", "Default") => new Comparer(null),
            (not null, "Empty") when Types.ElementOf(member.ContainingType) is not null => evaluator.Stores.Fill(
                [],
                Types.Actual(member.ContainingType)
            ),
            _ => null,
        };

    /// <summary>What an indexer gives: a dictionary's value, or an element.</summary>
    public Value Index(Value owner, Value[] indices) =>
        evaluator.Alternatives.Map(owner, one =>
            one is Store { Kind: StoreKind.Dictionary } dictionary
                ? evaluator.Keys.Read(dictionary, indices[0])
                : evaluator.Positions.At(one, indices)
        );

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

    /// <summary>A property or field of one of the framework's values.</summary>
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
            (IPropertySymbol, Parts parts)
                when member.ContainingType.IsAnonymousType || Types.IsPair(member.ContainingType) => parts.Values[
                member.ContainingType.IsAnonymousType
                    ? member
                        .ContainingType.GetMembers()
                        .OfType<IPropertySymbol>()
                        .TakeWhile(other => other.Name != member.Name)
                        .Count()
                    : (member.Name == "Key" ? 0 : 1)
            ],
            ({ Name: "Length" or "Count" }, Collection) when isOfCollection => evaluator.Positions.SizeOf(owner),
            ({ Name: "IsEmpty" }, Collection) when isOfCollection => new Truth(
                Circuit.Not(Circuit.Any(evaluator.Collections.InAnyOrder(owner).Select(element => element.Guard)))
            ),
            ({ Name: "Key" }, Group group) => group.Key,
            ({ Name: "Keys" or "Values" }, Store { Kind: StoreKind.Dictionary } dictionary) => HalfOf(
                dictionary,
                member.Name == "Keys" ? 0 : 1
            ),
            (IPropertySymbol { IsIndexer: true }, Collection) when isOfCollection => Index(owner, indices),
            _ => (
                member is IPropertySymbol { GetMethod: { } getter }
                    ? evaluator.Pure.TryCall(getter, [owner, .. indices])
                    : null
            )
                ?? throw evaluator.Unsupported(
                    "Of the framework's types, a rule can read a tuple's items, a collection's size and elements, "
                        + "a string's length, and HasValue and Value."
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

    private Value Clamp(Value value, Value least, Value most)
    {
        evaluator.Fail(
            evaluator.Comparisons.Compare(BinaryOperatorKind.GreaterThan, least, most),
            "have a minimum above its maximum"
        );
        return
            Sums.IsAddable(value)
            && Bounds.Of(least) is not null
            && Bounds.Of(most) is not null
            && !(value is Cases { Items: [{ Constant: double }, ..] })
            ? Extreme(Extreme(value, least, isMax: true), most, isMax: false)
            : Limit(BinaryOperatorKind.LessThan, least, Limit(BinaryOperatorKind.GreaterThan, most, value));

        Value Limit(BinaryOperatorKind beyond, Value limit, Value otherwise) =>
            evaluator.Merging.Merge(evaluator.Comparisons.Compare(beyond, value, limit), limit, otherwise);
    }

    private Sequence HalfOf(Store dictionary, int half)
    {
        Sequence all = evaluator.Linq.Each(dictionary, pairs =>
            pairs.Select(pair => pair with { Value = ((Parts)pair.Value).Values[half] })
        );
        return new Sequence(all.Elements)
        {
            InAnyOrder = all.InAnyOrder,
            IsUnordered = all.IsUnordered,
            Comparer = half == 0 ? dictionary.Comparer : null,
        };
    }

    private Sequence Cast(IInvocationOperation call)
    {
        IOperation source = call.Arguments[0].Value is IConversionOperation { OperatorMethod: null } widened
            ? widened.Operand
            : call.Arguments[0].Value;
        (ITypeSymbol? from, ITypeSymbol to) = (
            Types.ElementOf(Types.Actual(source.Type)),
            Types.Actual(call.TargetMethod.TypeArguments[0])
        );
        if (from is null || !(from.Unwrap().Is(to.Unwrap()) || (from.IsReferenceType && to.IsReferenceType)))
        {
            throw evaluator.Unsupported("Convert the elements with Select.");
        }

        return evaluator.Linq.Each(evaluator.Evaluate(source), all =>
            call.TargetMethod.Name == "Cast"
                ? evaluator.Linq.Select(all, item => evaluator.Conversions.Convert(item, from, to))
                : evaluator.Linq.Select(
                    evaluator.Linq.Where(all, item => evaluator.Conversions.Test(item, from, to)),
                    item => evaluator.Conversions.Narrow(item, to)
                )
        );
    }

    // A number is equal to no value of another type, which is never what the rule means.
    private Truth AreEqual(IInvocationOperation call)
    {
        IOperation[] sides =
        [
            .. call
                .Arguments.Select(argument => argument.Value)
                .Prepend(call.Arguments.Length == 1 ? call.Instance : null)
                .OfType<IOperation>()
                .Select(Operators.Unboxed),
        ];
        Value? comparer =
            call.Arguments.Length == 2 && call.Instance is not null ? evaluator.Evaluate(call.Instance) : null;
        ITypeSymbol?[] types = Array.ConvertAll(sides, side => Types.Actual(side.Type).Unwrap());
        Value[] values = Array.ConvertAll(sides, evaluator.Evaluate);
        bool isPlain = Array.Exists(values, value => value is Parts or { IsScalar: true, IsAlwaysNull: false });
        if (
            sides.Length != 2
            || comparer is not (null or Comparer)
            || (isPlain && !types[0].Is(types[1]) && !Array.Exists(values, value => value.IsAlwaysNull))
        )
        {
            throw evaluator.Unsupported("Give both sides the same type.");
        }

        values[0] =
            call.Arguments.Length == 1 && types[0]?.IsReferenceType == true
                ? evaluator.Operators.RequireValue(values[0])
                : values[0];
        return new Truth(evaluator.Equality.AreEqual(values[0], values[1], (comparer as Comparer)?.Strings));
    }

    private Value LengthOf(Value array, int dimension) =>
        array switch
        {
            Items items when dimension >= 0 && dimension < items.Lengths.Length => Cases.OfInteger(
                items.Lengths[dimension]
            ),
            Items => evaluator.Fail(Circuit.True, "ask for a dimension that the array does not have"),
            Store when dimension == 0 => evaluator.Positions.SizeOf(array),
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
            nameof(Logic.AllDifferent) => AllDifferent(arguments[0]),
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
        Element[] elements = [.. evaluator.Collections.InAnyOrder(conditions)];
        Value count = evaluator.Folds.Count(
            elements.Select(element =>
                element with
                {
                    Guard = Circuit.And(element.Guard, evaluator.FormulaOf(element.Value)),
                }
            )
        );
        return new Truth(evaluator.Comparisons.Compare(comparison, count, limit));
    }

    private Truth AllDifferent(Value values)
    {
        Element[] elements = [.. evaluator.Collections.InAnyOrder(values)];
        evaluator.Spend((long)elements.Length * elements.Length);
        return new Truth(
            Circuit.All(
                elements.SelectMany(
                    (second, index) => elements.Take(index).Select(first => Circuit.Not(Clash(first, second)))
                )
            )
        );

        int Clash(Element first, Element second) =>
            Circuit.And(Circuit.And(first.Guard, second.Guard), evaluator.Equality.AreEqual(first.Value, second.Value));
    }
}
