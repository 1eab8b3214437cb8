using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using Compiled.Basics;
using Failure = System.Collections.Generic.KeyValuePair<string, string[]>;

namespace Compiled.Runtime;

/// <summary>
/// For generated code: what is wrong with an object, as messages with the members that each is about. It knows no type
/// of DataAnnotations, which <c>netstandard2.0</c> does not have.
/// </summary>
/// <param name="model">The model.</param>
/// <param name="reject">
/// Given an object, the name of its property, a value and an attribute: the attribute's message if it rejects that.
/// </param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Validation<T>(Model<T> model, Func<object, string, object?, Attribute, string?> reject)
{
    private readonly TypedModel<T> _model = Check.NotNull(model).Typed;
    private readonly Model<T> _outer = model;

    /// <summary>
    /// The failures of an object of a class: its values that are out of range, or else its broken rules.
    /// </summary>
    /// <param name="value">The object.</param>
    /// <param name="findBroken">Runs its rules.</param>
    /// <param name="readsOf">The paths that a rule reads, by its name. Neither has indices.</param>
    /// <param name="hasInnerValidators">Whether an inner model has an annotation that the build cannot follow.</param>
    public IEnumerable<Failure> OfClass(
        T value,
        Func<T, IReadOnlyList<Rule>> findBroken,
        Func<string, string[]?> readsOf,
        bool hasInnerValidators
    ) =>
        FindOutOfRange(value) is { Count: > 0 } outside ? outside
        : hasInnerValidators && FindRejected(value) is { Length: > 0 } rejected ? rejected
        : FindBroken(value, findBroken).Select(rule => Describe(value, rule, readsOf(Paths.WithoutIndices(rule.Name))));

    /// <summary>The same for a model from a file.</summary>
    public IEnumerable<Failure> OfFile(T value) =>
        FindOutOfRange(value) is { Count: > 0 } outside
            ? outside
            : _model
                .FindBroken(value)
                .Select(rule => new Failure(
                    MessageOf(_model.RuleAt(rule)),
                    [.. _model.Reads.Of(rule).Select(_model.PathOf)]
                ));

    private static string MessageOf(Rule rule) => rule.Message ?? $"The rule {rule.Name} does not hold.";

    private static bool IsWithin(string path, string place) =>
        path.StartsWith(place, StringComparison.Ordinal)
        && (path.Length == place.Length || path[place.Length] is '.' or '[');

    // The rule's own indices go into the path's empty brackets.
    private static string Place(string path, string rule)
    {
        string[] given = rule.Split('[', ']');
        return string.Join(
            "]",
            path.Split(']')
                .Select(
                    (part, index) =>
                        part.EndsWith("[", StringComparison.Ordinal) && (2 * index) + 1 < given.Length
                            ? part + given[(2 * index) + 1]
                            : part
                )
        );
    }

    // A positional record has them on its constructor's parameter.
#if NET
    [UnconditionalSuppressMessage("Trimming", "IL2075", Justification = "Generated code calls a model's constructor.")]
#endif
    private static IEnumerable<Attribute> AttributesOf(PropertyInfo property) =>
        Attribute
            .GetCustomAttributes(property)
            .Concat(
                property
                    .DeclaringType!.GetConstructors()
                    .SelectMany(constructor => constructor.GetParameters())
                    .Where(parameter => parameter.Name == property.Name)
                    .SelectMany(parameter => Attribute.GetCustomAttributes(parameter))
            )
            .Concat(HiddenAttributesOf(property));

    // Validator gives a property those of one that it hides, other than those that it has itself.
#if NET
    [UnconditionalSuppressMessage("Trimming", "IL2075", Justification = "Generated code keeps a model's properties.")]
#endif
    private static List<Attribute> HiddenAttributesOf(PropertyInfo property)
    {
        const BindingFlags Any = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;
        HashSet<object> kinds = [.. Attribute.GetCustomAttributes(property).Select(own => own.TypeId)];
        List<Attribute> found = [];
        for (Type? owner = property.DeclaringType!.BaseType; owner is not null; owner = owner.BaseType)
        {
            found.AddRange(
                owner
                    .GetProperties(Any | BindingFlags.DeclaredOnly)
                    .Where(hidden => hidden.Name == property.Name && hidden.PropertyType == property.PropertyType)
                    .SelectMany(hidden => Attribute.GetCustomAttributes(hidden, inherit: false))
                    .Where(attribute => kinds.Add(attribute.TypeId))
            );
        }

        return found;
    }

    // All of this model's values are in range by now, so an undeclared one is in a derived inner model.
    private IReadOnlyList<Rule> FindBroken(T value, Func<T, IReadOnlyList<Rule>> findBroken)
    {
        try
        {
            return findBroken(value);
        }
        catch (InvalidOperationException exception)
            when (UndeclaredValue.In(exception) is { } undeclared
                && InnerModels.FindPaths(value!, undeclared.Owner) is [_, ..] paths
            )
        {
            List<Rule> broken = [];
            paths.ForEach(path => _outer.AddInnerRules(broken, path, undeclared.OutOfRange));
            return broken;
        }
    }

    // Validator runs the annotations of the outermost properties itself, and knows no way to apply one to an element.
    private Failure[] FindRejected(T value) =>
        [
            .. Enumerable
                .Range(0, _model.VariableCount)
                .Select(_model.PathOf)
                .Where(path =>
                    path.Contains(".")
                    && path[^1] != ']'
                    && Paths.Get(value!, typeof(T), path) is not null
                    && PlaceOf(value, path) == path
                )
                .Select(path => new Failure(FindAnnotation(value, path)!, [path]))
                .Where(failure => failure.Key is not null),
        ];

    // A rule with the name of a variable is its [Compare] or its weight of zero, or its range in a derived inner model.
    private Failure Describe(T value, Rule rule, string[]? reads)
    {
        bool isOfVariable = rule.Definition.IsRange || _model.IndexOf(rule.Name) >= 0;
        return new(
            (isOfVariable ? FindAnnotation(value, rule.Name) : null) ?? MessageOf(rule),
            reads is not null ? Array.ConvertAll(reads, path => Place(path, rule.Name))
                : isOfVariable ? [rule.Name]
                : rule.Name.LastIndexOf('.') is int dot and > 0 ? [rule.Name.Substring(0, dot)]
                : []
        );
    }

    private List<Failure> FindOutOfRange(T value)
    {
        List<Failure> failures = [];
        for (int index = 0; index < _model.VariableCount; index++)
        {
            int code = _model.ReadShort(value, index);
            if (code >= 0 || (failures is [.., var last] && IsWithin(_model.PathOf(index), last.Value[0])))
            {
                continue;
            }

            bool isMissing = code == TypedModel<T>.Missing;
            string place = isMissing ? FindMissing(value, index) : PlaceOf(value, _model.PathOf(index));
            string message = FindAnnotation(value, place)
                ?? (
                    Paths.Get(value!, typeof(T), place) is null ? $"{place} is required."
                    : isMissing ? $"{place} must have {CountElements(place, index)} elements, none of them null."
                    : _model.VariableAt(index).DescribeValues(namesNull: false)
                );
            failures.Add(new(message, [place]));
        }

        return failures;
    }

    private int CountElements(string place, int first) =>
        Enumerable
            .Range(first, _model.VariableCount - first)
            .Select(_model.PathOf)
            .TakeWhile(path => IsWithin(path, place))
            .Where(path => path.Length > place.Length && path[place.Length] == '[')
            .Select(path => path.Substring(0, path.IndexOf(']', place.Length)))
            .Distinct()
            .Count();

    // The shortest start of a variable's path under which all are missing.
    private string FindMissing(T value, int first)
    {
        string path = _model.PathOf(first);
        return Enumerable
            .Range(1, path.Length)
            .Select(length => path.Substring(0, length))
            .First(place =>
                place == path
                || IsWithin(path, place)
                    && (first == 0 || !IsWithin(_model.PathOf(first - 1), place))
                    && Enumerable
                        .Range(first, _model.VariableCount - first)
                        .TakeWhile(index => IsWithin(_model.PathOf(index), place))
                        .All(index => _model.ReadShort(value, index) == TypedModel<T>.Missing)
            );
    }

    // The count of a list, and whether a model is there, are faults of the property that holds it.
    private static string PlaceOf(T value, string path)
    {
        Paths.Get(value!, typeof(T), path, out (object Owner, PropertyInfo Property)? last);
        int dot = path.LastIndexOf('.');
        return dot > 0 && path[^1] != ']' && last is { } holder && holder.Property.Name != path.Substring(dot + 1)
            ? path.Substring(0, dot)
            : path;
    }

    // The attributes of an array or a list are about its elements, all but those on its length.
    private string? FindAnnotation(T value, string place)
    {
        object? found = Paths.Get(value!, typeof(T), place, out (object Owner, PropertyInfo Property)? last);
        bool isElement = place[^1] == ']';
        bool isHolder = !isElement && found is System.Collections.IEnumerable and not string;
        return last is not var (owner, property)
            ? null
            : AttributesOf(property)
                .Where(attribute =>
                    !(isElement || isHolder)
                    || isHolder == attribute.GetType().Name.EndsWith("LengthAttribute", StringComparison.Ordinal)
                )
                .Select(attribute => reject(owner, property.Name, found, attribute))
                .FirstOrDefault(message => message is not null);
    }
}
