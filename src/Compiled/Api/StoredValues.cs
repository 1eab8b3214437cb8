using System.Collections;
using System.Globalization;
using System.Numerics;
using System.Reflection;
using Compiled.Basics;

namespace Compiled;

/// <summary>
/// The codes of a configuration that may be from an earlier version of its model. To generated code, all of an array
/// of another size is missing. Here each element that still has a place counts, so those are read by their paths.
/// </summary>
internal sealed class StoredValues<T>(TypedModel<T> model, T configuration)
{
    private const int Missing = TypedModel<T>.Missing;
    private const string HasValue = "HasValue";

    /// <summary>A variable's code; negative if its value is missing or outside its range.</summary>
    public BigInteger CodeOf(int index)
    {
        BigInteger code = model.Read(configuration, index);
        Variable variable = model.VariableAt(index);
        return code != Missing ? code
            : TryFollow(variable.Name, out object? value) ? variable.FindBoxed(value)
            : Missing;
    }

    private static bool IsList(Type type) =>
        type.IsArray || type.Namespace?.StartsWith("System.Collections.", StringComparison.Ordinal) == true;

    // An ImmutableArray that was never set is not null, but throws.
    private static Array? ElementsOf(object? list)
    {
        try
        {
            return list as Array ?? (list as IEnumerable)?.Cast<object?>().ToArray();
        }
        catch (InvalidOperationException) when (list is ValueType)
        {
            return null;
        }
    }

    private static bool TryGetElement(Array array, string step, out object? element)
    {
        int[] indices = Array.ConvertAll(step.Trim('[', ']').Split(','), index =>
            int.Parse(index, CultureInfo.InvariantCulture)
        );
        bool isThere = indices.Select((index, axis) => index < array.GetLength(axis)).All(isInside => isInside);
        element = isThere ? array.GetValue(indices) : null;
        return isThere;
    }

    // The variables of an optional model that is not there, and of the elements beyond a list's count, are null.
    private bool TryFollow(string path, out object? value)
    {
        (value, Type type, string place) = (configuration, typeof(T), "");
        foreach (string step in path.Replace("[", ".[").Split('.'))
        {
            if (IsList(type))
            {
                if (ElementsOf(value) is not { } elements)
                {
                    return false;
                }

                if (step[0] != '[')
                {
                    value = elements.Length;
                    return true;
                }

                if (!TryGetElement(elements, step, out value))
                {
                    return Varies(place + ".Count") || Varies(place + ".Length");
                }

                type = type.GetElementType() ?? type.GenericTypeArguments[0];
            }
            else if (value is null)
            {
                value = path == $"{place}.{HasValue}" ? false : null;
                return model.IndexOf($"{place}.{HasValue}") >= 0;
            }
            else
            {
                value = Paths.Get(value, type, step, out (object Owner, PropertyInfo Property)? found);
                if (found is null)
                {
                    value = true;
                    return step == HasValue;
                }

                type = found.Value.Property.PropertyType;
            }

            place += place.Length == 0 || step[0] == '[' ? step : "." + step;
        }

        return true;
    }

    private bool Varies(string count) =>
        model.IndexOf(count) is int index and >= 0 && model.VariableAt(index).PresentCodes.Count > 1;
}
