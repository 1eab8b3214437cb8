using System.Globalization;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;

namespace Compiled.Generator.Diagnostics;

/// <summary>
/// Makes the diagnostics' links lead to the manual, which the package carries and a project may move.
/// </summary>
/// <param name="Manual">The address of the manual's folder; null if the project does not say.</param>
internal sealed record HelpLinks(Uri? Manual)
{
    public const string Page = "diagnostics.md";

    public static HelpLinks Read(AnalyzerConfigOptions options) =>
        new(
            options.TryGetValue("build_property.CompiledManual", out string? folder)
            && Uri.TryCreate(folder.TrimEnd('/', '\\') + "/", UriKind.Absolute, out Uri? manual)
            && folder.Length > 0
                ? new Uri(manual.AbsoluteUri)
                : null
        );

    public Diagnostic AddTo(Diagnostic found) =>
        Manual is null
            ? found
            : Diagnostic.Create(
                new DiagnosticDescriptor(
                    found.Id,
                    found.Descriptor.Title,
                    found.Descriptor.MessageFormat,
                    found.Descriptor.Category,
                    found.DefaultSeverity,
                    isEnabledByDefault: true,
                    helpLinkUri: Manual.AbsoluteUri + found.Descriptor.HelpLinkUri
                ),
                found.Location,
                found.AdditionalLocations,
                found.Properties,
                found.GetMessage(CultureInfo.InvariantCulture)
            );
}
