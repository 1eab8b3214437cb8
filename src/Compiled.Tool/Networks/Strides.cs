namespace Compiled.Tool.Networks;

/// <summary>The layout of a table whose last variable changes fastest, as a file has it.</summary>
internal static class Strides
{
    /// <summary>How many rows apart a variable's values are.</summary>
    public static int Of(int variable, int[] scope, int[] sizes) =>
        scope.SkipWhile(other => other != variable).Skip(1).Aggregate(1, (stride, other) => stride * sizes[other]);
}
