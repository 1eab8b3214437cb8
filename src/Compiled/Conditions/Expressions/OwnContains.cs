using System.Collections;
using System.Linq.Expressions;
using System.Numerics;
using System.Reflection;
using System.Text.RegularExpressions;
using Compiled.Basics.Numbers;
using Compiled.Conditions.Calculations;
using Compiled.Modelling.Encoding;
using Compiled.Modelling.Terms;
#if NET
using System.Diagnostics.CodeAnalysis;
#endif

namespace Compiled.Conditions.Expressions;

/// <summary>
/// Asks a captured collection of numbers itself what it contains, since it may have a comparer or a method of its own.
/// Listing its elements is right only for one that compares as <c>==</c> does.
/// </summary>
internal sealed class OwnContains(IReader reader)
{
    private const int Probes = 1 << 10;

    private Captured Captured => reader.Names.Captured;

    /// <summary>What a call of Contains is; null if its collection's elements say the same.</summary>
    /// <param name="call">The call.</param>
    /// <param name="arguments">The collection, the value, and perhaps a comparer.</param>
    public Node? TryTest(MethodCallExpression call, Expression[] arguments)
    {
        object? collection = Trees.IsSpan(arguments[0].Type) ? null : Captured.Evaluate(arguments[0]);
        bool? hasComparer = collection is null ? false : HasComparer(collection);
        if (hasComparer == false || (call.Object is null && !AnswersItself(collection!)))
        {
            return null;
        }

        Node value = reader.Read(arguments[1]);
        Func<object?, bool> contains = Compile(call, collection!, arguments);
        if (value is { Step: Step.Variable, Variable: { } variable } && variable.Image.Size <= Cases.MostValues)
        {
            return Node.Is(
                variable,
                NumberSet.Of(
                    variable.AllCodes().List().Where(code => contains(VariableTerms.ConstantOf(variable, code)))
                )
            );
        }

        (Term term, _) = NodeTerms.Run(new ModelFormulas(reader.Names.Model.Model, default), value, (terms, own) =>
            terms.Algebra.Regroup(terms.Algebra.WithoutNull(own)) is Sum { Zero: not double } sum
                ? sum
                : (Term)terms.Algebra.List(own)
        );
        if (term is Cases cases)
        {
            return Node.Any(
                cases
                    .Items.Where(item => contains(item.Constant))
                    .Select(item => Compare(Operator.Equal, value, item.Constant))
            );
        }

        Bounds bounds = ((Sum)term).Bounds;
        BigInteger scale = BigInteger.Pow(10, bounds.Places);
        var all = NumberSet.Of(bounds.Least * scale, bounds.Most * scale);
        Func<BigInteger, object> constantOf = units =>
            value.Type == TypeCode.Decimal ? Units.ToDecimal(units, bounds.Places) : (object)units;
        if (all.Count <= Cases.MostValues)
        {
            return Node.Any(
                NumberSet
                    .Of(all.List().Where(units => contains(constantOf(units))))
                    .Intervals.Select(run =>
                        Node.All(
                            Compare(Operator.GreaterThanOrEqual, value, constantOf(run.First)),
                            Compare(Operator.LessThanOrEqual, value, constantOf(run.Last))
                        )
                    )
                    .Append(value.MayBeNull && contains(null) ? value.IsNull() : Node.False)
            );
        }

        bool hasOwnEquality =
            hasComparer == true
            || (
                arguments[0] is MemberExpression { Member.Name: "Keys", Expression: { } owner }
                && HasComparer(Captured.Evaluate(owner)!) == true
            );
        return
            !hasOwnEquality
            && AgreesWithElements((IEnumerable)collection!, all, bounds.Places, units => contains(constantOf(units)))
            ? null
            : throw Trees.Refuse(
                call,
                $"The collection has a comparer of its own, and the value can be more than {Cases.MostValues} things to ask it about. Use a collection without one, or write the comparison here."
            );
    }

    private static Node Compare(Operator operation, Node value, object? constant) =>
        Operators.Compare(operation, value, Node.From(constant, value.Type));

    // Null if its type does not say.
#if NET
    [UnconditionalSuppressMessage("Trimming", "IL2075", Justification = "A collection that does not say is asked.")]
#endif
    private static bool? HasComparer(object collection)
    {
        Type type = collection.GetType();
        if (type.IsArray || (type.IsGenericType && type.GetGenericTypeDefinition() == typeof(List<>)))
        {
            return false;
        }

        if (
            !IsFrameworks(type)
            || (type.GetProperty("Comparer") ?? type.GetProperty("KeyComparer"))?.GetValue(collection)
                is not { } comparer
        )
        {
            return null;
        }

        object? usual = comparer
            .GetType()
            .GetProperty("Default", BindingFlags.Public | BindingFlags.Static | BindingFlags.FlattenHierarchy)
            ?.GetValue(null);
        return !IsFrameworks(comparer.GetType()) ? true
            : usual is null ? null
            : usual != comparer;

        static bool IsFrameworks(Type type) =>
            type.Namespace?.StartsWith("System.Collections", StringComparison.Ordinal) == true;
    }

    // LINQ leaves the question to a collection, also through operators such as Concat that only rearrange it. It compares
    // the elements of any other sequence itself.
#if NET
    [UnconditionalSuppressMessage(
        "Trimming",
        "IL2075",
        Justification = "LINQ tests for the same interface, which keeps it."
    )]
#endif
    private static bool AnswersItself(object sequence)
    {
        Type type = sequence.GetType();
        return (type.Namespace == "System.Linq" && !Regex.IsMatch(type.Name, "Select(?!Many)|Where"))
            || Array.Exists(type.GetInterfaces(), kind =>
                kind.IsGenericType && kind.GetGenericTypeDefinition() == typeof(ICollection<>)
            );
    }

    // It takes a term's constant. What the value's type cannot hold is never looked for.
    private static Func<object?, bool> Compile(MethodCallExpression call, object collection, Expression[] arguments)
    {
        ParameterExpression sought = Expression.Parameter(typeof(object));
        Type type = arguments[1].Type;
        Expression[] given =
        [
            Expression.Constant(collection, arguments[0].Type),
            Expression.Convert(sought, type),
            .. arguments.Skip(2),
        ];
        Func<object?, bool> contains = Expression
            .Lambda<Func<object?, bool>>(
                call.Object is null ? call.Update(null, given) : call.Update(given[0], given.Skip(1)),
                sought
            )
            .Compile(preferInterpretation: true);
        return constant =>
            (constant is null ? Trees.IsNullable(arguments[1]) : Primitives.Fits(constant, Primitives.CodeOf(type)))
            && contains(Primitives.Make(constant, type));
    }

    // Near each element, and spread over all that the value can be, in units of its last place.
    private static bool AgreesWithElements(
        IEnumerable collection,
        NumberSet all,
        int places,
        Func<BigInteger, bool> contains
    )
    {
        HashSet<BigInteger> elements =
        [
            .. collection
                .Cast<object?>()
                .Select(Fraction.AsWritten)
                .OfType<Fraction>()
                .Where(element => element.Places <= places)
                .Select(element => element.In(places)),
        ];
        return elements
            .SelectMany(element => (BigInteger[])[element - 1, element + 1, -element])
            .Concat(
                Enumerable.Range(0, Probes + 1).Select(probe => all.First + ((all.Last - all.First) * probe / Probes))
            )
            .Where(all.Contains)
            .All(units => contains(units) == elements.Contains(units));
    }
}
