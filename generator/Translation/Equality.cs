using Compiled.Generator.Reading;
using Compiled.Modelling.Terms;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace Compiled.Generator.Translation;

/// <summary>
/// Equality as <c>Equals</c> has it: by content for scalars, tuples, records and structs, and else by identity.
/// </summary>
internal sealed class Equality(Evaluator evaluator)
{
    private Circuit Circuit => evaluator.Circuit;

    public int AreEqual(Term left, Term right, StringComparer? comparer = null)
    {
        StepBudget.CheckStack();
        evaluator.Budget.Scan(4);
        return (left, right) switch
        {
            ({ IsNone: true }, _) or (_, { IsNone: true }) => Circuit.False,
            (Unknown unknown, _) => throw unknown.Problem,
            (_, Unknown unknown) => throw unknown.Problem,
            (OneOf, _) => evaluator.Alternatives.Test(left, one => AreEqual(one, right)),
            (_, OneOf) => evaluator.Alternatives.Test(right, other => AreEqual(left, other)),
            ({ IsScalar: true }, { IsScalar: true }) => AreEqualScalars(left, right, comparer),
            (Parts first, Parts second) => Circuit.All(
                first.Values.Zip(second.Values, (one, other) => AreEqual(one, other))
            ),
            (Instance first, Instance second) => AreEqualObjects(first, second),
            _ => AreSame(left, right),
        };
    }

    /// <summary>Whether two references are to one object, or are both null.</summary>
    public int AreSame(Term left, Term right) =>
        (left, right) switch
        {
            (OneOf, _) => evaluator.Alternatives.Test(left, one => AreSame(one, right)),
            (_, OneOf) => evaluator.Alternatives.Test(right, other => AreSame(left, other)),
            ({ IsNone: true }, _) or (_, { IsNone: true }) => Circuit.False,
            ({ IsAlwaysNull: true }, _) => evaluator.Operators.IsNull(right),
            (_, { IsAlwaysNull: true }) => evaluator.Operators.IsNull(left),
            (Instance { Type.IsReferenceType: true } first, Instance second)
                when HasIdentity(first) && HasIdentity(second) => first == second ? Circuit.True : Circuit.False,
            (Collection { IsStatic: true }, _) when left == right => Circuit.True,
            _ => throw evaluator.Unsupported(
                "It compares references, and the build cannot tell whether these are to one object. "
                    + "Make the type a record, compare its parts, or use SequenceEqual."
            ),
        };

    // A member's result is kept from one use to the next, where C# would make it anew.
    private static bool HasIdentity(Instance instance) => instance.IsStatic || instance.Birth is not null;

    private int AreEqualScalars(Term left, Term right, StringComparer? comparer) =>
        comparer is null
            ? evaluator.Algebra.AreEqual(left, right)
            : evaluator.Algebra.FormulaOf(
                evaluator.Algebra.Map(left, right, (one, other) => comparer.Equals(one, other))
            );

    private int AreEqualObjects(Instance left, Instance right)
    {
        IMethodSymbol? own = left
            .Type.Lineage()
            .Concat(right.Type.Lineage())
            .SelectMany(owner => owner.GetMembers().OfType<IMethodSymbol>())
            .FirstOrDefault(method =>
                method is { IsImplicitlyDeclared: false, IsStatic: false }
                && (method.Name == "Equals" || method.Name.EndsWith(".Equals", StringComparison.Ordinal))
            );
        if (own is not null)
        {
            throw evaluator.Unsupported(
                $"It relies on the Equals that {own.ContainingType.Name} defines. Call that directly, "
                    + "or compare the parts."
            );
        }

        if (!left.Type.IsRecord && !left.Type.IsValueType)
        {
            return AreSame(left, right);
        }

        if (left == right || !left.Type.Is(right.Type))
        {
            return left == right ? Circuit.True : Circuit.False;
        }

        return left.Slots.Keys.Concat(right.Slots.Keys).Any(slot => slot is IParameterSymbol) && !left.Type.IsRecord
            ? throw evaluator.Unsupported($"Make {left.Type.Name} a record, or compare its parts.")
            : left
                .Type.Lineage()
                .SelectMany(Properties.FieldsOf)
                .Aggregate(Circuit.True, (all, field) =>
                    evaluator.AndThen(all, () =>
                        AreEqual(evaluator.Objects.Read(left, field), evaluator.Objects.Read(right, field))
                    )
                );
    }
}
