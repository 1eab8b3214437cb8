using Compiled.Generator.Descriptions;
using Compiled.Generator.Diagnostics;
using Compiled.Generator.Reading;
using Compiled.Generator.Translation;
using Microsoft.CodeAnalysis;

namespace Compiled.Generator.Pipeline;

/// <summary>
/// Keeps each model's latest translations, by all that they depend on. The compiler's own cache cannot do that, since
/// translating takes symbols and those are new after every edit. An entry holds no symbol or syntax.
/// </summary>
internal sealed class TranslationCache(Encodings encodings)
{
    // A project's target frameworks share a generator, and an undo brings back the translation before.
    private const int VersionsOfModel = 4;
    private const int MostEntries = 2000;

    private readonly List<Entry> _entries = [];
    private int _translations;

    /// <summary>How many times a model has had to be translated.</summary>
    public int Translations => _translations;

    public TranslatedModel Translate(
        string name,
        ClassModel model,
        Sources sources,
        int budget,
        CancellationToken cancellation
    )
    {
        var dependencies = Dependencies.Of(model, sources, cancellation);
        string key = $"{budget} {dependencies.Text}";
        if (Find(name, key) is { } known)
        {
            return known.Restore(dependencies.Anchors);
        }

        Interlocked.Increment(ref _translations);
        TranslatedModel translated = EncodingTrial.Translate(model, sources, encodings, budget, cancellation);
        Add(new Entry(name, key, translated, dependencies.Anchors));
        return translated;
    }

    private Entry? Find(string name, string key)
    {
        lock (_entries)
        {
            return _entries.FindLast(entry => entry.Name == name && entry.Key == key);
        }
    }

    private void Add(Entry added)
    {
        lock (_entries)
        {
            _entries.Add(added);
            if (_entries.Count(entry => entry.Name == added.Name) > VersionsOfModel)
            {
                _entries.RemoveAt(_entries.FindIndex(entry => entry.Name == added.Name));
            }
            else if (_entries.Count > MostEntries)
            {
                _entries.RemoveAt(0);
            }
        }
    }

    /// <summary>A translation with spots in place of its locations.</summary>
    private sealed class Entry(string name, string key, TranslatedModel translated, Anchors anchors)
    {
        private readonly WrittenModel? _model = translated.Model;
        private readonly List<StaticValue> _statics = translated.Statics;
        private readonly List<(RuleEntry Rule, Spot? Spot)> _rules = translated.Rules.ConvertAll(rule =>
            (rule with { Place = null }, anchors.Find(rule.Place))
        );
        private readonly List<StaticType> _staticTypes = translated.StaticTypes;
        private readonly List<(VariableEntry Variable, Spot? Spot)> _variables = translated.Variables.ConvertAll(
            variable => (variable with { Place = null }, anchors.Find(variable.Place))
        );

        // A place in a table's file stays as it is.
        private readonly List<(DiagnosticDescriptor Problem, string Message, Spot? Spot, Location? InFile)> _problems =
            translated.Problems.ConvertAll(problem =>
                (
                    problem.Problem,
                    problem.Message,
                    anchors.Find(problem.Place),
                    problem.Place?.IsInSource == false ? problem.Place : null
                )
            );

        public string Name { get; } = name;

        public string Key { get; } = key;

        public TranslatedModel Restore(Anchors current) =>
            new()
            {
                Model = _model,
                Statics = _statics,
                Rules = _rules.ConvertAll(entry => entry.Rule with { Place = current.Locate(entry.Spot) }),
                StaticTypes = _staticTypes,
                Variables = _variables.ConvertAll(entry => entry.Variable with { Place = current.Locate(entry.Spot) }),
                Problems = _problems.ConvertAll(entry => new ProblemException(
                    entry.Problem,
                    entry.InFile ?? current.Locate(entry.Spot),
                    entry.Message
                )),
            };
    }
}
