using System.ComponentModel.DataAnnotations;
using Compiled;

namespace PcBuilder;

/// <summary>A drive.</summary>
[ConstraintModel]
public partial record Drive(DriveKind Kind, [InModel, AllowedValues(1, 2, 4, 8)] int Terabytes)
{
    /// <summary>What it costs.</summary>
    public decimal Price => Kind == DriveKind.Nvme ? 64.50m * Terabytes : 40 + (15 * Terabytes);

    [Rule("NVMe drives go up to 4 TB, and hard disks start at 2 TB.")]
    private bool IsMade => this is (DriveKind.Nvme, <= 4) or (DriveKind.Hdd, >= 2);
}

/// <summary>A graphics card.</summary>
[ConstraintModel]
public partial record Graphics([InModel, AllowedValues("G60", "G70", "G90")] string Sku, bool IsOverclocked)
{
    internal Card Card => Catalogue.Cards[Sku];

    internal decimal Price => Card.Price + (IsOverclocked ? 40 : 0);

    internal int Watts => IsOverclocked ? (int)Math.Ceiling(Card.Watts * 1.15) : Card.Watts;
}

/// <summary>An order for a computer.</summary>
[ConstraintModel, RuleTable("boards.csv")]
public partial record Pc
{
    /// <summary>The processor's article number.</summary>
    [InModel, AllowedValues("R5-6", "R7-8", "R9-16", "C5-10", "C9-24")]
    public string Cpu { get; init; } = "R5-6";

    /// <summary>The board's article number.</summary>
    [InModel, AllowedValues("B6-MINI", "B6-PLUS", "X8-PRO", "Z7-MINI", "Z7-MAX")]
    public string Board { get; init; } = "B6-PLUS";

    /// <summary>The memory.</summary>
    [InModel, AllowedValues(16, 32, 64, 128)]
    public int MemoryGb { get; init; } = 32;

    /// <summary>The graphics card, if there is one.</summary>
    public Graphics? Graphics { get; init; }

    /// <summary>The drives. The system is on the first.</summary>
    [InModel, Length(1, 3)]
    public List<Drive> Drives { get; init; } = [new(DriveKind.Nvme, 1)];

    /// <summary>The case.</summary>
    public CaseSize Case { get; init; } = CaseSize.Midi;

    /// <summary>What the power supply gives.</summary>
    [InModel, AllowedValues(450, 650, 850, 1200)]
    public int SupplyWatts { get; init; } = 450;

    /// <summary>What the order costs.</summary>
    [Objective]
    public decimal Price =>
        Processor.Price
        + Catalogue.Boards[Board].Price
        + Catalogue.Cases[Case].Price
        + (Graphics?.Price ?? 0)
        + Drives.Sum(drive => drive.Price)
        + (2.75m * MemoryGb)
        + Math.Round(SupplyWatts * 0.135m);

    /// <summary>The processor's cores.</summary>
    [Objective]
    public int Cores => Processor.Cores;

    private Processor Processor => Catalogue.Processors.First(processor => processor.Sku == Cpu);

    [Rule("The processor has to fit the board's socket.")]
    private bool SocketFits => Processor.Socket == Catalogue.Boards[Board].Socket;

    [Rule("A processor without graphics needs a card.")]
    private bool HasPicture => Processor.HasGraphics || Graphics is not null;

    [Rule("The card has to fit the case.")]
    private bool CardFits => (Graphics?.Card.Millimetres ?? 0) <= Catalogue.Cases[Case].MillimetresForCard;

    [Rule("The system has to be on an NVMe drive.")]
    private bool BootsFast => Drives is [{ Kind: DriveKind.Nvme }, ..];

    [Rule("Each drive needs a slot or a bay.")]
    private bool DrivesFit =>
        Drives
            .GroupBy(drive => drive.Kind)
            .All(same =>
                same.Count()
                <= (same.Key == DriveKind.Nvme ? Catalogue.Boards[Board].NvmeSlots : Catalogue.Cases[Case].Bays)
            );

    [Rule("The power supply needs a fifth in reserve.")]
    private bool HasPower =>
        (Processor.Watts + (Graphics?.Watts ?? 0) + 60 + (10 * Drives.Count)) * 1.2m <= SupplyWatts;

    /// <summary>The order on one line.</summary>
    public override string ToString() =>
        $"{Cpu} on {Board}, {MemoryGb} GB, {Graphics?.Sku ?? "no card"}, "
        + $"{string.Join(" + ", Drives.Select(drive => $"{drive.Terabytes} TB {drive.Kind}"))}, {Case}, "
        + $"{SupplyWatts} W: {Price}";
}
