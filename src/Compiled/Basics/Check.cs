using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace Compiled.Basics;

/// <summary>Argument checks for the public entry points.</summary>
internal static class Check
{
    public static T NotNull<T>([NotNull] T? argument, [CallerArgumentExpression(nameof(argument))] string? name = null)
        where T : class => argument ?? throw new ArgumentNullException(name);

    public static string NotBlank(string? name, [CallerArgumentExpression(nameof(name))] string? parameter = null) =>
        string.IsNullOrWhiteSpace(NotNull(name, parameter))
            ? throw new ArgumentException("A name cannot be empty.", parameter)
            : name;
}
