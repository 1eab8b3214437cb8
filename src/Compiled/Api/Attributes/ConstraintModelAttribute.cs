namespace Compiled;

/// <summary>
/// Makes a partial class, record or struct a constraint model. The build compiles its variables and rules, and adds
/// <c>Solve</c>, <c>Sample</c>, <c>All</c>, <c>Given</c>, <c>Choices</c>, <c>Vars</c>, <c>Objectives</c>,
/// <c>IsValid</c> and <c>BrokenRules</c>.
/// </summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Struct, Inherited = false)]
public sealed class ConstraintModelAttribute : Attribute
{
    /// <summary>
    /// A DIMACS, UVL, FeatureIDE, PICT or UAI file among the project's <c>AdditionalFiles</c>, by its name or the end
    /// of its path. The variables and rules then come from the file, and the properties are generated.
    /// </summary>
    public string? File { get; set; }

    /// <summary>
    /// About how many megabytes the plan may take. The effort that the build may spend on it grows in proportion. A
    /// part that needs more is left to the solver, with a warning. With 0, all that is not cheap is, at once and
    /// without the warning.
    /// </summary>
    public int Budget { get; set; } = 16;
}
