using System.Runtime.CompilerServices;
using Compiled.Basics;

namespace Compiled;

/// <summary>
/// Connectives and counting conditions for rules. They are ordinary methods, and the build knows their meaning.
/// </summary>
public static class Logic
{
    /// <summary>Whether the conclusion holds whenever the premise does.</summary>
    public static bool Implies(bool premise, bool conclusion) => !premise || conclusion;

    /// <summary>Whether no two of the conditions hold.</summary>
    public static bool AtMostOne(params bool[] conditions) => Count(conditions) <= 1;

    /// <summary>Whether one of the conditions holds, and no other.</summary>
    public static bool ExactlyOne(params bool[] conditions) => Count(conditions) == 1;

    /// <summary>Whether <paramref name="count"/> or more of the conditions hold.</summary>
    public static bool AtLeast(int count, params bool[] conditions) => Count(conditions) >= count;

    /// <summary>Whether <paramref name="count"/> or fewer of the conditions hold.</summary>
    public static bool AtMost(int count, params bool[] conditions) => Count(conditions) <= count;

    /// <summary>Whether just <paramref name="count"/> of the conditions hold.</summary>
    public static bool Exactly(int count, params bool[] conditions) => Count(conditions) == count;

    /// <summary>Whether no two of the values are equal.</summary>
    public static bool AllDifferent<T>(params T[] values) => AllDifferent((IEnumerable<T>)values);

    /// <summary>Whether no two of the values are equal.</summary>
    // Without the priority, C# would take a list for the one value of the other overload.
    [OverloadResolutionPriority(1)]
    public static bool AllDifferent<T>(IEnumerable<T> values) => Check.NotNull(values).All(new HashSet<T>().Add);

    private static int Count(bool[] conditions)
    {
        int count = 0;
        foreach (bool condition in Check.NotNull(conditions))
        {
            count += condition ? 1 : 0;
        }

        return count;
    }
}
