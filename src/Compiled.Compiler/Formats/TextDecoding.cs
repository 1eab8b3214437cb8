using System.Text;

namespace Compiled.Compiler.Formats;

/// <summary>
/// Turns a file's bytes into text: by its byte-order mark, or else as UTF-8, or failing that as Windows-1252.
/// </summary>
internal static class TextDecoding
{
    // Where Windows-1252 differs from Latin-1: the bytes from 0x80 to 0x9F.
    private const string WindowsExtras = "€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008DŽ\u008F\u0090‘’“”•–—˜™š›œ\u009DžŸ";

    private static readonly UTF8Encoding StrictUtf8 = new(
        encoderShouldEmitUTF8Identifier: false,
        throwOnInvalidBytes: true
    );

    private static readonly bool CanNormalize = "e\u0301".Normalize().Length == 1;

    /// <summary>Text with each accent joined to its letter. Some programs save the two apart.</summary>
    public static string Compose(string text)
    {
        try
        {
            return CanNormalize ? text.Normalize() : Accents.Join(text);
        }
        catch (ArgumentException)
        {
            return text;
        }
    }

    /// <summary>The same with plain spaces for no-break ones, which text that is pasted from a web page has.</summary>
    public static string LookOf(string text) => Compose(text).Replace('\u00A0', ' ');

    public static string Decode(byte[] bytes)
    {
        if (bytes is [0xFF, 0xFE, ..] or [0xFE, 0xFF, ..])
        {
            return (bytes[0] == 0xFF ? Encoding.Unicode : Encoding.BigEndianUnicode).GetString(
                bytes,
                2,
                bytes.Length - 2
            );
        }

        int start = bytes is [0xEF, 0xBB, 0xBF, ..] ? 3 : 0;
        try
        {
            return StrictUtf8.GetString(bytes, start, bytes.Length - start);
        }
        catch (DecoderFallbackException)
        {
            return new string([
                .. bytes
                    .Skip(start)
                    .Select(code => code is >= 0x80 and < 0xA0 ? WindowsExtras[code - 0x80] : (char)code),
            ]);
        }
    }
}
