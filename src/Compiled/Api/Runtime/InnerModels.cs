using System.Collections;
using System.Diagnostics.CodeAnalysis;
using System.Reflection;

namespace Compiled.Runtime;

/// <summary>
/// Finds the models inside an object. It goes by their actual types, since a derived one can have inner models that
/// the outer plan does not know.
/// </summary>
internal static class InnerModels
{
    /// <summary>Each path at which an object holds another, such as <c>Rooms[2].Door</c>.</summary>
    public static List<string> FindPaths(object root, object sought) => [.. FindPaths(root, "", sought, [])];

    private static IEnumerable<string> FindPaths(object owner, string path, object sought, object[] enclosing)
    {
        if (ReferenceEquals(owner, sought))
        {
            return [path];
        }

        return Array.Exists(enclosing, outer => ReferenceEquals(outer, owner))
            ? []
            : PartsOf(owner)
                .SelectMany(part =>
                    FindPaths(
                        part.Model,
                        path.Length == 0 ? part.Path : $"{path}.{part.Path}",
                        sought,
                        [.. enclosing, owner]
                    )
                );
    }

#if NET
    [UnconditionalSuppressMessage("Trimming", "IL2075", Justification = "Generated code keeps a model's properties.")]
#endif
    private static IEnumerable<(string Path, object Model)> PartsOf(object owner) =>
        owner
            .GetType()
            .GetProperties(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic)
            .Where(HoldsModels)
            .SelectMany(property => ModelsIn(property.GetValue(owner), property.Name));

    private static bool HoldsModels(PropertyInfo property) =>
        property is { GetMethod.IsPrivate: false, CanWrite: true }
        && property.GetIndexParameters().Length == 0
        && !Attribute.IsDefined(property, typeof(NotInModelAttribute))
        && HoldsModels(property.PropertyType);

    private static bool HoldsModels(Type type) =>
        IsModel(type)
        || (
            (type.GetElementType() ?? type.GenericTypeArguments.FirstOrDefault()) is { } element && HoldsModels(element)
        );

    private static bool IsModel(Type? type) =>
        type is not null
        && (type.IsDefined(typeof(ConstraintModelAttribute), inherit: false) || IsModel(type.BaseType));

    private static IEnumerable<(string Path, object Model)> ModelsIn(object? value, string path) =>
        value switch
        {
            not null when IsModel(value.GetType()) => [(path, value)],
            IEnumerable elements => elements
                .Cast<object?>()
                .SelectMany((element, position) => ModelsIn(element, $"{path}[{IndicesOf(elements, position)}]")),
            _ => [],
        };

    // An array lists its elements with the last index changing fastest.
    private static string IndicesOf(IEnumerable elements, int position)
    {
        int[] indices = new int[(elements as Array)?.Rank ?? 1];
        for (int axis = indices.Length - 1; axis > 0; axis--)
        {
            position = Math.DivRem(position, ((Array)elements).GetLength(axis), out indices[axis]);
        }

        indices[0] = position;
        return string.Join(", ", indices);
    }
}
