using System.Collections;
using System.Linq.Expressions;
using System.Numerics;
using System.Reflection;
using System.Text.RegularExpressions;
using Compiled.Basics.Numbers;
#if NET
using System.Diagnostics.CodeAnalysis;
#endif

namespace Compiled.Conditions.Expressions;

/// <summary>
/// Asks a captured collection itself what it contains, since it may have a comparer or a method of its own. Listing its
/// elements is right only for one that compares as == does.
/// </summary>
/// <param name="names">The predicate's names.</param>
/// <param name="measure">Reads the value that is looked for.</param>
internal sealed class OwnContains(Names names, Func<Expression, Quantity> measure)
{
    private const int MostAsked = 1 << 16;
    private const int Probes = 1 << 10;

    /// <summary>The condition that a call of Contains is; null if its collection's elements say the same.</summary>
    /// <param name="call">The call.</param>
    /// <param name="arguments">The collection, the value, and perhaps a comparer.</param>
    public Condition? TryTest(MethodCallExpression call, Expression[] arguments)
    {
        if (Names.IsSpan(arguments[0].Type) || !names.IsOutside(arguments[0]) || arguments[1].Type == typeof(string))
        {
            return null;
        }

        object? collection = names.Evaluate(arguments[0]);
        bool? hasComparer = collection is null ? false : HasComparer(collection);
        if (hasComparer == false || (call.Object is null && !AnswersItself(collection!)))
        {
            return null;
        }

        Quantity value = measure(arguments[1]);
        Func<Fraction?, bool> contains = Compile(call, collection!, arguments);
        if (TryAskEach(value, contains) is { } asked)
        {
            return Condition.Any(
                Condition.All(value.IsNull.Not(), asked),
                value.IsNull != Condition.Never && contains(null) ? value.IsNull : Condition.Never
            );
        }

        bool hasOwnEquality =
            hasComparer == true
            || (
                arguments[0] is MemberExpression { Member.Name: "Keys", Expression: { } owner }
                && HasComparer(names.Evaluate(owner)!) == true
            );
        return !hasOwnEquality && AgreesWithElements((IEnumerable)collection!, value, contains)
            ? null
            : throw Names.Refuse(
                call,
                $"The collection has a comparer of its own, and the value can be more than {MostAsked} things to ask it about. Use a collection without one, or write the comparison here."
            );
    }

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

    private static Func<Fraction?, bool> Compile(MethodCallExpression call, object collection, Expression[] arguments)
    {
        ParameterExpression sought = Expression.Parameter(typeof(object));
        Expression[] given =
        [
            Expression.Constant(collection, arguments[0].Type),
            Expression.Convert(sought, arguments[1].Type),
            .. arguments.Skip(2),
        ];
        Func<object?, bool> contains = Expression
            .Lambda<Func<object?, bool>>(
                call.Object is null ? call.Update(null, given) : call.Update(given[0], given.Skip(1)),
                sought
            )
            .Compile(preferInterpretation: true);
        return number => contains(number is null ? null : NumberTypes.ValueOf(number.Value, arguments[1].Type));
    }

    // Near each element, and spread over all that the value can be.
    private static bool AgreesWithElements(IEnumerable collection, Quantity value, Func<Fraction?, bool> contains)
    {
        HashSet<Fraction> elements = [.. collection.Cast<object?>().Select(Fraction.AsWritten).OfType<Fraction>()];
        var unit = Fraction.PowerOfTen(-value.Places);
        BigInteger span = (value.Most - value.Least).In(value.Places);
        return elements
            .SelectMany(element => (Fraction[])[element - unit, element + unit, -element])
            .Concat(Enumerable.Range(0, Probes + 1).Select(probe => value.Least + (unit * (span * probe / Probes))))
            .Where(number => number >= value.Least && number <= value.Most && number.Places <= value.Places)
            .All(number => contains(number) == elements.Contains(number));
    }

    // Null if the value can be too many things.
    private Condition? TryAskEach(Quantity value, Func<Fraction?, bool> contains)
    {
        if (
            value.Addends is [{ Variable: { } variable } only]
            && only.When == Condition.Always
            && variable.PresentCodes.Count <= MostAsked
        )
        {
            IEnumerable<BigInteger> codes = variable
                .PresentCodes.List()
                .Where(code => contains(value.Constant + (only.Times * variable.NumberOf(code))));
            return new Membership(variable, NumberSet.Of(codes), isBound: false);
        }

        var unit = Fraction.PowerOfTen(-value.Places);
        var all = NumberSet.Of(value.Least.In(value.Places), value.Most.In(value.Places));
        return all.Count > MostAsked || value.IsRounded
            ? null
            : Condition.Any(
                NumberSet
                    .Of(all.List().Where(units => contains(unit * units)))
                    .Intervals.Select(run =>
                        Condition.All(
                            value.Compare(Relation.AtLeast, Quantity.Of(unit * run.First), names.Model.Model),
                            value.Compare(Relation.AtMost, Quantity.Of(unit * run.Last), names.Model.Model)
                        )
                    )
            );
    }
}
