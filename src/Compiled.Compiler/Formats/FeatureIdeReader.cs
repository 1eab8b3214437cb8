using System.Text;
using System.Xml;
using Compiled.Basics;

namespace Compiled.Compiler.Formats;

/// <summary>Reads the tree and the constraints of a FeatureIDE model, and skips the rest.</summary>
internal sealed class FeatureIdeReader(Scanner scanner, CancellationToken cancellation)
{
    private const int MostDepth = 10_000;

    // Each operator's element, with its spelling in UVL and how many operands it takes; 0 for any number.
    private static readonly Dictionary<string, (string Operator, int Count)> Operators = new()
    {
        ["not"] = ("!", 1),
        ["conj"] = ("&", 0),
        ["disj"] = ("|", 0),
        ["imp"] = ("=>", 2),
        ["eq"] = ("<=>", 2),
        ["atmost1"] = (ConstraintPart.AtMostOne, 0),
    };

    private static readonly string[] Remarks = ["description", "graphics", "attribute", "property", "tags", "tag"];

    private readonly FeatureDocument _document = new(scanner.File);
    private XmlReader _xml = null!;
    private int _linesBefore;

    // Whether text has been skipped where elements were expected.
    private bool _hasStrayText;

    private int Line => _linesBefore + Math.Max(1, ((IXmlLineInfo)_xml).LineNumber);

    public FeatureDocument Read()
    {
        if (!scanner.SkipToWord())
        {
            throw new ModelFileException(
                scanner.File,
                0,
                "The file is empty. A FeatureIDE model starts with <featureModel>."
            );
        }

        _linesBefore = scanner.Line - 1;
        using var text = new StringReader(scanner.Slice(scanner.Position, scanner.Position + scanner.Remaining));
        try
        {
            using XmlReader xml = _xml = XmlReader.Create(
                text,
                new XmlReaderSettings
                {
                    DtdProcessing = DtdProcessing.Ignore,
                    XmlResolver = null,
                    IgnoreComments = true,
                    IgnoreProcessingInstructions = true,
                }
            );
            ReadModel();
        }
        catch (XmlException error)
        {
            throw new ModelFileException(
                scanner.File,
                _linesBefore + error.LineNumber,
                "The XML is malformed. " + error.Message
            );
        }

        return _document.Features.Count > 0
            ? _document
            : throw new ModelFileException(scanner.File, 0, "The file has no feature in a <struct>.");
    }

    private ModelFileException Error(string cause) => new(scanner.File, Line, cause);

    private void ReadModel()
    {
        _xml.MoveToContent();
        if (_xml.LocalName is not ("featureModel" or "extendedFeatureModel"))
        {
            throw Error(
                _xml.LocalName == "feature_model"
                    ? "This is an SXFM model, which is not supported. Export it as FeatureIDE XML or as UVL."
                    : $"The root element is {Scanner.Quote(_xml.LocalName)}, but a FeatureIDE model has <featureModel>."
            );
        }

        foreach (string section in Children().Where(name => name is "struct" or "constraints"))
        {
            foreach (string name in Children())
            {
                ReadItem(section, name);
            }
        }

        while (_xml.Read())
        {
            // What follows the model has to be well formed too.
        }
    }

    private void ReadItem(string section, string name)
    {
        if (section == "constraints")
        {
            ReadRule(name);
        }
        else if (_document.Features.Count == 0)
        {
            ReadFeature(name);
        }
        else
        {
            throw Error(
                $"There can be only one root feature, and that is {Scanner.Quote(_document.Features[0].Name)}."
            );
        }
    }

    // Stops on each element in the current one, but for remarks. What the caller does not read of one is skipped.
    private IEnumerable<string> Children()
    {
        int depth =
            _xml.Depth < MostDepth && DeepStack.HasRoom
                ? _xml.Depth
                : throw Error($"The elements are nested more than {_xml.Depth} deep.");
        bool isEmpty = _xml.IsEmptyElement;
        while (!isEmpty && _xml.Read() && _xml.Depth > depth)
        {
            cancellation.ThrowIfCancellationRequested();
            _hasStrayText |= _xml.NodeType is XmlNodeType.Text or XmlNodeType.CDATA && _xml.Depth == depth + 1;
            if (_xml.NodeType == XmlNodeType.Element && _xml.Depth == depth + 1 && !Remarks.Contains(_xml.LocalName))
            {
                yield return _xml.LocalName;
            }
        }
    }

