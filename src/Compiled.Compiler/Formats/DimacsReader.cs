using Compiled.Basics;
using Compiled.Modelling.Encoding;
using Compiled.Modelling.Theories;

namespace Compiled.Compiler.Formats;

/// <summary>Reads DIMACS CNF. Each clause is a rule that knows its line.</summary>
internal sealed class DimacsReader(Scanner scanner)
{
    private readonly ModelDefinition _model = new();
    private readonly DimacsNames _names = new();
    private readonly CountingDirectives _directives = new(scanner);
    private readonly IntList _clause = new();
    private readonly List<FileWarning> _warnings = [];
    private int _variables = -1;
    private int _declaredClauses;
    private int _headerLine;
    private int _clauseLine;

    public ModelFile Read()
    {
        while (scanner.SkipToWord() && scanner.Peek() != '%')
        {
            if (scanner.Peek() is (>= '0' and <= '9') or '-' or '+')
            {
                ReadLiteral();
            }
            else
            {
                ReadLine();
            }
        }

        if (_variables < 0)
        {
            throw new ModelFileException(
                scanner.File,
                0,
                "There is no header. A DIMACS file starts with 'p cnf VARIABLES CLAUSES'."
            );
        }

        if (_clause.Count > 0)
        {
            EndClause();
        }

        return Finish();
    }

    private void ReadLiteral()
    {
        if (_variables < 0)
        {
            throw scanner.Error("A clause comes before the header. Put 'p cnf VARIABLES CLAUSES' first.");
        }

        _clauseLine = _clause.Count == 0 ? scanner.Line : _clauseLine;
        int number = scanner.Integer("a literal");
        if (Math.Abs(number) > _variables)
        {
            throw scanner.Error($"Variable {Math.Abs(number)} is above the {_variables} that the header declares.");
        }

        if (number == 0)
        {
            EndClause();
        }
        else
        {
            _clause.Add(Literal.FromDimacs(number));
        }
    }

    private void EndClause()
    {
        Theory theory = _model.Theory;
        theory.AddRule(new RuleDefinition(null, null, _clauseLine), _clause.ToArray());
        _clause.Clear();
    }

    private void ReadLine()
    {
        string word = scanner.Word();
        if (word == "p")
        {
            ReadHeader();
        }
        else if (word[0] == 'c')
        {
            ReadComment(word);
        }
        else if (word == "w")
        {
            _directives.Weights.ReadCachetLine();
        }
        else
        {
            throw scanner.Unexpected(
                word,
                _variables < 0 ? "a comment or the header 'p cnf VARIABLES CLAUSES'" : "a literal or a comment"
            );
        }

        scanner.RestOfLine();
    }

    private void ReadComment(string marker)
    {
        string first = scanner.Word();
        if (marker == "c" && _directives.TryRead(first))
        {
            return;
        }

        string rest = scanner.RestOfLine();
        if (ForeignDirectives.WarningFor(marker, first, rest) is { } cause)
        {
            // Such a directive can go on over many lines.
            if (!_warnings.Exists(warning => warning.Cause == cause))
            {
                _warnings.Add(new FileWarning(scanner.File, scanner.Line, cause));
            }
        }
        else if (marker == "c")
        {
            _names.Note(first, rest, isBeforeHeader: _variables < 0, isAmongClauses: _model.Theory.Clauses.Count > 0);
        }
    }

    private void ReadHeader()
    {
        string dialect = scanner.Word();
        if (_variables >= 0 || dialect != "cnf")
        {
            throw scanner.Error(
                _variables >= 0
                    ? $"This is a second header; the first is on line {_headerLine}."
                    : $"The dialect {Scanner.Quote("p " + dialect)} is not supported. Only 'p cnf' is."
            );
        }

        _headerLine = scanner.Line;
        _variables = scanner.Integer("the number of variables");
        _declaredClauses = scanner.Integer("the number of clauses");
        if (_variables is < 0 or > ModelBuilder.MostVariables || _declaredClauses < 0)
        {
            throw scanner.Error(
                "The header's numbers cannot be negative, and a model may have up to "
                    + $"{ModelBuilder.MostVariables} variables."
            );
        }

        // The Model Counting Competition adds the number of variables shown.
        scanner.SkipSpaces();
        if (char.IsDigit(scanner.Peek()))
        {
            scanner.Integer("the number of variables shown");
        }

        if (scanner.Word() is { Length: > 0 } extra)
        {
            throw scanner.Unexpected(extra, "the end of the header");
        }
    }

    private ModelFile Finish()
    {
        int clauses = _model.Theory.Clauses.Count;
        if (clauses != _declaredClauses)
        {
            _warnings.Add(
                new FileWarning(
                    scanner.File,
                    _headerLine,
                    $"The header declares {_declaredClauses} clauses, but the file has {clauses}. It may be cut short."
                )
            );
        }

        _model.Theory.Variables = _variables + 1;
        string[] names = _names.Resolve(_variables);
        bool[] isHidden = _directives.FindHidden(_variables, _warnings);
        for (int variable = 1; variable <= _variables; variable++)
        {
            int[] literals = [Literal.Of(variable, false), Literal.Of(variable)];
            _model.Variables.Add(
                new ModelVariable(names[variable], ModelDefinition.BooleanDomain, literals)
                {
                    IsHidden = isHidden[variable],
                }
            );
            if (isHidden[variable])
            {
                _model.Theory.Hidden.Add(variable);
            }
        }

        _directives.AddWeights(_model, _warnings);
        return new ModelFile(FileFormat.Dimacs, _model)
        {
            Warnings = _warnings,
            Weightless = _directives.Weights.Weightless,
            IsWeighted = _directives.IsWeighted,
            IsProjected = _directives.IsProjected,
        };
    }
}
