using Compiled.Modelling.Encoding;
using Compiled.Modelling.Terms;
using Compiled.Modelling.Theories;
using Compiled.Plans;

namespace Compiled.Conditions.Extending;

/// <summary>Some derived variables as formulas, with the sums in them.</summary>
internal sealed class LoweredConditions
{
    private readonly Dictionary<int, BoundedSum> _sums = [];
    private long _stepsLeft = 1L << 28;

    public LoweredConditions(ModelDefinition model, Derivation[] derived, CancellationToken cancellation)
    {
        Formulas = new ModelFormulas(model, cancellation);
        Roots = Array.ConvertAll(derived, derivation => derivation.Lower(Formulas));
    }

    public ModelFormulas Formulas { get; }

    /// <summary>The formula of each.</summary>
    public int[] Roots { get; }

    private Circuit Circuit => Formulas.Circuit;

    /// <summary>The gates under some formulas, each once, as formulas that are not negated.</summary>
    public IEnumerable<int> GatesUnder(IEnumerable<int> formulas)
    {
        HashSet<int> seen = [];
        var pending = new Stack<int>(formulas.Reverse());
        while (pending.Count > 0)
        {
            Circuit.Cancellation.ThrowIfCancellationRequested();
            if ((pending.Pop() & ~1) is int next && seen.Add(next))
            {
                yield return next;
                Array.ForEach(Circuit.InputsOf(next), pending.Push);
            }
        }
    }

    /// <summary>A gate's sum, over formulas, with one term for each variable and in lowest terms.</summary>
    public BoundedSum SumOf(int gate) =>
        _sums.TryGetValue(gate, out BoundedSum? known)
            ? known
            : _sums[gate] = BandedSum.Reduce(
                SumsByVariable.WithoutZeros(
                    SumsByVariable.Merge(Circuit, Circuit.SumOf(Circuit[gate]), ref _stepsLeft, out _)
                )
            );

    /// <summary>The same over the theory's literals; null unless it has all of those.</summary>
    public BoundedSum? InTheory(int gate) =>
        SumOf(gate).Terms.SelectMany(term => term.Literals).All(formula => Formulas.LiteralOf(formula) is not null)
            ? SumOf(gate).Substitute(formula => Formulas.LiteralOf(formula)!.Value)
            : null;
}
