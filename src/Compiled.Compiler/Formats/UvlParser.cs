using System.Globalization;

namespace Compiled.Compiler.Formats;

/// <summary>Reads the sections and the feature tree of one UVL file.</summary>
internal sealed class UvlParser(Scanner scanner)
{
    private static readonly string[] Sections = ["namespace", "include", "imports", "features", "constraints"];

    private static readonly string[] Types = ["Boolean", "Integer", "String", "Real"];

    private readonly FeatureDocument _document = new(scanner.File);

    // The lines that enclose the current one, outermost first. In the tree, features and groups alternate.
    private readonly List<(int Indent, int Index)> _open = [];
    private int _section = -1;

    public FeatureDocument Parse()
    {
        var lexer = new UvlLexer(scanner);
        while (lexer.NextLine() is var (indent, line))
        {
            var tokens = new UvlTokens(scanner.File, line);
            Close(indent, tokens);
            _open.Add((indent, _open.Count == 0 ? ReadSection(tokens) : ReadItem(tokens, line)));
        }

        return _section >= 0
            ? _document
            : throw new ModelFileException(
                scanner.File,
                0,
                "The file has no sections. A UVL model starts with 'features'."
            );
    }

    private static int ReadBound(UvlTokens tokens)
    {
        if (!int.TryParse(tokens.Peek().Text, NumberStyles.None, CultureInfo.InvariantCulture, out int bound))
        {
            throw tokens.Unexpected("a number");
        }

        tokens.Position++;
        return bound;
    }

    private static (int Least, int Most) ReadCardinality(UvlTokens tokens)
    {
        int least = ReadBound(tokens);
        int most =
            !tokens.Take("..") ? least
            : tokens.Take("*") ? int.MaxValue
            : ReadBound(tokens);
        return !tokens.Take("]") ? throw tokens.Unexpected("']'")
            : least > most ? throw tokens.Error($"The group's lower bound {least} is above its upper bound {most}.")
            : (least, most);
    }

    private void AddConstraint(List<UvlToken> tokens) =>
        _document.Constraints.Add(new UvlConstraint(scanner, tokens).Parse());

    private void Close(int indent, UvlTokens tokens)
    {
        if (_open.Count == 0 || indent > _open[^1].Indent)
        {
            return;
        }

        int level = _open.FindLastIndex(line => line.Indent == indent);
        if (level < 0)
        {
            throw tokens.Error(
                "The indentation matches no line above. Indent lines of one level alike; "
                    + "a tab reaches the next multiple of 8."
            );
        }

        _open.RemoveRange(level, _open.Count - level);
    }

    private int ReadSection(UvlTokens tokens)
    {
        int section = Array.FindIndex(Sections, tokens.Take);
        if (section <= _section)
        {
            throw section < 0
                ? tokens.Unexpected("a section (namespace, include, imports, features or constraints, in lower case)")
                : tokens.Error(
                    $"'{Sections[section]}' is out of place. "
                        + $"The sections come once each, in the order {string.Join(", ", Sections)}."
                );
        }

        if ((_section = section) == 0)
        {
            tokens.Reference();
        }

        tokens.End("the end of the line");
        return section;
    }

    private int ReadItem(UvlTokens tokens, List<UvlToken> line)
    {
        switch (Sections[_section])
        {
            case "features":
                return _open.Count % 2 == 1 ? ReadFeature(tokens) : ReadGroup(tokens);
            case "constraints":
                AddConstraint(line);
                break;
            case "imports":
                ReadImport(tokens);
                break;
            case "include" when tokens.Peek().Text is not ("Boolean" or "Arithmetic" or "Type"):
                throw tokens.Unexpected("a level of UVL (Boolean, Arithmetic or Type)");
            case "namespace":
                throw tokens.Unexpected("a section at the start of the line");
        }

        return -1;
    }

    private void ReadImport(UvlTokens tokens)
    {
        List<string> path = tokens.Reference();
        string prefix = string.Join(".", tokens.Take("as") ? tokens.Reference() : path);
        tokens.End("'as' or the end of the line");
        if (path.Exists(part => part.IndexOfAny(['/', '\\', ':']) >= 0 || part.Trim('.').Length == 0))
        {
            throw tokens.Error("An import names folders and a file below this file's folder, joined by dots.");
        }

        if (_document.Imports.TryGetValue(prefix, out Import? earlier))
        {
            throw tokens.Error($"{Scanner.Quote(prefix)} already names the import on line {earlier.Line}.");
        }

        _document.Imports.Add(prefix, new Import(string.Join("/", path) + ".uvl", tokens.Line));
    }

    private int ReadFeature(UvlTokens tokens)
    {
        if (_open.Count == 1 && _document.Features.Count > 0)
        {
            throw tokens.Error(
                $"There can be only one root feature, and that is {Scanner.Quote(_document.Features[0].Name)}."
            );
        }

        bool hasType = tokens.Peek(1).Kind != UvlTokenKind.Symbol && !tokens.Peek(1).Is("cardinality");
        string? type = hasType ? Array.Find(Types, tokens.Take) : null;
        if (tokens.Peek() is { Kind: UvlTokenKind.Word, Text: "mandatory" or "optional" or "or" or "alternative" })
        {
            throw tokens.Unexpected("a feature (a group belongs one level below a feature)");
        }

        int line = tokens.Line;
        List<string> name = tokens.Reference();
        if (type == "Real" || tokens.Peek().Is("cardinality"))
        {
            throw tokens.Error(
                type == "Real"
                    ? $"{Scanner.Quote(name[^1])} is a Real feature, which is not supported. Make it an Integer, "
                        + "in smaller units."
                    : $"{Scanner.Quote(name[^1])} has a feature cardinality, which is not supported. "
                        + "Write each copy as a feature."
            );
        }

        _document.Features.Add(
            new Feature(name.Count > 1 ? string.Join(".", name.Take(name.Count - 1)) : null, name[^1], line)
            {
                Type =
                    type == "Integer" ? FeatureType.Integer
                    : type == "String" ? FeatureType.String
                    : FeatureType.Boolean,
                Attributes = new UvlAttributes(tokens, AddConstraint).Read(),
            }
        );
        tokens.End(
            "attributes in braces or the end of the line (a name with spaces or punctuation needs double quotes)"
        );
        if (_open.Count > 1)
        {
            _document.Groups[_open[^1].Index].Children.Add(_document.Features.Count - 1);
        }

        return _document.Features.Count - 1;
    }

    private int ReadGroup(UvlTokens tokens)
    {
        bool isMandatory = tokens.Take("mandatory");
        (int least, int most) =
            isMandatory || tokens.Take("optional") ? (0, int.MaxValue)
            : tokens.Take("or") ? (1, int.MaxValue)
            : tokens.Take("alternative") ? (1, 1)
            : tokens.Take("[") ? ReadCardinality(tokens)
            : throw tokens.Unexpected("a group (mandatory, optional, or, alternative or [n..m])");
        tokens.End("the end of the line");
        _document.Groups.Add(new FeatureGroup(_open[^1].Index, isMandatory, least, most, tokens.Line));
        return _document.Groups.Count - 1;
    }
}
