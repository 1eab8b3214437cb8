using Compiled.Compiler.Formulas;
using Compiled.Generator.Diagnostics;
using Compiled.Models;
using Compiled.Rules;
using Compiled.Sat;
using Microsoft.CodeAnalysis;

namespace Compiled.Generator.Translation;

/// <summary>A place where the code would fail, the assignments under which it would, and how: "divide by zero".</summary>
internal sealed record Hazard(int Formula, IOperation Operation, string How)
{
    private const long MostConflicts = 20_000;
    private const long MostSumSteps = 200_000;

    public DiagnosticDescriptor Problem { get; init; } = Problems.CanFail;

    /// <summary>
    /// The errors for the hazards that some assignment reaches. Other rules are no excuse, since each rule stays callable
    /// on any assignment.
    /// </summary>
    public static List<ProblemException> Check(List<Hazard> hazards, ModelBuilder builder, CancellationToken cancellation)
    {
        hazards = hazards.FindAll(hazard => hazard.Formula != Circuit.False);
        if (hazards.Count == 0)
        {
            return [];
        }

        var theory = new Theory();
        var clausifier = new Clausifier(builder.Circuit, theory);
        List<int[]> values = builder.Model.Variables.ConvertAll(_ => clausifier.AddVariable(isHidden: false));
        List<int> literals = hazards.ConvertAll(hazard => clausifier.LiteralOf(hazard.Formula));

        // A sum too large to spell out is left open, which can only make a hazard look reachable.
        theory.Sums.RemoveAll(sum => !SumChain.TryAdd(sum, new Cnf(theory.Variables), MostSumSteps));
        Cnf cnf = theory.SpellOutBackground();
        var solver = new Solver(cnf.Variables, cnf.Clauses);
        List<ProblemException> errors = [];
        HashSet<SyntaxNode> reported = [];
        foreach ((Hazard hazard, int literal) in hazards.Zip(literals, (hazard, literal) => (hazard, literal)))
        {
            if (!reported.Contains(hazard.Operation.Syntax) && solver.Solve([literal], MostConflicts, cancellation) is var outcome and not Outcome.Unsatisfiable)
            {
                int[] support = outcome == Outcome.Satisfiable ? builder.Circuit[hazard.Formula].Support ?? [] : [];
                reported.Add(hazard.Operation.Syntax);
                errors.Add(hazard.Describe([.. support.Select(variable => Describe(builder.Model, variable, Array.FindIndex(values[variable], solver.Holds)))]));
            }
        }

        return errors;
    }

    private static string Describe(ModelDefinition model, int variable, int code) =>
        $"{model.Variables[variable].Name} is {model.Domains[model.Variables[variable].Domain][code]}";

    private ProblemException Describe(string[] example)
    {
        string when = example.Length == 0 ? "" : $", for example when {string.Join(" and ", example)}";
        return new ProblemException(Problem, Operation, $"{Evaluator.Quote(Operation)} can {How}{when}. Rule that out with a condition in the same member, or narrow the ranges.");
    }
}
