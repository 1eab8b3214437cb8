using Compiled.Clauses;
using Compiled.Models;
using Compiled.Numbers;

namespace Compiled.Compiler.Formats;

/// <summary>
/// The Model Counting Competition's comment lines: the kind of count, the variables shown, and the weights.
/// </summary>
internal sealed class CountingDirectives(Scanner scanner)
{
    private readonly List<(int Variable, int Line)> _shown = [];
    private readonly Dictionary<int, (Scaled Weight, int Line)> _weights = [];
    private string? _type;
    private int _typeLine;
    private bool _hasShow;

    public List<(int Literal, int Line)> Weightless { get; } = [];

    public bool IsWeighted => _type is null ? _weights.Count > 0 : _type is "wmc" or "pwmc";

    public bool IsProjected => _type is null ? _hasShow : _type is "pmc" or "pwmc";

    /// <summary>Reads the rest of a comment, if its first word makes it a directive.</summary>
    public bool TryRead(string first)
    {
        string second = first is "t" or "p" ? scanner.Word() : "";
        scanner.SkipSpaces();
        if ((first, second) is ("t", "mc" or "wmc" or "pmc" or "pwmc"))
        {
            (_type, _typeLine) = (second, scanner.Line);
        }
        else if ((first, second) is ("p", "show") || (first == "ind" && char.IsDigit(scanner.Peek())))
        {
            ReadShown();
        }
        else if ((first, second) is ("p", "weight"))
        {
            ReadWeight();
        }
        else
        {
            return false;
        }

        return true;
    }

    public bool[] FindHidden(int variables, List<FileWarning> warnings)
    {
        bool[] isHidden = [.. Enumerable.Repeat(IsProjected && _hasShow, variables + 1)];
        foreach ((int variable, int line) in _shown)
        {
            isHidden[Checked(variable, variables, line)] = false;
        }

        if (IsProjected != _hasShow)
        {
            warnings.Add(
                new FileWarning(
                    scanner.File,
                    _typeLine,
                    _hasShow
                        ? $"The type is {_type}, which is not projected, so the 'c p show' lines are ignored."
                        : $"The type is {_type}, but there is no 'c p show' line, so all variables are shown."
                )
            );
        }

        return isHidden;
    }

    public void AddWeights(ModelDefinition model, List<FileWarning> warnings)
    {
        if (!IsWeighted && _weights.Count > 0)
        {
            warnings.Add(
                new FileWarning(
                    scanner.File,
                    _typeLine,
                    $"The type is {_type}, which is not weighted, so the 'c p weight' lines are ignored."
                )
            );
            return;
        }

        foreach (int literal in _weights.Keys.OrderBy(literal => literal))
        {
            (Scaled weight, int line) = _weights[literal];
            int variable = Checked(Math.Abs(literal), model.Variables.Count, line);
            if (model.Variables[variable - 1].IsHidden && weight != Scaled.One)
            {
                throw new ModelFileException(
                    scanner.File,
                    line,
                    $"Variable {variable} has a weight but is not shown. Show it, or remove the weight."
                );
            }

            Add(model, literal, weight, line);
            if (!_weights.ContainsKey(-literal))
            {
                Add(model, -literal, Complement(weight, literal, line), line);
            }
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

    private Scaled Complement(Scaled weight, int literal, int line) =>
        !weight.IsAbove(Scaled.One)
            ? Scaled.From(1 - weight.ToDouble())
            : throw new ModelFileException(
                scanner.File,
                line,
                $"The weight of {literal} is above 1, so that of {-literal} " + "does not follow from it. Give both."
            );

    private int Checked(int variable, int variables, int line) =>
        variable >= 1 && variable <= variables
            ? variable
            : throw new ModelFileException(
                scanner.File,
                line,
                $"{variable} is not one of the {variables} variables that the header declares."
            );

    private void ReadShown()
    {
        _hasShow = true;
        for (; !scanner.IsAtLineEnd && scanner.Integer("a variable") is int variable and not 0; scanner.SkipSpaces())
        {
            _shown.Add((variable, scanner.Line));
        }
    }

    private void ReadWeight()
    {
        int literal = scanner.Integer("a literal");
        Scaled weight = WeightText.Read(scanner);
        if (scanner.Word() is not ("" or "0") and string extra)
        {
            throw scanner.Unexpected(extra, "0 after the weight");
        }

        if (_weights.TryGetValue(literal, out (Scaled Weight, int Line) earlier) && earlier.Weight != weight)
        {
            throw scanner.Error($"Literal {literal} already has another weight, on line {earlier.Line}.");
        }

        _weights[literal] = (weight, scanner.Line);
    }
}
