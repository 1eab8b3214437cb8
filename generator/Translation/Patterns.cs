using Compiled.Generator.Reading;
using Compiled.Modelling.Terms;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace Compiled.Generator.Translation;

/// <summary>Patterns and switch expressions.</summary>
internal sealed class Patterns(Evaluator evaluator)
{
    private Circuit Circuit => evaluator.Circuit;

    /// <summary>
    /// When a value matches a pattern. C# reads the pattern's variables only after a match, so they are set either way.
    /// </summary>
    public int Match(IPatternOperation pattern, Term value)
    {
        IOperation outer = evaluator.Enter(pattern);
        int formula = value.IsNone
            ? Circuit.False
            : pattern switch
            {
                IDiscardPatternOperation => Circuit.True,
                IConstantPatternOperation { Value.ConstantValue: { HasValue: true, Value: null } } =>
                    evaluator.Operators.IsNull(value),
                IConstantPatternOperation constant => IfOfItsType(pattern, value, () =>
                    MatchConstant(constant.Value, value)
                ),
                IRelationalPatternOperation relation => IfOfItsType(pattern, value, () =>
                    evaluator.Algebra.Compare(
                        relation.OperatorKind.ToOperator(),
                        value,
                        evaluator.Evaluate(relation.Value)
                    )
                ),
                INegatedPatternOperation negated => Circuit.Not(Match(negated.Pattern, value)),
                IBinaryPatternOperation { OperatorKind: BinaryOperatorKind.And } both => evaluator.AndThen(
                    Match(both.LeftPattern, value),
                    () => Match(both.RightPattern, value)
                ),
                IBinaryPatternOperation { OperatorKind: BinaryOperatorKind.Or } either => Circuit.Not(
                    evaluator.AndThen(Circuit.Not(Match(either.LeftPattern, value)), () =>
                        Circuit.Not(Match(either.RightPattern, value))
                    )
                ),
                IDeclarationPatternOperation { MatchesNull: true } any => Bind(any.DeclaredSymbol, value, Circuit.True),
                IDeclarationPatternOperation typed => MatchType(typed, typed.MatchedType, typed.DeclaredSymbol, value),
                ITypePatternOperation typed => MatchType(typed, typed.MatchedType, null, value),
                IRecursivePatternOperation parts => MatchParts(parts, value),
                IListPatternOperation list
                    when list.NarrowedType.SpecialType == SpecialType.System_String
                        || evaluator.Types.ElementOf(evaluator.Types.Actual(list.NarrowedType)) is not null =>
                    MatchList(list, value),
                _ => throw evaluator.Unsupported("A list pattern works on arrays, spans, lists and strings."),
            };
        evaluator.Leave(outer);
        return formula;
    }

    public Term Switch(ISwitchExpressionOperation operation)
    {
        Term value = evaluator.Evaluate(operation.Value);
        List<(int, Term)> arms = [];
        int rest = Circuit.True;
        foreach (ISwitchExpressionArmOperation arm in operation.Arms.TakeWhile(_ => rest != Circuit.False))
        {
            int match = MatchWhen(arm.Pattern, arm.Guard, value, rest);
            arms.Add((match, evaluator.Under(rest, () => evaluator.Under(match, () => evaluator.Evaluate(arm.Value)))));
            rest = Circuit.And(rest, Circuit.Not(match));
        }

        evaluator.Fail(value.IsNone ? Circuit.False : rest, "match none of its arms");
        return evaluator.Choices.MergeFirst(arms);
    }

    /// <summary>When an arm or case applies, given that it is tried only under <paramref name="rest"/>.</summary>
    public int MatchWhen(IPatternOperation pattern, IOperation? guard, Term value, int rest) =>
        evaluator.Algebra.FormulaOf(evaluator.Under(rest, () =>
            {
                int match = Match(pattern, value);
                return new Truth(guard is null ? match : evaluator.AndThen(match, () => evaluator.Test(guard)));
            }));

