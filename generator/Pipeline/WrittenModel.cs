using Compiled.Planning;

namespace Compiled.Generator.Pipeline;

/// <summary>
/// A model as bytes, on its way to planning. Two are equal when their bytes are: a plan that comes along only saves
/// work, and must not cost the compiler's cache a hit.
/// </summary>
/// <param name="content">The bytes.</param>
/// <param name="trial">The outcome of planning it, if <see cref="EncodingTrial"/> has done that already.</param>
internal sealed class WrittenModel(byte[] content, Lazy<Planned>? trial = null) : IEquatable<WrittenModel>
{
    private Lazy<Planned>? _trial = trial;

    public byte[] Content { get; } = content;

    /// <summary>The trial's plan, if any. It is handed out once, so that the caches do not keep it alive.</summary>
    public Planned? TakePlan() => Interlocked.Exchange(ref _trial, null)?.Value;

    public bool Equals(WrittenModel? other) =>
        other is not null && (other == this || Content.AsSpan().SequenceEqual(other.Content));

    public override bool Equals(object? obj) => Equals(obj as WrittenModel);

    public override int GetHashCode() => Content.Length;
}
