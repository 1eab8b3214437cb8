using Compiled.Basics;
using Compiled.Modelling.Theories;
using Compiled.Planning;
using Compiled.Plans.Combining;
using Compiled.Simplifying.Decomposing;

namespace Compiled.Plans.SolverParts;

/// <summary>
/// A solver part planned at run time, with some choices as rules. It is a plan of the whole model in which all else is
/// fixed: the other parts, and the outputs that the choices do not need.
/// </summary>
internal sealed class Replanned
{
    private readonly LoadedPart _loaded;
    private readonly Engine _engine;
    private readonly HashSet<int> _dropped;

    /// <exception cref="Compiler.BudgetExceededException">No plan fits.</exception>
    public Replanned(
        LoadedPart loaded,
        Outputs outputs,
        Restriction[] choices,
        PlannerOptions options,
        CancellationToken cancellation
    )
    {
        List<Region> dropped = outputs.Beside(choices.Select(choice => choice.Variable.Index));
        (_loaded, _dropped) = (loaded, [.. dropped.Select(region => region.Variable)]);
        Theory theory = Restrict(outputs.Rules, dropped, choices);
        var model = new ModelDefinition(() => theory);
        model.Variables.AddRange(loaded.Plan.Model.Variables);
        model.Weights.AddRange(loaded.Plan.Model.Weights.Where(weight => loaded.Reads(weight.Literal)));
        _engine = new Engine(Planner.Run(model, options, cancellation).Plan);
        Measures = new Measures(_engine, [], cancellation);
    }

    public Measures Measures { get; }

    /// <summary>Whether it answers for one of the part's variables.</summary>
    public bool Has(VariableImage variable) => !_dropped.Contains(variable.Index);

    public VariableImage ImageOf(VariableImage variable) => new(_engine.Plan, variable.Index);

    public Measures Under(Restriction[] choices, CancellationToken cancellation) => new(_engine, choices, cancellation);

    /// <summary>A random solution of the part.</summary>
    public ulong[] Draw(Random random, bool isWeighted, CancellationToken cancellation)
    {
        Workspace workspace = _engine.Workspaces.Rent();
        int[] codes = workspace.Draw(Measures, random, isWeighted, cancellation);
        Restriction[] values =
        [
            .. _loaded
                .Variables.Where(Has)
                .Select(variable => variable.Only(_engine.Decoder.Read(codes, variable.Index))),
        ];
        workspace.Return();
        if (_dropped.Count > 0)
        {
            return _loaded.Solve(values, cancellation)!;
        }

        ulong[] solution = _loaded.NewSet();
        foreach (Restriction value in values)
        {
            IEnumerable<int> others = value.Variable.Literals.Except(value.Required).Select(Literal.Not);
            foreach (int literal in value.Required.Concat(others))
            {
                Bits.Add(solution, _loaded.Part.OwnOf(literal));
            }
        }

        return solution;
    }

    private static Theory Restrict(PartRules rules, List<Region> dropped, Restriction[] choices)
    {
        Theory whole = rules.Loaded.Plan.Model.Theory;
        var theory = new Theory { Variables = whole.Variables };
        theory.Rules.AddRange(whole.Rules);
        theory.Hidden.AddRange(whole.Hidden);
        HashSet<int> unneeded = [.. dropped.SelectMany(region => region.Constraints)];
        foreach (Constraint constraint in rules.Constraints.Where((_, index) => !unneeded.Contains(index)))
        {
            constraint.AddTo(theory, literal => literal, constraint.Rule);
        }

        HashSet<int> gone = [.. dropped.SelectMany(region => region.Own)];
        theory.Words.AddRange(
            whole.Words.Where(word => rules.Touches(word) && !gone.Overlaps(word.Select(Literal.Variable)))
        );
        int rule = theory.AddRule(new RuleDefinition("the choices", null));
        for (int variable = 1; variable < theory.Variables; variable++)
        {
            int settled = rules.Settle(Literal.Of(variable));
            if (settled <= Literal.False || !rules.IsMember[variable] || gone.Contains(variable))
            {
                theory.AddClause([Literal.Of(variable, settled == Literal.True)], rule);
            }
        }

        foreach (Restriction choice in choices)
        {
            Array.ForEach(choice.RequiredInTheory, literal => theory.AddClause([literal], rule));
            choice.ClausesInTheory.ToList().ForEach(clause => theory.AddClause(clause, rule));
        }

        return theory;
    }
}
