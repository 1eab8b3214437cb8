namespace Compiled.Generator.Tests;

/// <summary>
/// The three packages, packed from a copy of the working tree into a local feed outside the checkout.
/// </summary>
public sealed class Feed : IDisposable
{
    private readonly Scratch _scratch = new();

    public Feed()
    {
        IEnumerable<string> sources = ((string[])["src", "generator"])
            .SelectMany(folder => Directory.GetFiles(Repository.PathOf(folder), "*", SearchOption.AllDirectories))
            .Concat(Directory.GetFiles(Repository.Root))
            .Select(path => Path.GetRelativePath(Repository.Root, path))
            .Where(path =>
                path != ".git" && !path.Split(Path.DirectorySeparatorChar).Any(part => part is "bin" or "obj")
            );
        foreach (string path in sources)
        {
            _scratch.Write(Path.Combine("source", path), File.ReadAllBytes(Repository.PathOf(path)));
        }

        foreach (string project in (string[])["Compiled", "Compiled.Compiler", "Compiled.Tool"])
        {
            Shell.Run(
                Path.Combine(_scratch.Folder, "source"),
                "dotnet",
                "pack",
                "src/" + project,
                "--output",
                Packages,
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
              <RestoreAdditionalProjectSources>{Packages}</RestoreAdditionalProjectSources>
              <RestorePackagesPath>{Path.Combine(_scratch.Folder, "cache")}</RestorePackagesPath>
              <RestoreFallbackFolders>{cache}</RestoreFallbackFolders>
              <TreatWarningsAsErrors>true</TreatWarningsAsErrors>
            </PropertyGroup></Project>
            """
        );
    }

    public static string Version => typeof(Logic).Assembly.GetName().Version!.ToString(3);

    public string Packages => Path.Combine(_scratch.Folder, "feed");

    /// <summary>Writes a file of a user's project, and returns that project's folder.</summary>
    public string Write(string project, string file, byte[] content) =>
        Path.GetDirectoryName(_scratch.Write(Path.Combine("users", project, file), content))!;

    public string Write(string project, string file, string text) =>
        Write(project, file, System.Text.Encoding.UTF8.GetBytes(text));

    /// <summary>Writes a project that references one package, and returns its folder.</summary>
    public string NewProject(string name, string package, string properties, string items = "") =>
        Write(
            name,
            name + ".csproj",
            $"""
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>{properties}</PropertyGroup>
              <ItemGroup><PackageReference Include="{package}" Version="{Version}" />{items}</ItemGroup>
            </Project>
            """
        );

    public void Dispose() => _scratch.Dispose();
}
