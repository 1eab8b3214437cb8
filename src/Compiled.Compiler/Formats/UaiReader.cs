using System.Globalization;
using Compiled.Basics.Numbers;
using Compiled.Modelling.Encoding;
using Compiled.Modelling.Theories;

namespace Compiled.Compiler.Formats;

/// <summary>Reads a network in the UAI competition's format, and its evidence. Variable n is named xn.</summary>
internal sealed class UaiReader(Scanner scanner, CancellationToken cancellation)
{
    private const int MostValuesInAll = 1 << 24;

    // In a table up to this size, entries with the same weight share one helper.
    private const int MostRowsToShare = 1 << 10;

    private readonly ModelBuilder _builder = new(cancellation);

    private readonly List<NetworkFactor> _factors = [];

    // By the number of variables, and then by the rows that are zero.
    private readonly Dictionary<ulong, List<int[]>>[] _patterns =
    [
        [],
        [],
        [],
        [],
        [],
        [],
        [],
    ];

    // The common entry of each table is taken out as a constant.
    private Scaled _constant = Scaled.One;

    /// <summary>The observed variables and their values.</summary>
    public static List<(int Variable, int Value)> ReadEvidence(Scanner scanner, ModelDefinition model)
    {
        List<(int Number, int Line)> numbers = [];
        while (scanner.SkipToWord())
        {
            numbers.Add((scanner.Integer("a number", 0, int.MaxValue), scanner.Line));
        }

        if (numbers.Count == 0)
        {
            throw new ModelFileException(scanner.File, 1, "The file is empty. For no evidence, write 0.");
        }

        // The older form has a sample count in front, which makes the number of numbers even.
        int start = numbers.Count % 2 == 0 && numbers[0].Number == 1 ? 1 : 0;
        if (numbers.Count != start + 1 + (2L * numbers[start].Number))
        {
            throw new ModelFileException(
                scanner.File,
                numbers[0].Line,
                "Evidence is a count k and then k pairs of variable and value, "
                    + "but these numbers do not add up to that. "
                    + "The older form with several samples is not supported: keep one sample."
            );
        }

        List<(int, int)> evidence = [];
        for (int at = start + 1; at < numbers.Count; at += 2)
        {
            ((int variable, int line), (int value, _)) = (numbers[at], numbers[at + 1]);
            if (variable >= model.Variables.Count || value >= model.Variables[variable].Literals.Length)
            {
                throw new ModelFileException(
                    scanner.File,
                    line,
                    variable >= model.Variables.Count
                        ? $"There is no variable {variable}: the network has {model.Variables.Count}, counted from 0."
                        : $"Variable {variable} has no value {value}: it has "
                            + $"{model.Variables[variable].Literals.Length}, counted from 0."
                );
            }

            evidence.Add((variable, value));
        }

        return evidence;
    }

    public ModelFile Read()
    {
        scanner.SkipToWord();
        string kind = scanner.Word();
        if (kind.ToUpperInvariant() is not ("BAYES" or "MARKOV"))
        {
            throw scanner.Unexpected(kind, "BAYES or MARKOV");
        }

        ReadVariables();
        List<int[]> scopes = [];
        int count = scanner.Integer("the number of factors", 0, int.MaxValue);
        while (scopes.Count < count)
        {
            scopes.Add(ReadScope());
        }

        for (int factor = 0; factor < scopes.Count; factor++)
        {
            cancellation.ThrowIfCancellationRequested();
            ReadTable(factor, scopes[factor]);
        }

        if (scanner.SkipToWord())
        {
            throw scanner.Unexpected(scanner.Word(), "the end of the file after the last table");
        }

        _builder.Model.Weights.Add(new LiteralWeight(Literal.True, _constant));
        return new ModelFile(FileFormat.Uai, _builder.Model) { IsWeighted = true, Factors = _factors };
    }

    private static int[] LiteralsOfRow(int[][] literals, int row) => Array.ConvertAll(literals, values =>
        {
            row = Math.DivRem(row, values.Length, out int code);
            return values[code];
        });

    private static string Text(int number) => number.ToString(CultureInfo.InvariantCulture);

    private void ReadVariables()
    {
        Dictionary<int, int> domains = new() { [2] = ModelDefinition.BooleanDomain };
        int count = scanner.Integer("the number of variables", 0, ModelBuilder.MostVariables);
        // The sizes come first, since making the values of too many would take long.
        List<int> sizes = [];
        long values = 0;
        while (sizes.Count < count)
        {
            sizes.Add(scanner.Integer("a cardinality", 1, ModelBuilder.MostValues));
            if ((values += sizes[^1]) > MostValuesInAll)
            {
                throw scanner.Error(
                    $"The variables have more than {MostValuesInAll} values in all, which is the limit."
                );
            }
        }

        for (int variable = 0; variable < count; variable++)
        {
            int size = sizes[variable];
            if (!domains.TryGetValue(size, out int domain))
            {
                domains.Add(size, domain = _builder.AddDomain([.. Enumerable.Range(0, size).Select(Text)]));
            }

            _builder.AddVariable("x" + Text(variable), domain);
        }
    }

