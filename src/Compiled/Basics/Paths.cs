using System.Collections;
using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace Compiled.Basics;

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
    public static object? Get(object root, Type type, string path) => Get(root, type, path, out _);

    /// <summary>The same, with the last property on the way that can be set, and the object that has it.</summary>
    public static object? Get(object root, Type type, string path, out (object Owner, PropertyInfo Property)? last)
    {
        object? value = root;
        last = null;
        foreach (string step in StepsOf(path))
        {
            PropertyInfo? property = step[0] == '[' ? null : Find(type, step) ?? Find(value?.GetType() ?? type, step);
            last = value is not null && property?.SetMethod is not null ? (value, property) : last;
            (value, type) =
                value is null || (property is null && step[0] != '[') ? (null, type)
                : property is null ? (ElementOf(value, IndicesOf(step)), ElementOf(type))
                : (property.GetValue(value), property.PropertyType);
        }

        return value;
    }

    /// <summary>A path as it is for any element, such as <c>Rooms[].Size</c>.</summary>
    public static string WithoutIndices(string path) =>
        string.Join(
            "[",
            path.Split('[').Select((part, index) => index == 0 ? part : part.Substring(Math.Max(0, part.IndexOf(']'))))
        );

    /// <summary>
    /// A copy of an object with another's values at some paths. It shares nothing on the way to any path with the
    /// first, and takes from the second what the first lacks. Null if the type does not have the properties.
    /// </summary>
    /// <param name="original">The object to copy.</param>
    /// <param name="source">The other, which the copy may take over, whole or in parts.</param>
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

        IGrouping<string, Route>[] steps = [.. routes.GroupBy(route => route.Steps[depth])];
        if (source is not IList elements)
        {
            return MergeProperties(original, source, type, steps, depth);
        }

        foreach (IGrouping<string, Route> same in steps.Where(same => same.Key[0] == '['))
        {
            int[] indices = IndicesOf(same.Key);
            if (Has(original, indices) && Has(source, indices))
            {
                Put(
                    elements,
                    indices,
                    Pick(ElementOf(original, indices), ElementOf(source, indices), ElementOf(type), same, depth)
                );
            }
        }

        return source;
    }

    private static object? Pick(object? old, object? fresh, Type type, IEnumerable<Route> same, int depth) =>
        same.First().Steps.Length > depth + 1 ? Merge(old, fresh, type, [.. same], depth + 1) ?? fresh
        : same.First().IsChanged ? fresh
        : old;

    private static object? MergeProperties(
        object original,
        object source,
        Type type,
        IGrouping<string, Route>[] steps,
        int depth
    )
    {
        List<(PropertyInfo Property, object? Value)> values = [];
        foreach (IGrouping<string, Route> same in steps)
        {
            if (Find(type, same.Key) is { SetMethod: not null } property)
            {
                values.Add(
                    (
                        property,
                        Pick(property.GetValue(original), property.GetValue(source), property.PropertyType, same, depth)
                    )
                );
            }
            else if (depth == 0 || same.Key != "HasValue")
            {
                return null;
            }
        }

        // A clone would share its listeners with the original, and whatever else a setter with a body writes to.
        bool isPlain =
            original is not INotifyPropertyChanged
            && values.TrueForAll(entry =>
                entry.Property.SetMethod!.IsDefined(typeof(CompilerGeneratedAttribute), false)
            );
        object copy = isPlain ? Clone.Invoke(original, null)! : source;
        IEnumerable<(PropertyInfo, object?)> others = (isPlain ? [] : SettableOf(source.GetType()))
            .Where(property => !values.Exists(entry => entry.Property.Name == property.Name))
            .Select(property => (property, (object?)property.GetValue(original)));
        foreach ((PropertyInfo property, object? value) in others.Concat(values))
        {
            property.SetValue(copy, value);
        }

        return copy;
    }

#if NET
    [UnconditionalSuppressMessage("Trimming", "IL2070", Justification = "Generated code keeps a model's properties.")]
#endif
    private static IEnumerable<PropertyInfo> SettableOf(Type type) =>
        type.GetProperties(BindingFlags.Instance | BindingFlags.Public)
            .Where(property => property is { CanRead: true, CanWrite: true } && property.GetIndexParameters() is []);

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
