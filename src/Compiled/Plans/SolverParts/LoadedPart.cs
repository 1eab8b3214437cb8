using Compiled.Basics;
using Compiled.Modelling.Theories;
using Compiled.Solving;

namespace Compiled.Plans.SolverParts;

/// <summary>
/// A solver part with its solver loaded. Every search starts from a copy of that solver, so its result does not depend
/// on earlier ones. A solution of the part is the set of its own literals that hold, of the variables that it keeps.
/// </summary>
internal sealed class LoadedPart(Plan plan, SolverBlock part)
{
    private readonly Pool<Solver> _spare = new(() => new Solver(1));
    private Solver? _loaded;
    private ILookup<int, int>? _inTheory;

    public Plan Plan => plan;

    public SolverBlock Part { get; } = part;

    /// <summary>The model's variables that are in the part, hidden ones too.</summary>
    public VariableImage[] Variables =>
        field ??= [
            .. Enumerable
                .Range(0, plan.Model.Variables.Count)
                .Where(variable => Array.Exists(plan.Model.Variables[variable].LiteralsOrBits, Reads))
                .Select(variable => new VariableImage(plan, variable)),
        ];

    public VariableImage[] Visible => field ??= Array.FindAll(Variables, variable => !variable.Definition.IsHidden);

    // Each variable's values in their order.
    private IntList FirstValues
    {
        get
        {
            if (field is null)
            {
                var guide = new IntList();
                foreach (VariableImage digit in Variables.SelectMany(variable => variable.Digits))
                {
                    Array.ForEach(digit.Literals, literal => guide.Add(Part.OwnOf(literal)));
                }

                field = guide;
            }

            return field;
        }
    }

    /// <summary>Whether one of the theory's literals is read from the part.</summary>
    public bool Reads(int literal) => Part.Has(plan.ImageOf(literal));

    /// <summary>The part's own literal for one of the theory's that it reads.</summary>
    public int OwnOf(int literal) => Part.OwnOf(plan.ImageOf(literal));

    /// <summary>A literal of the theory for one of the plan's that is the part's.</summary>
    public int InTheory(int literal)
    {
        _inTheory ??= Part
            .Members.Select(variable => Literal.Of(variable))
            .Where(member => plan.Images[Literal.Variable(member)] >= 0 && Reads(member))
            .SelectMany(member => (int[])[member, Literal.Not(member)])
            .ToLookup(OwnOf);
        return _inTheory[Part.OwnOf(literal)].First();
    }

    /// <summary>
    /// A solver in which some choices hold for good. Hand it to <see cref="Return"/> when it is done with.
    /// </summary>
    public Solver Rent(Restriction[] choices, CancellationToken cancellation)
    {
        Solver solver = _spare.Rent();
        solver.CopyFrom(_loaded ?? Once.Publish(ref _loaded, Part.Load(cancellation)));
        foreach (Restriction choice in choices)
        {
            Array.ForEach(choice.Required, literal => solver.Add([Part.OwnOf(literal)]));
            foreach (int[] clause in RangeOf(choice))
            {
                solver.Add(clause);
            }
        }

        return solver;
    }

    public void Return(Solver solver) => _spare.Return(solver);

    /// <summary>The clauses of a choice that its literals cannot say.</summary>
    public IEnumerable<int[]> RangeOf(Restriction choice) =>
        choice.Patterns is null
            ? []
            : choice.Variable.Wide!.ClausesFor(choice.Patterns).Select(clause => Array.ConvertAll(clause, Part.OwnOf));

    /// <summary>A solution under some choices, or null.</summary>
    public ulong[]? Solve(Restriction[] choices, CancellationToken cancellation)
    {
        Solver solver = Rent(choices, cancellation);
        ulong[]? solution =
            solver.Search(FirstValues, long.MaxValue, cancellation) == Outcome.Satisfiable ? Read(solver) : null;
        Return(solver);
        return solution;
    }

    public ulong[] NewSet() => Bits.NewSet(2L * (Part.Kept + 1));

    /// <summary>The solution that a solver has just found.</summary>
    public ulong[] Read(Solver solver)
    {
        ulong[] solution = NewSet();
        sbyte[] values = solver.Trail.Values;
        for (int literal = 0; literal <= 2 * Part.Kept; literal += 2)
        {
            // The sign of the value picks one of the two literals.
            solution[literal >> 6] |= 1UL << (literal + ((values[literal] >> 1) & 1));
        }

        return solution;
    }

    /// <summary>Whether a solution has one of the plan's literals.</summary>
    public bool Holds(ulong[] solution, int literal) => Bits.Has(solution, Part.OwnOf(literal));

    /// <summary>Adds a solution's facts to a set.</summary>
    public void Write(ulong[] solution, ulong[] facts)
    {
        for (int literal = 2; literal <= 2 * Part.Kept; literal += 2)
        {
            Bits.Add(facts, Part.FactOf(Bits.Has(solution, literal) ? literal : Literal.Not(literal)));
        }
    }
}
