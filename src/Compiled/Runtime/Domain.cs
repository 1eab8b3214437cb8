namespace Compiled.Runtime;

/// <summary>The values that some of a model's variables share, which knows their type.</summary>
internal abstract class Domain<T>
{
    /// <summary>Whether the values are an enum's, outside which a value is a programming error rather than a broken rule.</summary>
    public abstract bool IsEnum { get; }

    public abstract ValueLists<object?> Boxed { get; }

    public abstract Variable<T> NewVariable(Model<T> model, int index);
}

/// <summary>Converts between values and their numbers. The number of an unknown value is -1.</summary>
internal sealed class Domain<T, TValue>(Func<int, TValue> valueOf, Func<TValue, int> codeOf) : Domain<T>
{
    public ValueLists<TValue> Typed => field ??= new ValueLists<TValue>(valueOf);

    public override ValueLists<object?> Boxed => field ??= new ValueLists<object?>(code => valueOf(code));

    public override bool IsEnum => (Nullable.GetUnderlyingType(typeof(TValue)) ?? typeof(TValue)).IsEnum;

    public TValue ValueOf(int code) => valueOf(code);

    public int CodeOf(TValue value) => codeOf(value);

    public override Variable<T> NewVariable(Model<T> model, int index) => new Variable<T, TValue>(model, index, this);
}
