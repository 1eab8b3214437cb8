using System.Globalization;
using System.Numerics;
using Compiled.Basics;
using Compiled.Basics.Numbers;
using Compiled.Conditions;
using Compiled.Modelling.Theories;
using Compiled.Modelling.Values;
using Compiled.Plans;
using Compiled.Plans.Combining;

namespace Compiled;

/// <summary>A variable of some model.</summary>
#if NET
[System.Text.Json.Serialization.JsonConverter(typeof(CompiledJsonConverter))]
#endif
public abstract partial class Variable : IOutlined
{
    private const int MostNamedInFull = 12;
    private const int MostOutlined = 1024;

    private Choice?[] _choices;
    private string[] _names;

    private protected Variable(VariableImage image, string[] names) =>
        (Image, _names, _choices) = (image, names, new Choice?[image.Literals.Length]);

    /// <summary>
    /// The property's name or path, such as <c>Queens[3]</c>, or the name that the model's file gives. A derived
    /// variable is named by its condition.
    /// </summary>
    public string Name => Condition?.ToString() ?? Definition.Name;

    /// <summary>
    /// All the values that the variable ranges over, whether or not a solution has them. A wide range is listed lazily.
    /// </summary>
    public IReadOnlyList<object?> Values => field ??= ListBoxed(NumberSet.Of(0, Size - 1));

    /// <summary>The engine that may be asked about it: none if it is hidden, or if its builder has yet to build.</summary>
    internal Engine? Engine { get; private set; }

    internal VariableImage Image { get; private set; }

    internal int Index => Image.Index;

    internal ModelVariable Definition => Image.Definition;

    internal int[] Literals => Image.Literals;

    internal BigInteger Size => Image.Size;

    internal bool IsWide => Image.Wide is not null;

    /// <summary>The codes of the values other than null.</summary>
    internal NumberSet PresentCodes => NumberSet.Of(FindBoxed(null).IsZero ? 1 : 0, Size - 1);

    internal abstract ValueKind Kind { get; }

    /// <summary>Its type, without its nullability.</summary>
    internal abstract Type PlainType { get; }

    internal bool IsNumeric => Kind.IsNumeric;

    internal string[] ValueNames => _names;

    /// <summary>Whether another object is the same variable of the same model.</summary>
    public override bool Equals(object? obj) => obj is Variable other && other.Image == Image;

    /// <inheritdoc/>
    public override int GetHashCode() => Index;

    /// <summary>The name.</summary>
    public override string ToString() => Name;

    object IOutlined.Outline() => Members.Of([(nameof(Name), Name), .. OutlineValues(NumberSet.Of(0, Size - 1))]);

    /// <summary>Some values as a list; or, if they are many of a wide variable's, as their number and their ranges.</summary>
    internal (string, object?)[] OutlineValues(NumberSet codes) =>
        !IsWide || codes.Count <= MostOutlined
            ? [(nameof(Values), Kind.IsPlain ? ListBoxed(codes) : codes.List().Select(OutlineOf))]
            :
            [
                ("Count", codes.Count),
                (
                    "Ranges",
                    codes
                        .Intersect(PresentCodes)
                        .Intervals.Select(range => (object?[])[BoxedValue(range.First), BoxedValue(range.Last)])
                ),
                ("HasNull", codes.First < PresentCodes.First),
            ];

    /// <summary>
    /// The choice of one value. Unless the variable is wide it is always the same object, so that making it allocates
    /// nothing.
    /// </summary>
    internal Choice ChoiceOf(BigInteger code) =>
        IsWide ? NewChoice(NumberSet.Of(code, code)) : NarrowChoiceOf((int)code);

    internal Choice NarrowChoiceOf(int code) =>
        _choices[code] ?? Once.Publish(ref _choices[code], NewChoice(NumberSet.Of(code, code)));

    /// <summary>A value as a serializer gets it: one of the program's own objects is its text.</summary>
    internal object? OutlineOf(BigInteger code) =>
        BoxedValue(code) is var value && (Kind.IsPlain || value is null) ? value : NameOf(code);

    /// <summary>The code of a value that may also be text, a number of any type or JSON; or a negative number.</summary>
    internal abstract BigInteger Interpret(object? value);

    internal abstract Choice NewChoice(NumberSet codes);

    internal abstract object? BoxedValue(BigInteger code);

    /// <summary>The code of a value, or a negative number.</summary>
    internal abstract BigInteger FindBoxed(object? value);

    internal IReadOnlyList<object?> ListBoxed(NumberSet codes) =>
        IsWide
            ? new LazyValues<object?>(
                Name,
                codes.Count,
                position => BoxedValue(codes[position]),
                value => codes.Contains(FindBoxed(value))
            )
            : Array.AsReadOnly([.. codes.List().Select(BoxedValue)]);

    internal string NameOf(BigInteger code) => IsWide ? TextOf(BoxedValue(code)) : ValueNames[(int)code];

