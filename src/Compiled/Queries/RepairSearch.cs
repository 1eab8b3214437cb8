using Compiled.Plans;
using Compiled.Plans.Combining;

namespace Compiled.Queries;

/// <summary>
/// Lists the minimal sets of choices to give up beside some given ones that stay, smallest first. They are the minimal
/// sets that meet every conflict (Reiter's hitting sets), so the search deepens size by size and looks for a new
/// conflict only when a candidate meets all the known ones.
/// </summary>
internal sealed class RepairSearch(
    Engine engine,
    Restriction[] given,
    Restriction[] choices,
    CancellationToken cancellation
)
{
    private readonly List<int[]> _conflicts = [];
    private readonly List<int[]> _repairs = [];
    private readonly bool[] _isGivenUp = new bool[choices.Length];

    // A choice that an earlier branch gave up stays in the later ones, so that no set is visited twice.
    private readonly bool[] _isKept = new bool[choices.Length];

    /// <summary>Each repair as ascending indices of choices.</summary>
    public IEnumerable<int[]> Run()
    {
        for (int choice = 0; choice < choices.Length; choice++)
        {
            _isGivenUp[choice] = choices[choice].Codes.IsEmpty;
        }

        GiveUpTheImpossible();
        var branches = new Stack<Branch>();
        bool hasLarger = true;
        for (int size = 0; hasLarger; size++)
        {
            hasLarger = false;
            do
            {
                cancellation.ThrowIfCancellationRequested();
                if (_repairs.Exists(repair => Array.TrueForAll(repair, choice => _isGivenUp[choice])))
                {
                    continue;
                }

                List<int[]> open = FindOpenConflicts();
                if (open.Count == 0)
                {
                    _repairs.Add([.. Enumerable.Range(0, choices.Length).Where(choice => _isGivenUp[choice])]);
                    yield return _repairs[^1];
                }
                else if (open[0].Length > 0 && branches.Count + CountDisjoint(open) > size)
                {
                    hasLarger = true;
                }
                else
                {
                    branches.Push(new Branch(open[0]));
                }
            } while (Advance(branches));
        }
    }

    // Each of these needs a choice of its own given up.
    private static int CountDisjoint(List<int[]> conflicts)
    {
        HashSet<int> used = [];
        int count = 0;
        foreach (int[] conflict in conflicts.Where(conflict => !used.Overlaps(conflict)))
        {
            used.UnionWith(conflict);
            count++;
        }

        return count;
    }

    // A choice that conflicts with the given ones alone is in every repair, and so needs no search.
    private void GiveUpTheImpossible()
    {
        while (FindNewConflict() is { } conflict)
        {
            if (conflict.Length != 1)
            {
                _conflicts.Add(conflict);
                return;
            }

            _isGivenUp[conflict[0]] = true;
        }
    }

    // For each conflict that is not yet met, the choices that may still be given up; the shortest list first.
    private List<int[]> FindOpenConflicts()
    {
        List<int[]> open = _conflicts.FindAll(conflict => !Array.Exists(conflict, choice => _isGivenUp[choice]));
        if (open.Count == 0 && FindNewConflict() is { } found)
        {
            _conflicts.Add(found);
            open.Add(found);
        }

        return
        [
            .. open.Select(conflict => Array.FindAll(conflict, choice => !_isKept[choice]))
                .OrderBy(conflict => conflict.Length),
        ];
    }

    private int[]? FindNewConflict()
    {
        int[] remaining = [.. Enumerable.Range(0, choices.Length).Where(choice => !_isGivenUp[choice])];
        Workspace workspace = engine.Workspaces.Rent();
        List<int>? conflict = Conflicts.AmongChoices(
            workspace.Propagate(cancellation),
            given,
            Array.ConvertAll(remaining, choice => choices[choice]),
            cancellation
        );
        workspace.Return();
        return conflict?.Select(index => remaining[index]).ToArray();
    }

    private bool Advance(Stack<Branch> branches)
    {
        while (branches.Count > 0)
        {
            Branch branch = branches.Peek();
            if (branch.Next > 0)
            {
                _isGivenUp[branch.Options[branch.Next - 1]] = false;
                _isKept[branch.Options[branch.Next - 1]] = true;
            }

            if (branch.Next < branch.Options.Length)
            {
                _isGivenUp[branch.Options[branch.Next++]] = true;
                return true;
            }

            Array.ForEach(branches.Pop().Options, choice => _isKept[choice] = false);
        }

        return false;
    }

    private sealed class Branch(int[] options)
    {
        public int[] Options { get; } = options;

        public int Next { get; set; }
    }
}
