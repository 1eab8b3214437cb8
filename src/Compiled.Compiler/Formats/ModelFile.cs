using Compiled.Models;
using Compiled.Support;

namespace Compiled.Compiler.Formats;

internal enum FileFormat
{
    Dimacs,
    Uvl,
    Uai,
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

    public static FileFormat FormatOf(string path) =>
        Path.GetExtension(path).ToUpperInvariant() switch
        {
            ".CNF" or ".DIMACS" => FileFormat.Dimacs,
            ".UVL" => FileFormat.Uvl,
            ".UAI" => FileFormat.Uai,
            _ => throw new ModelFileException(
                path,
                0,
                "The extension does not tell the format. Name the file .cnf or .dimacs, .uvl or .uai."
            ),
        };

    /// <summary>
    /// Reads a model. <paramref name="open"/> gives a file's text by its path, or null if there is none.
    /// </summary>
    public static ModelFile Read(string path, Func<string, string?> open, CancellationToken cancellation)
    {
        FileFormat format = FormatOf(path);
        Scanner scanner = Scanner.Open(path, open);
        return format switch
        {
            FileFormat.Dimacs => new DimacsReader(scanner).Read(),
            FileFormat.Uvl => DeepStack.Run(() => new UvlTranslator(open, cancellation).Read(scanner)),
            _ => new UaiReader(scanner, cancellation).Read(),
        };
    }
}
