using System.Numerics;
using Compiled.Basics;
using Compiled.Modelling.Terms;
using Compiled.Modelling.Theories;
using Compiled.Plans;

namespace Compiled.Modelling.Encoding;

/// <summary>
/// Writes formulas into a theory. A part over few variables goes through its truth table. A larger one is cut up with
/// helpers, each fully defined by the user's variables, so that no count changes. Call it on a deep stack.
/// </summary>
internal sealed class Clausifier(Circuit circuit, Theory theory)
{
    private const int MostRows = 1 << 12;
    private const int MostRowsOfThreeVariables = 1 << 20;
    private const int MostRowsOfLongFormula = 1 << 18;
    private const int MostDepth = 100_000;
    private const int MostCasesApart = 64;

    private readonly Dictionary<int, int> _helpers = [];
    private readonly Dictionary<int, int[]> _values = [];
    private int _depth;

    // Once this is spent on truth tables, the rest is cut up with helpers, which takes no search.
    private long _stepsLeft = 1L << 31;

    /// <summary>
    /// A variable's literals, one for each value, of which exactly one holds. It joins the theory when it is first
    /// asked for.
    /// </summary>
    public int[] LiteralsOf(int variable)
    {
        if (!_values.ContainsKey(variable))
        {
            CircuitVariable added = circuit.VariableAt(variable);
            if (added.Number is { } number)
            {
                AddNumber(number, added.IsHidden);
            }
            else
            {
                _values.Add(variable, Group(added.Meanings is null ? NewLiterals(added) : DefineName(added)));
            }
        }

        return _values[variable];
    }

    /// <summary>Takes the literals that the theory has for a variable already.</summary>
    public void Adopt(int variable, int[] literals) => _values.Add(variable, literals);

    /// <summary>Adds the clauses and the whole constraints of a rule that says the formula holds.</summary>
    public void Assert(int formula, int rule)
    {
        bool keepsWholes = rule != Theory.Background;
        foreach (int conjunct in Conjuncts(formula, isThroughShared: true, keepsWholes))
        {
            if (keepsWholes && circuit.WholeOf(conjunct) is { } constraint)
            {
                theory.AddConstraint(constraint.Substitute(LiteralOf), rule);
                continue;
            }

            List<int> refuted = Conjuncts(Circuit.Not(conjunct), isThroughShared: false);
            if (!refuted.TrueForAll(IsLiteral) && (Tabulate(conjunct) ?? TabulateLong(conjunct)) is { } table)
            {
                table.Forbid(false).ForEach(clause => theory.AddClause(clause, rule));
            }
            else if (
                refuted.FindAll(part => !IsLiteral(part)) is [int only]
                && Circuit.IsNegated(only)
                && refuted.Count is 2 or 3
            )
            {
                // "If a, then b and c" needs no helper for "b and c".
                int[] premises = [.. refuted.Where(IsLiteral).Select(part => Literal.Not(LiteralOf(part)))];
                Conjuncts(Circuit.Not(only), isThroughShared: false)
                    .ForEach(part => theory.AddClause([.. premises, LiteralOf(part)], rule));
            }
            else if (conjunct != Circuit.True)
            {
                theory.AddClause(
                    [.. refuted.Where(part => part != Circuit.True).Select(part => Literal.Not(LiteralOf(part)))],
                    rule
                );
            }
        }
    }

    /// <summary>A literal that holds exactly when the formula does.</summary>
    public int LiteralOf(int formula)
    {
        Gate gate = circuit[formula];
        if (IsLiteral(formula))
        {
            return Literal.Substitute(
                formula,
                gate.Kind == GateKind.Constant ? Literal.True : LiteralsOf(gate.Left)[gate.Right]
            );
        }

        if (!_helpers.TryGetValue(formula & ~1, out int helper))
        {
            if (++_depth > MostDepth || !DeepStack.HasRoom)
            {
                throw new TooComplexException($"it is nested more than {_depth - 1} levels deep");
            }

            helper =
                !IsPairOfValues(gate) && Tabulate(formula & ~1) is { } table ? Define(table, gate.IsHidden)
                : gate.Kind == GateKind.Sum ? DefineSum(gate)
                : DefineConjunction(formula & ~1);
            // A helper number's definition may have asked for the same formula in the meantime.
            _helpers[formula & ~1] = helper;
            _depth--;
        }

        return Literal.Substitute(formula, helper);
    }

