using Compiled.Basics;
using Compiled.Basics.BitTables;
using Compiled.Modelling.Theories;
using Compiled.Simplifying;

namespace Compiled.Plans.Graphs.Search;

/// <summary>Finishes a component of up to six variables as a one-word bit table, with no decisions.</summary>
internal sealed class WordLeaves(SearchInput input, Splitter splitter, sbyte[] values)
{
    private readonly Groups _implied = Equivalences.FindImplications(
        new Cnf(input.Variables) { Clauses = input.Clauses }
    );
    private readonly int[] _variables = new int[Word.Width];

    // For each literal of the component, the rows in which it is true.
    private readonly ulong[] _rows = new ulong[2 * input.Variables];

    public bool Accepts(Piece piece)
    {
        bool isSmall = piece.Variables <= Word.Width;
        for (int at = piece.Start; isSmall && at < piece.ClauseStart; at++)
        {
            isSmall = !input.IsHidden[splitter.Stack[at]];
        }

        return isSmall;
    }

    public int Solve(Piece piece, TraceWriter trace)
    {
        // The first variable goes on top, as the join tree would have it.
        for (int position = 0; position < piece.Variables; position++)
        {
            int variable = _variables[position] = splitter.Stack[piece.ClauseStart - 1 - position];
            _rows[Literal.Of(variable)] = ~(_rows[Literal.Of(variable, false)] = Word.WhereFalse(position));
        }

        ulong table = Word.Full(piece.Variables);
        for (int i = 0; i < 2 * piece.Variables; i++)
        {
            int literal = Literal.Of(_variables[i >> 1], (i & 1) == 0);
            foreach (int next in _implied[literal])
            {
                table &= values[next] == 0 ? ~_rows[literal] | _rows[next] : ulong.MaxValue;
            }
        }

        for (int at = piece.ClauseStart; at < piece.ClauseStart + piece.Clauses; at++)
        {
            ulong satisfied = 0;
            foreach (int literal in splitter.Literals[splitter.Stack[at] >> 1])
            {
                satisfied |= values[literal] == 0 ? _rows[literal] : 0;
            }

            table &= satisfied;
        }

        return table == 0 ? GraphBuilder.None : trace.AddTable(table, _variables, piece.Variables);
    }
}
