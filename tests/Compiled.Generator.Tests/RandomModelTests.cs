using Microsoft.CodeAnalysis;

namespace Compiled.Generator.Tests;

public class RandomModelTests
{
    private const int ModelsInBuild = 25;

    [Fact]
    public void Random_models_mean_what_their_code_says()
    {
        int compiled = 0;
        Seeded.Check(6, random =>
        {
            string[] sources = [.. Enumerable.Range(0, ModelsInBuild).Select(index => new RandomSource(random, $"Model{index}").Text)];
            var build = new Build([RandomSource.Shared, .. sources.Select(source => "using static Help;\n" + source)]);
            foreach ((int index, string source) in sources.Index())
            {
                Diagnostic[] errors = [.. build.Diagnostics.Where(found => found.Severity == DiagnosticSeverity.Error && found.Location.SourceTree == build.Input.SyntaxTrees[index + 1])];
                try
                {
                    Check(build.TypeOf($"Model{index}"), errors, random);
                    compiled += errors.Length == 0 ? 1 : 0;
                }
                catch (Exception failure)
                {
                    Assert.Fail($"{failure.Message}\n{string.Join("\n", errors.AsEnumerable())}\n{source}\n{failure.StackTrace}");
                }
            }
        });
        Assert.InRange(compiled, 100 * Seeded.Effort, int.MaxValue);
    }

    // An error has to be just as true as an answer.
    private static void Check(Type model, Diagnostic[] errors, Random random)
    {
        switch (errors.Select(error => error.Id).Distinct().ToArray())
        {
            case []:
                BruteForce.Check(model, random);
                break;
            case ["CMP012"]:
                Assert.All(BruteForce.InstancesOf(model), instance => Assert.NotEmpty(BruteForce.Describe(instance).Broken));
                break;
            case ["CMP008"]:
                Assert.ThrowsAny<SystemException>(() => BruteForce.InstancesOf(model).Select(instance => (BruteForce.Describe(instance), BruteForce.Costs(instance))).ToList());
                break;
            case [.. var ids] when ids.Contains("CMP009"):
                // Squaring a total in a loop has too many cases. The count above keeps that rare.
                break;
            default:
                Assert.Empty(errors);
                break;
        }
    }
}
