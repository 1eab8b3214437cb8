namespace PcBuilder;

/// <summary>What a processor plugs into.</summary>
public enum Socket
{
    Am5,
    Lga,
}

/// <summary>The cases, smallest first.</summary>
public enum CaseSize
{
    Cube,
    Midi,
    Tower,
}

/// <summary>The kinds of drive.</summary>
public enum DriveKind
{
    Nvme,
    Hdd,
}

internal sealed record Processor(string Sku, Socket Socket, int Cores, int Watts, decimal Price)
{
    public bool HasGraphics { get; init; }
}

internal sealed record Board(Socket Socket, int NvmeSlots, decimal Price);

internal sealed record Card(int Watts, int Millimetres, decimal Price);

internal sealed record Enclosure(int Bays, int MillimetresForCard, decimal Price);

internal static class Catalogue
{
    public static readonly List<Processor> Processors =
    [
        new("R5-6", Socket.Am5, 6, 65, 189.90m) { HasGraphics = true },
        new("R7-8", Socket.Am5, 8, 120, 379.00m),
        new("R9-16", Socket.Am5, 16, 170, 599.00m),
        new("C5-10", Socket.Lga, 10, 125, 239.50m) { HasGraphics = true },
        new("C9-24", Socket.Lga, 24, 250, 629.00m),
    ];

    public static readonly Dictionary<string, Board> Boards = new()
    {
        ["B6-MINI"] = new(Socket.Am5, 1, 139.00m),
        ["B6-PLUS"] = new(Socket.Am5, 2, 169.90m),
        ["X8-PRO"] = new(Socket.Am5, 3, 329.00m),
        ["Z7-MINI"] = new(Socket.Lga, 1, 149.00m),
        ["Z7-MAX"] = new(Socket.Lga, 3, 279.90m),
    };

    public static readonly Dictionary<string, Card> Cards = new()
    {
        ["G60"] = new(130, 210, 299.00m),
        ["G70"] = new(220, 285, 599.00m),
        ["G90"] = new(450, 340, 1799.00m),
    };

    public static IReadOnlyDictionary<CaseSize, Enclosure> Cases { get; } =
        new Dictionary<CaseSize, Enclosure>
        {
            [CaseSize.Cube] = new(0, 230, 89.00m),
            [CaseSize.Midi] = new(1, 320, 74.90m),
            [CaseSize.Tower] = new(3, 400, 139.00m),
        };
}
