using Compiled.Modelling.Theories;
using Compiled.Solving;

namespace Compiled.Models;

/// <summary>Gives all of a theory to a solver, with its groups and sums whole.</summary>
internal static class TheoryLoader
{
    private const long MostStepsOfChain = 1 << 14;
    private const long MostStepsOfChains = 1 << 21;

    public static Solver Load(Theory theory, CancellationToken cancellation)
    {
        var cnf = new Cnf(theory.Variables, cancellation)
        {
            Clauses = [.. theory.Clauses],
            Groups = [.. theory.Groups],
        };
        theory.Assertions.ForEach(assertion => assertion.Constraint.AddForSolver(cnf));
        List<BandedSum> sums = BandedSum.Gather(theory.Sums, cancellation);

        // Learning needs the carries of binary numbers to speak of, so those sums get their chains as well.
        HashSet<int> bits = [.. theory.Words.SelectMany(word => word).Select(Literal.Variable)];
        long stepsLeft = MostStepsOfChains;
        foreach (
            BandedSum sum in sums.Where(sum => sum.Literals.Any(literal => bits.Contains(Literal.Variable(literal))))
        )
        {
            Summand[] terms = [.. sum.Terms.OrderByDescending(term => term.Most - term.Least)];
            var chain = SumChain.Find(sum, terms, Math.Min(MostStepsOfChain, stepsLeft), cancellation);
            stepsLeft -= chain?.Steps ?? (MostStepsOfChain / 4);
            chain?.AddTo(cnf);
        }

        var solver = new Solver(1);
        while (solver.Trail.Variables < cnf.Variables)
        {
            solver.NewLiteral();
        }

        foreach (int[] group in cnf.Groups)
        {
            if (group.Select(Literal.Variable).Append(0).Distinct().Count() > group.Length)
            {
                solver.Tallies.AddGroup(group);
            }
            else
            {
                Cnf.AddPairs(group, cnf.Clauses.Add);
            }
        }

        foreach (int[] clause in cnf.Clauses)
        {
            cancellation.ThrowIfCancellationRequested();
            solver.Add(clause);
        }

        var encoding = new SumEncoding(solver, theory.FindValueGroups());
        foreach (BandedSum sum in sums.Where(sum => SumEncoding.Fits(sum.Terms)))
        {
            cancellation.ThrowIfCancellationRequested();
            encoding.Add(sum);
        }

        solver.Keep([.. sums.Where(sum => !SumEncoding.Fits(sum.Terms)).SelectMany(sum => sum.Split())]);
        return solver;
    }

    /// <summary>A solver that has just the background.</summary>
    public static Solver LoadBackground(Theory theory, CancellationToken cancellation)
    {
        Cnf cnf = theory.BackgroundForSolver(cancellation);
        var solver = new Solver(cnf.Variables, cnf.Clauses, cancellation);
        solver.Keep(cnf.Sums);
        return solver;
    }
}
