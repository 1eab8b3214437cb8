namespace Compiled.Plans.SolverParts;

/// <summary>One solver part under a stack of choices, with what is known of it so far.</summary>
internal sealed class Level(Witnesses owner, Level? parent, Restriction? choice)
{
    public Witnesses Owner => owner;

    /// <summary>The level without the last choice; null if there is none.</summary>
    public Level? Parent => parent;

    public Restriction? Choice => choice;

    public int Depth { get; } = parent is null ? 0 : parent.Depth + 1;

    public ulong[]? Solution { get; set; }

    public bool IsRefuted { get; set; }

    /// <summary>The literals that are known to be in a solution, once any has been asked about.</summary>
    public ulong[]? Seen { get; set; }

    /// <summary>Likewise, those that are known to be in none.</summary>
    public ulong[]? Refuted { get; set; }

    /// <summary>How many of the owner's solutions <see cref="Seen"/> has taken in.</summary>
    public long Scanned { get; set; }

    /// <summary>The choices, oldest first.</summary>
    public Restriction[] Choices
    {
        get
        {
            var choices = new Restriction[Depth];
            for (Level level = this; level.Parent is not null; level = level.Parent)
            {
                choices[level.Depth - 1] = level.Choice!;
            }

            return choices;
        }
    }

    public Level With(Restriction next) => new(owner, this, next);
}
