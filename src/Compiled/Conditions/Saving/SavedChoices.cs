using System.Text;
using Compiled.Basics;
using Compiled.Basics.Numbers;
using Compiled.Conditions.Calculations;
using Compiled.Modelling.Terms;
using Compiled.Modelling.Theories;

namespace Compiled.Conditions.Saving;

/// <summary>
/// Choices as JSON, by the names of their variables and values. Users store the text, so every released version of the
/// format has to stay readable.
/// </summary>
internal sealed partial class SavedChoices
{
    public const int Version = 2;

    // Text with no calculation in it has this version, which more programs can read.
    private const int PlainVersion = 1;

    // The text may be this long, and this much more for each of the model's variables.
    private const int MostLength = 1 << 20;
    private const int MostLengthPerVariable = 256;
    private const int MostQuoted = 80;
    private const int MostLost = 64;

    // A test of a variable that is not wide goes through its values. All tests together may go through this many, and
    // through all of the model's some times over.
    private const long MostValues = 1 << 23;
    private const int MostRounds = 16;

    private readonly IVocabulary _model;
    private readonly string _text;
    private readonly Dictionary<int, Dictionary<string, int>> _codesByName = [];

    // What the choice that is being read speaks of and the model no longer has, and whether that is only values.
    private readonly List<string> _lost = [];
    private bool _hasLostMore;
    private long _valuesLeft;
    private Condition? _previous;

    private SavedChoices(IVocabulary model, string text)
    {
        (_model, _text) = (model, text);
        _valuesLeft = MostValues + (MostRounds * model.Model.Variables.Sum(variable => (long)variable.Literals.Length));
    }

    /// <exception cref="InvalidOperationException">The text would be too long to read again.</exception>
    public static string Write(IVocabulary model, IEnumerable<Condition> choices)
    {
        var written = new StringBuilder();
        string list = written.AppendList(choices, choice => choice.Write(written)).ToString();
        string json = $"{{\"format\":{(list.Contains(StepWriter.Start) ? Version : PlainVersion)},\"choices\":{list}}}";
        return json.Length <= LimitOf(model) ? json : throw new InvalidOperationException(TooLong(json.Length, model));
    }

    /// <exception cref="FormatException">The text is not saved choices that this version can read.</exception>
    public static List<Condition> Read(IVocabulary model, string text)
    {
        // A level of a condition is at most an object, a list and an object in that.
        object? json =
            text.Length <= LimitOf(model)
                ? JsonReader.Read(text, (3 * Condition.MostDepth) + 2, LimitOf(model))
                : throw new FormatException(TooLong(text.Length, model));
        JsonObject root = json as JsonObject ?? throw JsonReader.Fault(0, "expected the object that Save writes");
        if (Get<Fraction>(root, "format") is var format && format != Version && format != PlainVersion)
        {
            throw new FormatException(
                $"The saved choices have format {Quote($"{format}")}, "
                    + $"but this version of Compiled reads formats {PlainVersion} and {Version}. "
                    + "If a later version saved them, update the Compiled package."
            );
        }

        Allow(root, "format", "choices");
        try
        {
            return [.. Objects(root, "choices").SelectMany(new SavedChoices(model, text).ReadChoice)];
        }
        catch (NotSupportedException refusal)
        {
            throw new FormatException("The saved choices cannot be restored. " + refusal.Message, refusal);
        }
    }

    private static long LimitOf(IVocabulary model) =>
        MostLength + ((long)MostLengthPerVariable * model.Model.Variables.Count);

    private static string TooLong(int length, IVocabulary model) =>
        $"Saved choices of this model can have {LimitOf(model)} characters, and these have {length}.";

    private static string Quote(string text) =>
        text.Length <= MostQuoted ? text : text.Substring(0, MostQuoted) + "...";

    private static T Get<T>(JsonObject json, string name) =>
        json.Members.TryGetValue(name, out object? value) && value is T typed
            ? typed
            : throw JsonReader.Fault(
                json.Start,
                $"this object needs \"{name}\", as "
                    + (
                        typeof(T) == typeof(string) ? "a string"
                        : typeof(T) == typeof(Fraction) ? "a number"
                        : typeof(T) == typeof(JsonObject) ? "an object"
                        : "a list"
                    )
            );

