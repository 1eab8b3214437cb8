using System.Collections.Concurrent;
using System.Numerics;
using Compiled.Basics;
using Compiled.Basics.Diagrams;
using Compiled.Basics.Numbers;
using Compiled.Modelling.Theories;

namespace Compiled.Plans.Combining;

/// <summary>
/// The questions about all the solutions under one set of choices. The parts are independent, so each answers for itself,
/// and this puts the answers together. A solution is a set of the plan's facts. Whatever gives one, or a share of them,
/// expects that there is one.
/// </summary>
internal sealed class Measures
{
    private readonly Plan _plan;
    private readonly Restriction[] _choices;
    private readonly PartMeasures[] _parts;

    // Null unless there are parts on demand, which cannot be asked without a solution.
    private readonly Func<CancellationToken, bool>? _findSolution;

    // 1 if there is a solution, -1 if there is none, 0 until that is known.
    private int _consistency;
    private ConcurrentDictionary<int, PossibleCodes>? _possible;

    /// <param name="plan">The plan, with the ranges outside its parts on demand built in.</param>
    /// <param name="choices">The other choices.</param>
    /// <param name="findSolution">Says whether there is a solution, if some part is on demand.</param>
    public Measures(Plan plan, Restriction[] choices, Func<CancellationToken, bool>? findSolution)
    {
        (_plan, _choices, _findSolution, _parts) = (plan, choices, findSolution, new PartMeasures[plan.Parts.Length]);
        for (int at = 0; at < _parts.Length; at++)
        {
            _parts[at] = plan.Parts[at].Measure(plan, plan.OnDemand.Length == 0 ? choices : ChoicesOf(plan.Parts[at]));
        }
    }

    // From the least significant digit of a solution's number up.
    private PartMeasures[] ByPlace => field ??= _parts.Length == 1 ? _parts : [.. _parts.OrderBy(part => part.Place)];

    /// <summary>The sums over all the solutions of the product of their factors, in any semiring.</summary>
    public PartSums<T> AddUp<T, TRing>(Factor<T>[] factors, TRing ring, CancellationToken cancellation)
        where TRing : struct, ISemiring<T> =>
        new Product<T, TRing>(
            MayAsk(cancellation) ? Array.ConvertAll(_parts, part => part.AddUp(factors, ring, cancellation)) : null,
            ring
        );

    /// <summary>Whether a weighted draw is exact.</summary>
    public bool DrawsExactly(CancellationToken cancellation) =>
        !MayAsk(cancellation) || Array.TrueForAll(_parts, part => part.DrawsExactly(cancellation));

    public BigInteger Count(CancellationToken cancellation) =>
        MayAsk(cancellation) ? CountBeside(null, cancellation) : 0;

    /// <summary>How many solutions have a variable's value.</summary>
    public BigInteger CountOf(VariableImage variable, BigInteger code, CancellationToken cancellation)
    {
        if (!MayAsk(cancellation))
        {
            return 0;
        }

        if (variable is { Part: < 0, Wide: not null })
        {
            Restriction value = variable.Only(code);
            return MeasureAlso(value).Aggregate(BigInteger.One, (product, part) => product * part.Count(cancellation));
        }

        PartMeasures own =
            variable.Part >= 0 ? OnDemandFor(variable) : _parts[_plan.PartOf(variable.Literals[(int)code])];
        return CountBeside(own, cancellation) * own.CountOf(variable, code, cancellation);
    }

    /// <summary>The solutions' total weight.</summary>
    public Scaled Weigh(CancellationToken cancellation) =>
        MayAsk(cancellation)
            ? _parts.Aggregate(Scaled.One, (product, part) => product * part.Weigh(cancellation))
            : default;

    /// <summary>The share of the total weight that the solutions with a choice have.</summary>
    /// <param name="choice">A choice that is no range, unless its part is on demand.</param>
    /// <param name="cancellation">Ends the work early.</param>
    public double ProbabilityOf(Restriction choice, CancellationToken cancellation)
    {
        if (choice.Part >= 0)
        {
            return OnDemandFor(choice.Variable).ProbabilityOf(choice, cancellation);
        }

        if (choice.IsWide)
        {
            return ShareOf(MeasureAlso(choice), cancellation);
        }

        int position = 0;
        foreach (int literal in choice.Admitted)
        {
            if (literal == Literal.True)
            {
                return 1;
            }

            position = Math.Max(position, _plan.PartOf(literal));
        }

        return Math.Min(1, _parts[position].ProbabilityOf(choice, cancellation));
    }

