using Compiled.Basics;
using Compiled.Modelling.Theories;
using Compiled.Simplifying;
using Compiled.Simplifying.Decomposing;
using Compiled.Solving;

namespace Compiled.Plans.SolverParts.Building;

/// <summary>A solver part, and for each of its members the part's own literal, or -1 if it keeps none.</summary>
internal sealed record Remainder(SolverBlock Part, int[] Images);

/// <summary>Makes solver parts of the blocks that fit no other plan.</summary>
internal sealed class SolverPlanner
{
    private const long ConflictsInRound = 500;

    private readonly Theory _theory;
    private readonly Blocks _blocks;
    private readonly Problem _problem;
    private readonly ILookup<int, int> _members;
    private readonly ILookup<int, int[]> _clauses;
    private readonly ILookup<int, int[]> _groups;
    private readonly int[] _own;

    /// <param name="theory">The theory.</param>
    /// <param name="blocks">Its blocks.</param>
    /// <param name="problem">Its clauses and groups as a solver takes them, which this takes over.</param>
    /// <param name="learnt">The planner's problem, whose fixed and equal variables hold here too.</param>
    public SolverPlanner(Theory theory, Blocks blocks, Problem problem, Problem learnt)
    {
        (_theory, _blocks, _problem) = (theory, blocks, problem);
        Adopt(blocks.Problem);
        Adopt(learnt);
        Normalizer.Run(_problem, _problem.Cnf.Cancellation);
        _members = Enumerable.Range(1, theory.Variables - 1).ToLookup(blocks.Of);
        _clauses = _problem.Cnf.Clauses.Where(clause => clause.Length > 0).ToLookup(BlockOf);
        _groups = _problem.Cnf.Groups.ToLookup(BlockOf);
        _own = new int[theory.Variables];
    }

    /// <summary>Null if the solver finds, within some work, that the block has no solution.</summary>
    public Remainder? Plan(int block, long mostWork)
    {
        if (_problem.IsContradictory)
        {
            return null;
        }

        int[] members = [.. _members[block]];
        int[] open = [.. members.Where(_problem.IsOpen).OrderBy(variable => !_problem.Has(variable, Role.Kept))];
        for (int index = 0; index < open.Length; index++)
        {
            _own[open[index]] = Literal.Of(index + 1);
        }

        var cnf = new Cnf(open.Length + 1, _problem.Cnf.Cancellation)
        {
            Clauses = [.. _clauses[block].Select(Renumber)],
            Groups = [.. _groups[block].Select(Renumber)],
        };
        HashSet<int[]> clauses = new(cnf.Clauses, SequenceComparer.Instance);
        cnf.Groups.AddRange(
            GroupRecovery.Find(cnf).Select(group => group.OrderBy(literal => literal).ToArray()).Where(clauses.Contains)
        );
        Assignment[] assignments = PairRelations.Rewrite(cnf, AllDifferentIn(block));
        int kept = open.Count(variable => _problem.Has(variable, Role.Kept));
        var part = new SolverBlock(ToTheory(cnf, block, open), kept, assignments, members);
        int[] images = Array.ConvertAll(members, variable =>
            OwnOf(Literal.Of(variable)) is int own && Literal.Variable(own) <= kept ? own : -1
        );
        return IsRefuted(part, mostWork) ? null : new Remainder(part, images);
    }

    private void Adopt(Problem learnt)
    {
        foreach (int literal in Enumerable.Range(1, _theory.Variables - 1).Select(variable => Literal.Of(variable)))
        {
            if (
                learnt.Resolve(literal) is int image
                && Literal.Variable(image) < _theory.Variables
                && _problem.Resolve(image) != _problem.Resolve(literal)
            )
            {
                _problem.Cnf.Clauses.AddRange([
                    [Literal.Not(literal), image],
                    [literal, Literal.Not(image)],
                ]);
            }
        }
    }

    // Their groups are in the problem already. Fixed values can leave one in several blocks, and then each gets its own
    // rows.
    private IEnumerable<AllDifferent> AllDifferentIn(int block) =>
        from constraint in _theory.Assertions.Select(assertion => assertion.Constraint).OfType<AllDifferent>()
        where constraint.Literals.Any(literal => IsIn(block, literal))
        select (AllDifferent)constraint.Substitute(literal => IsIn(block, literal) ? OwnOf(literal) : Literal.False);

    private bool IsIn(int block, int literal) =>
        _problem.Resolve(literal) is int image and > Literal.False && BlockOf([image]) == block;

    private int BlockOf(int[] literals) => _blocks.Of(Literal.Variable(literals[0]));

    private int OwnOf(int literal)
    {
        literal = _problem.Resolve(literal);
        return Literal.Substitute(literal, _own[Literal.Variable(literal)]);
    }

    private int[] Renumber(int[] literals)
    {
        _problem.Cnf.Checkpoint();
        int[] own = Array.ConvertAll(literals, OwnOf);
        Array.Sort(own);
        return own;
    }

    private Theory ToTheory(Cnf cnf, int block, int[] open)
    {
        var theory = new Theory { Variables = cnf.Variables };
        cnf.Clauses.ForEach(clause => theory.AddClause(clause));
        theory.Groups.AddRange(cnf.Groups);
        theory.Sums.AddRange(
            _theory
                .Sums.Where(sum => _blocks.Of(Literal.Variable(sum.Output)) == block)
                .Select(sum => sum.Substitute(OwnOf))
        );
        theory.Words.AddRange(
            _theory
                .Words.Select(word => word.Where(bit => _problem.Resolve(bit) > Literal.False).ToArray())
                .Where(word => word.Length > 0 && BlockOf(word) == block)
                .Select(word => Array.ConvertAll(word, OwnOf))
        );
        theory.Hidden.AddRange(Enumerable.Range(1, open.Length).Where(own => _problem.Has(open[own - 1], Role.Hidden)));
        return theory;
    }

    private bool IsRefuted(SolverBlock part, long mostWork)
    {
        Solver solver = part.Load(_problem.Cnf.Cancellation);
        Outcome outcome = Outcome.Unknown;
        for (
            long conflicts = ConflictsInRound;
            outcome == Outcome.Unknown && solver.Work < mostWork;
            conflicts += ConflictsInRound
        )
        {
            outcome = solver.Search(null, conflicts, _problem.Cnf.Cancellation);
        }

        return outcome == Outcome.Unsatisfiable;
    }
}
