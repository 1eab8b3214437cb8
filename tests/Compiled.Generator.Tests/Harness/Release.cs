using System.Reflection;
using Microsoft.CodeAnalysis.CSharp;

namespace Compiled.Generator.Tests;

/// <summary>
/// A folder in Released, with what a release's generator wrote. Users have such code in their assemblies, so it is
/// never generated again: every later runtime has to run it as it is.
/// </summary>
internal sealed class Release(string name)
{
    private readonly string _folder = Repository.PathOf("tests/Compiled.Generator.Tests/Released/" + name);

    public byte[] Read(string file) => File.ReadAllBytes(Path.Combine(_folder, file));

    /// <summary>The folder's code with some more, compiled without the generator.</summary>
    public Assembly CompileWith(string source, bool isDebug = false)
    {
        CSharpCompilation compilation = Build.Compile(
            [source, .. Directory.GetFiles(_folder, "*.cs").Select(File.ReadAllText)],
            isDebug: isDebug
        );
        var image = new MemoryStream();
        Assert.True(compilation.Emit(image).Success);
        return Assembly.Load(image.ToArray());
    }

    /// <summary>The value of an expression over the folder's models, as text.</summary>
    public string? Evaluate(string query) =>
        CompileWith($"public static class Program {{ public static object Run() => {query}; }}")
            .GetType("Program")!
            .GetMethod("Run")!
            .Invoke(null, null)!
            .ToString();
}
