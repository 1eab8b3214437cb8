namespace Compiled.Runtime;

/// <summary>
/// What the exception for an undeclared enum value carries, so that validation can report it as a failure. It travels
/// in <see cref="Exception.Data"/>, since callers get an <see cref="InvalidOperationException"/> of exactly that type.
/// </summary>
// .NET Framework takes only serializable data.
[Serializable]
internal sealed class UndeclaredValue
{
    private const string Key = "Compiled.UndeclaredValue";

    private UndeclaredValue(object owner, List<Rule> outOfRange) => (Owner, OutOfRange) = (owner, outOfRange);

    /// <summary>The object that has the value.</summary>
    [field: NonSerialized]
    internal object Owner { get; }

    /// <summary>A rule for each of its variables that is out of range, named as its own model does.</summary>
    [field: NonSerialized]
    internal List<Rule> OutOfRange { get; }

    public static InvalidOperationException NewException(Variable variable, object owner, List<Rule> outOfRange) =>
        new($"{variable.Name} has a value that its enum does not declare. {variable.DescribeValues()}")
        {
            Data = { [Key] = new UndeclaredValue(owner, outOfRange) },
        };

    /// <summary>Null if the exception is about something else.</summary>
    public static UndeclaredValue? In(Exception exception) => exception.Data[Key] as UndeclaredValue;
}
