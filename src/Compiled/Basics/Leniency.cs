namespace Compiled.Basics;

/// <summary>
/// While it is on, an undeclared enum value is a broken rule and not an exception. It has to reach an inner object's
/// own model, through generated code that passes nothing along.
/// </summary>
internal static class Leniency
{
    [field: ThreadStatic]
    public static bool IsOn { get; private set; }

    public static T During<T>(Func<T> work)
    {
        (bool before, IsOn) = (IsOn, true);
        try
        {
            return work();
        }
        finally
        {
            IsOn = before;
        }
    }
}
