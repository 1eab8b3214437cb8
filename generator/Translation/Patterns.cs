using Compiled.Compiler.Formulas;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace Compiled.Generator.Translation;

/// <summary>Patterns and switch expressions.</summary>
internal sealed class Patterns(Evaluator evaluator)
{
    private Circuit Circuit => evaluator.Circuit;

    /// <summary>When a value matches a pattern. The pattern's variables are set either way; C# reads them only after a match.</summary>
    public int Match(IPatternOperation pattern, Value value)
    {
        IOperation outer = evaluator.Enter(pattern);
        int formula = value is Cases { Items: [] } ? Circuit.False : pattern switch
        {
            IDiscardPatternOperation => Circuit.True,
            IConstantPatternOperation constant => MatchConstant(constant, value),
            IRelationalPatternOperation relation => evaluator.Comparisons.Compare(relation.OperatorKind, value, evaluator.Evaluate(relation.Value)),
            INegatedPatternOperation negated => Circuit.Not(Match(negated.Pattern, value)),
            IBinaryPatternOperation { OperatorKind: BinaryOperatorKind.And } both => Circuit.And(Match(both.LeftPattern, value), Match(both.RightPattern, value)),
            IBinaryPatternOperation either => Circuit.Or(Match(either.LeftPattern, value), Match(either.RightPattern, value)),
            IDeclarationPatternOperation { MatchesNull: true } any => Bind(any.DeclaredSymbol, value, Circuit.True),
            IDeclarationPatternOperation typed => MatchType(typed, typed.DeclaredSymbol, value),
            ITypePatternOperation typed => MatchType(typed, null, value),
            IRecursivePatternOperation parts => MatchParts(parts, value),
            _ => throw evaluator.Unsupported("Use constant, relational, logical, tuple, property and var patterns."),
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

        evaluator.Fail(rest, "match none of its arms");
        return evaluator.Merging.MergeFirst(arms);
    }

    /// <summary>When an arm or case applies, given that it is tried only under <paramref name="rest"/>.</summary>
    public int MatchWhen(IPatternOperation pattern, IOperation? guard, Value value, int rest)
    {
        int match = evaluator.FormulaOf(evaluator.Under(rest, () => new Truth(Match(pattern, value))));
        return guard is null ? match : Circuit.And(match, evaluator.FormulaOf(evaluator.Under(rest, () => evaluator.Under(match, () => evaluator.Evaluate(guard)))));
    }

    // Unlike ==, a pattern finds NaN equal to itself.
    private int MatchConstant(IConstantPatternOperation pattern, Value value) => pattern.Value.ConstantValue.Value is double.NaN or float.NaN
        ? evaluator.When(value, constant => constant is double.NaN)
        : evaluator.Comparisons.Compare(BinaryOperatorKind.Equals, value, evaluator.Evaluate(pattern.Value));

    private int Bind(ISymbol? variable, Value value, int formula)
    {
        if (variable is not null)
        {
            evaluator.Frame.Set(variable, value);
        }

        return formula;
    }

    private int MatchType(IPatternOperation pattern, ISymbol? variable, Value value) =>
        SymbolEqualityComparer.Default.Equals(Constants.Unwrap(pattern.InputType), pattern.NarrowedType)
            ? Bind(variable, evaluator.Operators.WithoutNull(value), Circuit.Not(evaluator.Operators.IsNull(value)))
            : throw evaluator.Unsupported("A rule cannot test for another type than the value's own.");

    private int MatchParts(IRecursivePatternOperation pattern, Value value)
    {
        int formula = MatchType(pattern, pattern.DeclaredSymbol, value);
        for (int index = 0; index < pattern.DeconstructionSubpatterns.Length; index++)
        {
            Value part = value is Items tuple && pattern.DeconstructSymbol is null
                ? tuple.Values[index]
                : throw evaluator.Unsupported("A positional pattern works on tuples. Use a property pattern.");
            formula = Circuit.And(formula, Match(pattern.DeconstructionSubpatterns[index], part));
        }

        foreach (IPropertySubpatternOperation property in pattern.PropertySubpatterns)
        {
            ISymbol member = (property.Member as IMemberReferenceOperation)?.Member ?? throw evaluator.Unsupported("It does not compile. Mend it first.");
            Value part = evaluator.Under(formula, () => evaluator.Members.Read(member, evaluator.Operators.WithoutNull(value), []));
            formula = Circuit.And(formula, Match(property.Pattern, part));
        }

        return formula;
    }
}