    /// <summary>The share of the total weight that some narrower measures have, which differ in no part on demand.</summary>
    public double ShareOf(Measures narrower, CancellationToken cancellation) => ShareOf(narrower._parts, cancellation);

    /// <summary>Adds a random solution to an empty set: by weight, or else exactly uniform.</summary>
    public void Draw(Random random, bool isWeighted, ulong[] facts, IntList pending, CancellationToken cancellation)
    {
        foreach (PartMeasures part in _parts)
        {
            part.Draw(random, isWeighted, facts, pending, cancellation);
        }
    }

    /// <summary>All the solutions, in the order of their numbers.</summary>
    public IEnumerable<ulong[]> List(CancellationToken cancellation) =>
        MayAsk(cancellation)
        && Array.TrueForAll(_parts, part => part is OnDemandMeasures || !part.Count(cancellation).IsZero)
            ? List(_parts.Length, cancellation)
            : [];

    /// <summary>The solution with a number.</summary>
    public ulong[] FactsAt(BigInteger index, CancellationToken cancellation)
    {
        ulong[] facts = Bits.NewSet(_plan.Cells.Facts);
        foreach (PartMeasures part in ByPlace)
        {
            index = BigInteger.DivRem(index, part.Count(cancellation), out BigInteger digit);
            part.Take(digit, facts, cancellation);
        }

        return facts;
    }

    public ulong[] FindHeaviest(CancellationToken cancellation) =>
        Gather((part, facts) => part.TakeHeaviest(facts, cancellation));

    /// <summary>A solution with the least value of the objective times <paramref name="sign"/>.</summary>
    public ulong[] FindCheapest(ModelObjective objective, int sign, CancellationToken cancellation)
    {
        Factor<BigInteger?>[] costs = CostsOf(objective.Literals, at => sign * objective.Amounts[at]);
        return Gather((part, facts) => part.TakeCheapest(costs, facts, cancellation));
    }

    /// <summary>All the solutions, by ascending value of the same.</summary>
    public IEnumerable<Ranked> ListCheapest(ModelObjective objective, int sign, CancellationToken cancellation)
    {
        Factor<BigInteger?>[] costs = CostsOf(objective.Literals, at => sign * objective.Amounts[at]);
        return _parts
            .Select(part => part.ListCheapest(costs, cancellation))
            .Aggregate((others, own) => BestFirst.Combine(own, others));
    }

    /// <summary>The least and the greatest code of a wide variable; null if there is no solution.</summary>
    public (BigInteger Least, BigInteger Most)? BoundsOf(VariableImage variable, CancellationToken cancellation)
    {
        if (variable.Part >= 0)
        {
            return MayAsk(cancellation) ? OnDemandFor(variable).BoundsOf(variable, cancellation) : null;
        }

        WideCoding wide = variable.Definition.Wide!;
        return (Least(BigInteger.One), -Least(BigInteger.MinusOne)) is ({ } least, { } most)
            ? (wide.CodeOf(least), wide.CodeOf(most))
            : null;

        BigInteger? Least(BigInteger sign) =>
            AddUp(CostsOf(wide.Bits, bit => sign << bit), default(Cheapest), cancellation).Total(cancellation);
    }

    /// <summary>The codes of a wide variable that some solution has.</summary>
    public PossibleCodes PossibleCodesOf(VariableImage variable, CancellationToken cancellation) =>
        (_possible ?? Once.Publish(ref _possible, new())).GetOrAdd(variable.Index, _ =>
            PossibleCodes.Of(
                variable.Definition,
                diagrams =>
                    variable.Part >= 0 && MayAsk(cancellation)
                        ? OnDemandFor(variable).FindPatterns(variable, diagrams, cancellation)
                        : Project(variable.Definition.Wide!.Bits, diagrams, cancellation),
                cancellation
            )
        );

