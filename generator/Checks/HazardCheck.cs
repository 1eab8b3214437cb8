using System.Numerics;
using Compiled.Generator.Diagnostics;
using Compiled.Generator.Translation;
using Compiled.Modelling.Encoding;
using Compiled.Modelling.Terms;
using Compiled.Modelling.Theories;
using Compiled.Models;
using Compiled.Plans;
using Compiled.Solving;
using Microsoft.CodeAnalysis;

namespace Compiled.Generator.Checks;

/// <summary>
/// Finds the hazards that some assignment reaches. Other rules are no excuse, since each rule stays callable on any
/// assignment.
/// </summary>
internal static class HazardCheck
{
    private const long MostConflicts = 20_000;
    private const long MostWork = 1_000_000_000;

    /// <exception cref="TooComplexException">There are too many hazards to rule out.</exception>
    public static List<ProblemException> Run(
        List<Hazard> hazards,
        ModelBuilder builder,
        Func<int, BigInteger, string> nameOf,
        CancellationToken cancellation
    )
    {
        hazards = hazards.FindAll(hazard => hazard.Formula != Circuit.False);
        if (hazards.Count == 0)
        {
            return [];
        }

        var theory = new Theory();
        var clausifier = new Clausifier(builder.Circuit, theory);
        List<int[]> values =
        [
            .. builder.Model.Variables.Select(
                (_, index) => Array.ConvertAll(builder.FormulasOf(index), clausifier.LiteralOf)
            ),
        ];
        List<int> literals = hazards.ConvertAll(hazard => clausifier.LiteralOf(hazard.Formula));
        builder.Givens.ForEach(given => clausifier.Assert(given, Theory.Background));
        Solver solver = TheoryLoader.LoadBackground(theory, cancellation);
        List<ProblemException> errors = [];
        HashSet<SyntaxNode> reported = [];
        foreach ((Hazard hazard, int literal) in hazards.Zip(literals, (hazard, literal) => (hazard, literal)))
        {
            cancellation.ThrowIfCancellationRequested();
            Outcome outcome = reported.Contains(hazard.Operation.Syntax)
                ? Outcome.Unsatisfiable
                : solver.Solve([literal], MostConflicts, cancellation);
            if (outcome != Outcome.Unsatisfiable)
            {
                SortedSet<int> support =
                    outcome == Outcome.Satisfiable ? builder.Circuit.FindOwners([hazard.Formula], _ => true) : [];
                reported.Add(hazard.Operation.Syntax);
                errors.Add(
                    Describe(hazard, support.Count > Circuit.MostTabled ? [] : [.. support.Select(DescribeValue)])
                );
            }

            if (solver.Work > MostWork)
            {
                return errors.Count > 0
                    ? errors
                    : throw new TooComplexException(
                        "showing that none of its rules can overflow or throw takes too long"
                    );
            }
        }

        return errors;

        string DescribeValue(int index)
        {
            ModelVariable variable = builder.Model.Variables[index];
            return $"{variable.Name} is "
                + $"{nameOf(index, variable.CodeUnder(literal => solver.Holds(values[index][Array.IndexOf(variable.LiteralsOrBits, literal)])))}";
        }
    }

    private static ProblemException Describe(Hazard hazard, string[] example)
    {
        string when = example.Length == 0 ? "" : $", for example when {string.Join(" and ", example)}";
        return new ProblemException(
            hazard.Problem,
            hazard.Operation,
            $"{Evaluator.Quote(hazard.Operation)} can {hazard.How}{when}. "
                + "Rule that out with a condition in the same member, or narrow the ranges."
        );
    }
}