    private int ReadFeature(string kind)
    {
        if (kind is not ("and" or "or" or "alt" or "feature"))
        {
            throw Error($"Expected <and>, <or>, <alt> or <feature>, but found {Scanner.Quote(kind)}.");
        }

        (int index, int line) = (_document.Features.Count, Line);
        string name = _xml.GetAttribute("name") is { Length: > 0 } given
            ? given
            : throw Error($"This <{kind}> has no name.");
        _document.Features.Add(new Feature(null, name, line));
        var groups = new FeatureGroup?[2];
        foreach (string child in Children())
        {
            bool isMandatory = kind is "and" or "feature" && IsMandatory();
            ref FeatureGroup? group = ref groups[isMandatory ? 1 : 0];
            if (group is null)
            {
                _document.Groups.Add(
                    group = new FeatureGroup(
                        index,
                        isMandatory,
                        kind is "or" or "alt" ? 1 : 0,
                        kind == "alt" ? 1 : int.MaxValue,
                        line
                    )
                );
            }

            group.Children.Add(ReadFeature(child));
        }

        return index;
    }

    private bool IsMandatory() =>
        _xml.GetAttribute("mandatory") is { } text
        && (
            bool.TryParse(text, out bool isSet)
                ? isSet
                : throw Error($"'mandatory' is true or false, and not {Scanner.Quote(text)}.")
        );

    private void ReadRule(string name)
    {
        int line = name == "rule" ? Line : throw Error($"Expected <rule>, but found {Scanner.Quote(name)}.");
        List<ConstraintPart> parts = [];
        List<string> texts = [];
        _hasStrayText = false;
        int count = Children().Select(child => ReadFormula(child, parts, texts)).ToList().Count;
        if (count == 0 && !_hasStrayText)
        {
            _document.Warnings.Add(new FileWarning(scanner.File, line, "This rule has no formula, so it is skipped."));
            return;
        }

        _document.Constraints.Add(
            count == 1
                ? new Constraint(parts, line, texts[^1])
                : throw new ModelFileException(scanner.File, line, $"A rule has one formula, but this has {count}.")
        );
    }

    // Each part also gets its text, as UVL would have it.
    private int ReadFormula(string name, List<ConstraintPart> parts, List<string> texts)
    {
        int line = Line;
        if (name == "var")
        {
            texts.Add(ReadText());
            parts.Add(new ConstraintPart(null, [], line) { Text = texts[^1] });
            return parts.Count - 1;
        }

        (string symbol, int count) = Operators.TryGetValue(name, out (string, int) known)
            ? known
            : throw Error(
                $"Expected <var>, <not>, <conj>, <disj>, <imp>, <eq> or <atmost1>, but found {Scanner.Quote(name)}."
            );
        int[] operands = [.. Children().Select(child => ReadFormula(child, parts, texts))];
        if (operands.Length == 0 || (count > 0 && operands.Length != count))
        {
            throw new ModelFileException(
                scanner.File,
                line,
                $"This <{name}> has {operands.Length} operands, but takes {(count > 0 ? $"{count}" : "at least 1")}."
            );
        }

        IEnumerable<string> inner = operands.Select(operand =>
            parts[operand].Operator is null or "!" ? texts[operand] : $"({texts[operand]})"
        );
        texts.Add(
            Constraint.Tidy(
                symbol switch
                {
                    "!" => "!" + inner.Single(),
                    ConstraintPart.AtMostOne => "at most one of " + string.Join(", ", inner),
                    _ => string.Join($" {symbol} ", inner),
                }
            )
        );
        parts.Add(new ConstraintPart(symbol, operands, line));
        return parts.Count - 1;
    }

    // An editor that lays XML out may put a name on a line of its own.
    private string ReadText()
    {
        var text = new StringBuilder();
        bool isEmpty = _xml.IsEmptyElement;
        while (!isEmpty && _xml.Read() && _xml.NodeType != XmlNodeType.EndElement)
        {
            text.Append(
                _xml.NodeType != XmlNodeType.Element ? _xml.Value : throw Error("A <var> holds only a feature's name.")
            );
        }

        string name = text.ToString();
        return name == name.Trim() || _document.Features.Exists(feature => feature.Name == name) ? name : name.Trim();
    }
}
