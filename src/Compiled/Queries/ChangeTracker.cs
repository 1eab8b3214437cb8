using Compiled.Plans;
using Compiled.Propagation;
using Compiled.Support;

namespace Compiled.Queries;

/// <summary>
/// Remembers which facts were possible before a step, at a cost in proportion to what the step touched.
/// </summary>
/// <param name="engine">The engine.</param>
/// <param name="possible">Its propagator's possible facts.</param>
/// <param name="variables">How many variables the model has of its own. Derived ones are not listed.</param>
internal sealed class ChangeTracker(Engine engine, UndoableWords possible, int variables)
{
    private readonly ulong[] _before = (ulong[])possible.Words.Clone();
    private readonly ulong[] _changed = Bits.NewSet(engine.Model.Variables.Count);
    private readonly ulong[] _isListed = Bits.NewSet(possible.Words.Length);
    private readonly IntList _touched = new(256);
    private readonly IntList _listed = new();

    public void StartStep()
    {
        while (_touched.Count > 0)
        {
            int word = _touched.Pop();
            _before[word] = possible.Words[word];
        }
    }

    public void NoteSince(int mark) => possible.ListChanges(mark, _touched);

    /// <summary>
    /// The variables whose possible values differ from before the step, ascending. The next call reuses the list.
    /// </summary>
    public IntList ListVariables()
    {
        Array.Clear(_isListed, 0, _isListed.Length);
        for (int at = 0; at < _touched.Count; at++)
        {
            if (!Bits.Has(_isListed, _touched[at]))
            {
                Bits.Add(_isListed, _touched[at]);
                MarkReaders(_touched[at]);
            }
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
        for (ulong flipped = _before[word] ^ possible.Words[word]; flipped != 0; flipped &= flipped - 1)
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
            if (plan.Cells.Admits(_before, image) != plan.Cells.Admits(possible.Words, image))
            {
                return true;
            }
        }

        return false;
    }
}
