using Compiled.Basics.Numbers;
using Compiled.Modelling.Theories;

namespace Compiled.Compiler.Formats;

/// <summary>The weights of a DIMACS file, from the competition's <c>c p weight</c> lines and Cachet's <c>w</c> lines.</summary>
internal sealed class LiteralWeights(Scanner scanner)
{
    private readonly Dictionary<int, Given> _given = [];
    private int _firstCachetLine;

    // Cachet has no line for a negative literal, so such a file is another tool's.
    private bool _hasNegativeCachetLine;

    /// <summary>The literals that weigh nothing, each with its line.</summary>
    public List<(int Literal, int Line)> Weightless { get; } = [];

    public bool IsEmpty => _given.Count == 0;

    /// <summary>How the file's lines of weights start, for a message.</summary>
    public string Marker => _firstCachetLine > 0 ? "w" : "c p weight";

    /// <summary>Reads what follows <c>c p weight</c>.</summary>
    public void ReadCompetitionLine()
    {
        int literal = scanner.Integer("a literal");
        Note(literal, scanner.Word(), isCachet: false);
        ReadEnd();
    }

    /// <summary>Reads what follows <c>w</c>. A weight of -1 means that both literals weigh 1.</summary>
    public void ReadCachetLine()
    {
        int literal = scanner.Integer("a variable");
        string word = scanner.Word();
        _firstCachetLine = _firstCachetLine > 0 ? _firstCachetLine : scanner.Line;
        _hasNegativeCachetLine |= literal < 0;
        if (literal > 0 && word is ['-', ..] && Fraction.Parse(word) == -1)
        {
            Note(literal, "1", isCachet: true);
            Note(-literal, "1", isCachet: true);
        }
        else
        {
            Note(literal, word, isCachet: true);
        }

        ReadEnd();
    }

    public void AddTo(ModelDefinition model, List<FileWarning> warnings)
    {
        foreach (int literal in _given.Keys.OrderBy(literal => literal))
        {
            Given given = _given[literal];
            int variable = CountingDirectives.Checked(scanner, Math.Abs(literal), model.Variables.Count, given.Line);
            Scaled? rest = _given.ContainsKey(-literal) ? null : Complement(literal, given);
            if (model.Variables[variable - 1].IsHidden && (given.Weight != Scaled.One || rest is { IsZero: false }))
            {
                throw Error(
                    given,
                    $"Variable {variable} has a weight but is not shown. Show it, or remove the weight."
                );
            }

            Add(model, literal, given.Weight, given.Line);
            if (rest is { } other)
            {
                Add(model, -literal, other, given.Line);
            }
        }

        if (_firstCachetLine > 0)
        {
            WarnOfMissingLines(model, warnings);
        }
    }

    private void Note(int literal, string word, bool isCachet)
    {
        Scaled weight = WeightText.Parse(word, scanner);
        if (_given.TryGetValue(literal, out Given earlier) && earlier.Weight != weight)
        {
            throw scanner.Error($"Literal {literal} already has another weight, on line {earlier.Line}.");
        }

        _given[literal] = new Given(weight, word, scanner.Line, isCachet);
    }

    private void ReadEnd()
    {
        if (scanner.Word() is not ("" or "0") and string extra)
        {
            throw scanner.Unexpected(extra, "0 after the weight");
        }
    }

    private void Add(ModelDefinition model, int literal, Scaled weight, int line)
    {
        if (weight.IsZero)
        {
            Weightless.Add((Literal.FromDimacs(literal), line));
        }
        else if (weight != Scaled.One)
        {
            model.Weights.Add(new LiteralWeight(Literal.FromDimacs(literal), weight));
        }
    }

    private Scaled Complement(int literal, Given given)
    {
        if (given.IsCachet && _hasNegativeCachetLine)
        {
            throw Error(
                given,
                $"Literal {literal} has a weight but {-literal} has none. Where 'w' lines weigh negative literals, "
                    + "tools differ on what that means. Give both."
            );
        }

        return WeightText.Complement(given.Word, given.Weight)
            ?? throw Error(
                given,
                $"The weight of {literal} is above 1, so that of {-literal} does not follow from it. Give both."
            );
    }

    // A hidden variable has no weight in any tool.
    private void WarnOfMissingLines(ModelDefinition model, List<FileWarning> warnings)
    {
        List<int> missing =
        [
            .. Enumerable
                .Range(1, model.Variables.Count)
                .Where(variable => !model.Variables[variable - 1].IsHidden)
                .Where(variable => !_given.ContainsKey(variable) && !_given.ContainsKey(-variable)),
        ];
        if (missing.Count > 0)
        {
            string which =
                missing.Count == 1
                    ? $"Variable {missing[0]} has"
                    : $"Variable {missing[0]} and {missing.Count - 1} more have";
            warnings.Add(
                new FileWarning(
                    scanner.File,
                    _firstCachetLine,
                    $"{which} no 'w' line. Both literals of such a variable weigh 1 here, but 0.5 in some tools. "
                        + $"Write 'w {missing[0]} -1' or 'w {missing[0]} 0.5' to say which."
                )
            );
        }
    }

    private ModelFileException Error(Given given, string cause) => new(scanner.File, given.Line, cause);

    /// <summary>A weight with its text, which has all the digits that its complement needs.</summary>
    private readonly record struct Given(Scaled Weight, string Word, int Line, bool IsCachet);
}
