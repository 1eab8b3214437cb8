using System.Numerics;
using Compiled.Generator.Reading;
using Compiled.Modelling.Terms;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Operations;

namespace Compiled.Generator.Translation;

/// <summary>
/// Conversions, type tests and default values. A scalar is never boxed, so its type is always the one that the code
/// gives it; an object carries its own.
/// </summary>
internal sealed class Conversions(Evaluator evaluator)
{
    private Types Types => evaluator.Types;

    public Term Convert(IConversionOperation operation)
    {
        Conversion conversion = operation.GetConversion();
        if (conversion.IsDefaultLiteral)
        {
            return DefaultOf(operation.Type);
        }

        if (conversion.IsUserDefined && !Types.IsSpan(conversion.MethodSymbol?.ContainingType))
        {
            throw UserDefined();
        }

        Term operand = evaluator.Evaluate(operation.Operand);
        if (!operation.IsTryCast)
        {
            return Convert(operand, operation.Operand.Type, operation.Type);
        }

        return evaluator.Alternatives.Map(operand, one =>
            Test(one, operation.Operand.Type, operation.Type.Unwrap()!) == Circuit.False
                ? Cases.Of(null)
                : Convert(one, operation.Operand.Type, operation.Type)
        );
    }

    /// <summary>
    /// The conversion that a cast between two types would be. An expression with no type has been converted already.
    /// </summary>
    public Term Convert(Term value, ITypeSymbol? from, ITypeSymbol? to)
    {
        (from, to) = (Types.Actual(from), Types.Actual(to));
        if (value.IsNone || to is null || from.Is(to))
        {
            return value;
        }

        if (value is OneOf)
        {
            return evaluator.Alternatives.Map(value, one => Convert(one, from, to));
        }

        if (
            from?.SpecialType == SpecialType.System_String
            && Types.ElementOf(to)?.SpecialType == SpecialType.System_Char
            && !Types.IsSpan(to)
        )
        {
            return evaluator.Collections.Characters(value);
        }

        if (Types.IsSpan(to) && (value.IsAlwaysNull || value is Collection))
        {
            return ToSpan(value, from, to);
        }

        if (from is null)
        {
            return value.IsAlwaysNull || value is Collection
                ? value
                : throw evaluator.Unsupported("Give the expression a type with a cast.");
        }

        return Types.Classify(from, to) switch
        {
            { IsUserDefined: true } => throw UserDefined(),
            _ when to.TypeKind == TypeKind.Dynamic => throw evaluator.Unsupported(
                "A rule cannot use dynamic. Give the value its own type."
            ),
            { IsIdentity: true } => value,
            { IsReference: true } or { IsBoxing: true } or { IsUnboxing: true } or { Exists: false } => ConvertObject(
                value,
                from,
                to
            ),
            _ => ConvertValue(value, from, to),
        };
    }

    /// <summary>When a value of some type is not null and is of another, as <c>is</c> has it.</summary>
    public int Test(Term value, ITypeSymbol? type, ITypeSymbol wanted)
    {
        (type, wanted) = (Types.Actual(type).Unwrap(), Types.Actual(wanted).Unwrap()!);
        if (value.IsNone || value.IsAlwaysNull || type is null)
        {
            return Circuit.False;
        }

        if (Types.Classify(type, wanted).IsIdentity)
        {
            return Circuit.Not(evaluator.Operators.IsNull(value));
        }

        if (value is OneOf)
        {
            return evaluator.Alternatives.Test(value, one => Test(one, type, wanted));
        }

        ITypeSymbol? own = (value as Instance)?.Type ?? (value as Collection)?.Type;
        if (
            !value.IsScalar
            && value is not Parts
            && (Types.IsAssignable(type, wanted) || (own is not null && Types.IsAssignable(own, wanted)))
        )
        {
            return Circuit.True;
        }

        // The runtime lets an array pass as more than C# does, and the type of a LINQ sequence is not specified.
        bool isExact =
            value is Instance
                ? !Types.IsOpen(own)
                : (value.IsScalar || value is Parts) && !Types.IsAssignable(type, wanted);
        return isExact && !Types.IsOpen(wanted)
            ? Circuit.False
            : throw evaluator.Unsupported(
                "The outcome of this type test is not known at build time. Give the value its own type."
            );
    }

