using Microsoft.CodeAnalysis;

namespace Compiled.Generator.Tests;

/// <summary>What the tests of diagnostics share.</summary>
internal static class Faults
{
    public const string Variables =
        "public bool A { get; set; } public bool B { get; set; } [Range(0, 3)] public int N { get; set; } ";

    /// <summary>A model with those variables and some more members.</summary>
    public static Build WithMembers(string members) =>
        new($"[ConstraintModel] partial class M {{ {Variables}{members} }}");

    /// <summary>Asserts that a build has one diagnostic, at some code and with some words.</summary>
    public static void AssertOnly(Build build, string id, string place, string words)
    {
        Diagnostic diagnostic = Assert.Single(build.Diagnostics);
        Assert.Contains(words, Build.MessageOf(diagnostic));
        Assert.Equal((id, place), (diagnostic.Id, Build.CodeAt(diagnostic.Location)));
        Assert.Empty(build.FaultsInGeneratedCode);
    }
}
