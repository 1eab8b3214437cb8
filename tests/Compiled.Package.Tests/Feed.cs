using System.Xml.Linq;

namespace Compiled.Package.Tests;

/// <summary>
/// The three packages, packed on first use from a copy of the working tree into a local feed outside the checkout.
/// </summary>
[CollectionDefinition(nameof(Feed))]
public sealed class Feed : IDisposable, ICollectionFixture<Feed>
{
    private readonly Scratch _scratch = new();

    public static string Version =>
        XDocument.Load(Repository.PathOf("Directory.Build.props")).Descendants("Version").Single().Value;

    public string Packages => field ??= Pack(Path.Combine(_scratch.Folder, "feed"));

    /// <summary>The version of a package that the checkout uses.</summary>
    public static string VersionOf(string package) =>
        (string)
            XDocument
                .Load(Repository.PathOf("Directory.Packages.props"))
                .Descendants("PackageVersion")
                .Single(entry => (string?)entry.Attribute("Include") == package)
                .Attribute("Version")!;

    /// <summary>The files in a folder of the checkout, less what a build makes.</summary>
    public static IEnumerable<string> SourcesIn(string folder) =>
        Directory
            .GetFiles(Repository.PathOf(folder), "*", SearchOption.AllDirectories)
            .Where(path =>
                !Path.GetRelativePath(Repository.Root, path)
                    .Split(Path.DirectorySeparatorChar)
                    .Any(part => part is "bin" or "obj" or "Generated")
            );

    /// <summary>Writes a file of a user's project, and returns that project's folder.</summary>
    public string Write(string project, string file, byte[] content) =>
        Path.GetDirectoryName(_scratch.Write(Path.Combine("users", project, file), content))!;

    public string Write(string project, string file, string text) =>
        Write(project, file, System.Text.Encoding.UTF8.GetBytes(text));

    /// <summary>Writes a project that references one package, and returns its folder.</summary>
    public string NewProject(
        string name,
        string package,
        string properties,
        string items = "",
        string sdk = "Microsoft.NET.Sdk"
    ) =>
        Write(
            name,
            name + ".csproj",
            $"""
            <Project Sdk="{sdk}">
              <PropertyGroup><RestoreAdditionalProjectSources>{Packages}</RestoreAdditionalProjectSources>{properties}</PropertyGroup>
              <ItemGroup><PackageReference Include="{package}" Version="{Version}" />{items}</ItemGroup>
            </Project>
            """
        );

    public void Dispose() => _scratch.Dispose();

    private string Pack(string packages)
    {
        IEnumerable<string> sources = ((string[])["src", "generator", "codefixes", "docs"])
            .SelectMany(SourcesIn)
            .Concat(Directory.GetFiles(Repository.Root).Where(path => Path.GetFileName(path) != ".git"));
        foreach (string path in sources)
        {
            _scratch.Write(
                Path.Combine("source", Path.GetRelativePath(Repository.Root, path)),
                File.ReadAllBytes(path)
            );
        }

        foreach (string project in (string[])["Compiled", "Compiled.Compiler", "Compiled.Tool"])
        {
            Shell.Run(
                Path.Combine(_scratch.Folder, "source"),
                "dotnet",
                "pack",
                "src/" + project,
                "--output",
                packages,
                "-p:RunAnalyzers=false",
                // The tool is packed as it is without a C toolchain, which is also quicker.
                "-p:Native=false"
            );
        }

        // The packages are unpacked here and not into the user's cache, where they would outlive the test.
        string cache = Shell
            .Run(_scratch.Folder, "dotnet", "nuget", "locals", "global-packages", "--list")
            .Split(": ", 2)[1]
            .Trim();
        _scratch.Write(
            "users/Directory.Build.props",
            $"""
            <Project><PropertyGroup>
              <RestorePackagesPath>{Path.Combine(_scratch.Folder, "cache")}</RestorePackagesPath>
              <RestoreFallbackFolders>{cache}</RestoreFallbackFolders>
              <TreatWarningsAsErrors>true</TreatWarningsAsErrors>
            </PropertyGroup></Project>
            """
        );
        return packages;
    }
}
