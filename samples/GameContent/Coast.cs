using Compiled;

namespace GameContent;

public enum Tile
{
    [Weight(1.3)]
    Water,

    [Weight(0.7)]
    Sand,
    Grass,

    [Weight(1.1)]
    Forest,
}

/// <summary>A map on which the land rises a step at a time.</summary>
[ConstraintModel]
public partial class Coast
{
    public const int Rows = 6;
    public const int Columns = 16;

    [Size(Rows, Columns)]
    public Tile[,] Map { get; init; } = new Tile[Rows, Columns];

    [Rule("Neighbours are at most one step apart.")]
    bool Gentle()
    {
        for (int row = 0; row < Rows; row++)
        {
            for (int column = 0; column < Columns; column++)
            {
                if (
                    (row > 0 && Step(Map[row, column], Map[row - 1, column]) > 1)
                    || (column > 0 && Step(Map[row, column], Map[row, column - 1]) > 1)
                )
                {
                    return false;
                }
            }
        }

        return true;
    }

    static int Step(Tile from, Tile to) => Math.Abs(from - to);
}
