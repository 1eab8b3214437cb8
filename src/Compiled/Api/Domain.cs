using System.Numerics;
using Compiled.Modelling.Values;
using Compiled.Plans;

namespace Compiled;

/// <summary>The values that some of a model's variables share, which knows their type.</summary>
internal abstract class Domain<T>
{
    /// <summary>The values' type, without its nullability.</summary>
    public abstract Type PlainType { get; }

    public ValueKind Kind => field ??= ValueKind.Of(PlainType);

    public abstract ValueLists<object?> Boxed { get; }

    /// <summary>A variable that is in no model yet.</summary>
    public abstract Variable<T> NewVariable(VariableImage image, string[] names);

    public Variable<T> NewVariable(TypedModel<T> model, VariableImage image) =>
        NewVariable(image, []).Join(model, image);
}

/// <summary>Converts between values and their codes. The code of an unknown value is negative.</summary>
internal sealed class Domain<T, TValue> : Domain<T>
{
    private readonly Func<int, TValue>? _valueOf;
    private readonly Func<TValue, int>? _codeOf;
    private readonly Func<decimal, TValue>? _valueOfLong;
    private readonly Func<TValue, decimal>? _longCodeOf;

    public Domain(Func<int, TValue> valueOf, Func<TValue, int> codeOf) => (_valueOf, _codeOf) = (valueOf, codeOf);

    /// <summary>A domain with more values than an <c>int</c> can number.</summary>
    public Domain(Func<decimal, TValue> valueOfLong, Func<TValue, decimal> longCodeOf) =>
        (_valueOfLong, _longCodeOf) = (valueOfLong, longCodeOf);

    public ValueLists<TValue> Typed => field ??= new ValueLists<TValue>(code => ValueOf(code));

    public override ValueLists<object?> Boxed => field ??= new ValueLists<object?>(code => ValueOf(code));

    /// <summary>The values' type, where they are held as objects.</summary>
    public Type? OwnType { get; init; }

    public override Type PlainType => OwnType ?? Nullable.GetUnderlyingType(typeof(TValue)) ?? typeof(TValue);

    public TValue ValueOf(BigInteger code) => _valueOf is null ? _valueOfLong!((decimal)code) : _valueOf((int)code);

    public BigInteger CodeOf(TValue value) => _codeOf is null ? new BigInteger(_longCodeOf!(value)) : _codeOf(value);

    /// <summary>The code of a value of a domain that is not long.</summary>
    public int ShortCodeOf(TValue value) => _codeOf!(value);

    public override Variable<T> NewVariable(VariableImage image, string[] names) =>
        new Variable<T, TValue>(image, names, this);
}