    private static IEnumerable<JsonObject> Objects(JsonObject json, string name) =>
        Get<List<object?>>(json, name)
            .Select(item =>
                item as JsonObject ?? throw JsonReader.Fault(json.Start, $"\"{name}\" may list only objects")
            );

    private static void Allow(JsonObject json, params string[] names)
    {
        if (json.Members.Keys.Except(names).FirstOrDefault() is { } other)
        {
            throw JsonReader.Fault(json.Start, $"\"{Quote(other)}\" does not belong in this object");
        }
    }

    // A choice that has lost only some of its values also stands as what is left of it, unless it was saved with that.
    private IEnumerable<Condition> ReadChoice(JsonObject json)
    {
        _lost.Clear();
        _hasLostMore = false;
        Condition read = ReadCondition(json);
        (Condition? previous, _previous) = (_previous, _lost.Count == 0 ? read : null);
        if (_lost.Count == 0)
        {
            return [read];
        }

        var lost = new Lost(
            _text.Substring(json.Start, json.End - json.Start),
            string.Join(" and ", _lost.Distinct().Take(5))
        );
        return _hasLostMore || read is Membership { Codes.IsEmpty: true } || read.Key == previous?.Key
            ? [lost]
            : [read, lost];
    }

    private Condition ReadCondition(JsonObject json)
    {
        string? kind = Array.Find(["sum", "variable", "not", "all", "any", "steps"], json.Members.ContainsKey);
        if (kind is "not" or "all" or "any" or "steps")
        {
            Allow(json, kind);
        }

        return kind switch
        {
            "sum" => ReadComparison(json),
            "steps" => ReadSteps(json, type => type == TypeCode.Boolean) is { } test
                ? new Calculation(test)
                : Condition.Never,
            "variable" => json.Members.ContainsKey("has") ? ReadFlag(json) : ReadMembership(json),
            "not" => ReadCondition(Get<JsonObject>(json, kind)).Not(),
            null => throw JsonReader.Fault(
                json.Start,
                "a choice needs \"variable\", \"sum\", \"not\", \"all\" or \"any\""
            ),
            _ => Junction.Of(kind == "all", [.. Objects(json, kind).Select(ReadCondition)]),
        };
    }

    private Condition ReadMembership(JsonObject json)
    {
        bool isDenial = json.Members.ContainsKey("notIn");
        bool hasRanges = json.Members.ContainsKey("ranges");
        Allow(json, isDenial ? ["variable", "notIn"] : ["variable", "in", "ranges"]);
        List<object?> values =
            hasRanges && !json.Members.ContainsKey("in") ? [] : Get<List<object?>>(json, isDenial ? "notIn" : "in");
        List<object?> ranges = hasRanges ? Get<List<object?>>(json, "ranges") : [];
        if (FindVariable(json) is not { } variable)
        {
            return Condition.Never;
        }

        if (hasRanges && !variable.IsNumeric)
        {
            Lose($"a range of {variable.Name}");
            return Condition.Never;
        }

        var codes = NumberSet.Of(
            values
                .Distinct()
                .Select(value => ReadValue(json, variable, value, isDenial))
                .Concat(ranges.Select(range => ReadRange(json, variable, range)))
                .SelectMany(set => set.Intervals)
        );
        Saying? said =
            hasRanges && _lost.Count == 0 ? new Saying(_text.Substring(json.Start, json.End - json.Start)) : null;
        var membership = new Membership(variable, codes, hasRanges) { Said = said };
        return isDenial ? membership.Not() : membership;
    }

    private Condition ReadFlag(JsonObject json)
    {
        Allow(json, "variable", "has");
        string name = Get<string>(json, "has");
        IVariable? variable = FindVariable(json);
        if (variable?.Kind.NumberOfFlags(name) is { } flag)
        {
            return variable.Having(flag.Units, name);
        }

        Lose($"the flag {Quote(name)}");
        return Condition.Never;
    }

