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
    public Term? TryCall(IInvocationOperation call) =>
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
                    && Types.Actual(value.Type).Primitive()
                        is >= SpecialType.System_Boolean
                            and < SpecialType.System_String => evaluator.Texts.Of(value),
            ("System.ArgumentNullException", "ThrowIfNull", _) => evaluator.Operators.RequireValue(
                evaluator.Evaluate(Operators.Unboxed(call.Arguments[0].Value))
            ),
            (Linq.Owner, "Cast" or "OfType", _) => Cast(call),
            _ => null,
        };

    /// <summary>Null if the method is not one of Logic, Math, an enum, an array or a nullable.</summary>
    public Term? TryCall(Call call)
    {
        NumberKind kind = call.Result.Kind();
        return (PureMethods.OwnerOf(call.Method), call.Name, call.Arguments) switch
        {
            ("Compiled.Logic", _, _) => CallLogic(call.Method, call.Arguments),
            ("System.Math", "Abs", [var value]) when kind.IsNumber() => evaluator.Algebra.Abs(value, kind),
            ("System.Math", "Min" or "Max", [var left, var right]) when kind.IsNumber() => evaluator.Algebra.Extreme(
                left,
                right,
                isMax: call.Name == "Max"
            ),
            ("System.Math", "Clamp", [var value, var least, var most]) when kind.IsNumber() => evaluator.Algebra.Clamp(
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
    public Term? TryReadStatic(ISymbol member) =>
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
    public Term Index(Term owner, Term[] indices) =>
        evaluator.Alternatives.Map(owner, one =>
            one is Store { Kind: StoreKind.Dictionary } dictionary
                ? evaluator.Keys.Read(dictionary, indices[0])
                : evaluator.Positions.At(one, indices)
        );

    /// <summary>A property or field of one of the framework's values.</summary>
    public Term ReadMember(ISymbol member, Term owner, Term[] indices)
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
        Term? comparer =
            call.Arguments.Length == 2 && call.Instance is not null ? evaluator.Evaluate(call.Instance) : null;
        ITypeSymbol?[] types = Array.ConvertAll(sides, side => Types.Actual(side.Type).Unwrap());
        Term[] values = Array.ConvertAll(sides, evaluator.Evaluate);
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

    private Term LengthOf(Term array, int dimension) =>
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

    private Term OrElse(Term value, Term fallback) =>
        evaluator.Choices.Merge(evaluator.Operators.IsNull(value), fallback, evaluator.Operators.WithoutNull(value));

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

        Cases has = evaluator.Algebra.Map(evaluator.Evaluate(call.Instance), evaluator.Evaluate(flag), (bits, wanted) =>
            ((BigInteger)bits! & (BigInteger)wanted!) == (BigInteger)wanted!
        );
        return new Truth(evaluator.Algebra.FormulaOf(has));
    }

    private Truth? CallLogic(IMethodSymbol method, Term[] arguments) =>
        method.Name switch
        {
            nameof(Logic.Implies) => new Truth(
                Circuit.Implies(evaluator.Algebra.FormulaOf(arguments[0]), evaluator.Algebra.FormulaOf(arguments[1]))
            ),
            nameof(Logic.AllDifferent) when IsOfOneSequence(method, arguments[0]) => throw evaluator.Unsupported(
                "Before C# 13, this takes the list for its only value, and so is always true. Pass list.AsEnumerable()."
            ),
            nameof(Logic.AllDifferent) => AllDifferent(arguments[0]),
            nameof(Logic.AtMostOne) => CompareCount(Operator.LessThanOrEqual, arguments[0], Cases.OfInteger(1)),
            nameof(Logic.ExactlyOne) => CompareCount(Operator.Equal, arguments[0], Cases.OfInteger(1)),
            nameof(Logic.AtMost) => CompareCount(Operator.LessThanOrEqual, arguments[1], arguments[0]),
            nameof(Logic.AtLeast) => CompareCount(Operator.GreaterThanOrEqual, arguments[1], arguments[0]),
            nameof(Logic.Exactly) => CompareCount(Operator.Equal, arguments[1], arguments[0]),
            _ => null,
        };

    private Truth CompareCount(Operator comparison, Term conditions, Term limit)
    {
        Element[] elements = [.. evaluator.Collections.InAnyOrder(conditions)];
        Term count = evaluator.Folds.Count(
            elements.Select(element =>
                element with
                {
                    Guard = Circuit.And(element.Guard, evaluator.Algebra.FormulaOf(element.Value)),
                }
            )
        );
        return new Truth(evaluator.Algebra.Compare(comparison, count, limit));
    }

    private bool IsOfOneSequence(IMethodSymbol method, Term values) =>
        method.Parameters[0].IsParams
        && method.TypeArguments is [INamedTypeSymbol { SpecialType: not SpecialType.System_String } type]
        && type.AllInterfaces.Any(kind => kind.SpecialType == SpecialType.System_Collections_IEnumerable)
        && evaluator.Collections.InAnyOrder(values).Count() == 1;

    private Truth AllDifferent(Term values) =>
        new(
            evaluator.Algebra.AllDifferent([.. evaluator.Collections.InAnyOrder(values)], (first, second) =>
                evaluator.Equality.AreEqual(first, second)
            )
        );
}
