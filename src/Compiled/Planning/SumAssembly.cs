using Compiled.Basics;
using Compiled.Modelling.Theories;
using Compiled.Plans;
using Compiled.Plans.Sums;
using Compiled.Simplifying;

namespace Compiled.Planning;

/// <summary>Lays the parts that a deferred sum reads end to end, as one chain for each of the sum's bands.</summary>
internal sealed class SumAssembly(BandedSum sum, Cells cells, CancellationToken cancellation)
{
    public BandedSum Sum => sum;

    /// <summary>Takes the parts' graphs.</summary>
    public GraphBuilder Builder { get; } = new(cells.Facts, cancellation);

    /// <summary>The item of each part.</summary>
    public List<int> Roots { get; } = [];

    /// <summary>The sum of each part that one reads. A wide variable's bits stay together.</summary>
    public static Dictionary<ComponentPlan, SumAssembly> Claim(
        List<SumAssembly> sums,
        List<ComponentPlan> parts,
        ModelDefinition model,
        Problem problem
    )
    {
        Dictionary<ComponentPlan, SumAssembly> claimed = [];
        Dictionary<int, ComponentPlan> partOf = parts
            .Where(_ => sums.Count > 0)
            .SelectMany(part => part.Component.Variables.Skip(1).Select(variable => (variable, part)))
            .ToDictionary(entry => entry.variable, entry => entry.part);
        List<ComponentPlan[]> words = model.Theory.Words.ConvertAll(PartsOf);
        foreach (SumAssembly assembly in sums)
        {
            var pending = new Stack<ComponentPlan>(PartsOf([.. assembly.Sum.Literals]));
            while (pending.Count > 0)
            {
                ComponentPlan part = pending.Pop();
                if (!claimed.ContainsKey(part))
                {
                    claimed.Add(part, assembly);
                    words
                        .Where(word => word.Contains(part))
                        .ToList()
                        .ForEach(word => Array.ForEach(word, pending.Push));
                }
            }
        }

        return claimed;

        ComponentPlan[] PartsOf(int[] literals) =>
            [
                .. literals
                    .Select(literal => Literal.Variable(problem.Resolve(literal)))
                    .Where(partOf.ContainsKey)
                    .Select(variable => partOf[variable]),
            ];
    }

    /// <summary>Whether it fits, and the part; which is null if there is no solution.</summary>
    /// <param name="firstBand">The first fact of the cell for the bands.</param>
    /// <param name="imageOf">Gives the plan's literal for one of the theory's.</param>
    /// <param name="bytes">The room that the chains may take.</param>
    public (bool Fits, SumPart? Part) Build(int firstBand, Func<int, int> imageOf, long bytes)
    {
        (Dictionary<int, long> amounts, long constant) = SumPart.AmountsOf(sum, cells, imageOf);
        var laying = new ChainLaying(Builder.Build(Builder.AllOf(Roots, 0, Roots.Count)), amounts, bytes, cancellation);
        var arcs = new IntList();
        for (int band = 0; band < sum.Bands.Length; band++)
        {
            HashSet<int> excluded =
            [
                .. sum.OutcomesIn(band).SelectMany(outcome => cells.FactsOf(Literal.Not(imageOf(outcome)))),
            ];
            int chain = excluded.Contains(0) ? GraphBuilder.None : laying.Lay(excluded, firstBand + band);
            arcs.AddRange([1, chain], 0, chain == GraphBuilder.None ? 0 : 2);
        }

        var part = new SumPart(
            laying.Builder.Build(laying.Builder.Pop(arcs, 0)),
            SumPart.List(amounts),
            firstBand,
            SumPart.BandsOf(sum, constant)
        );

        return !laying.Fits || !part.Diagram.HasSmallTables()
            ? (false, null)
            : (true, part.HasSolution(cancellation) ? part : null);
    }
}
