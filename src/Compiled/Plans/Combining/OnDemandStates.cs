namespace Compiled.Plans.Combining;

/// <summary>A plan's parts on demand under some choices: a state for each.</summary>
internal sealed class OnDemandStates(OnDemandPart[] parts, OnDemandState[] states)
{
    private OnDemandState[] States => states;

    /// <summary>The states with one more choice, on a variable of one of the parts.</summary>
    public OnDemandStates With(Restriction choice)
    {
        OnDemandState[] next = [.. states];
        next[choice.Part] = states[choice.Part].With(choice);
        return new OnDemandStates(parts, next);
    }

    /// <summary>The state of the part that has one of the plan's literals, or null.</summary>
    public OnDemandState? Find(int literal)
    {
        for (int at = 0; at < parts.Length; at++)
        {
            if (parts[at].Has(literal))
            {
                return states[at];
            }
        }

        return null;
    }

    public bool HasSolution(CancellationToken cancellation) =>
        Array.TrueForAll(states, state => state.HasSolution(cancellation));

    /// <summary>Adds the facts of a solution to a set, if there is one.</summary>
    public bool TrySolve(ulong[] facts, CancellationToken cancellation) =>
        Array.TrueForAll(states, state => state.TrySolve(facts, cancellation));

    /// <summary>The visible variables, other than wide ones, whose possible values differ in other states.</summary>
    public IEnumerable<int> ListDiffering(OnDemandStates other, CancellationToken cancellation) =>
        states
            .Zip(other.States, (one, another) =>
                one.ListLost(another, cancellation).Union(another.ListLost(one, cancellation))
            )
            .SelectMany(variables => variables);
}