    private int[] ReadScope()
    {
        int variables = _builder.Model.Variables.Count;
        int[] scope = new int[scanner.Integer("the size of a scope", 0, Math.Min(variables, 1000))];
        for (int i = 0; i < scope.Length; i++)
        {
            scope[i] = scanner.Integer("a variable", 0, variables - 1);
            if (Array.IndexOf(scope, scope[i]) < i)
            {
                throw scanner.Error($"Variable {scope[i]} is in this scope twice.");
            }
        }

        return scope;
    }

    private void ReadTable(int factor, int[] scope)
    {
        // The file's last variable changes fastest, and a truth table's first.
        int[][] literals = Array.ConvertAll(scope, variable => _builder.Model.Variables[variable].Literals);
        Array.Reverse(literals);
        double expected = literals.Aggregate(1.0, (product, values) => product * values.Length);
        int count = scanner.Integer("the size of a table", 0, int.MaxValue);
        int line = scanner.Line;
        if (count != expected || count > scanner.Remaining)
        {
            throw scanner.Error(
                count != expected
                    ? $"The table of factor {factor} declares {count} "
                        + $"entries, but its scope has {expected.ToString("R", CultureInfo.InvariantCulture)} rows."
                    : $"The file ends inside the table of factor {factor}."
            );
        }

        var entries = new Scaled[count];
        for (int row = 0; row < count; row++)
        {
            scanner.SkipToWord();
            entries[row] = WeightText.Read(scanner);
        }

        _factors.Add(new NetworkFactor(scope, entries));
        if (Array.Exists(entries, entry => entry.IsZero))
        {
            Theory theory = _builder.Model.Theory;
            int rule = theory.AddRule(
                new RuleDefinition("factor " + Text(factor), "a zero entry forbids its row", line)
            );
            foreach (int[] clause in ClausesAgainstZeros(literals, entries))
            {
                theory.AddClause(clause, rule);
            }
        }

        AddWeights(literals, entries);
    }

    // A network repeats a few patterns of zeros over Boolean variables, so each is spelt out once, over placeholders.
    private List<int[]> ClausesAgainstZeros(int[][] literals, Scaled[] entries)
    {
        if (entries.Length > 64 || !Array.TrueForAll(literals, values => values.Length == 2))
        {
            return Forbid(literals);
        }

        ulong zeros = 0;
        for (int row = 0; row < entries.Length; row++)
        {
            zeros |= entries[row].IsZero ? 1UL << row : 0;
        }

        if (!_patterns[literals.Length].TryGetValue(zeros, out List<int[]>? pattern))
        {
            _patterns[literals.Length]
                .Add(
                    zeros,
                    pattern = Forbid([.. literals.Select((_, at) => (int[])[Literal.Of(at, false), Literal.Of(at)])])
                );
        }

        Converter<int, int> place = literal => literals[Literal.Variable(literal)][Literal.IsPositive(literal) ? 1 : 0];
        return pattern.ConvertAll(clause => Array.ConvertAll(clause, place));

        List<int[]> Forbid(int[][] values) =>
            new TruthTable(values, Array.ConvertAll(entries, entry => entry.IsZero), cancellation).Forbid(true);
    }

    private void AddWeights(int[][] literals, Scaled[] entries)
    {
        Scaled first = Array.Find(entries, entry => !entry.IsZero);
        if (Array.TrueForAll(entries, entry => entry.IsZero || entry == first))
        {
            _constant *= first.IsZero ? Scaled.One : first;
            return;
        }

        List<IGrouping<Scaled, int>> classes =
        [
            .. Enumerable
                .Range(0, entries.Length)
                .Where(row => !entries[row].IsZero)
                .GroupBy(row => entries[row])
                .OrderByDescending(rows => rows.Count()),
        ];
        Scaled common = classes[0].Key;
        _constant *= common;
        List<int> helpers = [];
        foreach (IGrouping<Scaled, int> rows in classes.Skip(1))
        {
            IEnumerable<int> marks =
                literals.Length > 1 && rows.Count() > 1 && entries.Length <= MostRowsToShare
                    ?
                    [
                        _builder.Clausifier.Define(
                            new TruthTable(
                                literals,
                                Array.ConvertAll(entries, entry => entry == rows.Key),
                                cancellation
                            ),
                            isHidden: false
                        ),
                    ]
                    : rows.Select(row => LiteralsOfRow(literals, row))
                        .Select(all => all is [int only] ? only : _builder.Clausifier.DefineAll(all, isHidden: false));
            foreach (int mark in marks)
            {
                helpers.Add(mark);
                _builder.Model.Weights.Add(new LiteralWeight(mark, rows.Key / common));
            }
        }

        if (literals.Length > 1 && helpers.Count > 3)
        {
            _builder.Model.Theory.Groups.Add([.. helpers]);
        }
    }
}
