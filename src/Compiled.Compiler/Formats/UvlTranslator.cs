using System.Globalization;
using Compiled.Clauses;
using Compiled.Compiler.Formulas;
using Compiled.Models;

namespace Compiled.Compiler.Formats;

/// <summary>
/// Makes a model of a UVL file and those it imports: a variable for each feature, and a rule for each relation and
/// constraint.
/// </summary>
internal sealed class UvlTranslator(Func<string, string?> open, CancellationToken cancellation)
{
    private const int MostImportDepth = 100;
    private const int MostMessageLength = 200;

    // Up to this size an alternative is a clause for each pair, which the planner makes one cell of.
    private const int LargestPairwise = 256;

    private readonly ModelBuilder _builder = new(cancellation);
    private readonly Dictionary<string, (int Variable, int Line)> _features = new(StringComparer.Ordinal);
    private readonly Dictionary<string, UvlDocument> _documents = new(StringComparer.Ordinal);
    private readonly List<Use> _uses = [];

    public ModelFile Read(Scanner scanner)
    {
        UvlDocument main = Parse(scanner, []);
        Use root = Declare(main, "");
        if (main.Features.Count > 0)
        {
            _builder.Model.Theory.AddRule(
                new RuleDefinition(null, null, main.Features[0].Line),
                [LiteralOf(root.Variables[0])]
            );
        }

        foreach (Use use in _uses)
        {
            use.Document.Groups.ForEach(group => AddGroup(use, group));
            use.Document.Constraints.ForEach(constraint => AddConstraint(use, constraint));
        }

        return new ModelFile(FileFormat.Uvl, _builder.Model);
    }

    private static string PathOf(UvlDocument importer, string relative) =>
        Path.Combine(Path.GetDirectoryName(importer.Source.File) ?? "", relative);

    // In an imported file, the line alone would not say where the rule is.
    private static RuleDefinition NewRule(Use use, int line, string? message) =>
        new(
            use.Prefix.Length == 0
                ? null
                : $"{Path.GetFileName(use.Document.Source.File)} line {line.ToString(CultureInfo.InvariantCulture)}",
            message,
            line
        );

    private int LiteralOf(int variable) => _builder.Model.Variables[variable].Literals[1];

    private int FormulaOf(int variable) => _builder.FormulasOf(variable)[1];

    private UvlDocument Parse(Scanner scanner, List<string> importers)
    {
        UvlDocument document = new UvlParser(scanner).Parse();
        importers.Add(scanner.File);
        foreach ((string relative, int line) in document.Imports.Values)
        {
            string path = PathOf(document, relative);
            if (importers.Contains(path) || importers.Count > MostImportDepth)
            {
                throw new ModelFileException(
                    scanner.File,
                    line,
                    "The imports form a cycle: "
                        + $"{string.Join(" imports ", importers.Append(path).Select(Path.GetFileName))}."
                );
            }

            if (!_documents.ContainsKey(path))
            {
                string text = open(path)
                    ?? throw new ModelFileException(
                        scanner.File,
                        line,
                        $"The imported file {Scanner.Quote(relative)} was not found beside this one."
                    );
                _documents.Add(path, Parse(new Scanner(path, text), importers));
            }
        }

        importers.RemoveAt(importers.Count - 1);
        return document;
    }

    private Use Declare(UvlDocument document, string prefix)
    {
        cancellation.ThrowIfCancellationRequested();
        var use = new Use(document, prefix, new int[document.Features.Count]);
        _uses.Add(use);
        for (int index = 0; index < document.Features.Count; index++)
        {
            UvlFeature feature = document.Features[index];
            string name = prefix + (feature.Prefix is null ? "" : feature.Prefix + ".") + feature.Name;
            if (
                _features.TryGetValue(name, out (int Variable, int Line) earlier)
                || _features.Count == ModelBuilder.MostVariables
            )
            {
                throw new ModelFileException(
                    document.Source.File,
                    feature.Line,
                    earlier.Line > 0
                        ? $"The feature {Scanner.Quote(name)} is already declared, on line {earlier.Line}."
                        : $"A model may have up to {ModelBuilder.MostVariables} features."
                );
            }

            use.Variables[index] = feature.Prefix is null
                ? _builder.AddVariable(name)
                : Graft(use, feature, feature.Prefix);
            _features[name] = (use.Variables[index], feature.Line);
        }

        return use;
    }

