namespace Compiled.Modelling.Terms;

/// <summary>
/// What an expression is worth, as a function of the model's variables. <see cref="Algebra"/> makes and takes the scalar
/// terms. A translator may derive others, for its objects and collections.
/// </summary>
internal abstract class Term
{
    /// <summary>Stands for the result of a method that has none.</summary>
    public static readonly Term Void = new Truth(Circuit.True);

    /// <summary>Whether it is a bool, a number, an enum or a string, or null in place of one.</summary>
    public bool IsScalar => this is Truth or Cases or Sum or Real or Rounded or Branches or Vague;

    /// <summary>Whether it is the value of an expression that never completes.</summary>
    public bool IsNone => this is Cases { Items: [] };

    public bool IsAlwaysNull => this is Cases { Items: [{ Constant: null }] };

    /// <summary>Whether it has been compared, on its own or with one more term.</summary>
    public bool IsInspected { get; set; }

    /// <summary>Whether it is a scalar that is the same under every assignment.</summary>
    public bool IsConstant => this is Cases { Items.Length: 1 } or Truth { Formula: Circuit.True or Circuit.False };

    public static Term Of(object? constant) =>
        constant is bool truth ? new Truth(truth ? Circuit.True : Circuit.False) : Cases.Of(constant);
}
