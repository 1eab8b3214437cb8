namespace Compiled.Basics.BitTables;

/// <summary>
/// What the table loops need from a register of words, so that each loop is written once for all widths.
/// </summary>
internal interface ILanes<TLanes>
    where TLanes : unmanaged
{
    /// <summary>The variables at positions below this one lie inside a register.</summary>
    int Width { get; }

    TLanes And(TLanes left, TLanes right);

    TLanes Or(TLanes left, TLanes right);

#if NET
    /// <summary>Deletes the variable at a position from two registers of rows, which leaves one.</summary>
    TLanes Halve(TLanes low, TLanes high, int position);

    /// <summary>Inserts a variable at a position into one register of rows, which makes two.</summary>
    void Stretch(TLanes rows, int position, out TLanes low, out TLanes high);
#endif
}
