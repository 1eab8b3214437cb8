using System.IO.Compression;

namespace Compiled.Compiler.Formats;

/// <summary>Reads model files from disk or from a stream, with or without gzip.</summary>
internal static class DiskFiles
{
    private static readonly byte[] EndMark = [.. "\0the end of a whole file\0".Select(letter => (byte)letter)];

    /// <summary>A file's text, or null if there is no such file.</summary>
    public static string? Open(string path) =>
        Directory.Exists(path) ? throw new ModelFileException(path, 0, "This is a directory. Name a file in it.")
        : File.Exists(path)
            ? Read(path, () => new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite))
        : null;

    /// <summary>The text in a stream, which messages call by a name.</summary>
    public static string Read(string name, Func<Stream> open) => Guard(name, () =>
        {
            using Stream stream = open();
            return Read(name, stream);
        });

    /// <summary>The same for a stream that stays open.</summary>
    public static string Read(string name, Stream stream) => Guard(name, () =>
        {
            using MemoryStream bytes = Copy(name, stream, "");
            return TextDecoding.Decode(
                bytes.GetBuffer() is [0x1F, 0x8B, ..] ? Decompress(name, bytes) : bytes.ToArray()
            );
        });

    private static string Guard(string name, Func<string> read)
    {
        try
        {
            return read();
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new ModelFileException(name, 0, "The file cannot be read. " + exception.Message);
        }
    }

    private static MemoryStream Copy(string name, Stream stream, string when)
    {
        long known = stream.CanSeek ? stream.Length : 0;
        var bytes = new MemoryStream((int)(known <= ModelFile.MostBytes ? known : throw TooLarge()));
        byte[] buffer = new byte[1 << 16];
        int count;
        while ((count = stream.Read(buffer, 0, buffer.Length)) > 0)
        {
            bytes.Write(buffer, 0, bytes.Length + count <= ModelFile.MostBytes ? count : throw TooLarge());
        }

        return bytes;

        ModelFileException TooLarge() =>
            new(name, 0, $"The file is larger than the limit of {ModelFile.MostBytes >> 20} MB{when}.");
    }

    // GZipStream ends quietly on a file that is cut short. Only after a whole one does it go on to a second.
    private static byte[] Decompress(string name, MemoryStream packed)
    {
        using (var mark = new GZipStream(packed, CompressionMode.Compress, leaveOpen: true))
        {
            mark.Write(EndMark, 0, EndMark.Length);
        }

        packed.Position = 0;
        try
        {
            using var unpacked = new GZipStream(packed, CompressionMode.Decompress);
            using MemoryStream bytes = Copy(name, unpacked, " once it is decompressed");
            int length = (int)bytes.Length - EndMark.Length;
            if (length >= 0 && new ArraySegment<byte>(bytes.GetBuffer(), length, EndMark.Length).SequenceEqual(EndMark))
            {
                bytes.SetLength(length);
                return bytes.ToArray();
            }
        }
        catch (InvalidDataException)
        {
            // It gets the same message as one that is cut short.
        }

        throw new ModelFileException(name, 0, "The gzip data is damaged or cut short.");
    }
}
