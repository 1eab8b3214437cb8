using System.Numerics;
using Compiled.Compiler.Formulas;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace Compiled.Generator.Translation;

/// <summary>The library members whose meaning is built in: those of Logic, Math, enums, nullables, arrays and tuples.</summary>
internal sealed class Library(Evaluator evaluator)
{
    private Circuit Circuit => evaluator.Circuit;

    /// <summary>Null if the method is none of them.</summary>
    public Value? TryCall(IInvocationOperation call)
    {
        IMethodSymbol method = call.TargetMethod;
        return evaluator.Members.HasSource(method) ? null : (method.ContainingType.OriginalDefinition.ToDisplayString(), method.Name) switch
        {
            ("Compiled.Logic", _) => new Truth(CallLogic(method, Arguments())),
            ("System.Math", "Abs") => Abs(Arguments()[0], Constants.KindOf(method.ReturnType)),
            ("System.Math", "Min" or "Max") when Arguments() is [var left, var right] => Extreme(method.Name, left, right),
            ("System.Enum", "HasFlag") => HasFlag(call),
            ("System.Enum", "GetValues") when method.TypeArguments is [INamedTypeSymbol type] => ValuesOf(type),
            ("System.Array", "GetLength") when evaluator.Evaluate(call.Instance!) is Items array => LengthOf(array, evaluator.Collections.ConstantOf(Arguments()[0])),
            (_, "GetValueOrDefault") when Constants.IsNullable(method.ContainingType) =>
                OrElse(evaluator.Evaluate(call.Instance!), Arguments().FirstOrDefault() ?? evaluator.Operators.DefaultOf(method.ReturnType)),
            _ => null,
        };

        Value[] Arguments() => evaluator.Members.Arguments(call.Arguments);
    }

    /// <summary>A property or field of a value that is not a model.</summary>
    public Value ReadMember(ISymbol member, Value owner, Value[] indices) => (member.Name, owner) switch
    {
        (_, Cases { Items: [] }) => owner,
        (_, Items tuple) when member is IFieldSymbol { CorrespondingTupleField: { } field } =>
            tuple.Values[member.ContainingType.TupleElements.TakeWhile(element => element.CorrespondingTupleField?.Name != field.Name).Count()],
        ("HasValue", _) when Constants.IsNullable(member.ContainingType) => new Truth(Circuit.Not(evaluator.Operators.IsNull(owner))),
        ("Value", _) when Constants.IsNullable(member.ContainingType) => evaluator.Operators.RequireValue(owner),
        ("Length" or "Count", Items or Sequence) => evaluator.Linq.Count(evaluator.Collections.ElementsOf(owner)),
        ("this[]", _) => evaluator.Collections.Index(owner, indices),
        _ => throw evaluator.Unsupported("Of a value that is not a model, a rule can read a tuple's items, an array's Length, and HasValue and Value."),
    };

    /// <summary>The lesser ("Min") or the greater ("Max") of two numbers.</summary>
    public Value Extreme(string which, Value left, Value right) => evaluator.Arithmetic.Pair(
        evaluator.Arithmetic.List(left),
        evaluator.Arithmetic.List(right),
        (first, second) => (first, second) is (double one, double other)
            ? which == "Min" ? Math.Min(one, other) : Math.Max(one, other)
            : Constants.Compare(BinaryOperatorKind.LessThan, first, second) == (which == "Min") ? first : second);

    // In the order of Enum.GetValues, which puts negative values last.
    private static Items ValuesOf(INamedTypeSymbol type) => new(
    [
        .. type.GetMembers().OfType<IFieldSymbol>().Select(member => Constants.From(member.ConstantValue)).OfType<BigInteger>()
            .OrderBy(number => number & ulong.MaxValue).Select(number => Cases.Of(number)),
    ]);

    private Value LengthOf(Items array, int dimension) => dimension >= 0 && dimension < array.Lengths.Length
        ? Collections.Number(array.Lengths[dimension])
        : evaluator.Fail(Circuit.True, "ask for a dimension that the array does not have");

    private Value OrElse(Value value, Value fallback) => evaluator.Merging.Merge(evaluator.Operators.IsNull(value), fallback, evaluator.Operators.WithoutNull(value));

    private Cases Abs(Value value, SpecialType kind) => evaluator.Arithmetic.Map(value, constant => constant switch
    {
        BigInteger whole => Constants.ConvertTo(BigInteger.Abs(whole), kind),
        decimal exact => Math.Abs(exact),
        _ => Math.Abs((double)constant!),
    });

    private Truth HasFlag(IInvocationOperation call)
    {
        IOperation flag = call.Arguments[0].Value is IConversionOperation boxed ? boxed.Operand : call.Arguments[0].Value;
        if (!SymbolEqualityComparer.Default.Equals(flag.Type, call.Instance!.Type))
        {
            throw evaluator.Unsupported("The flag has to be of the value's own enum type.");
        }

        Cases value = evaluator.Arithmetic.List(evaluator.Evaluate(call.Instance));
        Cases has = evaluator.Arithmetic.Pair(value, evaluator.Arithmetic.List(evaluator.Evaluate(flag)), (bits, wanted) => ((BigInteger)bits! & (BigInteger)wanted!) == (BigInteger)wanted!);
        return new Truth(evaluator.FormulaOf(has));
    }

    private int CallLogic(IMethodSymbol method, Value[] arguments)
    {
        if (method.Name == nameof(Logic.Implies))
        {
            return Circuit.Implies(evaluator.FormulaOf(arguments[0]), evaluator.FormulaOf(arguments[1]));
        }

        Element[] elements = [.. evaluator.Collections.ElementsOf(arguments[^1])];
        if (method.Name == nameof(Logic.AllDifferent))
        {
            return Linq.IsPlain(method.TypeArguments[0]) ? AllDifferent(elements) : throw evaluator.Unsupported("AllDifferent works on bools, enums, integers, decimals and tuples of those.");
        }

        Value count = evaluator.Linq.Count(elements.Select(element => element with { Guard = Circuit.And(element.Guard, evaluator.FormulaOf(element.Value)) }));
        BinaryOperatorKind comparison = method.Name switch
        {
            nameof(Logic.AtMostOne) or nameof(Logic.AtMost) => BinaryOperatorKind.LessThanOrEqual,
            nameof(Logic.AtLeast) => BinaryOperatorKind.GreaterThanOrEqual,
            _ => BinaryOperatorKind.Equals,
        };
        return evaluator.Comparisons.Compare(comparison, count, arguments.Length == 1 ? Collections.Number(1) : arguments[0]);
    }

    private int AllDifferent(Element[] elements)
    {
        evaluator.Spend((long)elements.Length * elements.Length);
        return Circuit.All(elements.SelectMany((second, index) => elements.Take(index).Select(first =>
            Circuit.Not(Circuit.And(Circuit.And(first.Guard, second.Guard), evaluator.Comparisons.AreEqual(first.Value, second.Value))))));
    }
}
