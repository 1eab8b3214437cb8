using System.Numerics;
using Compiled.Compiler.Formulas;
using Compiled.Generator.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace Compiled.Generator.Translation;

/// <summary>LINQ over sequences whose length has a bound at build time.</summary>
internal sealed class Linq(Evaluator evaluator)
{
    public const string Owner = "System.Linq.Enumerable";

    private const string Known =
        "Range, Where, Select, SelectMany, Cast, Concat, Skip, Take, ToArray, ToList, All, Any, Count, Sum, "
        + "Min, Max and Contains";

    private Circuit Circuit => evaluator.Circuit;

    private Types Types => evaluator.Types;

    /// <summary>Whether values of a type are equal exactly when they look it: no reference, and no NaN.</summary>
    public static bool IsPlain(ITypeSymbol type) =>
        type is INamedTypeSymbol { IsTupleType: true } tuple
            ? tuple.TupleElements.All(element => IsPlain(element.Type))
            : type.Kind().IsInteger()
                || type.Kind() is SpecialType.System_Boolean or SpecialType.System_Decimal or SpecialType.System_String;

    /// <summary>Null if the method is not one of LINQ's. Since C# 14, an array's Contains is a span's.</summary>
    public Value? TryCall(IInvocationOperation call)
    {
        IMethodSymbol method = call.TargetMethod;
        string? owner = Types.NameOf(method.ContainingType);
        if (owner != Owner && (owner, method.Name) is not ("System.MemoryExtensions", "Contains"))
        {
            return null;
        }

        Value[] arguments = evaluator.Calls.Arguments(
            call.Arguments.Where(argument => argument.ArgumentKind != ArgumentKind.DefaultValue)
        );
        bool isIndexed =
            method.Parameters is [_, { Type: INamedTypeSymbol { DelegateInvokeMethod.Parameters.Length: 2 } }];
        return (method.Name, arguments) switch
        {
            ("Range", [var start, var count]) => Range(
                evaluator.Collections.ConstantOf(start),
                evaluator.Collections.ConstantOf(count)
            ),
            ("Where", [var source, Function test]) => new Sequence(Where(source, test, isIndexed)),
            ("Select", [var source, Function map]) => new Sequence(Select(source, map, isIndexed)),
            ("SelectMany", [var source, Function map]) => new Sequence(Select(source, map, isIndexed).SelectMany(Open)),
            ("Cast", [var source]) when IsSameType(call.Arguments[0].Value, method.TypeArguments[0]) => new Sequence(
                Elements(source)
            ),
            ("Concat", [var first, var second]) => new Sequence(Elements(first).Concat(Elements(second))),
            ("Skip", [var source, var count]) => new Sequence(
                Certain(source).Skip(evaluator.Collections.ConstantOf(count))
            ),
            ("Take", [var source, var count]) => new Sequence(
                Certain(source).Take(evaluator.Collections.ConstantOf(count))
            ),
            ("ToArray" or "ToList", [var source]) => Collections.Materialize(
                Elements(source),
                Types.Actual(method.ReturnType)
            ),
            ("All", [var source, Function test]) => new Truth(
                Circuit.Not(Any(source, item => Circuit.Not(Holds(test, item))))
            ),
            ("Any", [var source]) => new Truth(Any(source, _ => Circuit.True)),
            ("Any", [var source, Function test]) => new Truth(Any(source, item => Holds(test, item))),
            ("Contains", [var source, var wanted]) when IsPlain(Types.Actual(method.Parameters[1].Type)) => new Truth(
                Any(source, item => evaluator.Comparisons.AreEqual(item, wanted))
            ),
            ("Contains", [_, _]) => throw evaluator.Unsupported(
                "Contains works on bools, enums, integers, decimals, strings and tuples of those. Use Any."
            ),
            ("Count", [var source]) => Count(Elements(source)),
            ("Count", [var source, Function test]) => Count(Where(source, test, isIndexed)),
            ("Sum" or "Min" or "Max", [var source]) => Fold(method, Elements(source)),
            ("Sum" or "Min" or "Max", [var source, Function map]) => Fold(method, Select(source, map, isIndexed)),
            _ => throw evaluator.Unsupported($"The LINQ that a rule may use is the simple forms of {Known}."),
        };
    }

    public Value Count(IEnumerable<Element> elements) =>
        Add(elements.Select(element => element with { Value = Cases.OfInteger(1) }), SpecialType.System_Int32);

    // Unlike Math's, these keep the first of two that are equal, and count NaN as less than any number.
    private static object? Better(object? best, object? next, bool isMax) =>
        (best, next) switch
        {
            (double.NaN, _) => isMax ? next : best,
            (_, double.NaN) => isMax ? best : next,
            _ => Constants.Compare(isMax ? BinaryOperatorKind.GreaterThan : BinaryOperatorKind.LessThan, next, best)
                ? next
                : best,
        };

