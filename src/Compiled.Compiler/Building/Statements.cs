using Compiled.Compiler.Tables;
using Compiled.Conditions.Calculations;
using Compiled.Modelling.Encoding;
using Compiled.Modelling.Terms;
using Compiled.Modelling.Theories;

namespace Compiled.Compiler.Building;

/// <summary>
/// A builder's rules, tables, factors and objectives. Each is checked when it comes, and they are encoded in that order once
/// all the variables are known.
/// </summary>
internal sealed class Statements(Draft draft)
{
    private readonly HashSet<string> _names = new(
        draft.Model.Theory.Rules.Select(rule => rule.Name),
        StringComparer.Ordinal
    );
    private readonly List<(string Name, Action<ModelFormulas, ModelBuilder> Encode)> _all = [];

    // The wide variables that need a literal for each value.
    private readonly HashSet<int> _listed = [];

    /// <exception cref="ArgumentException">A rule, a table or a factor has the name.</exception>
    public void CheckNew(string name)
    {
        if (_names.Contains(name))
        {
            throw new ArgumentException(
                $"The model has a rule, a table or a factor named '{name}' already.",
                nameof(name)
            );
        }
    }

    public void AddRule(RuleDefinition rule, Node holds)
    {
        Add(rule.Name, holds, holds.CanFail, NodeTerms.FormulaOf, (builder, formula) => builder.AddRule(rule, formula));
        _names.Add(rule.Name);
    }

    public void AddObjective(string name, Node value) =>
        Add(name, value, isTried: true, CalculatedObjective.AmountsOf, (builder, amounts) =>
            builder.AddObjective(name, amounts with { IsRounded = value.Type == TypeCode.Double })
        );

    public void AddFactor(string name, Node factor, bool takesName = true)
    {
        Add(name, factor, isTried: true, Split, (builder, parts) =>
        {
            parts.ForEach(part => builder.AddWeights(part.Cases));
            if (builder.Circuit.Any(parts.Select(part => part.IsZero)) is int isZero and not Circuit.False)
            {
                builder.AddRule(new RuleDefinition(name, Multiplier.Forbidden), Circuit.Not(isZero));
            }
        });
        if (takesName)
        {
            _names.Add(name);
        }

        static List<Multiplier> Split(NodeTerms terms, Term value) =>
            terms
                .Algebra.FactorsOf(terms.Present(value))
                .ConvertAll(part => Multiplier.Of(terms.Algebra, part, terms.Fail));
    }

    /// <exception cref="NotSupportedException">Its rows overlap in too many ways.</exception>
    public void AddTable(RuleDefinition rule, Table table)
    {
        Diagram diagram = Refusals.WithinLimits(rule.Name, () => new Diagram(table, default));
        _listed.UnionWith(
            table.Columns.Where(column => column.Count <= Table.MostListed).Select(column => column.Variable)
        );
        _names.Add(rule.Name);
        _all.Add(
            (rule.Name, (_, builder) =>
                new DiagramClauses(builder, builder.AddRule(rule, Circuit.True), Circuit.True).Add(diagram)
            )
        );
    }

    /// <summary>The whole model. Call it on a deep stack.</summary>
    /// <param name="mostListed">A range with up to this many values gets a literal for each.</param>
    /// <param name="cancellation">Ends the work early.</param>
    /// <exception cref="NotSupportedException">Some statement passes a limit.</exception>
    public ModelDefinition Encode(int mostListed, CancellationToken cancellation)
    {
        ModelBuilder variables = Draft.Resume(draft.Start.Model, cancellation);
        draft.Declarations.ForEach(declaration =>
            declaration.AddTo(
                variables,
                _listed.Contains(variables.Model.Variables.Count) ? Cases.MostValues : mostListed
            )
        );
        var formulas = new ModelFormulas(variables.Model, cancellation);
        var builder = new ModelBuilder(formulas);
        foreach ((string name, Action<ModelFormulas, ModelBuilder> encode) in _all)
        {
            formulas.Budget.StartRule();
            Refusals.WithinLimits(name, () =>
            {
                encode(formulas, builder);
                return name;
            });
        }

        return builder.Model;
    }

    // Other rules are no excuse for a failure, since explanations take each rule alone.
    private void Add<T>(string name, Node node, bool isTried, Func<NodeTerms, Term, T> use, Action<ModelBuilder, T> add)
    {
        HashSet<int> listed = [];
        var rough = new ModelFormulas(draft.Model, default);
        if (
            isTried
            && Refusals.WithinLimits(name, () => Example.Find(rough, NodeTerms.Run(rough, node, use, listed).Fails))
                is { } example
        )
        {
            throw new ArgumentException($"In {name}, {example.Describe(draft.Model, node, use)}", example.Cause);
        }

        _listed.UnionWith(listed);
        _all.Add((name, (formulas, builder) => add(builder, NodeTerms.Run(formulas, node, use).Result)));
    }
}