    /// <summary>A value where it is known to be of some type, and so not null.</summary>
    public Term Narrow(Term value, ITypeSymbol type) =>
        value is OneOf choice
            ? evaluator.Alternatives.Keep(choice, one =>
                !one.IsAlwaysNull
                && (one is not Instance own || Types.IsAssignable(own.Type, Types.Actual(type).Unwrap()!))
            )
            : evaluator.Operators.WithoutNull(value);

    public Term DefaultOf(ITypeSymbol? type)
    {
        type = Types.Actual(type);
        if (type is null || type.IsReferenceType || type.IsNullable())
        {
            return Cases.Of(null);
        }

        return type switch
        {
            INamedTypeSymbol { IsTupleType: true } tuple => new Parts([
                .. tuple.TupleElements.Select(element => DefaultOf(element.Type)),
            ]),
            { SpecialType: SpecialType.System_Boolean } => new Truth(Circuit.False),
            _ when type.Kind().IsNumber() => Cases.Of(Constants.ConvertTo(BigInteger.Zero, type.Kind())),
            INamedTypeSymbol pair when Types.IsPair(pair) => Parts.Pair(
                DefaultOf(pair.TypeArguments[0]),
                DefaultOf(pair.TypeArguments[1])
            ),
            INamedTypeSymbol own when own.IsIn(evaluator.Sources.Compilation) => new Instance(own) { IsMade = true },
            _ when Types.IsSpan(type) => new Items([]),
            _ => throw evaluator.Unsupported("Write the value out."),
        };
    }

    private Diagnostics.ProblemException UserDefined() =>
        evaluator.Unsupported("It uses a conversion that a type defines. Read the properties themselves.");

    // An array or a span becomes a span with nothing changed, and null an empty one.
    private Term ToSpan(Term value, ITypeSymbol? from, ITypeSymbol to)
    {
        if (value.IsAlwaysNull)
        {
            return new Items([]);
        }

        bool isKnown =
            from is null || (Types.ElementOf(from) is { } element && Types.IsAssignable(element, Types.ElementOf(to)!));
        return isKnown ? value : throw UserDefined();
    }

    private Term ConvertObject(Term value, ITypeSymbol from, ITypeSymbol to)
    {
        if (value.IsAlwaysNull)
        {
            return to.IsReferenceType || to.IsNullable() ? value : evaluator.Operators.RequireValue(value);
        }

        if (value.IsScalar || value is Parts)
        {
            throw evaluator.Unsupported(
                "A rule cannot box a value as an object or an interface. Keep it in its own type."
            );
        }

        return Test(value, from, to) == Circuit.True ? value : evaluator.Fail(Circuit.True, "be an invalid cast");
    }

    private Term ConvertValue(Term value, ITypeSymbol from, ITypeSymbol to)
    {
        if (from.IsNullable() && !to.IsNullable())
        {
            value = evaluator.Operators.RequireValue(value);
        }

        (from, to) = (from.Unwrap()!, to.Unwrap()!);
        if (value.IsNone || value.IsAlwaysNull || from.Is(to))
        {
            return value;
        }

        if (
            value is Parts tuple
            && (from, to)
                is (INamedTypeSymbol { IsTupleType: true } source, INamedTypeSymbol { IsTupleType: true } target)
        )
        {
            return new Parts([
                .. tuple.Values.Select(
                    (item, index) => Convert(item, source.TupleElements[index].Type, target.TupleElements[index].Type)
                ),
            ]);
        }

        return from.Kind().IsNumber() && to.Kind().IsNumber()
            ? evaluator.Algebra.Convert(value, from.Kind(), to.Kind())
            : throw evaluator.Unsupported(
                "A rule can convert between numbers and enums, and to and from their nullable forms, and nothing else."
            );
    }
}
