namespace Compiled.Compiler.Formats;

/// <summary>Reads model files from disk.</summary>
internal static class DiskFiles
{
    /// <summary>A file's text, or null if there is no such file.</summary>
    public static string? Open(string path)
    {
        try
        {
            var file = new FileInfo(path);
            return !file.Exists ? null
                : file.Length > ModelFile.MostBytes
                    ? throw new ModelFileException(
                        path,
                        0,
                        $"The file is larger than the limit of {ModelFile.MostBytes >> 20} MB."
                    )
                : TextDecoding.Decode(File.ReadAllBytes(path));
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new ModelFileException(path, 0, "The file cannot be read. " + exception.Message);
        }
    }
}
