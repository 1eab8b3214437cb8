using System.ComponentModel.DataAnnotations;

namespace Compiled.Benchmarks;

internal enum Shift
{
    Off,
    Early,
    Late,
    Night,
}

[ConstraintModel(Budget = 0)]
internal sealed partial class Roster
{
    public const int People = 8;
    public const int Days = 14;

    [Size(People, Days)]
    public Shift[,] Shifts { get; init; } = new Shift[People, Days];

    [Rule]
    private bool Staffed =>
        Enumerable
            .Range(0, Days)
            .All(day =>
                new[] { Shift.Early, Shift.Late, Shift.Night }.All(shift =>
                    Enumerable.Range(0, People).Any(person => Shifts[person, day] == shift)
                )
            );

    [Rule]
    private bool Rest =>
        Enumerable
            .Range(0, People)
            .All(person =>
                Enumerable
                    .Range(1, Days - 1)
                    .All(day => Shifts[person, day - 1] != Shift.Night || Shifts[person, day] != Shift.Early)
            );

    [Rule]
    private bool Load =>
        Enumerable
            .Range(0, People)
            .All(person => Enumerable.Range(0, Days).Count(day => Shifts[person, day] != Shift.Off) is >= 6 and <= 10);
}

[ConstraintModel(Budget = 0)]
internal sealed partial class Queens
{
    public const int Size = 30;

    [Size(Size), Range(0, Size - 1)]
    public int[] Columns { get; init; } = [];

    [Rule]
    private bool Safe =>
        Enumerable
            .Range(0, Size)
            .All(row =>
                Enumerable
                    .Range(0, row)
                    .All(other =>
                        Columns[row] != Columns[other] && Math.Abs(Columns[row] - Columns[other]) != row - other
                    )
            );
}

/// <summary>Maps of seven heights, in which neighbours differ by at most one.</summary>
internal static class Heights
{
    public const int Count = 7;
    public const int Length = 30;
    public const int StripWidth = 8;

    public static bool AreSmooth(int[,] tiles, int rows) =>
        Enumerable
            .Range(0, rows)
            .All(row =>
                Enumerable
                    .Range(0, Length)
                    .All(column =>
                        (row == 0 || Math.Abs(tiles[row, column] - tiles[row - 1, column]) <= 1)
                        && (column == 0 || Math.Abs(tiles[row, column] - tiles[row, column - 1]) <= 1)
                    )
            );
}

[ConstraintModel(Budget = 0)]
internal sealed partial class Map
{
    [Size(Heights.Length, Heights.Length), Range(0, Heights.Count - 1)]
    public int[,] Tiles { get; init; } = new int[0, 0];

    [Rule]
    private bool Smooth => Heights.AreSmooth(Tiles, Heights.Length);
}

[ConstraintModel(Budget = 0)]
internal sealed partial class Strip
{
    [Size(Heights.StripWidth, Heights.Length), Range(0, Heights.Count - 1)]
    public int[,] Tiles { get; init; } = new int[0, 0];

    [Rule]
    private bool Smooth => Heights.AreSmooth(Tiles, Heights.StripWidth);
}
