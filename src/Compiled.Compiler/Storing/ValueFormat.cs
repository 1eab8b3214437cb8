using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using Compiled.Basics;
using Compiled.Basics.Numbers;
using Compiled.Compiler.Values;
using Compiled.Conditions.Calculations;

namespace Compiled.Compiler.Storing;

/// <summary>
/// A domain's values as bytes. A list has its type's name and each value as text. Values of a type that cannot be made from
/// text are read as their names.
/// </summary>
internal static class ValueFormat
{
    private const string Range = "range";

    private static readonly CultureInfo Culture = CultureInfo.InvariantCulture;

    private static readonly Dictionary<string, Func<string?[], string[], bool, ValueList>> Readers = new([
        Reader<bool>(),
        Reader<char>(),
        Reader<sbyte>(),
        Reader<byte>(),
        Reader<short>(),
        Reader<ushort>(),
        Reader<int>(),
        Reader<uint>(),
        Reader<long>(),
        Reader<ulong>(),
        Reader<float>(),
        Reader<double>(),
        Reader<decimal>(),
        Reader<Guid>(),
        Reader<DateOnly>(),
        Reader<TimeOnly>(),
        Reader<TimeSpan>(),
        Reader<DateTimeOffset>(),
        Reader(text => new DateTime(long.Parse(text[1..], Culture), (DateTimeKind)(text[0] - '0'))),
    ]);

    public static void Write(ByteWriter writer, ValueSet values)
    {
        if (values is NumberRange range)
        {
            writer.Text(Range);
            writer.Number((int)range.Type);
            writer.List(range.Indices.Intervals, interval =>
            {
                writer.Big(interval.First);
                writer.Big(interval.Last);
            });
            writer.Big(range.Origin);
            writer.Big(range.Step);
            writer.Number(range.Places);
            writer.Number(range.HasNull ? 1 : 0);
            return;
        }

        var list = (ValueList)values;
        Type type = Primitives.Plain(list.Type);
        writer.Text(
            type.IsEnum ? $"{type.FullName}, {type.Assembly.GetName().Name}"
            : Readers.ContainsKey(type.FullName!) ? type.FullName!
            : ""
        );
        writer.Number((type != list.Type ? 1 : 0) | (list.Boxed.First() is null ? 2 : 0));
        bool isKnown = type.IsEnum || type == typeof(string) || Readers.ContainsKey(type.FullName!);
        writer.List([.. list.Boxed.Zip(list.Names).Where(entry => entry.First is not null)], entry => writer.Text(
                entry.First switch
                {
                    DateTime moment => string.Create(Culture, $"{(int)moment.Kind}{moment.Ticks}"),
                    var value when isKnown => ValueTexts.Of(value),
                    _ => entry.Second,
                }
            ));
    }

    /// <param name="reader">The bytes.</param>
    /// <param name="names">The names that the model has for the values.</param>
    public static ValueSet Read(ByteReader reader, string[] names)
    {
        string type = reader.Text();
        if (type == Range)
        {
            return new NumberRange(
                (TypeCode)reader.Number(),
                NumberSet.Of(reader.List(() => new Interval(reader.Big(), reader.Big())))
            )
            {
                Origin = reader.Big(),
                Step = reader.Big(),
                Places = reader.Number(),
                HasNull = reader.Number() != 0,
            };
        }

        int flags = reader.Number();
        string?[] texts = [.. (flags & 2) != 0 ? [null] : Array.Empty<string?>(), .. reader.List(reader.Text)];
        return Readers.TryGetValue(type, out Func<string?[], string[], bool, ValueList>? read)
            ? read(texts, names, (flags & 1) != 0)
            : ReadEnum(type, texts, names) ?? (ValueSet)new ValueList<string?>(texts, names);
    }

    private static KeyValuePair<string, Func<string?[], string[], bool, ValueList>> Reader<TValue>()
        where TValue : struct, IParsable<TValue> => Reader(text => TValue.Parse(text, Culture));

    private static KeyValuePair<string, Func<string?[], string[], bool, ValueList>> Reader<TValue>(
        Func<string, TValue> parse
    )
        where TValue : struct =>
        new(typeof(TValue).FullName!, (texts, names, isNullable) =>
            isNullable
                ? new ValueList<TValue?>(
                    Array.ConvertAll(texts, text => text is null ? (TValue?)null : parse(text)),
                    names
                )
                : new ValueList<TValue>(Array.ConvertAll(texts, text => parse(text!)), names)
        );

    // Null unless the program has the enum, with a value of its own for each name.
    [UnconditionalSuppressMessage(
        "Trimming",
        "IL2057",
        Justification = "The values of an enum that is gone are read as text."
    )]
    private static ValueList<object?>? ReadEnum(string name, string?[] texts, string[] names)
    {
        if (name.Length == 0 || Type.GetType(name, throwOnError: false) is not { IsEnum: true } type)
        {
            return null;
        }

        object?[] values = Array.ConvertAll(texts, text => Enum.TryParse(type, text, out object? value) ? value : null);
        return values.OfType<object>().Distinct().Count() == texts.Count(text => text is not null)
            ? new ValueList<object?>(values, names, type)
            : null;
    }
}