    private int Graft(Use use, UvlFeature feature, string import)
    {
        if (!use.Document.Imports.TryGetValue(import, out (string Path, int Line) target))
        {
            throw new ModelFileException(
                use.Document.Source.File,
                feature.Line,
                $"Nothing is imported as {Scanner.Quote(import)}. A name with a dot needs double quotes."
            );
        }

        UvlDocument imported = _documents[PathOf(use.Document, target.Path)];
        return imported.Features.Count > 0 && imported.Features[0].Name == feature.Name
            ? Declare(imported, use.Prefix + import + ".").Variables[0]
            : throw new ModelFileException(
                use.Document.Source.File,
                feature.Line,
                $"{Scanner.Quote(feature.Name)} is not the root feature of {Scanner.Quote(target.Path)}."
            );
    }

    private void AddGroup(Use use, UvlGroup group)
    {
        int parent = use.Variables[group.Parent];
        int[] children = [.. group.Children.Select(child => use.Variables[child])];
        if (children.Length == 0)
        {
            throw new ModelFileException(
                use.Document.Source.File,
                group.Line,
                "The group has no features. The file may be cut short."
            );
        }

        foreach (int child in group.Children)
        {
            RuleDefinition rule = NewRule(use, use.Document.Features[child].Line, null);
            _builder.Model.Theory.AddRule(rule, [Literal.Not(LiteralOf(use.Variables[child])), LiteralOf(parent)]);
            if (group.IsMandatory)
            {
                _builder.Model.Theory.AddRule(rule, [Literal.Not(LiteralOf(parent)), LiteralOf(use.Variables[child])]);
            }
        }

        AddBounds(use, group, parent, children);
    }

    private void AddBounds(Use use, UvlGroup group, int parent, int[] children)
    {
        string name = _builder.Model.Variables[parent].Name;
        Circuit circuit = _builder.Circuit;
        if (group.Least == 1)
        {
            _builder.Model.Theory.AddRule(
                NewRule(use, group.Line, null),
                [Literal.Not(LiteralOf(parent)), .. children.Select(LiteralOf)]
            );
        }

        if (group is { Most: 1 } && children.Length <= LargestPairwise)
        {
            Theory theory = _builder.Model.Theory;
            int rule = theory.AddRule(NewRule(use, group.Line, $"{name} allows only one of this group"));
            Cnf.AddPairs(Array.ConvertAll(children, LiteralOf), clause => theory.AddClause(clause, rule));
        }
        else if (group.Least > 1 || group.Most < children.Length)
        {
            int count = circuit.Count(children.Select(FormulaOf), group.Least > 1 ? group.Least : 0, group.Most);
            string range =
                group.Most == int.MaxValue ? $"at least {group.Least}" : $"from {group.Least} to {group.Most}";
            _builder.AddRule(
                NewRule(use, group.Line, $"{name} has {range} of this group"),
                circuit.Implies(FormulaOf(parent), count)
            );
        }
    }

    private void AddConstraint(Use use, List<UvlToken> constraint)
    {
        cancellation.ThrowIfCancellationRequested();
        Scanner source = use.Document.Source;
        int formula = new UvlConstraint(_builder.Circuit, new UvlTokens(source.File, constraint), Resolve).Parse();
        int end = Math.Min(constraint[^1].End, constraint[0].Start + MostMessageLength);
        string text = string.Join(
            " ",
            source.Slice(constraint[0].Start, end).Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)
        );
        try
        {
            _builder.AddRule(NewRule(use, constraint[0].Line, end < constraint[^1].End ? text + "..." : text), formula);
        }
        catch (TooComplexException exception)
        {
            throw new ModelFileException(
                source.File,
                constraint[0].Line,
                $"The constraint is too complex: {exception.Message}."
            );
        }

        int Resolve(string name) =>
            _features.TryGetValue(use.Prefix + name, out (int Variable, int Line) feature)
                ? FormulaOf(feature.Variable)
                : -1;
    }

    /// <summary>One place of a file in the tree, with the variable of each of its features.</summary>
    private sealed record Use(UvlDocument Document, string Prefix, int[] Variables);
}
