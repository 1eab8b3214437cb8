using Compiled.Plans;
using Compiled.Propagation;
using Compiled.Support;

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
    private readonly IntList _touched = new(16);
    private readonly IntList _listed = new(16);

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

    /// <summary>
    /// The variables whose possible values differ from before the step, ascending. The next call reuses the list.
    /// </summary>
    public IntList ListVariables()
    {
        for (int at = 0; at < _touched.Count; at++)
        {
            MarkReaders(_touched[at]);
        }

        _listed.Clear();
        ulong[] changed = _changed;
        for (int word = 0; word < changed.Length; word++)
        {
            for (; changed[word] != 0; changed[word] &= changed[word] - 1)
            {
                if ((word << 6) + Bits.Lowest(changed[word]) is int variable && variable < variables)
                {
                    _listed.Add(variable);
                }
            }
        }

        return _listed;
    }

    // A variable that reads a cell of two values changes with it. One that reads a larger cell may not.
    private void MarkReaders(int word)
    {
        (Cells cells, Groups readers) = (engine.Plan.Cells, engine.VariablesOfCell);
        int done = -1;
        for (ulong flipped = _before[word] ^ Now[word]; flipped != 0; flipped &= flipped - 1)
        {
            int cell = cells.CellOf[(word << 6) + Bits.Lowest(flipped)];
            if (cell == done)
            {
                continue;
            }

            done = cell;
            bool isBinary = cells.Sizes[cell] == 2;
            foreach (int variable in readers[cell])
            {
                if (isBinary || (!Bits.Has(_changed, variable) && Differs(engine.Model.Variables[variable].Literals)))
                {
                    Bits.Add(_changed, variable);
                }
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
