using Compiled.Basics;
#if NET
using System.ComponentModel;
using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace Compiled.Runtime;

/// <summary>
/// For generated code: a model's <c>Choices</c> as JSON in the model's own shape. An open variable is null, unless null
/// is one of its values. Then it is left out, and an array of such variables is an object by position.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class ChoicesConverter<TChoices, T> : JsonConverter<TChoices>
    where TChoices : IChoices<T>, new()
{
    private ChoiceTree? _tree;

    /// <inheritdoc/>
    public override TChoices Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        var choices = new TChoices();
        using JsonDocument document = JsonDocument.ParseValue(ref reader);
        new Transfer(choices.Sheet, Check.NotNull(options)).Read(document.RootElement, TreeOf(choices.Sheet), "");
        return choices;
    }

    /// <inheritdoc/>
    public override void Write(Utf8JsonWriter writer, TChoices value, JsonSerializerOptions options) =>
        new Transfer(value.Sheet, Check.NotNull(options)).Write(Check.NotNull(writer), TreeOf(value.Sheet));

    private ChoiceTree TreeOf(ChoiceSheet<T> sheet) =>
        _tree ??= ChoiceTree.Of(sheet.Model.Visible.Select(sheet.Model.VariableAt));

    private sealed class Transfer(ChoiceSheet<T> sheet, JsonSerializerOptions options)
    {
        public void Write(Utf8JsonWriter writer, ChoiceTree node)
        {
            if (node.Variable >= 0)
            {
                CompiledJsonConverter.WriteValue(writer, sheet.ChoiceFor(node.Variable)?.Values[0], options);
            }
            else if (node.IsArray && !HasNull(node.Parts[0]))
            {
                writer.WriteStartArray();
                node.Parts.ForEach(element => Write(writer, element));
                writer.WriteEndArray();
            }
            else
            {
                WriteObject(writer, node);
            }
        }

        public void Read(JsonElement json, ChoiceTree node, string path)
        {
            if (node.Variable >= 0)
            {
                Variable<T> variable = sheet.Model.VariableAt(node.Variable);
                bool isNull = json.ValueKind == JsonValueKind.Null;
                bool isOpen = isNull && !HasNull(node);
                object? value = isNull ? null : ReadValue(json, variable);
                sheet.Put(node.Variable, isOpen ? null : variable.IsValue(value));
            }
            else if (json.ValueKind == JsonValueKind.Object)
            {
                ReadObject(json, node, path);
            }
            else if (json.ValueKind == JsonValueKind.Array && node.IsArray && json.GetArrayLength() <= node.Parts.Count)
            {
                foreach ((JsonElement element, ChoiceTree part) in json.EnumerateArray().Zip(node.Parts))
                {
                    Read(element, part, path + part.Name);
                }
            }
            else if (json.ValueKind == JsonValueKind.Array && node.IsList)
            {
                sheet.Put(
                    node.Parts[0].Variable,
                    sheet.Model.VariableAt(node.Parts[0].Variable).IsValue(json.GetArrayLength())
                );
                foreach ((JsonElement element, ChoiceTree part) in json.EnumerateArray().Zip(node.Parts.Skip(1)))
                {
                    Read(element, part, path + part.Name);
                }
            }
            else if (
                json.ValueKind == JsonValueKind.Null
                && path.Length > 0
                && node.Parts is [{ Name: "HasValue", Variable: >= 0 } presence, ..]
            )
            {
                sheet.Put(presence.Variable, sheet.Model.VariableAt(presence.Variable).IsValue(false));
            }
            else if (json.ValueKind != JsonValueKind.Null)
            {
                throw new JsonException(
                    $"{(path.Length == 0 ? "The choices" : path)} must be "
                        + $"{(node.IsArray ? $"an array of at most {node.Parts.Count} elements" : "an object")}."
                );
            }
        }

        private bool HasNull(ChoiceTree node) =>
            node.Variable >= 0 && sheet.Model.VariableAt(node.Variable).FindBoxed(null) >= 0;

        private string KeyOf(ChoiceTree node, int position) =>
            node.Parts[position].Name[0] == '['
                ? (node.IsList ? position - 1 : position).ToString(CultureInfo.InvariantCulture)
                : options.PropertyNamingPolicy?.ConvertName(node.Parts[position].Name) ?? node.Parts[position].Name;

        private void WriteObject(Utf8JsonWriter writer, ChoiceTree node)
        {
            bool omitsNulls =
                options.DefaultIgnoreCondition
                is JsonIgnoreCondition.WhenWritingNull
                    or JsonIgnoreCondition.WhenWritingDefault;
            writer.WriteStartObject();
            for (int position = 0; position < node.Parts.Count; position++)
            {
                ChoiceTree part = node.Parts[position];
                bool isOpen = part.Variable >= 0 && sheet.ChoiceFor(part.Variable) is null;
                if (!isOpen || !(omitsNulls || HasNull(part)))
                {
                    writer.WritePropertyName(KeyOf(node, position));
                    Write(writer, part);
                }
            }

            writer.WriteEndObject();
        }

        private void ReadObject(JsonElement json, ChoiceTree node, string path)
        {
            var parts = new Dictionary<string, ChoiceTree>(
                options.PropertyNameCaseInsensitive ? StringComparer.OrdinalIgnoreCase : StringComparer.Ordinal
            );
            for (int position = 0; position < node.Parts.Count; position++)
            {
                parts.TryAdd(KeyOf(node, position), node.Parts[position]);
            }

            foreach (JsonProperty property in json.EnumerateObject())
            {
                if (parts.TryGetValue(property.Name, out ChoiceTree? part))
                {
                    Read(
                        property.Value,
                        part,
                        path.Length == 0 || part.Name[0] == '[' ? path + part.Name : $"{path}.{part.Name}"
                    );
                }
                else if (
                    node.IsArray
                    || node.IsList
                    || options.UnmappedMemberHandling == JsonUnmappedMemberHandling.Disallow
                )
                {
                    throw new JsonException($"{(path.Length == 0 ? "The model" : path)} has no '{property.Name}'.");
                }
            }
        }

        private object? ReadValue(JsonElement json, Variable<T> variable)
        {
            Type type = variable.PlainType;
            if (!options.TryGetTypeInfo(type, out JsonTypeInfo? contract))
            {
                return type.IsEnum && json.ValueKind == JsonValueKind.Number
                    ? Enum.Parse(type, json.GetRawText())
                    : json.ToString();
            }

            try
            {
                return json.Deserialize(contract);
            }
            catch (JsonException fault)
            {
                throw new JsonException(variable.DescribeValues(), fault);
            }
        }
    }
}
#endif
