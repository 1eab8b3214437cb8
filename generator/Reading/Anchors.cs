using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Text;

namespace Compiled.Generator.Reading;

/// <summary>
/// A place as a span within one of some <see cref="Anchors"/>. It still holds after an edit has moved that anchor.
/// </summary>
internal sealed record Spot(int Anchor, TextSpan Span);

/// <summary>
/// The places in the source that a translation can point at, in an order that an unrelated edit does not change.
/// </summary>
internal sealed class Anchors
{
    private readonly List<Location?> _places = [];
    private readonly Dictionary<Location, int> _indices = [];

    public void Add(Location? place)
    {
        if (place is not null)
        {
            _indices[place] = _places.Count;
        }

        _places.Add(place);
    }

    /// <summary>Null if the place is in no anchor.</summary>
    public Spot? Find(Location? place)
    {
        if (place is not { IsInSource: true })
        {
            return null;
        }

        if (!_indices.TryGetValue(place, out int index))
        {
            index = _places.FindIndex(anchor =>
                anchor?.SourceTree == place.SourceTree && anchor!.SourceSpan.Contains(place.SourceSpan)
            );
        }

        return index < 0
            ? null
            : new Spot(
                index,
                new TextSpan(place.SourceSpan.Start - _places[index]!.SourceSpan.Start, place.SourceSpan.Length)
            );
    }

    public Location? Locate(Spot? spot) =>
        spot is not null && _places[spot.Anchor] is { SourceTree: { } tree } anchor
            ? Location.Create(tree, new TextSpan(anchor.SourceSpan.Start + spot.Span.Start, spot.Span.Length))
            : null;
}
