using System.Buffers.Binary;

namespace Compiled.Compiler.Storing;

/// <summary>
/// What a written model is wrapped in: a signature, the format's version, the content's length and its checksum, and then
/// a checksum of those. This header stays the same in every version.
/// </summary>
internal static class Envelope
{
    public const int Version = 1;

    private const int HeaderLength = 24;
    private const int FirstBuffer = 1 << 16;

    private static readonly uint[] Remainders =
    [
        .. Enumerable
            .Range(0, 256)
            .Select(first =>
                Enumerable.Range(0, 8).Aggregate((uint)first, (rest, _) => (rest >> 1) ^ ((rest & 1) * 0xEDB88320))
            ),
    ];

    // A transfer as text changes the first byte or the last.
    private static ReadOnlySpan<byte> Signature =>
        [0x89, (byte)'C', (byte)'M', (byte)'P', (byte)'L', (byte)'D', (byte)'\r', (byte)'\n'];

    public static void Write(Stream stream, byte[] content, int version = Version)
    {
        Span<byte> header = stackalloc byte[HeaderLength];
        Signature.CopyTo(header);
        BinaryPrimitives.WriteInt32LittleEndian(header[8..], version);
        BinaryPrimitives.WriteInt32LittleEndian(header[12..], content.Length);
        BinaryPrimitives.WriteUInt32LittleEndian(header[16..], Checksum(content));
        BinaryPrimitives.WriteUInt32LittleEndian(header[20..], Checksum(header[..20]));
        stream.Write(header);
        stream.Write(content);
        stream.Flush();
    }

    /// <summary>The content. It reads no further than its end.</summary>
    public static byte[] Read(Stream stream, CancellationToken cancellation)
    {
        Span<byte> header = stackalloc byte[HeaderLength];
        int count = stream.ReadAtLeast(header, HeaderLength, throwOnEndOfStream: false);
        if (count == 0 || !Signature.StartsWith(header[..Math.Min(count, Signature.Length)]))
        {
            throw new InvalidDataException(
                count == 0
                    ? "The stream is empty, or at its end. After writing to it, set its Position back."
                    : "The data is not a model that CompiledModel.Write wrote, or its start is damaged. For a UVL or DIMACS file, use Load."
            );
        }

        (int version, int length) = (
            BinaryPrimitives.ReadInt32LittleEndian(header[8..]),
            BinaryPrimitives.ReadInt32LittleEndian(header[12..])
        );
        if (
            count < HeaderLength
            || BinaryPrimitives.ReadUInt32LittleEndian(header[20..]) != Checksum(header[..20])
            || length < 0
        )
        {
            throw Damaged(
                count < HeaderLength
                    ? "is cut short within its header"
                    : "is damaged: its header does not match its checksum"
            );
        }

        if (version > Version)
        {
            throw new NotSupportedException(
                $"The written model has format version {version}, but this version of Compiled reads up to {Version}. Update the Compiled.Compiler package, or build and write the model again."
            );
        }

        byte[] content = ReadContent(stream, length, cancellation);
        return BinaryPrimitives.ReadUInt32LittleEndian(header[16..]) == Checksum(content)
            ? content
            : throw Damaged("is damaged: its content does not match its checksum");
    }

    public static InvalidDataException Damaged(string how, Exception? cause = null) =>
        new($"The written model {how}. Build and write it again.", cause);

    // The buffer grows with what has come, and not with what the header promises.
    private static byte[] ReadContent(Stream stream, int length, CancellationToken cancellation)
    {
        byte[] content = [];
        while (content.Length < length)
        {
            cancellation.ThrowIfCancellationRequested();
            int known = content.Length;
            Array.Resize(ref content, (int)Math.Min(length, Math.Max(FirstBuffer, 4L * known)));
            if (
                known + stream.ReadAtLeast(content.AsSpan(known), content.Length - known, throwOnEndOfStream: false)
                    is int total
                && total < content.Length
            )
            {
                throw Damaged($"is cut short: it has {HeaderLength + total} of {HeaderLength + (long)length} bytes");
            }
        }

        return content;
    }

    /// <summary>CRC-32, as in gzip.</summary>
    public static uint Checksum(ReadOnlySpan<byte> bytes)
    {
        (uint rest, uint[] remainders) = (uint.MaxValue, Remainders);
        foreach (byte next in bytes)
        {
            rest = remainders[(byte)(rest ^ next)] ^ (rest >> 8);
        }

        return ~rest;
    }
}
