using System.Numerics;
using Compiled.Basics;
using Compiled.Basics.Diagrams;
using Compiled.Basics.Numbers;
using Compiled.Modelling.Theories;

namespace Compiled.Plans;

/// <summary>
/// One part's solutions under some choices. A kind of plan has to say only how it <see cref="AddUp"/>s products. All else
/// follows from that, and a kind overrides what it can do sooner. Whatever gives a solution, or a share of them, expects
/// that there is one.
/// </summary>
internal abstract class PartMeasures(PlanPart part, Plan plan, Restriction[] choices)
{
    private PartSums<Natural>? _counts;
    private PartSums<Scaled>? _weights;

    /// <summary>Parts with a lower place take the less significant digits of a solution's number.</summary>
    public virtual int Place => 1;

    protected Plan Plan => plan;

    protected Restriction[] Choices => choices;

    protected bool HasCounts => _counts is not null;

    protected bool HasWeights => plan.Model.Weights.Count > 0;

    /// <summary>The sums over the solutions of the product of their factors. Those of other parts are left out.</summary>
    public abstract PartSums<T> AddUp<T, TRing>(Factor<T>[] factors, TRing ring, CancellationToken cancellation)
        where TRing : struct, ISemiring<T>;

    public virtual BigInteger Count(CancellationToken cancellation) => Counts(cancellation).Total(cancellation).Value;

    /// <summary>How many solutions have a value of a variable, whose literal is this part's.</summary>
    public virtual BigInteger CountOf(VariableImage variable, BigInteger code, CancellationToken cancellation)
    {
        if (!part.IsLinear || Counts(cancellation).ByFact(cancellation) is not { } byFact)
        {
            return With(variable.Only(code)).Count(cancellation);
        }

        int literal = variable.Literals[(int)code];
        BigInteger withFact = byFact[Literal.Variable(literal)].Value;
        return Literal.IsPositive(literal) ? withFact : Count(cancellation) - withFact;
    }

    public virtual Scaled Weigh(CancellationToken cancellation) => Weights(cancellation).Total(cancellation);

    /// <summary>The share of the weight that the solutions with a choice have, whose open literals are this part's.</summary>
    public virtual double ProbabilityOf(Restriction choice, CancellationToken cancellation)
    {
        if (!part.IsLinear || Weights(cancellation).ByFact(cancellation) is not { } byFact)
        {
            PartMeasures narrower = With(choice);
            return HasWeights
                ? (narrower.Weigh(cancellation) / Weigh(cancellation)).ToDouble()
                : (Scaled.From(narrower.Count(cancellation)) / Scaled.From(Count(cancellation))).ToDouble();
        }

        Scaled sum = default;
        foreach (int literal in choice.Admitted)
        {
            foreach (int fact in plan.Cells.FactsOf(literal))
            {
                sum += byFact[fact];
            }
        }

        return (sum / Weigh(cancellation)).ToDouble();
    }

    /// <summary>Whether a weighted draw is exact.</summary>
    public virtual bool DrawsExactly(CancellationToken cancellation) => true;

    /// <summary>Adds a random solution to a set: by weight, or else exactly uniform.</summary>
    public virtual void Draw(
        Random random,
        bool isWeighted,
        ulong[] facts,
        IntList pending,
        CancellationToken cancellation
    )
    {
        if (isWeighted && HasWeights)
        {
            Weights(cancellation).Descend(Picks.Weighted(random), facts, cancellation);
        }
        else
        {
            Take(Integers.Below(Count(cancellation), random), facts, cancellation);
        }
    }

    /// <summary>Adds the solution with a number to a set.</summary>
    public virtual void Take(BigInteger index, ulong[] facts, CancellationToken cancellation) =>
        Counts(cancellation).Descend(Picks.Digits(index), facts, cancellation);

    /// <summary>All the solutions, in the order of their numbers.</summary>
    public virtual IEnumerable<ulong[]> List(CancellationToken cancellation)
    {
        for (BigInteger index = 0, count = Count(cancellation); index < count; index++)
        {
            cancellation.ThrowIfCancellationRequested();
            ulong[] facts = NewFacts();
            Take(index, facts, cancellation);
            yield return facts;
        }
    }

