using Compiled.Basics;
using Compiled.Plans;
using Compiled.Plans.Combining;

namespace Compiled.Queries;

/// <summary>
/// Keeps the facts that are possible now and those that were before the last step, at a cost in proportion to what a
/// step touched.
/// </summary>
/// <param name="engine">The engine.</param>
/// <param name="start">The facts that are possible at first.</param>
/// <param name="variables">How many variables the model has of its own. Derived ones are not listed.</param>
internal sealed class ChangeTracker(Engine engine, ulong[] start, int variables)
{
    private readonly ulong[] _before = (ulong[])start.Clone();
    private readonly ulong[] _changed = Bits.NewSet(engine.Model.Variables.Count);
    private readonly IntList _touched = new(32);

    public ulong[] Now { get; } = (ulong[])start.Clone();

    /// <summary>Ends the last step, and notes the words that a propagator is about to take back to a mark.</summary>
    public void StartStep(UndoableWords possible, int mark)
    {
        while (_touched.Count > 0)
        {
            int word = _touched.Pop();
            _before[word] = Now[word];
        }

        possible.ListChanges(mark, _touched);
    }

    /// <summary>Takes over what has changed since then.</summary>
    public void EndStep(UndoableWords possible, int mark)
    {
        possible.ListChanges(mark, _touched);
        int kept = 0;
        for (int at = 0; at < _touched.Count; at++)
        {
            int word = _touched[at];
            if (Now[word] != possible.Words[word])
            {
                (Now[word], _touched[kept++]) = (possible.Words[word], word);
            }
        }

        _touched.Count = kept;
    }

    /// <summary>The variables whose possible values differ from before the step, ascending.</summary>
    public int[] ListVariables()
    {
        for (int at = 0; at < _touched.Count; at++)
        {
            MarkReaders(_touched[at]);
        }

        for (int derived = variables; derived < engine.Model.Variables.Count; derived++)
        {
            Bits.Remove(_changed, derived);
        }

        (ulong[] changed, int count) = (_changed, 0);
        foreach (ulong word in changed)
        {
            count += Bits.Count(word);
        }

        int[] listed = new int[count];
        for (int word = 0, next = 0; next < count; changed[word++] = 0)
        {
            for (ulong rest = changed[word]; rest != 0; rest &= rest - 1)
            {
                listed[next++] = (word << 6) + Bits.Lowest(rest);
            }
        }

        return listed;
    }

    private void MarkReaders(int word)
    {
        (int[] cellOf, Groups readers, Switch[] switches) = (
            engine.Plan.Cells.CellOf,
            engine.Readers.VariablesOfCell,
            engine.Readers.Switches
        );
        (ulong before, ulong now, ulong[] changed, int done) = (_before[word], Now[word], _changed, -1);
        for (ulong flipped = before ^ now; flipped != 0; flipped &= flipped - 1)
        {
            int cell = cellOf[(word << 6) + Bits.Lowest(flipped)];
            if (cell == done)
            {
                continue;
            }

            done = cell;
            foreach (int variable in readers[cell])
            {
                ref Switch quick = ref switches[variable];
                bool differs =
                    quick.Word >= 0
                        ? quick.ValuesIn(before) != quick.ValuesIn(now)
                        : !Bits.Has(changed, variable) && Differs(engine.Model.Variables[variable].Literals);
                changed[variable >> 6] |= (differs ? 1UL : 0) << variable;
            }
        }
    }

    private bool Differs(int[] literals)
    {
        Plan plan = engine.Plan;
        foreach (int literal in literals)
        {
            int image = plan.ImageOf(literal);
            if (plan.Cells.Admits(_before, image) != plan.Cells.Admits(Now, image))
            {
                return true;
            }
        }

        return false;
    }
}
