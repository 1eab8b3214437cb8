using System.Globalization;
using Compiled.Basics.Numbers;
using Compiled.Modelling.Encoding;
using Compiled.Modelling.Theories;

namespace Compiled.Compiler.Formats;

/// <summary>
/// Reads a PICT model: a variable for each parameter, then the sub-models, then a rule for each constraint.
/// </summary>
internal sealed class PictReader(Scanner scanner, CancellationToken cancellation)
{
    private const int MostValuesInAll = 1 << 22;

    private readonly ModelBuilder _builder = new(cancellation);
    private readonly FileDomains _domains = new();
    private readonly Dictionary<string, PictParameter> _byName = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<PictParameter> _parameters = [];
    private readonly List<FileWarning> _warnings = [];
    private int _valueCount;

    private CoverHints Hints => _builder.Model.Hints;

    public ModelFile Read()
    {
        while (PictConstraints.SkipComments(scanner) && !PictConstraints.StartsHere(scanner))
        {
            cancellation.ThrowIfCancellationRequested();
            string line = scanner.RestOfLine();
            if (line[0] == '{')
            {
                ReadSubmodel(line);
            }
            else
            {
                ReadParameter(line);
            }
        }

        if (_parameters.Count == 0)
        {
            throw new ModelFileException(
                scanner.File,
                0,
                "The file has no parameters. A PICT model starts with lines such as 'Size: 10, 100'."
            );
        }

        _parameters.ForEach(parameter =>
            _builder.AddWeights(parameter.Values.Select((value, code) => (parameter.Formulas[code], value.Weight)))
        );
        AddNegatives();
        new PictConstraints(scanner, _builder, _parameters, Find, _warnings).ReadAll();
        return new ModelFile(FileFormat.Pict, _builder.Model)
        {
            Domains = _domains.All,
            Warnings = _warnings,
            Spellings = _parameters.ConvertAll(parameter =>
                Array.ConvertAll(parameter.Values, value =>
                    Array.ConvertAll(value.Names, name => value.IsNegative ? "~" + name : name)
                )
            ),
        };
    }