    private bool IsSameType(IOperation source, ITypeSymbol element) =>
        Types
            .ElementOf(Types.Actual((source is IConversionOperation widened ? widened.Operand : source).Type))
            .Is(Types.Actual(element));

    private IEnumerable<Element> Elements(Value source) => evaluator.Collections.ElementsOf(source);

    private IEnumerable<Element> Open(Element outer)
    {
        // The inner sequence is only walked where the outer element is there.
        Value inner = evaluator.Under(outer.Guard, () => new Sequence([.. Elements(outer.Value)]));
        return Elements(inner).Select(element => element with { Guard = Circuit.And(outer.Guard, element.Guard) });
    }

    private int Holds(Function test, Value item) => evaluator.FormulaOf(evaluator.Calls.Run(test, [item]));

    private Value Range(int start, int count)
    {
        evaluator.Spend(Math.Max(0, count));
        return count < 0 || (long)start + count - 1 > int.MaxValue
            ? evaluator.Fail(Circuit.True, "have a count that is out of range")
            : new Items([.. Enumerable.Range(start, count).Select(Number)]);

        Value Number(int number)
        {
            evaluator.Scan(0);
            return Cases.OfInteger(number);
        }
    }

    private IEnumerable<Element> Certain(Value source) =>
        Elements(source)
            .Select(element =>
                element.Guard == Circuit.True
                    ? element
                    : throw evaluator.Unsupported(
                        "An element's position cannot depend on the variables. Filter with Where afterwards."
                    )
            );

    // Each element, with what a function makes of it and perhaps of its position.
    private IEnumerable<(Element Element, Value Result)> Apply(Value source, Function function, bool isIndexed) =>
        (isIndexed ? Certain(source) : Elements(source)).Select(
            (element, position) =>
            {
                Value[] arguments = isIndexed ? [element.Value, Cases.OfInteger(position)] : [element.Value];
                return (element, evaluator.Under(element.Guard, () => evaluator.Calls.Run(function, arguments)));
            }
        );

    private IEnumerable<Element> Where(Value source, Function test, bool isIndexed) =>
        Apply(source, test, isIndexed)
            .Select(entry =>
                entry.Element with
                {
                    Guard = Circuit.And(entry.Element.Guard, evaluator.FormulaOf(entry.Result)),
                }
            )
            .Where(element => element.Guard != Circuit.False);

    private IEnumerable<Element> Select(Value source, Function map, bool isIndexed) =>
        Apply(source, map, isIndexed).Select(entry => entry.Element with { Value = entry.Result });

    // C# stops at the first element that passes, so each later one is reached only if none has.
    private int Any(Value source, Func<Value, int> test)
    {
        int found = Circuit.False;
        using IEnumerator<Element> elements = Elements(source).GetEnumerator();
        while (evaluator.Under(Circuit.Not(found), Next) is Truth passes)
        {
            found = Circuit.Or(found, passes.Formula);
        }

        return found;

        Value Next() =>
            elements.MoveNext()
                ? new Truth(evaluator.AndThen(elements.Current.Guard, () => test(elements.Current.Value)))
                : Cases.None;
    }

    private Value Fold(IMethodSymbol method, IEnumerable<Element> elements)
    {
        ITypeSymbol type = Types.Actual(method.ReturnType);
        if (!type.Kind().IsNumber() || type.Kind() == SpecialType.System_Single || type.IsNullable())
        {
            throw evaluator.Unsupported(
                "Sum, Min and Max work on int, long, decimal and double. Replace any null with ?? first."
            );
        }

        return method.Name == "Sum" ? Add(elements, type.Kind()) : Extreme(elements, isMax: method.Name == "Max");
    }

    private Value Extreme(IEnumerable<Element> elements, bool isMax)
    {
        Value best = Cases.None;
        int isEmpty = Circuit.True;
        foreach (Element element in elements)
        {
            Value better = best.IsNone
                ? best
                : evaluator.Library.ExtremeOfLarge(best, element.Value, isMax)
                    ?? evaluator.Arithmetic.Pair(best, element.Value, (first, second) => Better(first, second, isMax));
            best = evaluator.Merging.Merge(
                element.Guard,
                evaluator.Merging.Merge(isEmpty, element.Value, better),
                best
            );
            isEmpty = Circuit.And(isEmpty, Circuit.Not(element.Guard));
        }

        evaluator.Fail(isEmpty, "find no element");
        return best;
    }

    private Value Add(IEnumerable<Element> elements, SpecialType kind)
    {
        Value zero = Cases.Of(Constants.ConvertTo(BigInteger.Zero, kind));
        return elements.Aggregate(zero, (total, element) =>
        {
            evaluator.Scan(16);
            return evaluator.Arithmetic.Apply(
                BinaryOperatorKind.Add,
                total,
                evaluator.Merging.Merge(element.Guard, element.Value, zero),
                kind
            );
        });
    }
}
