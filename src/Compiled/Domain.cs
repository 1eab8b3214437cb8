namespace Compiled;

/// <summary>The values that some of a model's variables share, which knows their type.</summary>
internal abstract class Domain<T>
{
    /// <summary>The values' type, without its nullability.</summary>
    public abstract Type PlainType { get; }

    public abstract ValueLists<object?> Boxed { get; }

    public abstract Variable<T> NewVariable(TypedModel<T> model, int index);
}

/// <summary>Converts between values and their numbers. The number of an unknown value is negative.</summary>
internal sealed class Domain<T, TValue>(Func<int, TValue> valueOf, Func<TValue, int> codeOf) : Domain<T>
{
    public ValueLists<TValue> Typed => field ??= new ValueLists<TValue>(valueOf);

    public override ValueLists<object?> Boxed => field ??= new ValueLists<object?>(code => valueOf(code));

    public override Type PlainType => Nullable.GetUnderlyingType(typeof(TValue)) ?? typeof(TValue);

    public TValue ValueOf(int code) => valueOf(code);

    public int CodeOf(TValue value) => codeOf(value);

    public override Variable<T> NewVariable(TypedModel<T> model, int index) =>
        new Variable<T, TValue>(model, index, this);
}
