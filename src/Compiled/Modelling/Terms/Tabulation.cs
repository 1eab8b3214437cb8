namespace Compiled.Modelling.Terms;

/// <summary>For each row of some variables, with the first changing fastest: the case that holds, or -1.</summary>
internal sealed record CaseTable(int[] Variables, int[] Rows);

/// <summary>
/// Works out a function of few small variables row by row. That costs the same however long its code is, where pairs of
/// cases multiply and their formulas keep growing.
/// </summary>
internal sealed class Tabulation(TermContext context)
{
    /// <summary>Stands for an operand's constant in a row where none of its cases holds.</summary>
    public static readonly object NoCase = new();

    private const int MostRows = 1 << 20;
    private const int MostRowsToRuleOut = 1 << 12;

    // Fewer pairs than this are cheap, and make better formulas.
    private const int FewPairs = 1 << 10;

    // With more, a test of the result needs its table to stay short.
    private const int ManyPairs = 1 << 14;

    private long _stepsLeft = 1L << 32;

    private Circuit Circuit => context.Circuit;

    /// <summary>The variables that some values read, if their rows are few enough for a table.</summary>
    public int[]? SupportOf(IEnumerable<Cases> values)
    {
        int[]? support = [];
        foreach (
            int[]? next in values.SelectMany(cases =>
                cases.Table is { } table ? [table.Variables] : cases.Items.Select(item => Circuit[item.Guard].Support)
            )
        )
        {
            if ((support = Circuit.Join(support, next)) is null)
            {
                return null;
            }
        }

        return Circuit.RowsOf(support) <= MostRows ? support : null;
    }

    /// <summary>Whether a formula holds in some row; null if it has too many.</summary>
    public bool? CanHold(int formula) =>
        Circuit[formula].Support is { } support
        && Circuit.RowsOf(support) <= MostRowsToRuleOut
        && Simulation.Run(Circuit, formula, support, (int)Circuit.RowsOf(support), ref _stepsLeft) is { } rows
            ? Array.IndexOf(rows, true) >= 0
            : null;

    /// <summary>For each row, its formula and each operand's case there. Null if going by cases is better.</summary>
    /// <param name="work">The cases that going by cases would make.</param>
    /// <param name="operands">The operands.</param>
    public (int[] Variables, IEnumerable<(int Row, int Guard, object?[] Constants)> Rows)? TryRows(
        long work,
        params Cases[] operands
    )
    {
        bool isTabled = Array.Exists(operands, operand => operand.Table is not null);
        if (
            (work < FewPairs && !isTabled)
            || SupportOf(operands) is not { } variables
            || Circuit.RowsOf(variables)
                * (
                    isTabled ? 0.125
                    : work >= ManyPairs ? 1
                    : 2
                )
                > work
        )
        {
            return null;
        }

        int[]?[] tables = Array.ConvertAll(operands, operand => TableOf(operand, variables));
        context.Budget.Spend((long)Circuit.RowsOf(variables) / 4);
        return tables.Contains(null)
            ? null
            : (
                variables,
                from row in Enumerable.Range(0, tables[0]!.Length)
                select (
                    row,
                    FormulaOf(row, variables),
                    operands
                        .Select(
                            (operand, at) => tables[at]![row] < 0 ? NoCase : operand.Items[tables[at]![row]].Constant
                        )
                        .ToArray()
                )
            );
    }

    /// <summary>The cases that some rows have.</summary>
    public Cases Gather(int[] variables, IEnumerable<(int Row, Case Case)> rows)
    {
        int[] table = [.. Enumerable.Repeat(-1, (int)Circuit.RowsOf(variables))];
        List<Case> items = [];
        foreach (
            IGrouping<object?, (int Row, Case Case)> same in rows.GroupBy(row =>
                context.Merging.Identity(row.Case.Constant)
            )
        )
        {
            foreach ((int row, _) in same)
            {
                table[row] = items.Count;
            }

            items.Add(new Case(Circuit.Any(same.Select(row => row.Case.Guard)), same.First().Case.Constant));
        }

        return items is [var only]
            ? Cases.Of(only.Constant)
            : new Cases([.. items]) { Table = new CaseTable(variables, table) };
    }

    /// <summary>
    /// When a table has one of some cases, as a decision diagram. A row with no case goes with those that fail.
    /// </summary>
    public int When(CaseTable table, bool[] passes)
    {
        context.Budget.Scan(4L * table.Rows.Length);
        int[] formulas = Array.ConvertAll(table.Rows, index =>
            index >= 0 && passes[index] ? Circuit.True : Circuit.False
        );
        foreach (int[] values in table.Variables.Select(Circuit.ValuesOf))
        {
            int[] below = formulas;
            formulas =
            [
                .. Enumerable
                    .Range(0, below.Length / values.Length)
                    .Select(block => Decide(values, below, block * values.Length)),
            ];
        }

        return formulas[0];
    }

    private int Decide(int[] values, int[] formulas, int start)
    {
        IGrouping<int, int>[] branches =
        [
            .. Enumerable.Range(0, values.Length).GroupBy(code => formulas[start + code], code => values[code]),
        ];
        return branches is [var only]
            ? only.Key
            : Circuit.Any(
                branches
                    .Where(branch => branch.Key != Circuit.False)
                    .Select(branch => Circuit.And(Circuit.Any(branch), branch.Key))
            );
    }

    private int FormulaOf(int row, int[] variables)
    {
        int formula = Circuit.True;
        foreach (int variable in variables)
        {
            row = Math.DivRem(row, Circuit.ValuesOf(variable).Length, out int code);
            formula = Circuit.And(formula, Circuit.ValuesOf(variable)[code]);
        }

        return formula;
    }

    // Null if that is too much work.
    private int[]? TableOf(Cases cases, int[] variables)
    {
        if ((cases.Table ?? Simulate(cases)) is not { } own)
        {
            return null;
        }

        int[] rows = [0];
        int stride = 1;
        foreach (int variable in variables)
        {
            (int size, int step) = (Circuit.ValuesOf(variable).Length, own.Variables.Contains(variable) ? stride : 0);
            rows = [.. Enumerable.Range(0, size).SelectMany(code => rows.Select(row => row + (code * step)))];
            stride *= step == 0 ? 1 : size;
        }

        return Array.ConvertAll(rows, row => own.Rows[row]);
    }

    private CaseTable? Simulate(Cases cases)
    {
        int[] variables = SupportOf([cases])!;
        int[] table = [.. Enumerable.Repeat(-1, (int)Circuit.RowsOf(variables))];
        for (int index = 0; index < cases.Items.Length; index++)
        {
            if (
                Circuit[cases.Items[index].Guard] is { Kind: GateKind.Value } value
                && variables.Length == 1
                && !Circuit.IsNegated(cases.Items[index].Guard)
            )
            {
                table[value.Right] = index;
                continue;
            }

            context.Budget.Scan(table.Length / 4);
            if (
                Simulation.Run(Circuit, cases.Items[index].Guard, variables, table.Length, ref _stepsLeft)
                is not { } holds
            )
            {
                return null;
            }

            for (int row = 0; row < table.Length; row++)
            {
                table[row] = holds[row] ? index : table[row];
            }
        }

        return new CaseTable(variables, table);
    }
}
