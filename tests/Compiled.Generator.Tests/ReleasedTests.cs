using Compiled.Runtime;
using Microsoft.CodeAnalysis.CSharp;

namespace Compiled.Generator.Tests;

/// <summary>
/// What the first release's generator wrote, which users have in their assemblies. The files in Released are never
/// regenerated: every later runtime has to run them as they are.
/// </summary>
public class ReleasedTests
{
    private static byte[] Plan => File.ReadAllBytes(PathOf("Format1.plan"));

    [Fact]
    public void Generated_code_of_format_1_still_compiles_and_matches_its_rules()
    {
        CSharpCompilation compilation = Build.Compile([.. Directory.GetFiles(PathOf(""), "*.cs").Select(File.ReadAllText)]);
        var image = new MemoryStream();
        Assert.True(compilation.Emit(image).Success);
        BruteForce.Check(System.Reflection.Assembly.Load(image.ToArray()).GetType("Order")!, new Random(1));
    }

    // It has a table plan, a search plan, a deleted hidden variable and a weight.
    [Fact]
    public void A_plan_of_format_1_still_opens_whole()
    {
        var model = new Model<int[]>(Plan, codes => [.. codes], (codes, index) => codes[index]);
        var variables = new VariableList<int[]>(model);
        Assert.Equal(46722, model.All.Count());
        Assert.Equal(4.4159160793439485, model.All.Log10Weight(), 1e-9);
        Assert.All(Enumerable.Range(0, 20), seed => Assert.Empty(model.CheckRules(model.All.Sample(new Random(seed)))));
        Assert.Equal("x1 and x2 cannot hold together", Assert.Single(model.All.With(variables[0].IsValue(true)).With(variables[1].IsValue(true)).Explain().Rules).Message);
    }

    [Fact]
    public void A_plan_from_a_newer_generator_is_refused_in_clear_words()
    {
        byte[] newer = Plan;
        newer["COMPILED".Length] = 99;
        string message = Assert.Throws<NotSupportedException>(() => new Model<int[]>(newer, codes => codes, (codes, index) => codes[index])).Message;
        Assert.Matches("format version 99, but this version of Compiled reads up to \\d+. Update the application's Compiled package", message);
    }

    private static string PathOf(string file) => Repository.PathOf("tests/Compiled.Generator.Tests/Released/" + file);
}
