extern alias generator;

using Microsoft.CodeAnalysis;
using Encodings = generator::Compiled.Generator.Descriptions.Encodings;

namespace Compiled.Generator.Tests;

public class RandomModelTests
{
    private const int ModelsInBuild = 25;

    [Fact]
    public void Random_models_mean_what_their_code_says() =>
        Check(6, RandomSource.Shared, (random, name) => new RandomSource(random, name).Text, BruteForce.Check);

    [Fact]
    public void Random_conversions_statics_interfaces_and_closures_mean_what_they_say() =>
        Check(
            8,
            TypedSource.Shared,
            (random, name) => new TypedSource(random, name).Text,
            (model, _) => BruteForce.CheckSolutions(model)
        );

    [Fact]
    public void Random_catalogues_lists_and_scratch_collections_mean_what_they_say() =>
        Check(
            3,
            DataSource.Shared,
            (random, name) => new DataSource(random, name).Text,
            (model, _) => BruteForce.CheckSolutions(model)
        );

    [Theory]
    [InlineData(true, false)]
    [InlineData(false, true)]
    [InlineData(true, true)]
    public void Random_arithmetic_means_the_same_in_every_encoding(bool hasBits, bool defersSums)
    {
        Encodings encodings = hasBits ? new() { MostListed = 2, MostListedWithHidden = 2 } : new();
        encodings = defersSums ? encodings with { MostChainRows = 0 } : encodings;
        Check(2, "", (random, name) => new NumberSource(random, name).Text, CheckSome, encodings);
    }

    [Fact]
    public void Random_models_mean_the_same_with_every_number_as_bits() =>
        Check(
            2,
            RandomSource.Shared,
            (random, name) => new RandomSource(random, name).Text,
            BruteForce.Check,
            new()
            {
                MostListed = 2,
                MostListedWithHidden = 2,
                MostCounted = 2,
            }
        );

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Random_models_mean_the_same_on_solver_plans(bool hasBits)
    {
        Encodings encodings = hasBits ? new() { MostListed = 2, MostListedWithHidden = 2 } : new();
        encodings = encodings with { Steps = Build.SolverOnly };
        Check(
            2,
            RandomSource.Shared,
            (random, name) => new RandomSource(random, name).Text,
            BruteForce.Check,
            encodings
        );
        Check(2, "", (random, name) => new NumberSource(random, name).Text, CheckSome, encodings);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(12)]
    public void Random_loops_keep_their_meaning_when_their_state_is_named(int mostCounted) =>
        Check(
            2,
            "",
            LoopSource.Write,
            (model, _) => BruteForce.CheckSolutions(model),
            new() { MostCounted = mostCounted }
        );

    private static void Check(
        int builds,
        string shared,
        Func<Random, string, string> write,
        Action<Type, Random> check,
        Encodings? encodings = null
    )
    {
        int compiled = 0;
        builds = Seeded.Costly(builds);
        List<string> failures = [];
        Seeded.Check(builds, random =>
        {
            string[] sources = [.. Enumerable.Range(0, ModelsInBuild).Select(index => write(random, $"Model{index}"))];
            var build = new Build(Build.Compile([shared, .. sources]), [], encodings);
            build.Load();
            foreach ((int index, string source) in sources.Index())
            {
                Diagnostic[] errors =
                [
                    .. build.Diagnostics.Where(found =>
                        found.Severity == DiagnosticSeverity.Error && IsAbout(found, build, index)
                    ),
                ];
                try
                {
                    Check(build.TypeOf($"Model{index}"), errors, model => check(model, random));
                    compiled += errors.Length == 0 ? 1 : 0;
                }
                catch (Exception failure)
                {
                    failures.Add(
                        $"{failure.Message}\n{string.Join("\n", errors.AsEnumerable())}\n{source}\n{failure.StackTrace}"
                    );
                }
            }
        });
        Assert.True(
            failures.Count == 0,
            $"{failures.Count} models fail. The "
                + $"shortest:\n{string.Join("\n", failures.OrderBy(failure => failure.Length).Take(4))}"
        );
        Assert.InRange(compiled, 0.65 * builds * ModelsInBuild * Seeded.Effort, int.MaxValue);
    }

    // All the queries take a while on bits, so most models are only listed.
    private static void CheckSome(Type model, Random random)
    {
        BruteForce.CheckSolutions(model);
        if (random.OneIn(6))
        {
            BruteForce.Check(model, random);
        }
    }

    // A fault in a shared helper is reported there, for each model that has it.
    private static bool IsAbout(Diagnostic found, Build build, int index) =>
        found.Location.SourceTree == build.Input.SyntaxTrees[index + 1]
        || (
            found.Location.SourceTree == build.Input.SyntaxTrees[0]
            && build.SourceOf($"Model{index}").Contains("The model has errors", StringComparison.Ordinal)
        );

    // An error has to be just as true as an answer.
    private static void Check(Type model, Diagnostic[] errors, Action<Type> check)
    {
        switch (errors.Select(error => error.Id).Distinct().ToArray())
        {
            case []:
                check(model);
                break;
            case ["CMP012"]:
                Assert.All(BruteForce.InstancesOf(model), instance =>
                    Assert.NotEmpty(BruteForce.Describe(instance).Broken)
                );
                break;
            case ["CMP008"]:
                Assert.ThrowsAny<SystemException>(() =>
                    BruteForce
                        .InstancesOf(model)
                        .Select(instance => (BruteForce.Describe(instance), BruteForce.Costs(instance)))
                        .ToList()
                );
                break;
            case ["CMP010"] or ["CMP008", "CMP010"] or ["CMP010", "CMP008"]:
                Assert.ThrowsAny<SystemException>(() =>
                    BruteForce
                        .InstancesOf(model)
                        .Select(instance =>
                            (BruteForce.Describe(instance), BruteForce.Costs(instance).Select(Convert.ToDecimal).Sum())
                        )
                        .ToList()
                );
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
