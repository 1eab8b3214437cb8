using Compiled.Modelling.Theories;

namespace Compiled.Compiler.Formats;

/// <summary>
/// The Model Counting Competition's comment lines: the kind of count, the variables shown, and the weights.
/// </summary>
internal sealed class CountingDirectives(Scanner scanner)
{
    private readonly List<(int Variable, int Line)> _shown = [];
    private string? _type;
    private int _typeLine;
    private bool _hasShow;

    public LiteralWeights Weights { get; } = new(scanner);

    public bool IsWeighted => _type is null ? !Weights.IsEmpty : _type is "wmc" or "pwmc";

    public bool IsProjected => _type is null ? _hasShow : _type is "pmc" or "pwmc";

    /// <summary>A variable that a line names, which may come before the header.</summary>
    public static int Checked(Scanner scanner, int variable, int variables, int line) =>
        variable >= 1 && variable <= variables
            ? variable
            : throw new ModelFileException(
                scanner.File,
                line,
                $"{variable} is not one of the {variables} variables that the header declares."
            );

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
            Weights.ReadCompetitionLine();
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
            isHidden[Checked(scanner, variable, variables, line)] = false;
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
        if (IsWeighted)
        {
            Weights.AddTo(model, warnings);
        }
        else if (!Weights.IsEmpty)
        {
            warnings.Add(
                new FileWarning(
                    scanner.File,
                    _typeLine,
                    $"The type is {_type}, which is not weighted, so the '{Weights.Marker}' lines are ignored."
                )
            );
        }
    }

    private void ReadShown()
    {
        _hasShow = true;
        for (; !scanner.IsAtLineEnd && scanner.Integer("a variable") is int variable and not 0; scanner.SkipSpaces())
        {
            _shown.Add((variable, scanner.Line));
        }
    }
}
