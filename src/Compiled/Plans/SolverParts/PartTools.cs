using Compiled.Basics;
using Compiled.Basics.Numbers;
using Compiled.Modelling.Theories;
using Compiled.Plans.SolverParts.Mixing;
using Compiled.Solving;

namespace Compiled.Plans.SolverParts;

/// <summary>
/// What all the spaces on one solver part share for counting and sampling, each made when first needed.
/// </summary>
internal sealed class PartTools(LoadedPart loaded, Replanner replan)
{
    private Outputs? _outputs;
    private Mixer? _mixer;

    public LoadedPart Loaded => loaded;

    public Replanner Replan => replan;

    public ValueGroups Groups => field ??= loaded.Part.Theory.FindValueGroups();

    public Outputs Outputs(CancellationToken cancellation) =>
        _outputs ?? Once.Publish(ref _outputs, new Outputs(new PartRules(loaded), replan, cancellation));

    /// <summary>The visible variables that are not outputs, and so tell all solutions apart.</summary>
    public VariableImage[] Inputs(CancellationToken cancellation)
    {
        Outputs outputs = Outputs(cancellation);
        return Array.FindAll(loaded.Visible, variable => !outputs.Has(variable.Index));
    }

    public Mixer Mixer(CancellationToken cancellation) => _mixer ?? Once.Publish(ref _mixer, NewMixer(cancellation));

    private Mixer NewMixer(CancellationToken cancellation)
    {
        Scaled[] weights = [.. Enumerable.Repeat(Scaled.One, 2 * loaded.Part.Theory.Variables)];
        foreach (
            (int literal, Scaled weight) in loaded.Plan.Model.Weights.Where(weight => loaded.Reads(weight.Literal))
        )
        {
            weights[loaded.OwnOf(literal)] *= weight;
        }

        IEnumerable<int[]> sites = Inputs(cancellation)
            .SelectMany(variable => variable.Digits)
            .Select(digit =>
                digit
                    .Literals.Where(literal => literal > Literal.False)
                    .Select(loaded.Part.OwnOf)
                    .OrderBy(literal => literal)
                    .ToArray()
            )
            .Where(values => values.Length > 1)
            .Distinct(SequenceComparer.Instance);
        Solver solver = loaded.Rent([], cancellation);
        var mixer = new Mixer(new Terrain(loaded.Part.Theory, [.. sites], weights), solver, cancellation);
        loaded.Return(solver);
        return mixer;
    }
}
