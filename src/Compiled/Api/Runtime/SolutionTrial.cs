using System.Numerics;

namespace Compiled.Runtime;

/// <summary>
/// Makes solutions only for the checks that generated code runs on each. A count makes none, so without this it could
/// include some that those checks refuse.
/// </summary>
internal sealed class SolutionTrial<T>(TypedModel<T> model)
{
    private const int MostSolutions = 1 << 12;
    private const int MostValuesInAll = 1 << 18;
    private const int MostSamples = 1 << 8;

    private readonly int _most = Math.Max(1, Math.Min(MostSolutions, MostValuesInAll / (model.VariableCount + 1)));

    public void Run()
    {
        // With no choices made, a solver may take far longer for one solution than for any query of the user's.
        if (model.Engine.Plan.OnDemand.Length > 0)
        {
            return;
        }

        // With a sum that is left for run time, listing is cheap, but a choice or a sample need not be.
        bool hasMore = model.All.Enumerate().Skip(_most).Any();
        if (hasMore && model.Engine.Plan.IsLinear)
        {
            TryValues();
            TrySamples();
        }
    }

    // Evenly spaced, from the first to the last.
    private static IEnumerable<Choice> SomeChoicesOf(Variable variable, int most)
    {
        int count = (int)BigInteger.Min(variable.Size, most);
        return Enumerable
            .Range(0, count)
            .Select(position => variable.ChoiceOf((variable.Size - 1) * position / Math.Max(1, count - 1)));
    }

    private void TryValues()
    {
        int share = Math.Max(2, _most / model.Visible.Length);
        foreach (
            Choice choice in model
                .Visible.SelectMany(index => SomeChoicesOf(model.VariableAt(index), share))
                .Take(_most)
        )
        {
            model.All.With((Choice<T>)choice).TrySolve(out _);
        }
    }

    private void TrySamples()
    {
        var random = new Random(0);
        for (int drawn = 0; drawn < Math.Min(_most, MostSamples); drawn++)
        {
            model.All.SampleUniformly(random);
        }
    }
}
