using Compiled.Basics;
using Compiled.Basics.BitTables;
using Compiled.Modelling.Theories;

namespace Compiled.Simplifying.Deletion;

/// <summary>Converts between clauses and tables.</summary>
internal static class ClauseTables
{
    /// <summary>A clause's variables, less the constant.</summary>
    public static int[] ScopeOf(int[] clause) =>
        Scope.Without(Scope.From(Array.ConvertAll(clause, Literal.Variable)), 0);

    /// <summary>One table for each set of variables that has clauses (section 3), the narrowest first.</summary>
    public static IEnumerable<BitTable> Group(IEnumerable<int[]> clauses)
    {
        Dictionary<int[], BitTable> byScope = new(SequenceComparer.Instance);
        List<BitTable> tables = [];
        foreach (int[] clause in clauses)
        {
            int[] scope = ScopeOf(clause);
            if (!byScope.TryGetValue(scope, out BitTable? table))
            {
                byScope.Add(scope, table = BitTable.Full(scope));
                tables.Add(table);
            }

            Forbid(table, clause);
        }

        return tables.OrderBy(table => table.Width);
    }

    /// <summary>
    /// An irredundant set of clauses with the table's meaning (Minato and Morreale's cover of the forbidden rows).
    /// </summary>
    public static List<int[]> ToClauses(BitTable table)
    {
        List<int[]> clauses = [];
        ulong[] forbidden = Array.ConvertAll(table.Words, word => ~word & Word.Full(table.Width));
        Cover(forbidden, forbidden, table.Width, table.Variables, [], clauses);
        return clauses;
    }

    private static void Forbid(BitTable table, int[] clause)
    {
        ulong positive = 0;
        ulong negative = 0;
        foreach (int literal in clause)
        {
            ulong place = Literal.Variable(literal) == 0 ? 0 : 1UL << table.PositionOf(Literal.Variable(literal));
            positive |= Literal.IsPositive(literal) ? place : 0;
            negative |= Literal.IsPositive(literal) ? 0 : place;
        }

        if ((positive & negative) == 0 && Array.IndexOf(clause, Literal.True) < 0)
        {
            table.ForbidInPlace(positive | negative, negative);
        }
    }

    // Forbids all the rows of "must" and none outside "may", and returns the rows that it forbade.
    private static ulong[] Cover(
        ulong[] must,
        ulong[] may,
        int width,
        int[] variables,
        List<int> prefix,
        List<int[]> clauses
    )
    {
        if (Array.TrueForAll(must, word => word == 0))
        {
            return must;
        }

        if (Array.TrueForAll(may, word => word == Word.Full(width)))
        {
            clauses.Add([.. prefix]);
            return may;
        }

        width--;
        (ulong[] must0, ulong[] must1) = Halves(must, width);
        (ulong[] may0, ulong[] may1) = Halves(may, width);
        prefix.Add(Literal.Of(variables[width]));
        ulong[] done0 = Cover(Zip(must0, may1, (a, b) => a & ~b), may0, width, variables, prefix, clauses);
        prefix[^1] = Literal.Not(prefix[^1]);
        ulong[] done1 = Cover(Zip(must1, may0, (a, b) => a & ~b), may1, width, variables, prefix, clauses);
        prefix.RemoveAt(prefix.Count - 1);
        ulong[] left = Zip(Zip(must0, done0, (a, b) => a & ~b), Zip(must1, done1, (a, b) => a & ~b), (a, b) => a | b);
        ulong[] both = Cover(left, Zip(may0, may1, (a, b) => a & b), width, variables, prefix, clauses);
        (done0, done1) = (Zip(done0, both, (a, b) => a | b), Zip(done1, both, (a, b) => a | b));
        return width < Word.Width ? [done0[0] | (done1[0] << (1 << width))] : [.. done0, .. done1];
    }

    private static (ulong[] Low, ulong[] High) Halves(ulong[] rows, int width) =>
        width < Word.Width ? ([rows[0] & Word.Full(width)], [rows[0] >> (1 << width)]) : (Half(rows, 0), Half(rows, 1));

    private static ulong[] Half(ulong[] rows, int which)
    {
        ulong[] half = new ulong[rows.Length / 2];
        Array.Copy(rows, which * half.Length, half, 0, half.Length);
        return half;
    }

    private static ulong[] Zip(ulong[] left, ulong[] right, Func<ulong, ulong, ulong> join)
    {
        ulong[] result = new ulong[left.Length];
        for (int i = 0; i < result.Length; i++)
        {
            result[i] = join(left[i], right[i]);
        }

        return result;
    }
}