    internal string DescribeRange(bool namesNull = true)
    {
        BigInteger first = namesNull || PresentCodes.IsEmpty ? 0 : PresentCodes.First;
        string names =
            Size <= MostNamedInFull
                ? string.Join(", ", NumberSet.Of(first, Size - 1).List().Select(NameOf))
                : $"{string.Join(", ", NumberSet.Of(first, PresentCodes.First + 1).List().Select(NameOf))}, ... "
                    + $"{NameOf(Size - 1)}";
        return "one of " + names;
    }

    internal string DescribeValues(bool namesNull = true) => $"{Name} must be {DescribeRange(namesNull)}.";

    private protected void Place(Engine engine, VariableImage image) =>
        (Engine, Image, _names, _choices) = (
            image.Definition.IsHidden ? null : engine,
            image,
            engine.Model.Domains[image.Definition.Domain],
            _choices.Length == image.Literals.Length ? _choices : new Choice?[image.Literals.Length]
        );

    private protected ArgumentOutOfRangeException Unknown(object? value, string more = "") =>
        new(nameof(value), $"'{TextOf(value)}' is not a value of {Name}. It must be {DescribeRange()}.{more}");

    private string TextOf(object? value) => value is null ? "null" : Kind.TextOf(value);
}

/// <summary>A variable of the model <typeparamref name="T"/>, for code that does not know its type.</summary>
#if NET
[System.Text.Json.Serialization.JsonConverter(typeof(CompiledJsonConverter))]
#endif
public abstract class Variable<T> : Variable
{
    private ValueLists<object?>? _boxed;

    private TypedModel<T>? _model;
    private Variable<T>[]? _twins;

    private protected Variable(VariableImage image, string[] names)
        : base(image, names) { }

    /// <exception cref="InvalidOperationException">Its builder has yet to build.</exception>
    internal TypedModel<T> Model => _model ?? throw TypedModel<T>.NotBuilt(Name);

    internal abstract Domain<T> Domain { get; }

    internal override ValueKind Kind => Domain.Kind;

    internal override Type PlainType => Domain.PlainType;

    /// <summary>
    /// The choice of a value, given as one of <see cref="Variable.Values"/> or as a web request brings it: as text such
    /// as "true" or "Diesel", as a number of any type, or as a <c>JsonElement</c>.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">The variable has no such value.</exception>
    public Choice<T> IsValue(object? value)
    {
        (BigInteger code, Type own) = (Interpret(value), PlainType);
        bool isOtherType = value is Enum or bool && value.GetType() != own;
        return code.Sign >= 0
            ? (Choice<T>)ChoiceOf(code)
            : throw Unknown(value, isOtherType ? $" Its type is {own.Name}, and not {value!.GetType().Name}." : "");
    }

    /// <summary>The variable's value in a solution.</summary>
    public object? ValueIn(T solution) => BoxedValue(Model.CodeIn(solution, this));

    /// <summary>Makes it a model's. That happens once: when it is made, or else when its builder builds.</summary>
    internal Variable<T> Join(TypedModel<T> model, VariableImage image)
    {
        _model = model;
        Place(model.Engine, image);
        foreach (Variable<T> twin in _twins ?? [])
        {
            twin.Join(model, image);
        }

        return this;
    }

    /// <summary>The same variable with other objects for its values. It joins a model when this does.</summary>
    internal Variable<T> WithDomain(Domain<T> domain)
    {
        Variable<T> twin = domain.NewVariable(Image, ValueNames);
        _twins = _model is null ? Arrays.Append(_twins ?? [], twin) : null;
        return _model is null ? twin : twin.Join(_model, Image);
    }

    internal override Choice NewChoice(NumberSet codes) => new Choice<T>(this, codes, isBound: false);

    internal IReadOnlyList<object?> BoxedValuesAdmittedBy(ulong[] facts, Engine engine) =>
        (_boxed ??= Domain.Boxed).Select(engine.ImageOf(Image), engine, facts);

    // JSON's types are known by name, since .NET Standard lacks them. Their text is the value's, and empty for null.
    internal override BigInteger Interpret(object? value) =>
        value switch
        {
            _ when FindBoxed(value) is { Sign: >= 0 } exact => exact,
            string text => FindText(text),
            null or Enum or bool or char => -1,
            _ when value.GetType().Namespace is "System.Text.Json" or "System.Text.Json.Nodes" => FindText($"{value}"),
            _ => Kind.Interpret(value) is var meant && meant is string text
                ? FindText(text)
                : FindNumber(meant as Fraction?),
        };

    private BigInteger FindText(string text)
    {
        int exact = Array.IndexOf(ValueNames, text);
        int named =
            exact >= 0
                ? exact
                : Array.FindIndex(ValueNames, name =>
                    string.Equals(name, text.Trim(), StringComparison.OrdinalIgnoreCase)
                );
        return named >= 0 ? named
            : text.Length == 0 || text.Equals("null", StringComparison.OrdinalIgnoreCase) ? FindBoxed(null)
            : FindNumber(Kind.Parse(text.Trim()));
    }

