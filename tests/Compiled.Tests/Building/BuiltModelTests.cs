using System.Linq.Expressions;
using Compiled.Compiler;

namespace Compiled.Tests.Building;

/// <summary>Random built models, against their own lambdas run on every assignment.</summary>
public class BuiltModelTests
{
    [Theory]
    [InlineData(64)]
    [InlineData(0)]
    public void Every_query_agrees_with_the_lambdas(int budget)
    {
        (int consistent, int refused) = (0, 0);
        RandomBuild.Check(120, (build, random) =>
        {
            CompiledModel model = build.Builder.Build(budget);
            build.OracleOf(model).CheckAll(random);
            (consistent, refused) = (consistent + (model.All.IsConsistent ? 1 : 0), refused + build.Refused);
        });
        Assert.True(consistent > Seeded.Costly(120) / 2 && refused > 0, $"{consistent} consistent, {refused} refused");
    }

    [Fact]
    public void A_model_that_is_written_and_read_or_started_from_is_the_same() =>
        RandomBuild.Check(90, (build, random) =>
        {
            CompiledModel model = build.Builder.Build(random.Pick(0, 64));
            byte[] bytes = WrittenModelTests.BytesOf(model);
            CompiledModel read = SavedFiles.InOddCulture(() => CompiledModel.Read(new MemoryStream(bytes)));
            Assert.Equal(bytes, WrittenModelTests.BytesOf(read));
            build.OracleOf(random.OneIn(2) ? read : new CompiledModelBuilder(read).Build()).CheckAll(random);
        });

    [Fact]
    public void Where_keeps_what_its_lambda_keeps_and_is_saved() => RandomBuild.Check(450, (build, random) =>
        {
            Space<Solution> all = build.Builder.Build(random.Pick(0, 64, 64)).All;
            Solution[] solutions = [.. all.Enumerate()];
            for (int round = 0; round < 4; round++)
            {
                (Expression<Func<Solution, bool>> tree, Func<object?[], bool> run) = build.Next<bool>();
                bool?[] outcomes = Array.ConvertAll(solutions, solution =>
                    RandomTrees.Try(run, build.ValuesOf(solution))
                );
                if (outcomes.Contains(null))
                {
                    Assert.Contains(" can ", Assert.Throws<NotSupportedException>(() => all.Where(tree)).Message);
                    continue;
                }

                Space<Solution> space = all.Where(tree);
                string[] expected = [.. solutions.Where((_, at) => outcomes[at] == true).Select(Key).Order()];
                Assert.Equal(expected, space.Enumerate().Select(Key).Order());
                Assert.Equal(
                    expected,
                    SavedFiles.InOddCulture(() => all.Restore(space.Save())).Enumerate().Select(Key).Order()
                );
            }

            string Key(Solution solution) => all.WithValuesOf(solution).ToString();
        });

    [Fact]
    public void An_objective_from_an_expression_has_its_lambdas_values() => RandomBuild.Check(450, (build, random) =>
        {
            Space<Solution> all = build.Builder.Build(random.Pick(0, 64, 64)).All;
            (Expression<Func<Solution, decimal>> tree, Func<object?[], decimal> run) = build.Next<decimal>();
            decimal?[] values =
            [
                .. all.Enumerate().Select(solution => RandomTrees.Try(run, build.ValuesOf(solution))).Order(),
            ];
            if (values.Contains(null))
            {
                Assert.Contains(
                    " can ",
                    Assert.Throws<NotSupportedException>(() => all.Objective("Own", tree)).Message
                );
                return;
            }

            Objective<Solution> objective = all.Objective("Own", tree);
            Assert.Equal(
                values.Take(40),
                all.OrderBy(objective).Take(40).Select(solution => (decimal?)run(build.ValuesOf(solution)))
            );
            if (values.Length > 0)
            {
                decimal limit = random.Pick(values)!.Value;
                Assert.Equal((values[0]!.Value, values[^1]!.Value), all.Bounds(objective));
                Assert.Equal(values[^1], all.Maximize(objective).Get(objective));
                Space<Solution> capped = all.With(objective.AtMost(limit));
                Assert.Equal(values.Count(value => value <= limit), capped.Enumerate().Count());
                Assert.Equal(limit, all.Restore(capped.Save()).Bounds(objective).Max);
            }
        });
}
