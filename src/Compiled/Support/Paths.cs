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
                : property is null ? (ElementOf(value as Array, IndicesOf(step)), type.GetElementType()!)
                : (property.GetValue(value), property.PropertyType);
        }

        return value;
    }

    /// <summary>
    /// A copy of an object with another's values at some paths. It shares nothing on the way to any path with the
    /// first, and takes from the second what the first lacks. Null if the type does not have the properties.
    /// </summary>
    /// <param name="original">The object to copy.</param>
    /// <param name="source">The other, which has all the paths.</param>
    /// <param name="type">Their type.</param>
    /// <param name="paths">All the paths.</param>
    /// <param name="changed">Those to take from the other.</param>
    public static object? Merge(object original, object source, Type type, string[] paths, HashSet<string> changed) =>
        Merge(original, source, type, [.. paths.Select(path => new Route(StepsOf(path), changed.Contains(path)))], 0);

    private static object? Merge(object? original, object source, Type type, Route[] routes, int depth)
    {
        if (original is null || (source is Array wanted && !HaveSameShape((Array)original, wanted)))
        {
            return source;
        }

        object copy = original is Array array ? array.Clone() : Clone.Invoke(original, null)!;
        foreach (IGrouping<string, Route> same in routes.GroupBy(route => route.Steps[depth]))
        {
            (bool isEnd, PropertyInfo? property) = (
                same.First().Steps.Length == depth + 1,
                copy is Array ? null : Find(type, same.Key)
            );
            int[] indices = copy is Array ? IndicesOf(same.Key) : [];
            if (copy is not Array && property?.SetMethod is null)
            {
                return null;
            }

            if (!isEnd || same.First().IsChanged)
            {
                object? value = isEnd
                    ? Read(source)
                    : Merge(
                        Read(original),
                        Read(source)!,
                        property?.PropertyType ?? type.GetElementType()!,
                        [.. same],
                        depth + 1
                    ) ?? Read(source);
                property?.SetValue(copy, value);
                (copy as Array)?.SetValue(value, indices);
            }

            object? Read(object owner) =>
                property is null ? ((Array)owner).GetValue(indices) : property.GetValue(owner);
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

    private static object? ElementOf(Array? array, int[] indices) =>
        array?.Rank == indices.Length
        && indices.Select((index, axis) => index >= 0 && index < array.GetLength(axis)).All(isInside => isInside)
            ? array.GetValue(indices)
            : null;

    private static bool HaveSameShape(Array one, Array other) =>
        Enumerable.Range(0, one.Rank).All(axis => one.GetLength(axis) == other.GetLength(axis));

#if NET
    [UnconditionalSuppressMessage("Trimming", "IL2070", Justification = "Generated code keeps a model's properties.")]
    [UnconditionalSuppressMessage("Trimming", "IL2075", Justification = "Generated code keeps a model's properties.")]
#endif
    private static PropertyInfo? Find(Type? type, string name)
    {
        PropertyInfo? found = null;
        for (; type is not null && found?.SetMethod is null; type = type.BaseType)
        {
            found = type.GetProperty(name, Declared) ?? found;
        }

        return found;
    }

    private sealed record Route(string[] Steps, bool IsChanged);
}