    private BigInteger FindNumber(Fraction? number) =>
        number is { } wanted && this.CodesOf(wanted) is { IsEmpty: false } codes ? codes.First : -1;
}

/// <summary>
/// A variable of the model <typeparamref name="T"/> whose values are of type <typeparamref name="TValue"/>.
/// </summary>
#if NET
[System.Text.Json.Serialization.JsonConverter(typeof(CompiledJsonConverter))]
#endif
public sealed class Variable<T, TValue> : Variable<T>
{
    private readonly Domain<T, TValue> _domain;

    internal Variable(VariableImage image, string[] names, Domain<T, TValue> domain)
        : base(image, names) => _domain = domain;

    internal override Domain<T> Domain => _domain;

    /// <summary>The choice that the variable has a value.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The variable has no such value.</exception>
    public Choice<T> Is(TValue value)
    {
        if (IsWide)
        {
            return (Choice<T>)ChoiceOf(CodeOf(value));
        }

        int code = _domain.ShortCodeOf(value);
        return code >= 0 ? (Choice<T>)NarrowChoiceOf(code) : throw Unknown(value);
    }

    /// <summary>The choice that the variable has any other value.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The variable has no such value.</exception>
    public Choice<T> IsNot(TValue value) => Is(value).Not();

    /// <summary>The choice that the variable has one of some values.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The variable lacks one of the values.</exception>
    public Choice<T> In(params TValue[] values) =>
        new(this, NumberSet.Of(Check.NotNull(values).Select(CodeOf)), isBound: false);

    /// <summary>
    /// The choice that the variable is at most a limit, which need not be one of its values. As in C#, null is not.
    /// </summary>
    /// <exception cref="ArgumentNullException">The limit is null.</exception>
    public Choice<T> AtMost(TValue limit) => Bound(_ => false, IsAbove(limit, nameof(limit)), null, limit);

    /// <summary>
    /// The choice that the variable is at least a limit, which need not be one of its values. As in C#, null is not.
    /// </summary>
    /// <exception cref="ArgumentNullException">The limit is null.</exception>
    public Choice<T> AtLeast(TValue limit) => Bound(IsBelow(limit, nameof(limit)), _ => false, limit, null);

    /// <summary>The choice that the variable is from one limit to another, both included.</summary>
    /// <exception cref="ArgumentNullException">A limit is null.</exception>
    public Choice<T> Between(TValue min, TValue max) =>
        Bound(IsBelow(min, nameof(min)), IsAbove(max, nameof(max)), min, max);

    /// <summary>The variable's value in a solution.</summary>
    public new TValue ValueIn(T solution) => ValueOf(Model.CodeIn(solution, this));

    internal TValue ValueOf(BigInteger code) => _domain.ValueOf(code);

    internal override object? BoxedValue(BigInteger code) => ValueOf(code);

    internal IReadOnlyList<TValue> ValuesAdmittedBy(ulong[] facts, Engine engine) =>
        _domain.Typed.Select(engine.ImageOf(Image), engine, facts);

    internal BigInteger Find(TValue value) => _domain.CodeOf(value);

    internal override BigInteger FindBoxed(object? value) =>
        value switch
        {
            TValue typed => Find(typed),
            null when default(TValue) is null => Find(default!),
            _ => -1,
        };

    private Func<TValue, bool> IsBelow(TValue limit, string name) => Passes(limit, name, -1);

    private Func<TValue, bool> IsAbove(TValue limit, string name) => Passes(limit, name, 1);

    private Func<TValue, bool> Passes(TValue limit, string name, int side) =>
        limit is null ? throw new ArgumentNullException(name)
        : limit is not (IComparable or IComparable<TValue>)
            ? throw new NotSupportedException(
                $"The values of {Name} have no order. Use In, or Where with one of their members."
            )
        : value => Math.Sign(Comparer<TValue>.Default.Compare(value, limit)) == side;

    // An enum's codes follow its declaration, and not its numbers.
    private Choice<T> Bound(Func<TValue, bool> isBelow, Func<TValue, bool> isAbove, object? least, object? most)
    {
        NumberSet present = PresentCodes;
        if (!IsNumeric)
        {
            return new(
                this,
                NumberSet.Of(present.List().Where(code => !isBelow(ValueOf(code)) && !isAbove(ValueOf(code)))),
                isBound: false
            );
        }

        BigInteger first = Integers.FirstWhere(present.First, present.Last, code => !isBelow(ValueOf(code)));
        BigInteger end = Integers.FirstWhere(present.First, present.Last, code => isAbove(ValueOf(code)));
        return new(this, NumberSet.Of(first, end - 1), isBound: true)
        {
            Said = Saying.Within(
                this,
                least is null ? null : Kind.NumberOf(least),
                most is null ? null : Kind.NumberOf(most)
            ),
        };
    }

    private BigInteger CodeOf(TValue value)
    {
        BigInteger code = Find(value);
        return code.Sign >= 0 ? code : throw Unknown(value);
    }
}
