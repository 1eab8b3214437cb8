using Compiled.Basics;
using Compiled.Modelling.Theories;

namespace Compiled.Compiler.Formats;

internal enum FileFormat
{
    Dimacs,
    Uvl,
    Uai,
    Pict,
    FeatureIde,
}

/// <summary>Something odd in a file that does not stop it from being read.</summary>
internal sealed record FileWarning(string File, int Line, string Cause)
{
    public override string ToString() => $"{File}({Line}): {Cause}";
}

/// <summary>
/// A model as a file gives it. One reader for each format serves the generator, the tool and the library.
/// </summary>
internal sealed record ModelFile(FileFormat Format, ModelDefinition Model)
{
    public const long MostBytes = 1L << 29;

    public List<FileWarning> Warnings { get; init; } = [];

    /// <summary>Whether the file asks for a weighted count.</summary>
    public bool IsWeighted { get; init; }

    /// <summary>Whether the file asks for a count over some of its variables.</summary>
    public bool IsProjected { get; init; }

    /// <summary>The model's domains after the first.</summary>
    public List<FileDomain> Domains
    {
        get => field ??= FileDomain.CodesOf(Model);
        init;
    }

    /// <summary>For a PICT model, the ways to write each value of each variable in a row of tests.</summary>
    public List<string[][]>? Spellings { get; init; }

    /// <summary>For a network, its factors.</summary>
    public List<NetworkFactor>? Factors { get; init; }

    /// <summary>The literals that weigh nothing, each with its line.</summary>
    public List<(int Literal, int Line)> Weightless { get; init; } = [];

    /// <summary>The format that a name or an extension stands for, if any.</summary>
    public static FileFormat? FormatNamed(string name) =>
        name.TrimStart('.').ToUpperInvariant() switch
        {
            "CNF" or "DIMACS" => FileFormat.Dimacs,
            "UVL" => FileFormat.Uvl,
            "UAI" => FileFormat.Uai,
            "PICT" => FileFormat.Pict,
            "XML" or "FEATUREIDE" => FileFormat.FeatureIde,
            _ => null,
        };

    public static FileFormat FormatOf(string path, string advice = "") =>
        FormatNamed(Path.GetExtension(path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? path[..^3] : path))
        ?? throw new ModelFileException(
            path,
            0,
            $"The extension does not tell the format. Name the file .cnf or .dimacs, .uvl, .xml, .pict or .uai{advice}."
        );

    /// <summary>
    /// Reads a model, with a rule against each weight of zero. <paramref name="open"/> gives a file's text by its path,
    /// or null if there is none.
    /// </summary>
    public static ModelFile Read(string path, Func<string, string?> open, CancellationToken cancellation)
    {
        // Opening it first says that it is a directory, rather than that it has no extension.
        string? text = open(path);
        FileFormat format = FormatOf(path);
        ModelFile file = Read(Scanner.Open(path, _ => text), format, open, cancellation);
        file.ForbidWeightless();
        return file;
    }

    /// <summary>Reads a model in which a weight of zero forbids nothing yet.</summary>
    public static ModelFile Read(
        Scanner scanner,
        FileFormat format,
        Func<string, string?> open,
        CancellationToken cancellation
    ) =>
        format switch
        {
            FileFormat.Dimacs => new DimacsReader(scanner).Read(),
            FileFormat.Uai => new UaiReader(scanner, cancellation).Read(),
            FileFormat.Pict => DeepStack.Run(new PictReader(scanner, cancellation).Read),
            _ => DeepStack.Run(() =>
                new FeatureTranslator(
                    format == FileFormat.Uvl
                        ? new UvlReader(open).Read(scanner)
                        : new FeatureIdeReader(scanner, cancellation).Read(),
                    cancellation
                ).Translate(format)
            ),
        };

    /// <summary>
    /// A plan's weights are all above zero, so one of zero has to become a rule before they are used.
    /// </summary>
    public void ForbidWeightless() =>
        Weightless.ForEach(entry =>
            Model.Theory.AddRule(new RuleDefinition(null, null, entry.Line), [Literal.Not(entry.Literal)])
        );
}
