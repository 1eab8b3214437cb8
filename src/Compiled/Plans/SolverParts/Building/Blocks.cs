using Compiled.Basics;
using Compiled.Modelling.Theories;
using Compiled.Simplifying;

namespace Compiled.Plans.SolverParts.Building;

/// <summary>
/// A theory's independent blocks, with its sums whole. Each of the planner's components lies within one, and a block
/// goes to the solver as a whole. A block is known by its least variable.
/// </summary>
internal sealed class Blocks
{
    private readonly DisjointSets _sets;

    /// <param name="theory">The theory.</param>
    /// <param name="problem">Its clauses and groups, which this takes over.</param>
    public Blocks(Theory theory, Problem problem)
    {
        (Problem, _sets) = (problem, new DisjointSets(theory.Variables));
        Normalizer.Run(problem, problem.Cnf.Cancellation);
        for (int variable = 1; variable < theory.Variables; variable++)
        {
            Tie(variable, [Literal.Of(variable)]);
        }

        foreach (int[] literals in problem.Cnf.Clauses.Concat(problem.Cnf.Groups).Concat(theory.Words))
        {
            Tie(literals.Select(Open).DefaultIfEmpty().Max(), literals);
        }

        // An outcome stands for its sum, and so is a member even where it is fixed. Tests of one sum stay together.
        foreach (BandedSum sum in BandedSum.Gather(theory.Sums, problem.Cnf.Cancellation))
        {
            int first = Literal.Variable(sum.Tests[0].Output);
            Tie(first, sum.Literals);
            sum.Tests.ForEach(test => _sets.Unite(_sets.Find(first), Literal.Variable(test.Output)));
        }
    }

    /// <summary>The clauses and groups, normalized.</summary>
    public Problem Problem { get; }

    public int Of(int variable) => _sets.Find(variable);

    private int Open(int literal) => Literal.Variable(Problem.Resolve(literal));

    private void Tie(int variable, IEnumerable<int> literals)
    {
        Problem.Cnf.Checkpoint();
        foreach (int open in literals.Select(Open).Where(open => open > 0))
        {
            _sets.Unite(_sets.Find(variable), open);
        }
    }
}
