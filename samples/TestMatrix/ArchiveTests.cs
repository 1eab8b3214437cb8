using System.IO.Compression;
using System.Text;
using Compiled;
using Xunit;

namespace TestMatrix;

public enum Codec
{
    None,
    Deflate,
    GZip,
    Brotli,
}

public enum Charset
{
    Ascii,
    Utf8,
    Utf16,
}

public enum Content
{
    Empty,
    English,
    Greek,
}

/// <summary>The ways to save a text, less those that make no sense.</summary>
[ConstraintModel]
public partial record Setup
{
    public Codec Codec { get; init; }
    public CompressionLevel Level { get; init; }
    public Charset Charset { get; init; }
    public Content Content { get; init; }
    public bool ByteOrderMark { get; init; }
    public bool FlushEarly { get; init; }

    [Rule]
    bool NoCodecNoLevel => Logic.Implies(Codec == Codec.None, Level == CompressionLevel.NoCompression);

    [Rule]
    bool AsciiIsPlain => Charset != Charset.Ascii || (Content != Content.Greek && !ByteOrderMark);
}

public class ArchiveTests
{
    /// <summary>Every pair of values that can occur together, in a small share of all the setups.</summary>
    public static TheoryData<Setup> Pairs => [.. Setup.All.Cover(2)];

    [Theory]
    [MemberData(nameof(Pairs))]
    public void TextComesBackAsItWasSaved(Setup setup)
    {
        string text = setup.Content switch
        {
            Content.Empty => "",
            Content.English => "good morning",
            _ => "καλημέρα",
        };
        Encoding encoding = setup.Charset switch
        {
            Charset.Ascii => Encoding.ASCII,
            Charset.Utf8 => new UTF8Encoding(setup.ByteOrderMark),
            _ => new UnicodeEncoding(bigEndian: false, setup.ByteOrderMark),
        };

        var saved = new MemoryStream();
        using (var writer = new StreamWriter(Compress(saved, setup), encoding) { AutoFlush = setup.FlushEarly })
        {
            writer.Write(text);
        }

        using var reader = new StreamReader(Decompress(new MemoryStream(saved.ToArray()), setup), encoding);
        Assert.Equal(text, reader.ReadToEnd());
    }

    private static Stream Compress(Stream stream, Setup setup) =>
        setup.Codec switch
        {
            Codec.Deflate => new DeflateStream(stream, setup.Level),
            Codec.GZip => new GZipStream(stream, setup.Level),
            Codec.Brotli => new BrotliStream(stream, setup.Level),
            _ => stream,
        };

    private static Stream Decompress(Stream stream, Setup setup) =>
        setup.Codec switch
        {
            Codec.Deflate => new DeflateStream(stream, CompressionMode.Decompress),
            Codec.GZip => new GZipStream(stream, CompressionMode.Decompress),
            Codec.Brotli => new BrotliStream(stream, CompressionMode.Decompress),
            _ => stream,
        };
}
