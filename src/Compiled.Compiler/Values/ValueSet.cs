using System.Numerics;
using Compiled.Compiler.Formats;

namespace Compiled.Compiler.Values;

/// <summary>The values of a domain, in a model that is made at run time.</summary>
internal abstract class ValueSet
{
    public abstract Domain<Solution> Domain { get; }

    public abstract BigInteger Count { get; }

    public abstract IEnumerable<string> Names { get; }

    public static ValueSet Of(FileDomain domain) =>
        domain.Texts is null
            ? new NumberRange(TypeCode.Int32, domain.Numbers!) { HasNull = domain.HasNull }
            : new ValueList<string?>(
                [.. domain.HasNull ? [null] : Array.Empty<string?>(), .. domain.Texts],
                [.. domain.Names]
            );
}

/// <summary>Values that are given one by one. Null comes first, and numbers ascend.</summary>
internal abstract class ValueList(string[] names) : ValueSet
{
    public override BigInteger Count => names.Length;

    public override IEnumerable<string> Names => names;

    /// <summary>Their type, with its nullability.</summary>
    public abstract Type Type { get; }

    public abstract IEnumerable<object?> Boxed { get; }
}

/// <inheritdoc/>
internal sealed class ValueList<TValue> : ValueList
{
    private readonly TValue[] _values;

    /// <param name="values">The values.</param>
    /// <param name="names">Their texts.</param>
    /// <param name="plainType">Their type, if that is not <typeparamref name="TValue"/>.</param>
    public ValueList(TValue[] values, string[] names, Type? plainType = null)
        : base(names)
    {
        Dictionary<ValueTuple<TValue>, int> codes = new(values.Length);
        for (int code = 0; code < values.Length; code++)
        {
            codes[new(values[code])] = code;
        }

        (_values, Type) = (values, plainType ?? typeof(TValue));
        Domain = new Domain<Solution, TValue>(
            code => values[code],
            (TValue value) => codes.GetValueOrDefault(new(value), -1)
        )
        {
            OwnType = plainType,
        };
    }

    public override Domain<Solution> Domain { get; }

    public override Type Type { get; }

    public override IEnumerable<object?> Boxed => _values.Select(value => (object?)value);
}
