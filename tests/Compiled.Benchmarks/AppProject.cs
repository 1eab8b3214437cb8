namespace Compiled.Benchmarks;

/// <summary>A project that uses the generator, to time builds with.</summary>
internal static class AppProject
{
    public const string Nothing = "System.Console.WriteLine(true);";

    public static string Generator => Repository.PathOf("generator/bin/Release/netstandard2.0/Compiled.Generator.dll");

    public static void Create(Scratch scratch, string additionalFiles)
    {
        scratch.Write(
            "App.csproj",
            $"""
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup><OutputType>Exe</OutputType><TargetFramework>net10.0</TargetFramework><ImplicitUsings>enable</ImplicitUsings></PropertyGroup>
              <ItemGroup>
                <Using Include="Compiled;System.ComponentModel.DataAnnotations" />
                <Reference Include="{typeof(Logic).Assembly.Location}" />
                <Analyzer Include="{Generator}" />
                <AdditionalFiles Include="{additionalFiles}" />
              </ItemGroup>
            </Project>
            """
        );
        Measure.ProcessOnce("dotnet", ["restore"], 120, scratch.Folder);
    }

    /// <summary>The median seconds of some builds.</summary>
    public static double Build(Scratch scratch, string source, int times) =>
        Measure.Median(
            Enumerable
                .Range(0, times)
                .Select(_ =>
                {
                    scratch.Write("Program.cs", source);
                    Finished build = Measure.ProcessOnce(
                        "dotnet",
                        ["build", "--no-restore", "-c", "Release", "-o", "out"],
                        900,
                        scratch.Folder
                    );
                    return build.ExitCode == 0 ? build.Seconds : throw new InvalidOperationException(build.Output);
                })
        );
}
