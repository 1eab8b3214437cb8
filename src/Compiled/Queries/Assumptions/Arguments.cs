using Compiled.Basics;
using Compiled.Basics.Diagrams;
using Compiled.Basics.Numbers;
using Compiled.Modelling.Theories;
using Compiled.Plans;
using Compiled.Plans.Combining;

namespace Compiled.Queries.Assumptions;

/// <summary>
/// Assumption-based reasoning by marginalization (Kohlas, Haenni and Moral, section 3): the assumptions that prove a
/// hypothesis are those left with no solution once its opposite is chosen.
/// </summary>
internal sealed class Arguments
{
    /// <summary>
    /// A function of 24 variables takes at most about 2^20 nodes, which leaves room for the steps between.
    /// </summary>
    public const int MostNodes = 1 << 25;

    // Diagram operations recurse once for each assumption.
    private const int MostOnAnyStack = 200;

    private readonly Engine _engine;
    private readonly Restriction[] _choices;
    private readonly CancellationToken _cancellation;
    private readonly Diagrams _diagrams;
    private readonly int[] _variableAt;

    public Arguments(Engine engine, Restriction[] choices, CancellationToken cancellation, int maxNodes = MostNodes)
    {
        _engine = engine;
        _choices = choices;
        _cancellation = cancellation;
        _diagrams = new Diagrams(maxNodes, cancellation)
        {
            Refuse = () =>
                new InvalidOperationException(
                    $"The assumptions are too entangled: their decision diagram has more than {maxNodes} nodes, "
                        + "or is too deep for this platform. Fix some of them with choices, or split the model."
                ),
        };
        List<ModelVariable> variables = engine.Model.Variables;
        int[] rank = RankCells(engine.Forms.ForSums(cancellation));

        _variableAt =
        [
            .. Enumerable
                .Range(0, variables.Count)
                .Where(variable => variables[variable].Assumption is not null)
                .OrderBy(variable =>
                    rank[
                        engine.Plan.Cells.CellOf[Literal.Variable(engine.Plan.ImageOf(variables[variable].Literals[1]))]
                    ]
                ),
        ];
    }

    /// <summary>
    /// The minimal sets of assumption values that leave no solution with <paramref name="opposite"/>, or none at all if
    /// that is null. Each is a list of variables and values.
    /// </summary>
    public IEnumerable<(int Variable, int Code)[]> ListRefuting(Restriction? opposite, bool isConsistentOnly)
    {
        var primes = new PrimeImplicants(_diagrams);
        int family = Recursive(() =>
        {
            int refuting = primes.Of(_diagrams.Not(Project(opposite)));
            return isConsistentOnly ? primes.Except(refuting, primes.Of(_diagrams.Not(Project(null)))) : refuting;
        });
        return primes
            .List(family)
            .Select(set =>
                set.Select(level => (_variableAt[level >> 1], level & 1)).OrderBy(item => item.Item1).ToArray()
            );
    }

    /// <summary>
    /// Given no contradiction, the probability that the assumptions allow a choice, or else that they do not.
    /// </summary>
    public double Probability(Restriction choice, bool isAllowed) =>
        Recursive(() =>
        {
            double[] chances = Array.ConvertAll(_variableAt, variable =>
                _engine.Model.Variables[variable].Assumption!.Value
            );
            int consistent = Project(null);
            int allowed = Project(choice);
            Scaled whole = _diagrams.Probability(consistent, chances);
            Scaled part = _diagrams.Probability(
                isAllowed ? allowed : _diagrams.And(consistent, _diagrams.Not(allowed)),
                chances
            );
            return whole.IsZero
                ? throw new InvalidOperationException(
                    "The choices hold only under assumptions whose probability is zero, "
                        + "so there is nothing to condition on."
                )
                : Math.Min(1, (part / whole).ToDouble());
        });

    // Cells in the reverse of the order in which their parts list them, which keeps related assumptions together.
    private static int[] RankCells(Plan plan)
    {
        (int[] rank, int next) = (new int[plan.Cells.Count], 0);
        foreach (int cell in plan.Parts.SelectMany(part => part.ListCells(plan.Cells)))
        {
            rank[cell] = rank[cell] == 0 ? --next : rank[cell];
        }

        return rank;
    }

    private TResult Recursive<TResult>(Func<TResult> work) =>
        _variableAt.Length <= MostOnAnyStack ? work() : DeepStack.Run(work);

    // The function of the assumptions that says whether they have a solution.
    private int Project(Restriction? extra)
    {
        Restriction[] choices = extra is null ? _choices : [.. _choices, extra];
        int[] literals = Array.ConvertAll(_variableAt, variable => _engine.Model.Variables[variable].Literals[1]);
        return _engine.Measure(choices, _cancellation).Project(literals, _diagrams, _cancellation);
    }
}
