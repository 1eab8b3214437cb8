namespace Compiled.Package.Tests;

/// <summary>What a test needs besides the SDK.</summary>
public enum Needs
{
    Nothing,
    Toolchain,
    Git,
    Browser,
}

/// <summary>A test that packs or publishes, and so runs only when asked for. When it is skipped, it says why.</summary>
public sealed class SlowFactAttribute : FactAttribute
{
    public SlowFactAttribute(Needs needs = Needs.Nothing) =>
        Skip = (Needs = needs) switch
        {
            _ when Environment.GetEnvironmentVariable("COMPILED_SLOW") != "1" => "Set COMPILED_SLOW=1 to run this.",
            Needs.Toolchain when Shell.Find("clang", "link.exe") is null => "There is no C toolchain on the path.",
            Needs.Git when !Path.Exists(Repository.PathOf(".git")) => "This is not a git checkout.",
            Needs.Browser when Site.Chromium is null => "There is no Chromium on the path.",
            _ => null,
        };

    public Needs Needs { get; }
}