    private static int? WholeNumberOf(string text) =>
        int.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out int number)
        && number.ToString(CultureInfo.InvariantCulture) == text
            ? number
            : null;

    private static int? StrengthOf(string text) =>
        PictNumber.Parse(text.Trim()) is { Special: 0, Finite: { Places: 0 } number } && number.Size <= int.MaxValue
            ? (int)number.Units
            : null;

    private PictParameter? Find(string name) =>
        _byName.TryGetValue(TextDecoding.Compose(name.Trim()), out PictParameter? found) ? found : null;

    private void Warn(string cause) => _warnings.Add(new FileWarning(scanner.File, scanner.Line, cause));

    // Old files put a comma after the name.
    private void ReadParameter(string line)
    {
        int end = line.IndexOf(':') is int colon and >= 0 ? colon : line.IndexOf(',');
        if (end < 0)
        {
            throw scanner.Error(
                $"{Scanner.Quote(line)} has no values. Write a parameter on one line, as in 'Size: 10, 100'."
            );
        }

        string[] head = line[..end].Split('@');
        int? strength = head.Length == 2 ? StrengthOf(head[1]) : null;
        string name = (strength is null ? line[..end] : head[0]).Trim();
        if (name.Length == 0 || Find(name) is not null)
        {
            throw scanner.Error(
                name.Length == 0
                    ? "The parameter has no name."
                    : $"The parameter {Scanner.Quote(name)} is already declared, on line {Find(name)!.Line}."
            );
        }

        PictParameter parameter = Declare(name, ReadValues(name, line[(end + 1)..]));
        if (parameter.IsResult || strength > 0)
        {
            Hints.Strengths.Add((parameter.Variable, parameter.IsResult ? 0 : strength!.Value));
        }
    }

    private PictValue[] ReadValues(string name, string text)
    {
        if (text.Trim().Length == 0)
        {
            Warn(
                $"Nothing follows {Scanner.Quote(name)}, so its one value is empty, as in PICT. The file may be cut short."
            );
        }

        List<PictValue> values = [];
        foreach (string item in text.Split(',').Select(item => item.Trim()))
        {
            values.AddRange(
                item is ['<', .., '>'] && Find(item[1..^1]) is { } reused ? reused.Values : [PictValue.Parse(item)]
            );
            if (values.Count > ModelBuilder.MostValues || _valueCount + values.Count > MostValuesInAll)
            {
                throw scanner.Error(
                    $"A parameter may have up to {ModelBuilder.MostValues} values, and a model {MostValuesInAll}."
                );
            }
        }

        _valueCount += values.Count;
        List<IGrouping<(string Name, bool), PictValue>> distinct =
        [
            .. values.GroupBy(value => (value.Name, value.IsNegative)),
        ];
        if (distinct.Find(same => same.Count() > 1) is { } repeated)
        {
            Warn(
                $"{Scanner.Quote(name)} has the value {Scanner.Quote(repeated.Key.Name)} more than once. "
                    + "It counts as one."
            );
        }

        return
        [
            .. distinct.Select(same =>
                same.First() with
                {
                    Names = [.. same.SelectMany(value => value.Names).Distinct()],
                    Weight = same.Sum(value => value.Weight),
                }
            ),
        ];
    }

    private PictParameter Declare(string name, PictValue[] values)
    {
        // Only a value that is listed both with a tilde and without keeps that in its name.
        HashSet<string> positive = [.. values.Where(value => !value.IsNegative).Select(value => value.Name)];
        string[] names = Array.ConvertAll(values, value =>
            value.IsNegative && positive.Contains(value.Name) ? "~" + value.Name : value.Name
        );
        var domain = new FileDomain(null, names);
        if (Array.TrueForAll(names, text => WholeNumberOf(text) is not null))
        {
            values = [.. values.OrderBy(value => value.Number!.Value.Finite)];
            domain = new FileDomain(NumberSet.Of(values.Select(value => value.Number!.Value.Finite.Units)), null);
        }

        int variable = _builder.AddVariable(name, _domains.Add(_builder, domain));
        var parameter = new PictParameter(name, scanner.Line, variable, values, _builder.FormulasOf(variable));
        _byName.Add(TextDecoding.Compose(name), parameter);
        _parameters.Add(parameter);
        return parameter;
    }

    private void ReadSubmodel(string line)
    {
        int end = line.IndexOf('}');
        string rest = end < 0 ? "?" : line[(end + 1)..].Trim();
        int? strength = rest is ['@', ..] ? StrengthOf(rest[1..]) : null;
        if (rest.Length > 0 && strength is not > 0)
        {
            throw scanner.Error("A sub-model is written on one line, as in '{ A, B, C } @ 2'.");
        }

        string[] names = line[1..end].Split(',');
        if (Array.Find(names, name => Find(name) is null) is { } unknown)
        {
            Warn($"There is no parameter {Scanner.Quote(unknown.Trim())}, so this sub-model is skipped.");
        }
        else if (strength is { } given)
        {
            Hints.Groups.Add(([.. names.Select(name => Find(name)!.Variable).Distinct()], given));
        }
    }

    private void AddNegatives()
    {
        List<PictParameter> some = _parameters.FindAll(parameter =>
            Array.Exists(parameter.Values, value => value.IsNegative)
        );
        Hints.Negatives.AddRange(
            some.Select(parameter =>
                (
                    parameter.Variable,
                    Enumerable
                        .Range(0, parameter.Values.Length)
                        .Where(code => parameter.Values[code].IsNegative)
                        .ToArray()
                )
            )
        );
        if (some.Count > 1)
        {
            _builder.AddRule(
                new RuleDefinition(null, "a row has at most one negative value", some[0].Line),
                _builder.Circuit.Count(
                    some.Select(parameter => parameter.When(_builder.Circuit, value => value.IsNegative)),
                    0,
                    1
                )
            );
        }
    }
}
