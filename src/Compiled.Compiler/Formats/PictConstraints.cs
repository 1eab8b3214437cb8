using System.Text;
using System.Text.RegularExpressions;
using Compiled.Basics;
using Compiled.Modelling.Encoding;
using Compiled.Modelling.Terms;
using Compiled.Modelling.Theories;

namespace Compiled.Compiler.Formats;

/// <summary>Reads the constraints of a PICT model, which go on to the end of the file.</summary>
internal sealed class PictConstraints(
    Scanner scanner,
    ModelBuilder builder,
    List<PictParameter> parameters,
    Func<string, PictParameter?> find,
    List<FileWarning> warnings
)
{
    private const int MostDepth = 1000;
    private const int MostPairs = 1 << 24;

    private static readonly string[] Comparisons = ["<=", ">=", "<>", "=", "<", ">"];
    private static readonly Regex Start = new(
        @"^(\[.*\]|IF$|(IF|NOT)\b[^:]*\[|\([^:]*\[|[(\s]*$|((IF|NOT)\b|[(\s])*IS(NEGATIVE|POSITIVE)\s*(\(|$))",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    );

    private string? _unknown;
    private int _lastLine;

    private Circuit Circuit => builder.Circuit;

    /// <summary>Moves to the next word that is not in a comment. False if there is none.</summary>
    public static bool SkipComments(Scanner scanner)
    {
        while (scanner.SkipToWord() && scanner.Peek() == '#')
        {
            scanner.RestOfLine();
        }

        return !scanner.IsAtEnd;
    }

    /// <summary>Whether the rest of the line starts a constraint, and is no parameter.</summary>
    public static bool StartsHere(Scanner scanner)
    {
        var line = new StringBuilder();
        while (line.Length < 1000 && scanner.Peek(line.Length) is not ('\n' or '\r' or '\0') and char next)
        {
            line.Append(next);
        }

        return Start.IsMatch(line.ToString().TrimEnd());
    }

    public void ReadAll()
    {
        while (SkipComments(scanner))
        {
            (int line, int start) = (scanner.Line, scanner.Position);
            _unknown = null;
            try
            {
                int formula = ReadConstraint();
                string text = Constraint.Tidy(scanner.Slice(start, scanner.Position));
                Expect(";", "AND, OR or the ';' that ends the constraint");
                if (_unknown is null)
                {
                    builder.AddRule(new RuleDefinition(null, text, line), formula);
                    continue;
                }

                warnings.Add(
                    new FileWarning(
                        scanner.File,
                        line,
                        $"There is no parameter {Scanner.Quote(_unknown)}, so this constraint is skipped, as PICT does."
                    )
                );
            }
            catch (TooComplexException exception)
            {
                throw new ModelFileException(
                    scanner.File,
                    line,
                    $"The constraint is too complex: {exception.Message}."
                );
            }
        }
    }

    private static bool Holds(string comparison, PictValue left, PictValue right, bool isNumeric)
    {
        int? order = isNumeric
            ? left.Number!.Value.OrderTo(right.Number!.Value)
            : string.CompareOrdinal(Fold(left.Name), Fold(right.Name));
        return order switch
        {
            null => comparison == "<>",
            < 0 => comparison.Contains('<'),
            > 0 => comparison.Contains('>'),
            _ => comparison.Contains('='),
        };
    }

    // NaN equals nothing, so its key is a new one each time.
    private static object KeyOf(PictValue value, bool isNumeric) =>
        !isNumeric ? Fold(value.Name)
        : value.Number is { IsNaN: false } number ? number
        : new object();

    private static string Fold(string text) => TextDecoding.Compose(text).ToUpperInvariant();

    // After a mismatch, only the last star has to take one more character.
    private static bool IsLike(string text, string pattern)
    {
        (int at, int next, int star, int taken) = (0, 0, -1, 0);
        while (at < text.Length)
        {
            if (next < pattern.Length && pattern[next] == '*')
            {
                (star, taken) = (next++, at);
            }
            else if (next < pattern.Length && (pattern[next] == '?' || pattern[next] == text[at]))
            {
                (at, next) = (at + 1, next + 1);
            }
            else if (star >= 0)
            {
                (at, next) = (++taken, star + 1);
            }
            else
            {
                return false;
            }
        }

        return pattern[next..].All(letter => letter == '*');
    }

    private bool Take(string word)
    {
        SkipComments(scanner);
        bool isThere =
            !word.Where((letter, at) => char.ToUpperInvariant(scanner.Peek(at)) != letter).Any()
            && !(char.IsLetter(word[0]) && char.IsLetter(scanner.Peek(word.Length)));
        for (int left = isThere ? word.Length : 0; left > 0; left--)
        {
            scanner.Advance();
        }

        _lastLine = scanner.IsAtEnd && !isThere ? _lastLine : scanner.Line;
        return isThere;
    }

    private void Expect(string word, string what)
    {
        if (!Take(word))
        {
            throw scanner.IsAtEnd
                ? new ModelFileException(scanner.File, _lastLine, $"Expected {what}, but found the end of the file.")
                : scanner.Unexpected(scanner.Word(), what);
        }
    }

    private int ReadConstraint()
    {
        if (!Take("IF"))
        {
            return ReadAny(0);
        }

        int premise = ReadAny(0);
        Expect("THEN", "AND, OR or THEN");
        int then = ReadAny(0);
        return Circuit.Choose(premise, then, Take("ELSE") ? ReadAny(0) : Circuit.True);
    }

    private int ReadAny(int depth)
    {
        int any = Circuit.False;
        do
        {
            int all = Circuit.True;
            do
            {
                all = Circuit.And(all, ReadClause(depth));
            } while (Take("AND"));
            any = Circuit.Or(any, all);
        } while (Take("OR"));
        return any;
    }

    private int ReadClause(int depth)
    {
        if (depth > MostDepth || !DeepStack.HasRoom)
        {
            throw new TooComplexException($"it is nested more than {depth - 1} levels deep");
        }

        if (Take("NOT"))
        {
            return Circuit.Not(ReadClause(depth + 1));
        }

        if (Take("("))
        {
            int inner = ReadAny(depth + 1);
            Expect(")", "AND, OR or ')'");
            return inner;
        }

        if (Take("ISNEGATIVE"))
        {
            return ReadNegativity();
        }

        if (Take("ISPOSITIVE"))
        {
            return Circuit.Not(ReadNegativity());
        }

        Expect("[", "a parameter in square brackets (parameters and sub-models come before all constraints)");
        return ReadTerm(ReadParameter(']'));
    }

    // With no parameter named, it is about any.
    private int ReadNegativity()
    {
        PictParameter?[] asked =
            Take("(") && !Take(")") ? [ReadParameter(')')] : [.. parameters.Where(parameter => !parameter.IsResult)];
        return Circuit.Any(
            asked.OfType<PictParameter>().Select(parameter => parameter.When(Circuit, value => value.IsNegative))
        );
    }

    private PictParameter? ReadParameter(char end)
    {
        string name = ReadUntil(end);
        PictParameter? parameter = find(name) ?? find(name.Trim().Trim('[', ']'));
        _unknown ??= parameter is null ? name : null;
        return parameter;
    }

    private string ReadUntil(char end)
    {
        var text = new StringBuilder();
        for (; scanner.Peek() != end; scanner.Advance())
        {
            if (scanner.Peek() == '\\')
            {
                scanner.Advance();
                if (scanner.Peek() is not ('\\' or '"' or ']'))
                {
                    throw scanner.Error(
                        "A backslash can only come before \\, \" or ]. Write \\\\ for the backslash itself."
                    );
                }
            }

            text.Append(
                scanner.IsAtEnd || (scanner.IsAtLineEnd && end != ')')
                    ? throw scanner.Error($"The line ends before the closing {end}.")
                    : scanner.Peek()
            );
        }

        scanner.Advance();
        return text.ToString();
    }

    private int ReadTerm(PictParameter? parameter)
    {
        int negation = Take("NOT") ? 1 : 0;
        if (Take("LIKE"))
        {
            return ReadPattern(parameter) ^ negation;
        }

        if (Take("IN"))
        {
            return ReadList(parameter) ^ negation;
        }

        string comparison = (negation == 0 ? Array.Find(Comparisons, Take) : null)
            ?? throw scanner.Unexpected(
                scanner.Word(),
                negation == 0 ? "=, <>, <, <=, >, >=, LIKE or IN" : "LIKE or IN"
            );
        if (Take("["))
        {
            return ReadParameter(']') is { } other && parameter is not null
                ? Compare(parameter, comparison, other)
                : Circuit.False;
        }

        bool isEquality = comparison is "=" or "<>";
        (PictValue limit, bool isNumber) = ReadValue(parameter, isEquality);
        if (isEquality && parameter?.Values.Any(value => Holds("=", value, limit, isNumber)) == false)
        {
            warnings.Add(
                new FileWarning(
                    scanner.File,
                    scanner.Line,
                    $"{Scanner.Quote(limit.Name)} is not a value of {Scanner.Quote(parameter.Name)}. "
                        + "Of a value's aliases, only the first counts here."
                )
            );
        }

        return When(parameter, value => Holds(comparison, value, limit, isNumber));
    }

    private int ReadPattern(PictParameter? parameter)
    {
        if (parameter is { IsTextual: false })
        {
            throw scanner.Error(
                $"LIKE takes strings, but all the values of {Scanner.Quote(parameter.Name)} are numbers."
            );
        }

        string pattern = Fold(ReadValue(parameter, isMatch: true).Value.Name);
        return When(parameter, value => IsLike(Fold(value.Name), pattern));
    }

    private int ReadList(PictParameter? parameter)
    {
        Expect("{", "values in braces");
        HashSet<object> listed = [];
        do
        {
            (PictValue value, bool isNumber) = ReadValue(parameter, isMatch: true);
            listed.Add(KeyOf(value, isNumber));
        } while (Take(","));
        Expect("}", "',' or '}'");
        return When(parameter, value =>
            listed.Contains(KeyOf(value, isNumeric: false)) || listed.Contains(KeyOf(value, parameter!.IsNumeric))
        );
    }

    private int When(PictParameter? parameter, Func<PictValue, bool> test) =>
        parameter?.When(Circuit, test) ?? Circuit.False;

    private int Compare(PictParameter left, string comparison, PictParameter right)
    {
        bool areNumbers = left.IsNumeric && right.IsNumeric;
        if (left.IsNumeric != right.IsNumeric && !(comparison is "=" or "<>" && left.IsTextual && right.IsTextual))
        {
            throw scanner.Error(
                $"One of {Scanner.Quote(left.Name)} and {Scanner.Quote(right.Name)} "
                    + "has numbers and the other strings, so they do not compare."
            );
        }

        return (long)left.Values.Length * right.Values.Length <= MostPairs
            ? Circuit.Any(
                left.Values.Select(
                    (value, code) =>
                        Circuit.And(
                            left.Formulas[code],
                            right.When(Circuit, other => Holds(comparison, value, other, areNumbers))
                        )
                )
            )
            : throw new TooComplexException($"it compares more than {MostPairs} pairs of values");
    }

    // A match, unlike an order, can take hex and the like in quotes.
    private (PictValue Value, bool IsNumber) ReadValue(PictParameter? parameter, bool isMatch)
    {
        bool isText = Take("\"");
        var value = new PictValue([isText ? ReadUntil('"') : ReadNumber()], IsNegative: false, 1);
        if (!isText && value.Number is null)
        {
            throw scanner.Unexpected(value.Name + scanner.Word(), "a number, or a string in double quotes");
        }

        return parameter is null || parameter.IsNumeric != isText || (isText && isMatch && parameter.IsTextual)
            ? (value, !isText)
            : throw scanner.Error(
                isText
                    ? $"All the values of {Scanner.Quote(parameter.Name)} are numbers, "
                        + $"so write {Scanner.Quote(value.Name)} as a number, without quotes."
                    : $"Not all the values of {Scanner.Quote(parameter.Name)} are numbers, "
                        + $"so put {Scanner.Quote(value.Name)} in double quotes."
            );
    }

    // A keyword may follow without a space.
    private string ReadNumber()
    {
        (int start, int length) = (scanner.Position, 0);
        while (char.IsLetterOrDigit(scanner.Peek(length)) || scanner.Peek(length) is '+' or '-' or '.')
        {
            length++;
        }

        for (int left = PictNumber.LengthIn(scanner.Slice(start, start + length)); left > 0; left--)
        {
            scanner.Advance();
        }

        return scanner.Slice(start, scanner.Position);
    }
}
