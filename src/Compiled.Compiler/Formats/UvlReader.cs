namespace Compiled.Compiler.Formats;

/// <summary>Reads a UVL file and those that it imports, each once.</summary>
internal sealed class UvlReader(Func<string, string?> open)
{
    private const int MostImportDepth = 100;

    private readonly Dictionary<string, FeatureDocument> _documents = new(StringComparer.Ordinal);
    private readonly List<string> _importers = [];

    public FeatureDocument Read(Scanner scanner)
    {
        FeatureDocument document = new UvlParser(scanner).Parse();
        _importers.Add(scanner.File);
        foreach (Import import in document.Imports.Values)
        {
            import.Document = Follow(scanner.File, import);
        }

        _importers.RemoveAt(_importers.Count - 1);
        return document;
    }

    private FeatureDocument Follow(string importer, Import import)
    {
        string path = Path.Combine(Path.GetDirectoryName(importer) ?? "", import.Path);
        if (_importers.Contains(path))
        {
            throw Fault(
                $"The imports form a cycle: "
                    + $"{string.Join(" imports ", _importers.Append(path).Select(Path.GetFileName))}."
            );
        }

        if (_importers.Count > MostImportDepth)
        {
            throw Fault($"The imports are more than {MostImportDepth} deep. Merge some of the files.");
        }

        return _documents.TryGetValue(path, out FeatureDocument? known)
            ? known
            : _documents[path] = Read(
                new Scanner(
                    path,
                    open(path)
                        ?? throw Fault($"The imported file {Scanner.Quote(import.Path)} was not found beside this one.")
                )
            );

        ModelFileException Fault(string cause) => new(importer, import.Line, cause);
    }
}
