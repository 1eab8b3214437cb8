using Compiled.Modelling.Terms;

namespace Compiled.Conditions.Calculations;

/// <summary>Turns a limit of the encoding into the exception that a program gets.</summary>
internal static class Refusals
{
    /// <exception cref="NotSupportedException">The work on a node or a rule has passed a limit.</exception>
    public static T WithinLimits<T>(object what, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (TooComplexException limit)
        {
            throw new NotSupportedException($"'{what}' is too complex: {limit.Message}.");
        }
    }
}
