using System.Globalization;
using Compiled.Models;
using Compiled.Propagation;
using Compiled.Queries;
using Compiled.Support;

namespace Compiled;

/// <summary>A variable of some model.</summary>
public abstract class Variable
{
    private readonly Choice?[] _choices;

    private protected Variable(Engine engine, int index)
    {
        Engine = engine;
        Image = new VariableImage(engine.Plan, index);
        _choices = new Choice?[Literals.Length];
    }

    /// <summary>
    /// The property's name or path, such as <c>Queens[3]</c>, or the name that the model's file gives.
    /// </summary>
    public string Name => Definition.Name;

    /// <summary>All the values that the variable ranges over, whether or not a solution has them.</summary>
    public IReadOnlyList<object?> Values =>
        field ??= Array.AsReadOnly([.. Enumerable.Range(0, Size).Select(BoxedValue)]);

    internal Engine Engine { get; }

    internal VariableImage Image { get; }

    internal int Index => Image.Index;

    internal ModelVariable Definition => Image.Definition;

    internal int[] Literals => Image.Literals;

    internal int Size => Literals.Length;

    internal string[] ValueNames => Engine.Model.Domains[Definition.Domain];

    /// <summary>The name.</summary>
    public override string ToString() => Name;

    /// <summary>The choice of one value. It is always the same object, so that making it allocates nothing.</summary>
    internal Choice ChoiceOf(int code) => _choices[code] ?? Once.Publish(ref _choices[code], NewChoice([code]));

    internal abstract Choice NewChoice(int[] codes);

    internal abstract object? BoxedValue(int code);

    internal string DescribeRange() =>
        "one of "
        + (
            Size <= 12 ? string.Join(", ", ValueNames) : $"{ValueNames[0]}, {ValueNames[1]}, ... {ValueNames[Size - 1]}"
        );

    internal string DescribeValues() => $"{Name} must be {DescribeRange()}.";

    private protected string DescribeUnknown(object? value) =>
        $"'{Convert.ToString(value ?? "null", CultureInfo.InvariantCulture)}' is not a value of {Name}. "
        + $"It must be {DescribeRange()}.";
}

/// <summary>A variable of the model <typeparamref name="T"/>, for code that does not know its type.</summary>
public abstract class Variable<T> : Variable
{
    private protected Variable(TypedModel<T> model, int index)
        : base(model.Engine, index) => Model = model;

    internal TypedModel<T> Model { get; }

    /// <summary>
    /// The choice of a value, given as one of <see cref="Variable.Values"/> or as its text, such as "true" or "Diesel".
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">The variable has no such value.</exception>
    public Choice<T> IsValue(object? value)
    {
        int code = value is string text ? FindText(text) : FindBoxed(value);
        return code >= 0
            ? (Choice<T>)ChoiceOf(code)
            : throw new ArgumentOutOfRangeException(nameof(value), DescribeUnknown(value));
    }

    /// <summary>The variable's value in a solution.</summary>
    public object? ValueIn(T solution) => BoxedValue(Model.CodeIn(solution, this));

    internal override Choice NewChoice(int[] codes) => new Choice<T>(this, codes);

    internal IReadOnlyList<object?> BoxedValuesAdmittedBy(ulong[] facts) =>
        Model.DomainOf(this).Boxed.Select(Literals, Engine.Plan.Cells, facts);

    /// <summary>The number of a value, or -1.</summary>
    internal abstract int FindBoxed(object? value);

    private int FindText(string text)
    {
        int exact = Array.IndexOf(ValueNames, text);
        return exact >= 0
            ? exact
            : Array.FindIndex(ValueNames, name => string.Equals(name, text, StringComparison.OrdinalIgnoreCase));
    }
}

/// <summary>
/// A variable of the model <typeparamref name="T"/> whose values are of type <typeparamref name="TValue"/>.
/// </summary>
public sealed class Variable<T, TValue> : Variable<T>
{
    private readonly Domain<T, TValue> _domain;

    internal Variable(TypedModel<T> model, int index, Domain<T, TValue> domain)
        : base(model, index) => _domain = domain;

    /// <summary>The choice that the variable has a value.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The variable has no such value.</exception>
    public Choice<T> Is(TValue value) => (Choice<T>)ChoiceOf(CodeOf(value));

    /// <summary>The choice that the variable has any other value.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The variable has no such value.</exception>
    public Choice<T> IsNot(TValue value) => Is(value).Not();

    /// <summary>The choice that the variable has one of some values.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The variable lacks one of the values.</exception>
    public Choice<T> In(params TValue[] values) =>
        new(this, [.. Check.NotNull(values).Select(CodeOf).Distinct().OrderBy(code => code)]);

    /// <summary>The variable's value in a solution.</summary>
    public new TValue ValueIn(T solution) => ValueOf(Model.CodeIn(solution, this));

    internal TValue ValueOf(int code) => _domain.ValueOf(code);

    internal override object? BoxedValue(int code) => ValueOf(code);

    internal IReadOnlyList<TValue> ValuesAdmittedBy(ulong[] facts) =>
        _domain.Typed.Select(Literals, Engine.Plan.Cells, facts);

    internal int Find(TValue value) => _domain.CodeOf(value);

    internal override int FindBoxed(object? value) =>
        value is TValue typed ? _domain.CodeOf(typed)
        : value is null && default(TValue) is null ? _domain.CodeOf(default!)
        : -1;

    private int CodeOf(TValue value)
    {
        int code = _domain.CodeOf(value);
        return code >= 0 ? code : throw new ArgumentOutOfRangeException(nameof(value), DescribeUnknown(value));
    }
}
