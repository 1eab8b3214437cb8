using System.Numerics;
using Compiled.Compiler.Formulas;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace Compiled.Generator.Translation;

/// <summary>LINQ over sequences whose length has a bound at build time.</summary>
internal sealed class Linq(Evaluator evaluator)
{
    private const string Known = "Range, Where, Select, SelectMany, Cast, Concat, Skip, Take, ToArray, ToList, All, Any, Count, Sum, Min, Max and Contains";

    private Circuit Circuit => evaluator.Circuit;

    /// <summary>Null if the method is not one of LINQ's.</summary>
    public Value? TryCall(IInvocationOperation call)
    {
        IMethodSymbol method = call.TargetMethod;
        if (method.ContainingType.ToDisplayString() is not ("System.Linq.Enumerable" or "System.MemoryExtensions") || evaluator.Members.HasSource(method))
        {
            return null;
        }

        Value[] arguments = evaluator.Members.Arguments(call.Arguments.Where(argument => argument.ArgumentKind != ArgumentKind.DefaultValue));
        return (method.Name, arguments) switch
        {
            ("Range", [var start, var count]) => Range(evaluator.Collections.ConstantOf(start), evaluator.Collections.ConstantOf(count)),
            ("Where", [var source, Function test]) => new Sequence(Where(source, test)),
            ("Select", [var source, Function map]) => new Sequence(Select(source, map)),
            ("SelectMany", [var source, Function map]) => new Sequence(Select(source, map).SelectMany(Open)),
            ("Cast", [var source]) when IsSameType(call.Arguments[0].Value, method.TypeArguments[0]) => new Sequence(Elements(source)),
            ("Concat", [var first, var second]) => new Sequence(Elements(first).Concat(Elements(second))),
            ("Skip", [var source, var count]) => new Sequence(Certain(source).Skip(evaluator.Collections.ConstantOf(count))),
            ("Take", [var source, var count]) => new Sequence(Certain(source).Take(evaluator.Collections.ConstantOf(count))),
            ("ToArray" or "ToList", [var source]) => Collections.Materialize(Elements(source)),
            ("All", [var source, Function test]) => new Truth(Circuit.Not(Any(source, item => Circuit.Not(Holds(test, item))))),
            ("Any", [var source]) => new Truth(Any(source, _ => Circuit.True)),
            ("Any", [var source, Function test]) => new Truth(Any(source, item => Holds(test, item))),
            ("Contains", [var source, var wanted]) when IsPlain(method.Parameters[1].Type) => new Truth(Any(source, item => evaluator.Comparisons.AreEqual(item, wanted))),
            ("Count", [var source]) => Count(Elements(source)),
            ("Count", [var source, Function test]) => Count(Where(source, test)),
            ("Sum" or "Min" or "Max", [var source]) => Fold(method, Elements(source)),
            ("Sum" or "Min" or "Max", [var source, Function map]) => Fold(method, Select(source, map)),
            _ => throw evaluator.Unsupported($"The LINQ that a rule may use is the simple forms of {Known}."),
        };
    }

    /// <summary>Whether values of a type are equal exactly when they look it: no reference, and no NaN.</summary>
    public static bool IsPlain(ITypeSymbol type) => type is INamedTypeSymbol { IsTupleType: true } tuple
        ? tuple.TupleElements.All(element => IsPlain(element.Type))
        : Constants.KindOf(type) is var kind && (Constants.RangeOf(kind) is not null || kind is SpecialType.System_Boolean or SpecialType.System_Decimal or SpecialType.System_String);

    public Value Count(IEnumerable<Element> elements) =>
        Add(elements.Select(element => element with { Value = Collections.Number(1) }), SpecialType.System_Int32);

    private static bool IsSameType(IOperation source, ITypeSymbol element) =>
        SymbolEqualityComparer.Default.Equals(Collections.ElementTypeOf((source is IConversionOperation widened ? widened.Operand : source).Type), element);

    private IEnumerable<Element> Elements(Value source) => evaluator.Collections.ElementsOf(source);

    private IEnumerable<Element> Open(Element outer)
    {
        // The inner sequence is only walked where the outer element is there.
        var inner = evaluator.Under(outer.Guard, () => new Sequence([.. Elements(outer.Value)]));
        return Elements(inner).Select(element => element with { Guard = Circuit.And(outer.Guard, element.Guard) });
    }

    private int Holds(Function test, Value item) => evaluator.FormulaOf(evaluator.Members.Invoke(test, item));

    private Value Range(int start, int count)
    {
        evaluator.Spend(Math.Max(0, count));
        return count < 0 || (long)start + count - 1 > int.MaxValue
            ? evaluator.Fail(Circuit.True, "have a count that is out of range")
            : new Items([.. Enumerable.Range(start, count).Select(Collections.Number)]);
    }

    private IEnumerable<Element> Certain(Value source) => Elements(source).Select(element => element.Guard == Circuit.True
        ? element
        : throw evaluator.Unsupported("An element's position cannot depend on the variables. Filter with Where afterwards."));

    // Each element, with what a function makes of it. A function of two parameters also gets the position.
    private IEnumerable<(Element Element, Value Result)> Apply(Value source, Function function)
    {
        bool wantsPosition = function.Method.Parameters.Length == 2;
        return (wantsPosition ? Certain(source) : Elements(source)).Select((element, position) =>
            (element, evaluator.Under(element.Guard, () => evaluator.Members.Run(function, wantsPosition ? [element.Value, Collections.Number(position)] : [element.Value]))));
    }

    private IEnumerable<Element> Where(Value source, Function test) => Apply(source, test)
        .Select(entry => entry.Element with { Guard = Circuit.And(entry.Element.Guard, evaluator.FormulaOf(entry.Result)) })
        .Where(element => element.Guard != Circuit.False);

    private IEnumerable<Element> Select(Value source, Function map) => Apply(source, map).Select(entry => entry.Element with { Value = entry.Result });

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

        Value Next() => !elements.MoveNext()
            ? Cases.None
            : new Truth(Circuit.And(elements.Current.Guard, evaluator.FormulaOf(evaluator.Under(elements.Current.Guard, () => new Truth(test(elements.Current.Value))))));
    }

    private Value Fold(IMethodSymbol method, IEnumerable<Element> elements)
    {
        SpecialType kind = Constants.KindOf(method.ReturnType);
        if (!Constants.IsNumber(kind) || kind == SpecialType.System_Single || Constants.IsNullable(method.ReturnType))
        {
            throw evaluator.Unsupported("Sum, Min and Max work on int, long, decimal and double. Replace any null with ?? first.");
        }

        if (method.Name == "Sum")
        {
            return Add(elements, kind);
        }

        Value best = Cases.None;
        int isEmpty = Circuit.True;
        foreach (Element element in elements)
        {
            Value next = evaluator.Merging.Merge(isEmpty, element.Value, evaluator.Library.Extreme(method.Name, best, element.Value));
            (best, isEmpty) = (evaluator.Merging.Merge(element.Guard, next, best), Circuit.And(isEmpty, Circuit.Not(element.Guard)));
        }

        evaluator.Fail(isEmpty, "find no element");
        return best;
    }

    private Value Add(IEnumerable<Element> elements, SpecialType kind)
    {
        Value zero = Cases.Of(Constants.ConvertTo(BigInteger.Zero, kind));
        return elements.Aggregate(zero, (total, element) =>
            evaluator.Arithmetic.Apply(BinaryOperatorKind.Add, total, evaluator.Merging.Merge(element.Guard, element.Value, zero), kind));
    }
}