    /// <summary>The function that says whether some values of the theory's literals have a solution. Each literal is a level.</summary>
    public int Project(int[] literals, Diagrams diagrams, CancellationToken cancellation)
    {
        IEnumerable<Factor<int>> factors = literals.SelectMany(
            (literal, level) =>
                (Factor<int>[])
                    [
                        new(Literal.Not(_plan.ImageOf(literal)), diagrams.Of(level, false)),
                        new(_plan.ImageOf(literal), diagrams.Of(level, true)),
                    ]
        );
        return AddUp([.. factors], new Projecting(diagrams), cancellation).Total(cancellation);
    }

    private Restriction[] ChoicesOf(PlanPart part)
    {
        int position = Array.IndexOf<PlanPart>(_plan.OnDemand, part);
        return Array.FindAll(_choices, choice => choice.Part == position);
    }

    private bool MayAsk(CancellationToken cancellation)
    {
        if (_consistency == 0)
        {
            _consistency = _findSolution?.Invoke(cancellation) == false ? -1 : 1;
        }

        return _consistency > 0;
    }

    private OnDemandMeasures OnDemandFor(VariableImage variable) =>
        (OnDemandMeasures)_parts[Array.IndexOf(_plan.Parts, _plan.OnDemand[variable.Part])];

    private BigInteger CountBeside(PartMeasures? left, CancellationToken cancellation)
    {
        BigInteger product = BigInteger.One;
        foreach (PartMeasures part in _parts)
        {
            product = part == left ? product : product * part.Count(cancellation);
        }

        return product;
    }

    // The bits of a wide variable can be in several parts.
    private PartMeasures[] MeasureAlso(Restriction choice) =>
        [
            .. _plan.Parts.Select(
                (part, at) =>
                    Array.Exists(choice.Required, literal => _plan.PartOf(literal) == at)
                        ? part.Measure(_plan, Arrays.Append(ChoicesOf(part), choice))
                        : _parts[at]
            ),
        ];

    private double ShareOf(PartMeasures[] narrower, CancellationToken cancellation) =>
        Math.Min(1, (Mass(narrower, cancellation) / Mass(_parts, cancellation)).ToDouble());

    private Scaled Mass(PartMeasures[] parts, CancellationToken cancellation) =>
        parts
            .Where(part => part is not OnDemandMeasures)
            .Aggregate(Scaled.One, (product, part) =>
                product
                * (_plan.Model.Weights.Count > 0 ? part.Weigh(cancellation) : Scaled.From(part.Count(cancellation)))
            );

    private Factor<BigInteger?>[] CostsOf(int[] literals, Func<int, BigInteger> amountAt)
    {
        var costs = new Factor<BigInteger?>[literals.Length];
        for (int at = 0; at < costs.Length; at++)
        {
            costs[at] = new(_plan.ImageOf(literals[at]), amountAt(at));
        }

        return costs;
    }

    private ulong[] Gather(Action<PartMeasures, ulong[]> take)
    {
        ulong[] facts = Bits.NewSet(_plan.Cells.Facts);
        foreach (PartMeasures part in _parts)
        {
            take(part, facts);
        }

        return facts;
    }

    // The solutions of the first few parts, with the last of those changing slowest.
    private IEnumerable<ulong[]> List(int count, CancellationToken cancellation) =>
        count == 1
            ? ByPlace[0].List(cancellation)
            : ByPlace[count - 1].List(cancellation).SelectMany(_ => List(count - 1, cancellation), Bits.Unite);

    /// <summary>The sums of independent parts; null where there is no solution.</summary>
    private sealed class Product<T, TRing>(PartSums<T>[]? parts, TRing ring) : PartSums<T>
        where TRing : struct, ISemiring<T>
    {
        public override T Total(CancellationToken cancellation) =>
            parts is null
                ? ring.Zero
                : parts.Aggregate(ring.One, (product, part) => ring.Multiply(product, part.Total(cancellation)));

        public override void Descend(Func<T[], int> pick, ulong[] facts, CancellationToken cancellation) =>
            Array.ForEach(parts!, part => part.Descend(pick, facts, cancellation));
    }
}
