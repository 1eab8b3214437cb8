using Compiled.Compiler.Formulas;
using Compiled.Generator.Reading;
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
    public int Match(IPatternOperation pattern, Value value)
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
                    evaluator.Comparisons.Compare(relation.OperatorKind, value, evaluator.Evaluate(relation.Value))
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
                _ => throw evaluator.Unsupported(
                    "Use constant, relational, logical, tuple, property and var patterns."
                ),
            };
        evaluator.Leave(outer);
        return formula;
    }

    public Value Switch(ISwitchExpressionOperation operation)
    {
        Value value = evaluator.Evaluate(operation.Value);
        List<(int, Value)> arms = [];
        int rest = Circuit.True;
        foreach (ISwitchExpressionArmOperation arm in operation.Arms.TakeWhile(_ => rest != Circuit.False))
        {
            int match = MatchWhen(arm.Pattern, arm.Guard, value, rest);
            arms.Add((match, evaluator.Under(rest, () => evaluator.Under(match, () => evaluator.Evaluate(arm.Value)))));
            rest = Circuit.And(rest, Circuit.Not(match));
        }

        evaluator.Fail(value.IsNone ? Circuit.False : rest, "match none of its arms");
        return evaluator.Merging.MergeFirst(arms);
    }

    /// <summary>When an arm or case applies, given that it is tried only under <paramref name="rest"/>.</summary>
    public int MatchWhen(IPatternOperation pattern, IOperation? guard, Value value, int rest) =>
        evaluator.FormulaOf(evaluator.Under(rest, () =>
            {
                int match = Match(pattern, value);
                return new Truth(guard is null ? match : evaluator.AndThen(match, () => evaluator.Test(guard)));
            }));

    // Unlike ==, a pattern finds NaN equal to itself.
    private int MatchConstant(IOperation constant, Value value) =>
        constant.ConstantValue.Value is double.NaN or float.NaN
            ? evaluator.When(value, found => found is double.NaN)
            : evaluator.Comparisons.Compare(BinaryOperatorKind.Equals, value, evaluator.Evaluate(constant));

    // On a type parameter or an object, a constant matches only a value of its own type.
    private int IfOfItsType(IPatternOperation pattern, Value value, Func<int> test)
    {
        bool isSameType = pattern.InputType.Unwrap().Is(pattern.NarrowedType.Unwrap());
        return isSameType || evaluator.Conversions.Test(value, pattern.InputType, pattern.NarrowedType) != Circuit.False
            ? test()
            : Circuit.False;
    }

    private int Bind(ISymbol? variable, Value value, int formula)
    {
        if (variable is not null)
        {
            evaluator.Frame.Declare(variable, value);
        }

        return formula;
    }

    private int MatchType(IPatternOperation pattern, ITypeSymbol? wanted, ISymbol? variable, Value value) =>
        Bind(
            variable,
            evaluator.Operators.WithoutNull(value),
            evaluator.Conversions.Test(value, pattern.InputType, wanted ?? pattern.NarrowedType)
        );

    private int MatchParts(IRecursivePatternOperation pattern, Value value)
    {
        int formula = MatchType(pattern, pattern.MatchedType, pattern.DeclaredSymbol, value);
        for (int index = 0; index < pattern.DeconstructionSubpatterns.Length; index++)
        {
            formula = evaluator.AndThen(formula, () =>
                value is Parts tuple && pattern.DeconstructSymbol is null
                    ? Match(pattern.DeconstructionSubpatterns[index], tuple.Values[index])
                    : throw evaluator.Unsupported("A positional pattern works on tuples. Use a property pattern.")
            );
        }

        if (pattern.DeconstructSymbol is not null && pattern.DeconstructionSubpatterns.IsEmpty)
        {
            throw evaluator.Unsupported("A positional pattern works on tuples. Use a property pattern.");
        }

        foreach (IPropertySubpatternOperation property in pattern.PropertySubpatterns)
        {
            IMemberReferenceOperation member =
                property.Member as IMemberReferenceOperation
                ?? throw evaluator.Unsupported("It does not compile. Mend it first.");
            formula = evaluator.AndThen(formula, () =>
                Match(property.Pattern, evaluator.Members.Read(member, evaluator.Operators.WithoutNull(value)))
            );
        }

        return formula;
    }
}
