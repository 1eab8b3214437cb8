using Compiled.Basics;

namespace Compiled.Simplifying.Decomposing;

/// <summary>
/// The graph that joins variables with a rule in common, as eliminating them one by one changes it. It keeps, for each
/// vertex, the weight of its neighbours and of the edges that its elimination would add.
/// </summary>
internal sealed class EliminationGraph
{
    private const int MostInMatrix = 1 << 13;

    // A larger graph gets a matrix too if it starts with this many edges for each vertex, since it will fill up.
    private const int DenseDegree = 32;
    private const int MostInDenseMatrix = 1 << 15;

    private readonly CancellationToken _cancellation;
    private readonly int[] _weights;
    private readonly IntList[] _neighbours;
    private readonly bool[] _isGone;
    private readonly bool[] _isChanged;
    private readonly ulong[]? _matrix;
    private readonly HashSet<ulong>? _edges;

    public EliminationGraph(int[] weights, IReadOnlyList<int[]> scopes, CancellationToken cancellation)
    {
        _cancellation = cancellation;
        int count = weights.Length;
        _weights = weights;
        _neighbours = Array.ConvertAll(weights, _ => new IntList());
        _isGone = new bool[count];
        _isChanged = new bool[count];
        bool isDense =
            count <= MostInDenseMatrix
            && scopes.Sum(scope => (long)scope.Length * scope.Length / 2) > (long)DenseDegree * count;
        (_matrix, _edges) =
            count <= MostInMatrix || isDense
                ? (Bits.NewSet((long)count * count), null)
                : ((ulong[]?)null, new HashSet<ulong>());
        Degree = new int[count];
        Fill = new long[count];
        foreach (int[] scope in scopes)
        {
            Connect(scope);
        }
    }

    public int[] Degree { get; }

    public long[] Fill { get; }

    /// <summary>The vertices whose degree or fill has changed since they were last taken from here.</summary>
    public IntList Changed { get; } = new();

    public long Work { get; private set; }

    public int TakeChanged()
    {
        int vertex = Changed.Pop();
        _isChanged[vertex] = false;
        return vertex;
    }

    /// <summary>Joins a vertex's neighbours with each other, takes it out, and returns them.</summary>
    public int[] Eliminate(int vertex)
    {
        int[] neighbours = Array.FindAll(_neighbours[vertex].ToArray(), other => !_isGone[other]);
        if (Fill[vertex] > 0)
        {
            Connect(neighbours);
        }

        _isGone[vertex] = true;
        foreach (int other in neighbours)
        {
            Degree[other] -= _weights[vertex];
            Fill[other] -= (long)_weights[vertex] * (Degree[other] - Degree[vertex] + _weights[other]);
            Change(other);
        }

        return neighbours;
    }

    private void Connect(int[] scope)
    {
        Work += (long)scope.Length * scope.Length / 2;
        for (int i = 1; i < scope.Length; i++)
        {
            _cancellation.ThrowIfCancellationRequested();
            for (int j = 0; j < i; j++)
            {
                if (!HasEdge(scope[i], scope[j]))
                {
                    AddEdge(scope[i], scope[j]);
                }
            }
        }
    }

    private bool HasEdge(int from, int to) =>
        _matrix is null ? _edges!.Contains(Key(from, to)) : Bits.Has(_matrix, (from * _weights.Length) + to);

    private static ulong Key(int from, int to) =>
        (((ulong)Math.Min(from, to) << 32) | (uint)Math.Max(from, to)) * 0x9E3779B97F4A7C15;

    private void AddEdge(int first, int second)
    {
        (int few, int many) = _neighbours[first].Count <= _neighbours[second].Count ? (first, second) : (second, first);
        long pair = (long)_weights[few] * _weights[many];
        int common = 0;
        IntList list = _neighbours[few];
        int kept = 0;
        for (int i = 0; i < list.Count; i++)
        {
            int other = list[i];
            if (_isGone[other])
            {
                continue;
            }

            list[kept++] = other;
            if (HasEdge(many, other))
            {
                common += _weights[other];
                Fill[other] -= pair;
                Change(other);
            }
        }

        Work += list.Count;
        list.Count = kept;
        Link(few, many, common);
        Link(many, few, common);
    }

    private void Link(int from, int to, int common)
    {
        Fill[from] += (long)_weights[to] * (Degree[from] - common);
        Degree[from] += _weights[to];
        _neighbours[from].Add(to);
        Change(from);
        if (_matrix is null)
        {
            _edges!.Add(Key(from, to));
        }
        else
        {
            Bits.Add(_matrix, (from * _weights.Length) + to);
        }
    }

    private void Change(int vertex)
    {
        if (!_isChanged[vertex])
        {
            _isChanged[vertex] = true;
            Changed.Add(vertex);
        }
    }
}
