namespace Compiled.Modelling.Theories;

/// <summary>
/// The versions of a stored model and its plan. They are built into users' assemblies, so every released one has to stay
/// readable.
/// </summary>
internal static class FormatVersion
{
    public const int Current = 3;

    /// <summary>
    /// From this version on, the theory ends with its words, the model with its wide variables, and the plan with its
    /// sums and solver parts.
    /// </summary>
    public const int FirstWithNumbers = 2;

    /// <summary>From this version on, the theory ends with its whole constraints, and the plan is a list of parts.</summary>
    public const int FirstWithParts = 3;
}