    public virtual void TakeHeaviest(ulong[] facts, CancellationToken cancellation) =>
        AddUp(plan.ListWeights(), default(Heaviest), cancellation)
            .Descend(Picks.Best<Scaled, Heaviest>(default), facts, cancellation);

    public virtual void TakeCheapest(Factor<BigInteger?>[] costs, ulong[] facts, CancellationToken cancellation) =>
        AddUp(costs, default(Cheapest), cancellation)
            .Descend(Picks.Best<BigInteger?, Cheapest>(default), facts, cancellation);

    /// <summary>All the solutions, by ascending cost.</summary>
    public virtual IEnumerable<Ranked> ListCheapest(Factor<BigInteger?>[] costs, CancellationToken cancellation)
    {
        PartSums<BigInteger?> sums = AddUp(costs, default(Cheapest), cancellation);
        return BestFirst.List(
            pick =>
            {
                ulong[] facts = NewFacts();
                sums.Descend(pick, facts, cancellation);
                return facts;
            },
            cancellation
        );
    }

    protected ulong[] NewFacts() => Bits.NewSet(plan.Cells.Facts);

    protected PartSums<Natural> Counts(CancellationToken cancellation) =>
        _counts ?? Once.Publish(ref _counts, AddUp<Natural, Counting>([], default, cancellation));

    protected PartSums<Scaled> Weights(CancellationToken cancellation) =>
        _weights ?? Once.Publish(ref _weights, AddUp(plan.ListWeights(), default(Weighing), cancellation));

    /// <summary>Each fact's value: zero if the choices rule it out, and otherwise the product of its factors.</summary>
    /// <param name="factors">The factors.</param>
    /// <param name="ring">The semiring.</param>
    /// <param name="length">The least length of the array.</param>
    protected T[] ValueFacts<T, TRing>(Factor<T>[] factors, TRing ring, int length = 0)
        where TRing : struct, ISemiring<T>
    {
        var values = new T[Math.Max(length, plan.Cells.Facts)];
        for (int fact = 0; fact < plan.Cells.Facts; fact++)
        {
            values[fact] = ring.One;
        }

        var excluded = new IntList();
        ListExcluded(excluded);
        while (excluded.Count > 0)
        {
            values[excluded.Pop()] = ring.Zero;
        }

        foreach ((int literal, T factor) in factors)
        {
            foreach (int fact in plan.Cells.FactsOf(literal))
            {
                values[fact] = ring.Multiply(values[fact], factor);
            }
        }

        return values;
    }

    /// <summary>Adds to a list the facts that the choices rule out directly.</summary>
    protected void ListExcluded(IntList facts)
    {
        Cells cells = plan.Cells;
        foreach (Restriction choice in choices)
        {
            foreach (int literal in choice.Required)
            {
                int fact = Literal.Variable(literal);
                int cell = cells.CellOf[fact];
                bool isPositive = Literal.IsPositive(literal);
                for (int other = cells.First[cell]; other < cells.First[cell] + cells.Sizes[cell]; other++)
                {
                    if ((other == fact) != isPositive)
                    {
                        facts.Add(other);
                    }
                }
            }
        }
    }

    private PartMeasures With(Restriction choice) => part.Measure(plan, Arrays.Append(choices, choice));
}

/// <summary>The solutions of an <see cref="OnDemandPart"/>, which answers for its wide variables itself.</summary>
internal abstract class OnDemandMeasures(PlanPart part, Plan plan, Restriction[] choices)
    : PartMeasures(part, plan, choices)
{
    /// <summary>The least and the greatest code.</summary>
    public abstract (BigInteger Least, BigInteger Most) BoundsOf(
        VariableImage variable,
        CancellationToken cancellation
    );

    /// <summary>The function of the variable's bits that says whether some solution has them.</summary>
    public abstract int FindPatterns(VariableImage variable, Diagrams diagrams, CancellationToken cancellation);
}