    // Unlike ==, a pattern finds NaN equal to itself.
    private int MatchConstant(IOperation constant, Term value) =>
        constant.ConstantValue.Value is double.NaN or float.NaN
            ? evaluator.Algebra.When(value, found => found is double.NaN)
            : evaluator.Algebra.Compare(Operator.Equal, value, evaluator.Evaluate(constant));

    // On a type parameter or an object, a constant matches only a value of its own type.
    private int IfOfItsType(IPatternOperation pattern, Term value, Func<int> test)
    {
        bool isSameType = pattern.InputType.Unwrap().Is(pattern.NarrowedType.Unwrap());
        return isSameType || evaluator.Conversions.Test(value, pattern.InputType, pattern.NarrowedType) != Circuit.False
            ? test()
            : Circuit.False;
    }

    private int Bind(ISymbol? variable, Term value, int formula)
    {
        if (variable is not null)
        {
            evaluator.Frame.Declare(variable, value);
        }

        return formula;
    }

    private int MatchType(IPatternOperation pattern, ITypeSymbol? wanted, ISymbol? variable, Term value) =>
        Bind(
            variable,
            evaluator.Conversions.Narrow(value, wanted ?? pattern.NarrowedType),
            evaluator.Conversions.Test(value, pattern.InputType, wanted ?? pattern.NarrowedType)
        );

    private int MatchParts(IRecursivePatternOperation pattern, Term value)
    {
        int formula = MatchType(pattern, pattern.MatchedType, pattern.DeclaredSymbol, value);
        value = evaluator.Conversions.Narrow(value, pattern.MatchedType);
        if (pattern.DeconstructSymbol is not null || !pattern.DeconstructionSubpatterns.IsEmpty)
        {
            formula = evaluator.AndThen(formula, () =>
                evaluator
                    .Objects.Deconstruct(
                        value,
                        pattern.MatchedType,
                        pattern.DeconstructionSubpatterns.Length,
                        pattern.DeconstructSymbol as IMethodSymbol
                    )
                    .Values.Zip(pattern.DeconstructionSubpatterns, (part, own) => (part, own))
                    .Aggregate(Circuit.True, (all, next) => evaluator.AndThen(all, () => Match(next.own, next.part)))
            );
        }

        foreach (IPropertySubpatternOperation property in pattern.PropertySubpatterns)
        {
            IMemberReferenceOperation member =
                property.Member as IMemberReferenceOperation
                ?? throw evaluator.Unsupported("It does not compile. Mend it first.");
            formula = evaluator.AndThen(formula, () => Match(property.Pattern, evaluator.Members.Read(member, value)));
        }

        return formula;
    }

    private int MatchList(IListPatternOperation pattern, Term value)
    {
        Positions positions = evaluator.Positions;
        int formula = MatchType(pattern, null, pattern.DeclaredSymbol, value);
        value = evaluator.Operators.WithoutNull(value);
        int count = pattern.Patterns.Length;
        int slice = pattern.Patterns.TakeWhile(part => part is not ISlicePatternOperation).Count();
        Term size = positions.Simplify(evaluator.Under(formula, () => positions.LengthOf(value)));
        formula = Circuit.And(
            formula,
            slice < count
                ? evaluator.Algebra.Compare(Operator.GreaterThanOrEqual, size, Cases.OfInteger(count - 1))
                : evaluator.Algebra.Compare(Operator.Equal, size, Cases.OfInteger(count))
        );
        for (int at = 0; at < count; at++)
        {
            formula = evaluator.AndThen(formula, () => pattern.Patterns[at] switch
                {
                    ISlicePatternOperation { Pattern: { } inner } => Match(
                        inner,
                        positions.Slice(
                            value,
                            Cases.OfInteger(at),
                            FromEnd(at + 1),
                            evaluator.Types.Actual(inner.InputType)
                        )
                    ),
                    ISlicePatternOperation or IDiscardPatternOperation => Circuit.True,
                    var part => Match(part, positions.At(value, [at < slice ? Cases.OfInteger(at) : FromEnd(at)])),
                });
        }

        return formula;

        Term FromEnd(int at) => positions.Subtract(size, Cases.OfInteger(count - at));
    }
}
