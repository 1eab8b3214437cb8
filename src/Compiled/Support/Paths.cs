using System.Collections;
using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Reflection;

namespace Compiled.Support;

/// <summary>
/// Reaches into a user's object along paths such as <c>Rooms[2].Size</c>. Only reflection can set an <c>init</c>
/// property of a copy; generated code keeps the properties from being trimmed.
/// </summary>
internal static class Paths
{
    private const BindingFlags Declared =
        BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;

    private static readonly MethodInfo Clone = typeof(object).GetMethod(nameof(MemberwiseClone), Declared)!;

    /// <summary>The value at a path; null if something on the way is missing.</summary>
    public static object? Get(object root, Type type, string path)
    {
        object? value = root;
        foreach (string step in StepsOf(path))
        {
            PropertyInfo? property = step[0] == '[' ? null : Find(type, step);
            (value, type) =
                value is null || (property is null && step[0] != '[') ? (null, type)
                : property is null ? (ElementOf(value, IndicesOf(step)), ElementOf(type))
                : (property.GetValue(value), property.PropertyType);
        }

        return value;
    }

    /// <summary>
    /// A copy of an object with another's values at some paths. It shares nothing on the way to any path with the
    /// first, and takes from the second what the first lacks. Null if the type does not have the properties.
    /// </summary>
    /// <param name="original">The object to copy.</param>
    /// <param name="source">The other, whose arrays and lists the copy takes over.</param>
    /// <param name="type">Their type.</param>
    /// <param name="paths">All the paths.</param>
    /// <param name="changed">Those to take from the other.</param>
    public static object? Merge(object original, object source, Type type, string[] paths, HashSet<string> changed) =>
        Merge(original, source, type, [.. paths.Select(path => new Route(StepsOf(path), changed.Contains(path)))], 0);

    private static object? Merge(object? original, object? source, Type type, Route[] routes, int depth)
    {
        if (original is null || source is null or IList { IsReadOnly: true })
        {
            return source;
        }

        object copy = source is IList ? source : Clone.Invoke(original, null)!;
        foreach (IGrouping<string, Route> same in routes.GroupBy(route => route.Steps[depth]))
        {
            (bool isEnd, bool isChanged) = (same.First().Steps.Length == depth + 1, same.First().IsChanged);
            if (copy is IList elements)
            {
                int[] indices = IndicesOf(same.Key);
                if (same.Key[0] == '[' && Has(original, indices) && Has(source, indices) && !(isEnd && isChanged))
                {
                    object? old = ElementOf(original, indices);
                    object? fresh = ElementOf(source, indices);
                    Put(
                        elements,
                        indices,
                        isEnd ? old : Merge(old, fresh, ElementOf(type), [.. same], depth + 1) ?? fresh
                    );
                }
            }
            else if (Find(type, same.Key) is { SetMethod: not null } property)
            {
                object? fresh = property.GetValue(source);
                if (!isEnd || isChanged)
                {
                    property.SetValue(
                        copy,
                        isEnd
                            ? fresh
                            : Merge(property.GetValue(original), fresh, property.PropertyType, [.. same], depth + 1)
                                ?? fresh
                    );
                }
            }
            else if (depth == 0 || same.Key != "HasValue")
            {
                return null;
            }
        }

        return copy;
    }

    private static string[] StepsOf(string path) =>
        path.Replace("[", ".[").Split(['.'], StringSplitOptions.RemoveEmptyEntries) is { Length: > 0 } steps
            ? steps
            : ["."];

    private static int[] IndicesOf(string step) =>
        [
            .. step.Trim('[', ']')
                .Split(',')
                .Select(index =>
                    int.TryParse(index, NumberStyles.Integer, CultureInfo.InvariantCulture, out int number)
                        ? number
                        : -1
                ),
        ];

    private static bool Has(object owner, int[] indices) =>
        owner is Array array
            ? array.Rank == indices.Length
                && indices
                    .Select((index, axis) => index >= 0 && index < array.GetLength(axis))
                    .All(isInside => isInside)
            : owner is IList list && indices is [>= 0 and var only] && only < list.Count;

    private static object? ElementOf(object owner, int[] indices) =>
        !Has(owner, indices) ? null
        : owner is Array array ? array.GetValue(indices)
        : ((IList)owner)[indices[0]];

    private static void Put(IList owner, int[] indices, object? value)
    {
        if (owner is Array array)
        {
            array.SetValue(value, indices);
        }
        else
        {
            owner[indices[0]] = value;
        }
    }

    private static Type ElementOf(Type list) =>
        list.GetElementType() ?? list.GenericTypeArguments.FirstOrDefault() ?? list;

#if NET
    [UnconditionalSuppressMessage("Trimming", "IL2070", Justification = "Generated code keeps a model's properties.")]
    [UnconditionalSuppressMessage("Trimming", "IL2075", Justification = "Generated code keeps a model's properties.")]
#endif
    private static PropertyInfo? Find(Type? type, string name)
    {
        PropertyInfo? found = null;
        for (
            type = Nullable.GetUnderlyingType(type!) ?? type;
            type is not null && found?.SetMethod is null;
            type = type.BaseType
        )
        {
            found = type.GetProperty(name, Declared) ?? found;
        }

        return found;
    }

    private sealed record Route(string[] Steps, bool IsChanged);
}
