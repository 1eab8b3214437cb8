using Compiled.Generator.Reading;
using Compiled.Modelling.Encoding;
using Compiled.Modelling.Terms;
using Compiled.Modelling.Theories;
using Compiled.Models;
using Compiled.Plans;
using Compiled.Solving;
using Microsoft.CodeAnalysis;

namespace Compiled.Generator.Translation;

/// <summary>
/// Recursion that ends only thanks to the variables' ranges. Once one has run away, translation starts again and leaves
/// out each recursive call that no assignment reaches.
/// </summary>
internal sealed class Recursion(Evaluator evaluator, Widths widths, List<int> givens)
{
    private const long MostConflicts = 2000;

    /// <summary>How many calls have been left out.</summary>
    public int Pruned { get; private set; }

    /// <exception cref="ListingException">Calls were not being left out yet.</exception>
    public void StartPruning()
    {
        if (!widths.PrunesRecursion)
        {
            widths.PrunesRecursion = true;
            throw new ListingException();
        }
    }

    /// <summary>Whether a call of a method is recursive, and is shown never to be reached.</summary>
    public bool Prunes(IMethodSymbol method)
    {
        if (
            !widths.PrunesRecursion
            || !evaluator.Frames.Exists(frame => frame.Method.Is(method))
            || CanHold(evaluator.Circuit.All(evaluator.ConditionsFrom(evaluator.Frames[0])))
        )
        {
            return false;
        }

        Pruned++;
        evaluator.Footprint.LoopsOnVariables = true;
        return true;
    }

    private bool CanHold(int formula)
    {
        bool? byTable = formula <= Circuit.False ? formula == Circuit.True : evaluator.Algebra.CanHold(formula);
        if (byTable is { } canHold && (!canHold || givens.Count == 0 || formula == Circuit.True))
        {
            return canHold;
        }

        var theory = new Theory();
        var clausifier = new Clausifier(evaluator.Circuit, theory);
        givens.ForEach(given => clausifier.Assert(given, Theory.Background));
        int literal = clausifier.LiteralOf(formula);
        evaluator.Budget.Spend(theory.Clauses.Count + (16L * theory.Sums.Count));
        return TheoryLoader
                .LoadBackground(theory, evaluator.Circuit.Cancellation)
                .Solve([literal], MostConflicts, evaluator.Circuit.Cancellation) != Outcome.Unsatisfiable;
    }
}
