using System.Numerics;
using Compiled.Basics;
using Compiled.Basics.Diagrams;
using Compiled.Basics.Numbers;
using Compiled.Modelling.Theories;

namespace Compiled.Plans.Combining;

/// <summary>
/// The questions about all the solutions under one set of choices. A solution is a set of the plan's facts. Whatever
/// gives one, or a share of them, expects that there is one.
/// </summary>
internal interface IMeasures
{
    /// <summary>Whether a weighted draw is exact.</summary>
    bool DrawsExactly(CancellationToken cancellation);

    BigInteger Count(CancellationToken cancellation);

    /// <summary>How many solutions have a variable's value.</summary>
    BigInteger CountOf(VariableImage variable, BigInteger code, CancellationToken cancellation);

    /// <summary>The solutions' total weight.</summary>
    Scaled Weigh(CancellationToken cancellation);

    /// <summary>The share of the total weight that the solutions with a choice have.</summary>
    double ProbabilityOf(Restriction choice, CancellationToken cancellation);

    /// <summary>Adds a random solution to an empty set: by weight, or else exactly uniform.</summary>
    void Draw(Random random, bool isWeighted, ulong[] facts, IntList pending, CancellationToken cancellation);

    /// <summary>All the solutions, in the order of their numbers.</summary>
    IEnumerable<ulong[]> List(CancellationToken cancellation);

    /// <summary>The solution with a number.</summary>
    ulong[] FactsAt(BigInteger index, CancellationToken cancellation);

    ulong[] FindHeaviest(CancellationToken cancellation);

    /// <summary>A solution with the least value of the objective times <paramref name="sign"/>.</summary>
    ulong[] FindCheapest(ModelObjective objective, int sign, CancellationToken cancellation);

    /// <summary>All the solutions, by ascending value of the same.</summary>
    IEnumerable<Ranked> ListCheapest(ModelObjective objective, int sign, CancellationToken cancellation);

    /// <summary>The least and the greatest code of a wide variable; null if there is no solution.</summary>
    (BigInteger Least, BigInteger Most)? BoundsOf(VariableImage variable, CancellationToken cancellation);

    /// <summary>The codes of a wide variable that some solution has.</summary>
    PossibleCodes PossibleCodesOf(VariableImage variable, CancellationToken cancellation);

    /// <summary>
    /// The function that says whether some values of the theory's literals have a solution. Each literal is a level.
    /// </summary>
    int Project(int[] literals, Diagrams diagrams, CancellationToken cancellation);
}
