using Compiled.Basics;
using Compiled.Modelling.Theories;

namespace Compiled.Plans.Graphs.Search;

/// <summary>
/// A component of the search: its open variables and its unsatisfied long clauses, both ascending, on the splitter's
/// stack.
/// </summary>
internal readonly record struct Piece(int Start, int Variables, int Clauses, int Best)
{
    public int ClauseStart => Start + Variables;
}

/// <summary>
/// Splits what is left of a component under the current assignment into independent pieces, by union-find over its
/// clauses, and picks each piece's variable to branch on. Learnt clauses play no part.
/// </summary>
internal sealed class Splitter
{
    private readonly sbyte[] _values;
    private readonly SearchInput _input;
    private readonly Groups _partners;
    private readonly DisjointSets _sets;
    private readonly int[] _uses;
    private readonly int[] _pieceOf;
    private readonly IntList _open = new();
    private readonly IntList _active = new();
    private readonly IntList _anchors = new();
    private Draft[] _drafts = new Draft[16];

    public Splitter(SearchInput input, sbyte[] values)
    {
        _input = input;
        _values = values;
        _sets = new DisjointSets(input.Variables);
        _uses = new int[input.Variables];
        _pieceOf = new int[input.Variables];
        Activities = new double[input.Variables];
        _partners = new Groups(input.Variables, add => input.Clauses.ForEach(clause =>
            {
                if (clause.Length == 2)
                {
                    add(Literal.Variable(Math.Max(clause[0], clause[1])), Math.Min(clause[0], clause[1]));
                }
            }));
        int[][] clauses = [.. input.Clauses.Where(clause => clause.Length > 2).OrderBy(clause => clause.Max())];
        Literals = new Groups(clauses.Length, add =>
        {
            for (int clause = 0; clause < clauses.Length; clause++)
            {
                Array.ForEach(clauses[clause], literal => add(clause, literal));
            }
        });
        Array.ForEach(
            [
                .. Enumerable.Range(1, input.Variables - 1),
                .. Enumerable.Range(0, clauses.Length).Select(clause => clause << 1),
            ],
            Stack.Add
        );
        Whole = new Piece(0, input.Variables - 1, clauses.Length, 0);
    }

    /// <summary>Variables, and clauses: twice the clause's number, plus one if it has lost a literal.</summary>
    public IntList Stack { get; } = new(1024);

    /// <summary>For each long clause, its literals.</summary>
    public Groups Literals { get; }

    /// <summary>For each variable, how much it has been in recent conflicts.</summary>
    public double[] Activities { get; }

    public Piece Whole { get; }

    public long Work { get; private set; }

    /// <summary>
    /// Adds the pieces of a component to a list, in the order of their first variables. A free variable is a piece of
    /// one.
    /// </summary>
    public void Split(Piece parent, List<Piece> pieces)
    {
        JoinByPairs(parent);
        JoinByClauses(parent);
        int count = DraftPieces();
        int top = Stack.Count;
        for (int index = 0; index < count; index++)
        {
            ref Draft draft = ref _drafts[index];
            pieces.Add(new Piece(top, draft.Variables, draft.Clauses, draft.Best));
            (draft.Variables, draft.Clauses, top) = (top, top + draft.Variables, top + draft.Variables + draft.Clauses);
        }

        Stack.Resize(top);
        int[] stack = Stack.Items;
        for (int i = 0; i < _open.Count; i++)
        {
            stack[_drafts[_pieceOf[_open[i]]].Variables++] = _open[i];
        }

        for (int i = 0; i < _active.Count; i++)
        {
            stack[_drafts[_pieceOf[_anchors[i]]].Clauses++] = _active[i];
        }
    }

    // Two open variables with a clause of two between them are joined: had either literal been settled, so would the
    // clause.
    private void JoinByPairs(Piece parent)
    {
        int[] stack = Stack.Items;
        int[] start = _partners.Start;
        int[] partners = _partners.Items;
        sbyte[] values = _values;
        _open.Clear();
        for (int at = parent.Start; at < parent.ClauseStart; at++)
        {
            int variable = stack[at];
            if (values[variable << 1] != 0)
            {
                continue;
            }

            _open.Add(variable);
            _sets.Separate(variable);
            int leader = variable;
            int uses = 0;
            for (int i = start[variable], end = start[variable + 1]; i < end; i++)
            {
                if (values[partners[i]] == 0)
                {
                    uses++;
                    _uses[partners[i] >> 1]++;
                    leader = _sets.Unite(leader, partners[i] >> 1);
                }
            }

            _uses[variable] = uses;
            Work += 2 + start[variable + 1] - start[variable];
        }
    }

    private void JoinByClauses(Piece parent)
    {
        int[] stack = Stack.Items;
        int[] start = Literals.Start;
        int[] literals = Literals.Items;
        sbyte[] values = _values;
        _active.Clear();
        _anchors.Clear();
        for (int at = parent.ClauseStart; at < parent.ClauseStart + parent.Clauses; at++)
        {
            int clause = stack[at] >> 1;
            int end = start[clause + 1];
            int i = start[clause];
            while (i < end && values[literals[i]] <= 0)
            {
                i++;
            }

            Work += end - start[clause];
            if (i < end)
            {
                continue;
            }

            int leader = -1;
            int isShortened = 0;
            for (i = start[clause]; i < end; i++)
            {
                int variable = literals[i] >> 1;
                if (values[literals[i]] != 0)
                {
                    isShortened = 1;
                    continue;
                }

                _uses[variable]++;
                leader = leader < 0 ? _sets.Find(variable) : _sets.Unite(leader, variable);
            }

            _active.Add((clause << 1) | isShortened);
            _anchors.Add(leader);
        }
    }

    private int DraftPieces()
    {
        int count = 0;
        for (int i = 0; i < _open.Count; i++)
        {
            // A variable's leader is never after it, so it has its piece already.
            int variable = _open[i];
            if (_sets.ParentOf(variable) == variable)
            {
                if (count == _drafts.Length)
                {
                    Array.Resize(ref _drafts, 2 * count);
                }

                _drafts[count] = new Draft { Score = double.MinValue };
                _pieceOf[variable] = count++;
            }

            ref Draft draft = ref _drafts[_pieceOf[variable] = _pieceOf[_sets.ParentOf(variable)]];
            draft.Variables++;
            double score =
                _input.Priorities[variable]
                + _uses[variable]
                + Activities[variable]
                - (_input.IsHidden[variable] ? 1e12 : 0);
            if (score > draft.Score)
            {
                (draft.Score, draft.Best) = (score, variable);
            }
        }

        for (int i = 0; i < _anchors.Count; i++)
        {
            _drafts[_pieceOf[_anchors[i]]].Clauses++;
        }

        return count;
    }

    private struct Draft
    {
        public int Variables;
        public int Clauses;
        public int Best;
        public double Score;
    }
}
