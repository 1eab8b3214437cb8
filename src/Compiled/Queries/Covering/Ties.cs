using Compiled.Basics;
using Compiled.Modelling.Theories;
using Compiled.Plans;

namespace Compiled.Queries.Covering;

/// <summary>
/// How the rules tie columns together. A clause over columns alone can be checked on a row. The others make
/// <i>knots</i>: those that share a variable which no column fixes are in one. So a row stays a solution if it keeps
/// those clauses, and if the items of each knot in which it changes have a solution together.
/// </summary>
internal sealed class Ties
{
    private const int Inner = -1;
    private const int IsFalse = -2;
    private const int IsTrue = -3;

    // For each variable of the theory, the column that fixes it, or one of the above.
    private readonly int[] _owners;

    public Ties(Columns columns)
    {
        Theory theory = columns.Engine.Model.Theory.SpellOut();
        _owners = FindOwners(columns);
        ILookup<bool, int[]> byPlainness = theory
            .Clauses.Where(clause => !Array.Exists(clause, Holds))
            .ToLookup(clause => Array.TrueForAll(clause, literal => _owners[Literal.Variable(literal)] != Inner));
        Clauses = [.. InItems(byPlainness[true], columns)];
        ClausesOf = new Groups(columns.Count, add =>
        {
            for (int clause = 0; clause < Clauses.Length; clause++)
            {
                Array.ForEach(Clauses[clause], literal => add(columns.ColumnOf[Literal.Variable(literal)], clause));
            }
        });
        (int[] Literals, int Column)[] ties =
        [
            .. byPlainness[false]
                .Concat(theory.Groups)
                .Concat(theory.Words)
                .Concat(theory.Sums.Select(sum => sum.Literals.ToArray()))
                .Select(literals => (literals, Inner)),
            .. columns.Dimensions.Select(
                (dimension, at) =>
                    (Columns.IsListed(dimension) ? [] : LiteralsOf(dimension), columns.ColumnOfDimension[at])
            ),
        ];
        var sets = new DisjointSets(theory.Variables);
        int[] insides = Array.ConvertAll(ties, tie =>
            sets.UniteAll(tie.Literals.Select(Literal.Variable).Where(variable => _owners[variable] == Inner))
        );
        Knots =
        [
            .. Enumerable
                .Range(0, ties.Length)
                .GroupBy(at => insides[at] < 0 ? ~at : sets.Find(insides[at]), at => ties[at])
                .Select(knot =>
                    knot.SelectMany(tie =>
                            tie.Literals.Select(literal => _owners[Literal.Variable(literal)]).Append(tie.Column)
                        )
                        .Where(column => column >= 0)
                        .Distinct()
                        .OrderBy(column => column)
                        .ToArray()
                )
                .Where(knot => knot.Length > 1)
                .Distinct(SequenceComparer.Instance),
        ];
        KnotsOf = new Groups(columns.Count, add =>
        {
            for (int knot = 0; knot < Knots.Length; knot++)
            {
                Array.ForEach(Knots[knot], column => add(column, knot));
            }
        });
    }

    /// <summary>The clauses over several columns alone, with items for their variables.</summary>
    public int[][] Clauses { get; }

    /// <summary>For each column, those that have it.</summary>
    public Groups ClausesOf { get; }

    /// <summary>The columns of each knot that has several.</summary>
    public int[][] Knots { get; }

    /// <summary>For each column, its knots.</summary>
    public Groups KnotsOf { get; }

    public bool IsTied(int column) => KnotsOf.Count(column) + ClausesOf.Count(column) > 0;

    private static int[] LiteralsOf(Dimension dimension) =>
        [
            .. (dimension.Classes?.Select(item => item.Variable) ?? [dimension.Variable!]).SelectMany(variable =>
                variable.Definition.LiteralsOrBits
            ),
        ];

    private static int[] FindOwners(Columns columns)
    {
        ModelDefinition model = columns.Engine.Model;
        int[] owners = [IsTrue, .. Enumerable.Repeat(Inner, model.Theory.Variables - 1)];
        for (int at = 0; at < columns.Dimensions.Length; at++)
        {
            int column = columns.ColumnOfDimension[at];
            if (column >= 0 && Columns.IsListed(columns.Dimensions[at]))
            {
                HashSet<int> possible = [.. columns.ItemsOf(column).Select(columns.LiteralOf)];
                foreach (int literal in columns.Dimensions[at].Variable!.Definition.Literals)
                {
                    owners[Literal.Variable(literal)] = possible.Contains(columns.Engine.Plan.ImageOf(literal))
                        ? column
                        : IsFalse;
                }
            }
        }

        foreach (
            int literal in model
                .Variables.Where(variable => !variable.IsHidden)
                .SelectMany(variable => variable.Literals)
                .Append(Literal.True)
                .Where(Literal.IsPositive)
        )
        {
            int image = columns.Engine.Plan.ImageOf(literal);
            ref int owner = ref owners[Literal.Variable(literal)];
            owner =
                !columns.MayAdmit(image) ? IsFalse
                : !columns.MayAdmit(Literal.Not(image)) ? IsTrue
                : owner;
        }

        return owners;
    }

    private IEnumerable<int[]> InItems(IEnumerable<int[]> clauses, Columns columns)
    {
        Dictionary<(int Column, int Literal), int> items = Enumerable
            .Range(0, columns.ColumnOf.Length)
            .Where(item => columns.LiteralOf(item) >= 0)
            .ToDictionary(item => (columns.ColumnOf[item], columns.LiteralOf(item)));
        return clauses
            .Select(clause =>
                clause
                    .Where(literal => _owners[Literal.Variable(literal)] >= 0)
                    .Select(InItem)
                    .Distinct()
                    .OrderBy(literal => literal)
                    .ToArray()
            )
            .Where(clause =>
                clause.Length > 1
                && columns.ColumnOf[Literal.Variable(clause[0])] != columns.ColumnOf[Literal.Variable(clause[^1])]
            )
            .Distinct(SequenceComparer.Instance);

        int InItem(int literal)
        {
            (int column, int image) = (_owners[Literal.Variable(literal)], columns.Engine.Plan.ImageOf(literal));
            return items.TryGetValue((column, image), out int item)
                ? Literal.Of(item)
                : Literal.Not(Literal.Of(items[(column, Literal.Not(image))]));
        }
    }

    private bool Holds(int literal) =>
        _owners[Literal.Variable(literal)] == (Literal.IsPositive(literal) ? IsTrue : IsFalse);
}
