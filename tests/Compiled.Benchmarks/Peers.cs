using Compiled.Modelling.Theories;
using DecisionDiagrams;
using Google.OrTools.Sat;
using Literal = Compiled.Modelling.Theories.Literal;

namespace Compiled.Benchmarks;

/// <summary>
/// Another library, loaded with a model's clauses and kept warm. A question is some literals that must hold.
/// </summary>
internal interface IPeer
{
    bool IsConsistent(int[] given);

    /// <summary>How many of the literals hold in some one solution; -1 if there is none.</summary>
    int Solve(int[] given, int[] literals);

    /// <summary>How many of the literals hold in at least one solution.</summary>
    int CountPossible(int[] given, int[] literals);
}

/// <summary>OR-Tools CP-SAT on one worker, with one model and solver reused through assumptions.</summary>
internal sealed class CpSatPeer : IPeer, IDisposable
{
    private readonly CpModel _model = new();
    private readonly CpSolver _solver = new()
    {
        StringParameters =
            "num_workers:1 cp_model_presolve:false cp_model_probing_level:0 linearization_level:0 symmetry_level:0",
    };
    private readonly BoolVar[] _variables;

    public CpSatPeer(Cnf cnf)
    {
        _variables = [.. Enumerable.Range(0, cnf.Variables).Select(_ => _model.NewBoolVar(""))];
        cnf.Clauses.Append([Literal.True]).ToList().ForEach(clause => _model.AddBoolOr(clause.Select(Convert)));
    }

    public bool IsConsistent(int[] given)
    {
        _model.ClearAssumptions();
        _model.AddAssumptions(given.Select(Convert));
        return _solver.Solve(_model) == CpSolverStatus.Optimal;
    }

    public int Solve(int[] given, int[] literals) => IsConsistent(given) ? literals.Count(Holds) : -1;

    // Each solution settles all the literals that it has.
    public int CountPossible(int[] given, int[] literals)
    {
        HashSet<int> possible = IsConsistent(given) ? [.. literals.Where(Holds)] : [];
        foreach (int literal in possible.Count == 0 ? [] : literals)
        {
            possible.UnionWith(
                !possible.Contains(literal) && IsConsistent([.. given, literal]) ? literals.Where(Holds) : []
            );
        }

        return literals.Count(possible.Contains);
    }

    public void Dispose() => _solver.Dispose();

    private bool Holds(int literal) => _solver.BooleanValue(Convert(literal));

    private ILiteral Convert(int literal) =>
        Literal.IsPositive(literal)
            ? _variables[Literal.Variable(literal)]
            : _variables[Literal.Variable(literal)].Not();
}

/// <summary>
/// One binary decision diagram of the whole model, from the DecisionDiagrams library, with its operation cache kept.
/// </summary>
internal sealed class DiagramPeer : IPeer
{
    // Sized never to grow: the library's SatCount fails once it has.
    private readonly DDManager<BDDNode> _manager = new(numNodes: 1 << 23, gcMinCutoff: 1 << 23);
    private readonly VarBool<BDDNode>[] _variables;
    private readonly DD[] _literals;
    private readonly DD _model;

    public DiagramPeer(Cnf cnf)
    {
        _variables = [.. Enumerable.Range(0, cnf.Variables).Select(_ => _manager.CreateBool())];
        _literals = [.. _variables.SelectMany(variable => (DD[])[variable.Id(), _manager.Not(variable.Id())])];
        _model = cnf
            .Clauses.OrderByDescending(clause => clause.Min())
            .Aggregate(_literals[Literal.True], (all, clause) =>
                _manager.And(
                    all,
                    clause.Aggregate(_manager.False(), (any, literal) => _manager.Or(any, _literals[literal]))
                )
            );
    }

    public bool IsConsistent(int[] given) => !Under(given).IsFalse();

    public int Solve(int[] given, int[] literals)
    {
        if (_manager.Sat(Under(given)) is not { } solution)
        {
            return -1;
        }

        int count = 0;
        foreach (int literal in literals)
        {
            count += Literal.IsPositive(literal) && solution.Get(_variables[Literal.Variable(literal)]) ? 1 : 0;
        }

        return count;
    }

    public int CountPossible(int[] given, int[] literals)
    {
        DD space = Under(given);
        int count = 0;
        foreach (int literal in literals)
        {
            count += _manager.And(space, _literals[literal]).IsFalse() ? 0 : 1;
        }

        return count;
    }

    public double Count(int[] given) => _manager.SatCount(Under(given));

    private DD Under(int[] given)
    {
        DD choices = _manager.True();
        foreach (int literal in given)
        {
            choices = _manager.And(choices, _literals[literal]);
        }

        return _manager.And(_model, choices);
    }
}
