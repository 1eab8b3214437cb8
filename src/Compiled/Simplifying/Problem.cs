using Compiled.Modelling.Theories;

namespace Compiled.Simplifying;

/// <summary>What the compiler knows of a variable.</summary>
[Flags]
internal enum Role : byte
{
    None = 0,

    /// <summary>The plan has to give its value.</summary>
    Kept = 1,

    /// <summary>It tells no two solutions apart.</summary>
    Hidden = 2,

    /// <summary>It was deleted, so it is in no clause but is not free either.</summary>
    Deleted = 4,

    /// <summary>
    /// It is a bit of a number or a value of a large helper, so tables around it would be nearly empty.
    /// </summary>
    Sparse = 8,
}

/// <summary>
/// A model on its way to a plan: clauses and groups with the same count as the model, and the way back from each of
/// the model's variables.
/// </summary>
internal sealed class Problem(Cnf cnf, List<Role> roles)
{
    private readonly List<int> _images =
    [
        .. Enumerable.Range(0, cnf.Variables).Select(variable => Literal.Of(variable)),
    ];

    public Cnf Cnf { get; } = cnf;

    public List<Role> Roles { get; } = roles;

    public bool IsContradictory { get; set; }

    /// <summary>The deleted hidden variables, last first, each with the clauses that hold unless it is true.</summary>
    public List<(int Variable, List<int[]> Clauses)> Completions { get; } = [];

    public bool Has(int variable, Role role) => (Roles[variable] & role) != 0;

    public void Mark(IEnumerable<int> literals, Role role)
    {
        foreach (int literal in literals.Where(literal => literal > Literal.False))
        {
            Roles[Literal.Variable(literal)] |= role;
        }
    }

    /// <summary>Whether a variable is still there: not constant, replaced or deleted.</summary>
    public bool IsOpen(int variable) =>
        variable > 0 && _images[variable] == Literal.Of(variable) && !Has(variable, Role.Deleted);

    /// <summary>The literal that stands for another now.</summary>
    public int Resolve(int literal)
    {
        int image = _images[Literal.Variable(literal)];
        while (image != (literal & ~1))
        {
            literal = Literal.Substitute(literal, image);
            image = _images[Literal.Variable(literal)];
        }

        return literal;
    }

    /// <summary>Records that an open variable's literal equals another literal, or a constant.</summary>
    public void Replace(int literal, int image)
    {
        _images[Literal.Variable(literal)] = Literal.Substitute(literal, image);
        Roles[Literal.Variable(image)] |= Roles[Literal.Variable(literal)] & (Role.Kept | Role.Sparse);
    }

    /// <summary>Gives a role to the helpers that were added to the clauses since the last call.</summary>
    public void AdoptHelpers(Role role)
    {
        while (Roles.Count < Cnf.Variables)
        {
            _images.Add(Literal.Of(Roles.Count));
            Roles.Add(role);
        }
    }

    /// <summary>Replaces a group by clauses.</summary>
    public void SpellOut(int[] group)
    {
        Cnf.SpellOut(group);
        AdoptHelpers(RoleOfHelperOver(group));
    }

    /// <summary>A helper is hidden if what defines it is.</summary>
    public Role RoleOfHelperOver(IEnumerable<int> literals) =>
        literals.Any(literal => Has(Literal.Variable(literal), Role.Hidden)) ? Role.Hidden : Role.None;
}
