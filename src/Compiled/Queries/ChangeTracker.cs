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
    private readonly IntList _touched = new(256);

    public void StartStep()
    {
        while (_touched.Count > 0)
        {
            int word = _touched.Pop();
            _before[word] = possible.Words[word];
        }
    }

    public void NoteSince(int mark) => possible.ListChanges(mark, _touched);

    /// <summary>The variables whose possible values differ from before the step, ascending.</summary>
    public List<int> ListVariables()
    {
        Cells cells = engine.Plan.Cells;
        HashSet<int> changedCells = [];
        foreach (int word in _touched.Items.Take(_touched.Count).Distinct())
        {
            for (ulong flipped = _before[word] ^ possible.Words[word]; flipped != 0; flipped &= flipped - 1)
            {
                changedCells.Add(cells.CellOf[(word << 6) + Bits.Lowest(flipped)]);
            }
        }

        SortedSet<int> changed = [];
        foreach (int cell in changedCells)
        {
            foreach (int variable in engine.VariablesOfCell[cell])
            {
                if (
                    variable < variables
                    && !changed.Contains(variable)
                    && Array.Exists(engine.Model.Variables[variable].Literals, Differs)
                )
                {
                    changed.Add(variable);
                }
            }
        }

        return [.. changed];
    }

    private bool Differs(int literal)
    {
        int image = engine.Plan.ImageOf(literal);
        return engine.Plan.Cells.Admits(_before, image) != engine.Plan.Cells.Admits(possible.Words, image);
    }
}