    /// <summary>
    /// Literals of which one holds if a formula does, and otherwise none. Over one variable, they are its values, which
    /// takes no helper.
    /// </summary>
    public int[] Split(int formula) =>
        !IsLiteral(formula)
        && circuit[formula].Support is [int variable]
        && Simulation.Run(circuit, formula, [variable], circuit.ValuesOf(variable).Length, ref _stepsLeft) is { } rows
            ? [.. LiteralsOf(variable).Where((_, code) => rows[code])]
            : [LiteralOf(formula)];

    /// <summary>A literal that holds exactly in the rows where a table does.</summary>
    public int Define(TruthTable table, bool isHidden)
    {
        List<int[]> whenFalse = table.Forbid(false);
        if (whenFalse is [] or [[]] or [[_]])
        {
            return whenFalse is [[int only]] ? only
                : whenFalse is [] ? Literal.True
                : Literal.False;
        }

        int helper = NewLiteral(isHidden);
        whenFalse.ForEach(clause => theory.AddClause([.. clause, Literal.Not(helper)]));
        table.Forbid(true).ForEach(clause => theory.AddClause([.. clause, helper]));
        return helper;
    }

    /// <summary>
    /// Literals for formulas of which at most one holds. Many become a group, so that they can share a cell.
    /// </summary>
    public int[] LiteralsOfCases(int[] formulas)
    {
        int[] literals = Array.ConvertAll(formulas, LiteralOf);
        int[] helpers = [.. literals.Where((_, at) => !IsLiteral(formulas[at]))];
        if (helpers.Length > MostCasesApart)
        {
            theory.Groups.Add(helpers);
        }

        return literals;
    }

    /// <summary>A literal that holds exactly when all of some literals do.</summary>
    public int DefineAll(IReadOnlyList<int> literals, bool isHidden)
    {
        int helper = NewLiteral(isHidden);
        theory.AddClause([helper, .. literals.Select(Literal.Not)]);
        foreach (int literal in literals)
        {
            theory.AddClause([Literal.Not(helper), literal]);
        }

        return helper;
    }

    private bool IsLiteral(int formula) => circuit[formula].Kind is GateKind.Constant or GateKind.Value;

    // One row of a large table needs no look at the others.
    private bool IsPairOfValues(Gate gate) =>
        gate is { Kind: GateKind.And, Support: [int first, int second] }
        && IsLiteral(gate.Left)
        && IsLiteral(gate.Right)
        && (long)circuit.ValuesOf(first).Length * circuit.ValuesOf(second).Length > MostCasesApart;

    private int NewLiteral(bool isHidden)
    {
        circuit.Cancellation.ThrowIfCancellationRequested();
        if (isHidden)
        {
            theory.Hidden.Add(theory.Variables);
        }

        return theory.NewLiteral();
    }

    private int[] NewLiterals(CircuitVariable variable)
    {
        if (variable.Values.Length > 2)
        {
            return Array.ConvertAll(variable.Values, _ => NewLiteral(variable.IsHidden));
        }

        int last = variable.Values.Length == 1 ? Literal.True : NewLiteral(variable.IsHidden);
        return variable.Values.Length == 1 ? [last] : [Literal.Not(last), last];
    }

    // Exactly one value holds, so it is enough to say where each does.
    private int[] DefineName(CircuitVariable name)
    {
        TruthTable?[] tables = name.Values.Length > 2 ? Array.ConvertAll(name.Meanings!, Tabulate) : [null];
        if (tables.Contains(null))
        {
            return Array.ConvertAll(name.Meanings!, LiteralOf);
        }

        int[] literals = NewLiterals(name);
        for (int code = 0; code < literals.Length; code++)
        {
            tables[code]!.Forbid(true).ForEach(clause => theory.AddClause([.. clause, literals[code]]));
        }

        return literals;
    }

