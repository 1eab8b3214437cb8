using Compiled.Basics;
using Compiled.Basics.BitTables;
using Compiled.Modelling.Theories;

namespace Compiled.Simplifying.Deletion;

/// <summary>A deleted variable, with the tables that its value has to satisfy given those deleted after it.</summary>
internal readonly record struct DeletionStep(int Variable, List<BitTable> Tables);

/// <summary>A variable that could not be deleted, and the size of the table that it would have needed.</summary>
internal readonly record struct Obstacle(int Variable, int Width, double Bytes);

/// <summary>
/// The deletion algorithm with Boolean arrays (Díaz-Macías and Moral, Algorithm 2). It keeps satisfiability and
/// marginals but not counts, and in return solves problems far wider than any one table.
/// </summary>
internal sealed class DeletionAlgorithm
{
    // Splitting tries every variable of a table, which on wider ones costs more than it saves.
    private const int WidestSplit = 20;

    private readonly DeletionOptions _options;
    private readonly bool[] _isOpen;
    private readonly PriorityHeap _queue;
    private readonly int[] _stamps;
    private double _tightenAbove = 256;
    private int _stamp;
    private int _unitsSeen;
    private long _witnessBytes;

    /// <param name="isDeletable">For each variable, whether to delete it. Variable 0 is the constant.</param>
    /// <param name="tables">The problem.</param>
    /// <param name="options">The settings.</param>
    public DeletionAlgorithm(bool[] isDeletable, IEnumerable<BitTable> tables, DeletionOptions options)
    {
        _options = options;
        _isOpen = [.. isDeletable];
        _isOpen[0] = false;
        _queue = new PriorityHeap(_isOpen.Length);
        _stamps = new int[_isOpen.Length];
        Tables = new TableSet(_isOpen.Length);
        foreach (BitTable table in tables)
        {
            Tables.Add(table);
        }
    }

    /// <summary>
    /// What is left: with <see cref="KeptUnits"/>, the marginal on the variables that were not deleted.
    /// </summary>
    public TableSet Tables { get; }

    public List<DeletionStep> Steps { get; } = [];

    /// <summary>The literals of variables that were not to be deleted, and that turned out to be fixed.</summary>
    public List<int> KeptUnits { get; } = [];

    /// <summary>If some variable is left that was to be deleted, the one that came nearest.</summary>
    public Obstacle? Obstacle { get; private set; }

    public void Run(CancellationToken cancellation, Action<int>? progress = null)
    {
        for (int variable = 0; variable < _isOpen.Length; variable++)
        {
            if (_isOpen[variable])
            {
                _queue.Add(variable, 0);
            }
        }

        Dictionary<int, Obstacle> obstacles = [];
        for (Update(); _queue.Count > 0 && !Tables.IsContradictory; Update())
        {
            cancellation.ThrowIfCancellationRequested();
            if (
                _options.Tightens
                && _queue.KeyOf(_queue.Top) > _tightenAbove
                && _tightenAbove < Word.Rows(_options.MaxWidth + 2)
            )
            {
                _tightenAbove *= 2;
                Neighbourhood.Tighten(Tables, cancellation);
                continue;
            }

            int variable = _queue.Pop();
            if (_isOpen[variable] && TryDelete(variable, cancellation) is { } obstacle)
            {
                obstacles[variable] = obstacle;
                if (obstacle.Width <= _options.MaxWidth)
                {
                    // Memory has run out, and the other variables cost more still.
                    break;
                }
            }

            progress?.Invoke(Steps.Count);
        }

        Obstacle = Tables.IsContradictory
            ? null
            : obstacles
                .Values.Where(obstacle => _isOpen[obstacle.Variable])
                .OrderBy(obstacle => obstacle.Bytes)
                .Cast<Obstacle?>()
                .FirstOrDefault();
    }

    private void Update()
    {
        for (; _unitsSeen < Tables.Units.Count; _unitsSeen++)
        {
            int literal = Tables.Units[_unitsSeen];
            int variable = Literal.Variable(literal);
            if (_isOpen[variable])
            {
                Close(variable, [new BitTable([variable], [Literal.IsPositive(literal) ? 2UL : 1UL])]);
            }
            else
            {
                KeptUnits.Add(literal);
            }
        }

        while (Tables.Touched.Count > 0)
        {
            int variable = Tables.TakeTouched();
            if (_isOpen[variable])
            {
                _queue.Add(variable, Score(variable) * TieBreak(variable));
            }
        }
    }

    private void Close(int variable, List<BitTable> witnesses)
    {
        _isOpen[variable] = false;
        _witnessBytes += witnesses.Sum(table => 8L * table.Words.Length);
        Steps.Add(new DeletionStep(variable, witnesses));
    }

    private Obstacle? TryDelete(int variable, CancellationToken cancellation)
    {
        List<BitTable> bucket = [.. Tables.TablesOf(variable)];
        List<BitTable> split = [];
        List<BitTable> narrowed = bucket.ConvertAll(table =>
        {
            if (
                !_options.Splits
                || bucket.Count == 1
                || table.Width is <= 2 or > WidestSplit
                || Reductions.Split(table, variable) is not var (with, without)
            )
            {
                return table;
            }

            split.Add(without);
            return with;
        });

        // Tidying a result copies it, so there has to be room for it twice.
        var deletion = new BucketDeletion(narrowed, variable, _options);
        double bytes = deletion.Entries / 8;
        if (deletion.Width > _options.MaxWidth || Tables.Bytes + _witnessBytes + (2 * bytes) > _options.MaxBytes)
        {
            return new Obstacle(variable, deletion.Width, bytes);
        }

        bucket.ForEach(Tables.Remove);
        Close(variable, deletion.Witnesses);
        foreach (BitTable table in deletion.Run().Concat(split))
        {
            cancellation.ThrowIfCancellationRequested();
            Tables.Add(table);
        }

        return null;
    }

    private double TieBreak(int variable) =>
        _options.Seed == 0 ? 1 : 1 + (SplitMix.Mix(((ulong)_options.Seed << 32) + (uint)variable) % 1024 / 4096.0);

    private double Score(int variable)
    {
        List<BitTable> bucket = Tables.TablesOf(variable);
        BitTable? determining = BucketDeletion.FindDetermining(bucket, variable);
        int neighbours = CountNeighbours(bucket);
        if (_options.Order == DeletionOrder.FewestNeighbours)
        {
            return Word.Rows(neighbours) * (determining is null ? 1 : 0.2);
        }

        double entries = 0;
        double whole = Word.Rows(neighbours);
        for (int i = 0; i < bucket.Count && entries < whole; i++)
        {
            if (determining is not null)
            {
                entries += Word.Rows(Scope.UnionSize(determining.Variables, bucket[i].Variables));
            }

            for (int j = 0; j < i && determining is null; j++)
            {
                entries += Word.Rows(Scope.UnionSize(bucket[j].Variables, bucket[i].Variables));
            }
        }

        return Math.Min(entries, whole);
    }

    private int CountNeighbours(List<BitTable> bucket)
    {
        int count = 0;
        _stamp++;
        foreach (BitTable table in bucket)
        {
            foreach (int other in table.Variables)
            {
                count += _stamps[other] == _stamp ? 0 : 1;
                _stamps[other] = _stamp;
            }
        }

        return count;
    }
}
