using Compiled.Basics;
#if NET
using System.Collections;
using System.Globalization;
using System.Numerics;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace Compiled;

/// <summary>
/// Writes variables, choices, explanations and other results as JSON, in forms that stay small for a wide number. Those
/// types name it themselves. Add it to a serializer's converters to have a <see cref="BigInteger"/> written as a number too.
/// </summary>
public sealed class CompiledJsonConverter : JsonConverter<object>
{
    /// <inheritdoc/>
    public override bool CanConvert(Type typeToConvert) =>
        typeof(IOutlined).IsAssignableFrom(typeToConvert) || typeToConvert == typeof(BigInteger);

    /// <summary>Reads a <see cref="BigInteger"/>. The other results cannot be read.</summary>
    /// <exception cref="NotSupportedException">The type is another.</exception>
    public override object Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        if (typeToConvert != typeof(BigInteger))
        {
            throw new NotSupportedException(
                "A result cannot be read back from JSON. Use a space's Save and Restore, or a model's Choices."
            );
        }

        using JsonDocument number = JsonDocument.ParseValue(ref reader);
        return BigInteger.TryParse(
            number.RootElement.ToString(),
            NumberStyles.AllowLeadingSign,
            CultureInfo.InvariantCulture,
            out BigInteger whole
        )
            ? whole
            : throw new JsonException("Expected a whole number.");
    }

    /// <inheritdoc/>
    public override void Write(Utf8JsonWriter writer, object? value, JsonSerializerOptions options)
    {
        Check.NotNull(writer);
        switch (value)
        {
            case IOutlined result:
                Write(writer, result.Outline(), options);
                break;
            case Members members:
                WriteMembers(writer, members, Check.NotNull(options));
                break;
            case BigInteger count:
                writer.WriteRawValue(count.ToString(CultureInfo.InvariantCulture), skipInputValidation: true);
                break;
            case IEnumerable items and not string:
                writer.WriteStartArray();
                foreach (object? item in items)
                {
                    Write(writer, item, options);
                }

                writer.WriteEndArray();
                break;
            default:
                WriteValue(writer, value, Check.NotNull(options));
                break;
        }
    }

    // A generated serializer context knows only the types that it has seen, which need not include the variables'.
    internal static void WriteValue(Utf8JsonWriter writer, object? value, JsonSerializerOptions options)
    {
        if (value is null)
        {
            writer.WriteNullValue();
        }
        else if (options.TryGetTypeInfo(value.GetType(), out JsonTypeInfo? contract))
        {
            JsonSerializer.Serialize(writer, value, contract);
        }
        else if (value is string or char)
        {
            writer.WriteStringValue(value.ToString());
        }
        else if (value is bool truth)
        {
            writer.WriteBooleanValue(truth);
        }
        else
        {
            writer.WriteNumberValue(Convert.ToDecimal(value, CultureInfo.InvariantCulture));
        }
    }

    private void WriteMembers(Utf8JsonWriter writer, Members members, JsonSerializerOptions options)
    {
        bool omitsNulls =
            members.AreProperties
            && options.DefaultIgnoreCondition
                is JsonIgnoreCondition.WhenWritingNull
                    or JsonIgnoreCondition.WhenWritingDefault;
        JsonNamingPolicy? policy = members.AreProperties ? options.PropertyNamingPolicy : null;
        writer.WriteStartObject();
        foreach ((string name, object? value) in members.Entries.Where(entry => entry.Value is not null || !omitsNulls))
        {
            writer.WritePropertyName(policy?.ConvertName(name) ?? name);
            Write(writer, value, options);
        }

        writer.WriteEndObject();
    }
}
#endif
