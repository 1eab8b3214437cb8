namespace Compiled.Compiler;

/// <summary>A model file cannot be read. The message gives the file, the line and the cause.</summary>
public sealed class ModelFileException : Exception
{
    internal ModelFileException(string file, int line, string cause)
        : base(line > 0 ? $"{file}({line}): {cause}" : $"{file}: {cause}")
    {
        File = file;
        Line = line;
        Cause = cause;
    }

    /// <summary>The file at fault, which may be one that the model imports.</summary>
    public string File { get; }

    /// <summary>The line at fault, counted from 1; 0 if it is the file as a whole.</summary>
    public int Line { get; }

    internal string Cause { get; }
}
