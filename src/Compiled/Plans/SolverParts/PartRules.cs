using Compiled.Basics;
using Compiled.Modelling.Theories;

namespace Compiled.Plans.SolverParts;

/// <summary>A clause, a group or a sum of a theory.</summary>
/// <param name="Literals">All that it mentions.</param>
/// <param name="AddTo">
/// Adds it to another theory, given that one's literal for each of this one's, and its rule there.
/// </param>
/// <param name="Rule">Its rule.</param>
internal sealed record Constraint(
    int[] Literals,
    Action<Theory, Converter<int, int>, int> AddTo,
    int Rule = Theory.Background
);

/// <summary>
/// A solver part's constraints as the model's theory has them once it is spelled out, which is how the planner takes them
/// best.
/// </summary>
internal sealed class PartRules
{
    private readonly int[] _images;

    public PartRules(LoadedPart loaded)
    {
        (Loaded, _images) = (loaded, loaded.Plan.Images);
        Theory theory = loaded.Plan.Model.Theory.SpellOut();
        IsMember = new bool[theory.Variables];
        Array.ForEach(loaded.Part.Members, variable => IsMember[variable] = true);
        Constraints =
        [
            .. Enumerable
                .Range(0, theory.Clauses.Count)
                .Where(index =>
                    Touches(theory.Clauses[index])
                    && !Array.Exists(theory.Clauses[index], literal => Settle(literal) == Literal.True)
                )
                .Select(index => Of(theory.Clauses[index], theory.RuleOfClause[index])),
            .. theory.Groups.Where(Touches).Select(group => Of(group)),
            .. theory
                .Sums.Where(sum => Touches([sum.Output]))
                .Select(sum => new Constraint([.. sum.Literals], (other, imageOf, _) =>
                    other.Sums.Add(sum.Substitute(imageOf))
                )),
        ];
        Uses = new Groups(theory.Variables, add =>
        {
            for (int index = 0; index < Constraints.Length; index++)
            {
                Array.ForEach(Constraints[index].Literals, literal => add(Literal.Variable(literal), index));
            }
        });
    }

    public LoadedPart Loaded { get; }

    /// <summary>For each of the theory's variables, whether it is the part's.</summary>
    public bool[] IsMember { get; }

    public Constraint[] Constraints { get; }

    /// <summary>For each variable, the constraints that mention it.</summary>
    public Groups Uses { get; }

    private static Constraint Of(int[] clause, int rule) =>
        new(clause, (other, imageOf, ruleThere) => other.AddClause(Array.ConvertAll(clause, imageOf), ruleThere), rule);

    private static Constraint Of(int[] group) =>
        new(group, (other, imageOf, _) => other.Groups.Add(Array.ConvertAll(group, imageOf)));

    /// <summary>The constant that the build found a literal to be, or else the literal.</summary>
    public int Settle(int literal) =>
        _images[Literal.Variable(literal)] is int image and (Literal.True or Literal.False)
            ? Literal.Substitute(literal, image)
            : literal;

    public bool Touches(int[] literals) => Array.Exists(literals, literal => IsMember[Literal.Variable(literal)]);
}
