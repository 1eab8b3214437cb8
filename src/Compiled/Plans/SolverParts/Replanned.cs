using System.Numerics;
using Compiled.Basics;
using Compiled.Compiler;
using Compiled.Modelling.Theories;
using Compiled.Planning;
using Compiled.Plans.Combining;

namespace Compiled.Plans.SolverParts;

/// <summary>
/// A solver part planned at run time, with some choices as rules. It is a plan of the whole model in which all else is
/// fixed: the other parts, and the outputs that the choices do not need.
/// </summary>
internal sealed class Replanned
{
    private readonly LoadedPart _loaded;
    private readonly Engine _engine;
    private readonly Setting _setting;
    private readonly HashSet<int> _dropped;

    // The theory's variables in the outputs that were left out.
    private readonly HashSet<int> _gone;

    /// <param name="tools">The part.</param>
    /// <param name="choices">The choices.</param>
    /// <param name="kept">Literals of the theory that it has to answer for.</param>
    /// <param name="options">How hard to try.</param>
    /// <param name="cancellation">Ends the work early.</param>
    /// <exception cref="BudgetExceededException">No plan fits.</exception>
    public Replanned(
        PartTools tools,
        Restriction[] choices,
        int[] kept,
        PlannerOptions options,
        CancellationToken cancellation
    )
    {
        (_loaded, Outputs outputs) = (tools.Loaded, tools.Outputs(cancellation));
        List<Region> dropped = kept.Length > 0 ? [] : outputs.Beside(choices.Select(choice => choice.Variable.Index));
        _dropped = [.. dropped.Select(region => region.Variable)];
        _gone = [.. dropped.SelectMany(region => region.Own)];
        Theory theory = Restrict(outputs.Rules, dropped, choices);
        var model = new ModelDefinition(() => theory);
        model.Variables.AddRange(_loaded.Plan.Model.Variables);
        model.Weights.AddRange(_loaded.Plan.Model.Weights.Where(weight => _loaded.Reads(weight.Literal)));
        model.Objectives.Add(new ModelObjective("kept", kept, new BigInteger[kept.Length]));
        options = options with
        {
            Budget = _loaded.Plan.Budget,
            DefersSums = true,
            Advice = "make more choices, or raise the model's budget, which at run time is the default if it was 0",
        };
        _engine = new Engine(tools.Replan(model, options, cancellation));
        _setting = new Setting(_engine, []);
        Measures = _setting.Measure(cancellation);
    }

    public Measures Measures { get; }

    /// <summary>Whether it answers for one of the part's variables.</summary>
    public bool Has(VariableImage variable) => !_dropped.Contains(variable.Index);

    public VariableImage ImageOf(VariableImage variable) => new(_engine.Plan, variable.Index);

    public Measures Under(Restriction[] choices, CancellationToken cancellation) =>
        _engine.Measure(choices, cancellation);

    /// <summary>The share of the total weight that a choice on one of its variables has.</summary>
    public double ProbabilityOf(Restriction choice, CancellationToken cancellation) =>
        _setting.ProbabilityOf(new Restriction(ImageOf(choice.Variable), choice.Codes), cancellation);

    public bool Keeps(int literal) =>
        _engine.Plan.Images[Literal.Variable(literal)] >= 0 && !_gone.Contains(Literal.Variable(literal));

    public int ImageOf(int literal) => _engine.Plan.ImageOf(literal);

    /// <summary>The solution of the part that some picks lead to.</summary>
    public ulong[] Descend<T>(PartSums<T> sums, Func<T[], int> pick, CancellationToken cancellation)
    {
        ulong[] facts = Bits.NewSet(_engine.Plan.Cells.Facts);
        sums.Descend(pick, facts, cancellation);
        return Complete(
            ValuesOf(_engine.Decoder.Decode(facts, new int[_engine.Decoder.Length])),
            needsHelpers: true,
            cancellation
        );
    }

    /// <summary>A random solution of the part.</summary>
    public ulong[] Draw(Random random, bool isWeighted, CancellationToken cancellation)
    {
        Workspace workspace = _engine.Workspaces.Rent();
        Restriction[] values = ValuesOf(workspace.Draw(Measures, random, isWeighted, cancellation));
        workspace.Return();
        return Complete(values, needsHelpers: false, cancellation);
    }

    private Restriction[] ValuesOf(int[] codes) =>
        [
            .. _loaded
                .Variables.Where(Has)
                .Select(variable => variable.Only(_engine.Decoder.Read(codes, variable.Index))),
        ];

    private ulong[] Complete(Restriction[] values, bool needsHelpers, CancellationToken cancellation)
    {
        if (needsHelpers || _dropped.Count > 0)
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
