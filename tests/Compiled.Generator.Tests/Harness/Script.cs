using System.Reflection;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Compiled.Generator.Tests;

/// <summary>A whole program with top-level statements, built with a new project's settings.</summary>
internal static class Script
{
    // It takes the place of System.Console, which tests that run side by side would share.
    private const string Console = """
        static class Console
        {
            public static readonly System.Text.StringBuilder Printed = new();
            public static void WriteLine(object? value) => Printed.Append(FormattableString.Invariant($"{value} "));
        }
        """;

    public static Build Compile(
        string source,
        AdditionalText[]? files = null,
        byte[]? library = null,
        bool isDebug = false
    )
    {
        CSharpCompilation compilation = Build.Compile(["using System.Numerics;" + source, Console], isDebug: isDebug);
        compilation = compilation.WithOptions(
            compilation.Options.WithOutputKind(OutputKind.ConsoleApplication).WithOverflowChecks(false)
        );
        return new Build(
            library is null ? compilation : compilation.AddReferences(MetadataReference.CreateFromImage(library)),
            files ?? []
        );
    }

    /// <summary>
    /// What it prints, with a space for each line break. The generator may give it only one kind of warning.
    /// </summary>
    public static string Run(Build build, byte[][]? references = null, string? warning = null)
    {
        Assert.Equal(
            "",
            string.Join(
                "\n",
                build.Diagnostics.Where(found =>
                    found.Severity >= DiagnosticSeverity.Warning && found.Id != "CMP017" && found.Id != warning
                )
            )
        );
        Assert.Equal(warning is not null, build.Diagnostics.Any(found => found.Id == warning));
        Assert.Empty(build.FaultsInGeneratedCode);
        Assembly assembly = build.Load(references ?? []);
        MethodInfo main = assembly.EntryPoint!;
        main.Invoke(
            null,
            BindingFlags.DoNotWrapExceptions,
            null,
            main.GetParameters() is [] ? [] : [Array.Empty<string>()],
            null
        );
        return assembly.GetType("Console")!.GetField("Printed")!.GetValue(null)!.ToString()!.Trim();
    }

    public static string Run(string source, bool isDebug = false) => Run(Compile(source, isDebug: isDebug));
}
