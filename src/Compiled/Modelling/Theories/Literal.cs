namespace Compiled.Modelling.Theories;

/// <summary>
/// A literal is twice its variable, plus one if negated. Variable 0 is the constant true, so DIMACS variables keep
/// their numbers.
/// </summary>
internal static class Literal
{
    public const int True = 0;
    public const int False = 1;

    public static int Of(int variable, bool value = true) => (variable << 1) | (value ? 0 : 1);

    public static int Not(int literal) => literal ^ 1;

    public static int Variable(int literal) => literal >> 1;

    public static bool IsPositive(int literal) => (literal & 1) == 0;

    /// <summary>
    /// What <paramref name="literal"/> becomes when its variable is replaced by <paramref name="image"/>.
    /// </summary>
    public static int Substitute(int literal, int image) => image ^ (literal & 1);

    public static int FromDimacs(int number) => Of(Math.Abs(number), number > 0);

    public static int ToDimacs(int literal) => IsPositive(literal) ? Variable(literal) : -Variable(literal);
}
