// Programs know it by this name, from the package that loads files.
namespace Compiled.Compiler;

/// <summary>A model needs more memory or effort than it may take. The message names what is to blame.</summary>
public sealed class BudgetExceededException : Exception
{
    internal BudgetExceededException(string message, int[]? rules = null)
        : base(message) => Rules = rules ?? [];

    /// <summary>The indices of the rules to blame, the worst first.</summary>
    internal int[] Rules { get; }
}