    private int[] Group(int[] literals)
    {
        if (literals.Length > 2)
        {
            theory.Groups.Add(literals);
            theory.AddClause(literals);
        }

        return literals;
    }

    private void AddNumber(BinaryNumber number, bool isHidden)
    {
        int[] literals = Array.ConvertAll(number.Bits, _ => NewLiteral(isHidden));
        for (int bit = 0; bit < literals.Length; bit++)
        {
            _values.Add(circuit[number.Bits[bit]].Left, [Literal.Not(literals[bit]), literals[bit]]);
        }

        theory.Words.Add(literals);
        Assert(number.Definition, Theory.Background);
    }

    // A wide conjunction that others use too is better kept whole, behind its helper.
    private List<int> Conjuncts(int formula, bool isThroughShared, bool keepsWholes = false)
    {
        List<int> conjuncts = [];
        HashSet<int> seen = [];
        var pending = new Stack<int>([formula]);
        while (pending.Count > 0)
        {
            circuit.Cancellation.ThrowIfCancellationRequested();
            int next = pending.Pop();
            Gate gate = circuit[next];
            if (!seen.Add(next))
            {
                continue;
            }

            bool isOpened = isThroughShared || next == formula || gate.Users <= 1 || gate.Support is not null;
            bool isKept = keepsWholes && circuit.WholeOf(next) is not null;
            if (gate.Kind == GateKind.And && !Circuit.IsNegated(next) && isOpened && !isKept)
            {
                pending.Push(gate.Right);
                pending.Push(gate.Left);
            }
            else
            {
                conjuncts.Add(next);
            }
        }

        return conjuncts;
    }

    private TruthTable? Tabulate(int formula) =>
        circuit[formula].Support is { } support ? Tabulate(formula, support) : null;

    private TruthTable? Tabulate(int formula, int[] support)
    {
        double rowCount = circuit.RowsOf(support);
        bool isSmall = rowCount <= (support.Length <= 3 ? MostRowsOfThreeVariables : MostRows);
        return isSmall && Simulation.Run(circuit, formula, support, (int)rowCount, ref _stepsLeft) is { } rows
            ? new TruthTable(Array.ConvertAll(support, LiteralsOf), rows, circuit.Cancellation)
            : null;
    }

    // A formula with a gate for every few rows would take more helpers than its table takes clauses.
    private TruthTable? TabulateLong(int formula) =>
        circuit[formula].Support is { } support
        && circuit.RowsOf(support) is var rowCount and <= MostRowsOfLongFormula
        && Simulation.Run(circuit, formula, support, (int)rowCount, ref _stepsLeft, leastGates: (int)rowCount / 4)
            is { } rows
            ? new TruthTable(Array.ConvertAll(support, LiteralsOf), rows, circuit.Cancellation)
            : null;

    private int DefineConjunction(int formula) =>
        DefineAll(Conjuncts(formula, isThroughShared: false).ConvertAll(LiteralOf), circuit[formula].IsHidden);

    private int DefineSum(Gate gate)
    {
        BoundedSum sum = SumsByVariable.Merge(circuit, circuit.SumOf(gate), ref _stepsLeft, out bool[] areValues);
        Summand[] terms =
        [
            .. sum.Terms.Select(
                (term, at) =>
                {
                    int[] literals = Array.ConvertAll(term.Literals, LiteralOf);
                    theory.Groups.AddRange(!areValues[at] && literals.Length > 2 ? [literals] : []);
                    return term with { Literals = literals };
                }
            ),
        ];
        int output = NewLiteral(gate.IsHidden);
        theory.Sums.Add(SumsByVariable.WithoutZeros(sum with { Output = output, Terms = terms }));
        return output;
    }
}
