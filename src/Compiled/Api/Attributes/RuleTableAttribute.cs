namespace Compiled;

/// <summary>
/// Gives a model a rule as a table. Its header names variables, and each row is a combination that is allowed.
/// </summary>
/// <param name="file">
/// A CSV or TSV file among the project's <c>AdditionalFiles</c>, by its name or the end of its path.
/// </param>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Struct, AllowMultiple = true)]
public sealed class RuleTableAttribute(string file) : Attribute
{
    /// <summary>The file's name, or the end of its path.</summary>
    public string File { get; } = file;
}