    private NumberSet ReadValue(JsonObject json, IVariable variable, object? value, bool isDenial)
    {
        NumberSet codes = value switch
        {
            null => variable.AllCodes().Except(variable.PresentCodes),
            Fraction or bool or string => Find(variable, variable.Kind.Restore(value)),
            _ => throw JsonReader.Fault(json.Start, "a value is a string, a number, a bool or null"),
        };
        if (codes.IsEmpty && _lost.Count < MostLost)
        {
            _lost.Add(
                $"{variable.Name} is "
                    + $"{(isDenial ? "not " : "")}{Quote(value is bool truth ? truth ? "true" : "false" : $"{value ?? "null"}")}"
            );
        }

        return codes;
    }

    private NumberSet Find(IVariable variable, (string? Name, Fraction? Number) value) =>
        value.Name is { } name
        && CodesByName(variable).TryGetValue(name, out int code)
        && variable.ValueOf(code) is not null
            ? NumberSet.Of(code, code)
        : value.Number is { } number ? variable.CodesOf(number)
        : NumberSet.Empty;

    private Dictionary<string, int> CodesByName(IVariable variable)
    {
        int domain = variable.Image.Definition.Domain;
        if (!_codesByName.TryGetValue(domain, out Dictionary<string, int>? codes))
        {
            _codesByName.Add(domain, codes = new(StringComparer.Ordinal));
            foreach ((string name, int code) in _model.Model.Domains[domain].Select((name, code) => (name, code)))
            {
                codes[name] = code;
            }
        }

        return codes;
    }

    private static NumberSet ReadRange(JsonObject json, IVariable variable, object? range) =>
        range is List<object?> and [null or Fraction, null or Fraction] ends
            ? variable.CodesBetween(value => value < (Fraction?)ends[0], value => value > (Fraction?)ends[1])
            : throw JsonReader.Fault(json.Start, "a range is a list of two ends, each a number or null");

    private Condition ReadComparison(JsonObject json)
    {
        (Relation relation, string? name, _) = Array.Find(Comparison.Relations, entry =>
            json.Members.ContainsKey(entry.Name)
        );
        Fraction limit = Get<Fraction>(json, name ??= "atMost");
        Allow(json, "sum", name);
        Addend[] addends = [.. Objects(json, "sum").Select(ReadAddend)];
        return _hasLostMore ? Condition.Never : Comparison.Of(_model.Model, addends, relation, limit);
    }

    private Addend ReadAddend(JsonObject json)
    {
        bool isObjective = json.Members.ContainsKey("objective");
        Allow(json, isObjective ? ["times", "when", "objective", "steps"] : ["times", "when", "variable"]);
        return new Addend(
            Get<Fraction>(json, "times"),
            json.Members.ContainsKey("when") ? ReadCondition(Get<JsonObject>(json, "when")) : Condition.Always,
            json.Members.ContainsKey("variable") ? FindVariable(json) : null,
            !isObjective ? null
                : !json.Members.ContainsKey("steps") ? FindObjective(Get<string>(json, "objective"))
                : ReadSteps(json, type => Primitives.KindOf(type).IsNumber()) is { } number
                    ? new CalculatedObjective(Get<string>(json, "objective"), number)
                : null
        );
    }

    private IVariable? FindVariable(JsonObject json)
    {
        string name = Get<string>(json, "variable");
        if (_model.Find(name) is { Image.Definition.IsHidden: false } variable)
        {
            _valuesLeft -= variable.Image.Literals.Length;
            return _valuesLeft >= 0
                ? variable
                : throw JsonReader.Fault(
                    json.Start,
                    $"there are too many tests of variables with as many values as {name} has"
                );
        }

        Lose($"the variable {Quote(name)}");
        return null;
    }

    private ModelObjective? FindObjective(string name)
    {
        ModelObjective? found = _model.Model.Objectives.Find(objective => objective.Name == name);
        if (found is null)
        {
            Lose($"the objective {Quote(name)}");
        }

        return found;
    }

    private void Lose(string what)
    {
        _lost.Add("a test of " + what);
        _hasLostMore = true;
    }
}
