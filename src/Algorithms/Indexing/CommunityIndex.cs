using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Global.Results;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Indexing;

/// <summary>A version of a graph with the index that it uses.</summary>
/// <param name="Edits">Null if the index is built from this very graph. Otherwise it tells this version from the other edited ones.</param>
public sealed record IndexedVersion(CommunityIndex Index, Guid? Edits);

/// <summary>
/// A graph's hierarchy of communities as a forest. A node is a community, however many levels it lasts, and the roots are the
/// connected components. A vertex's home is its smallest community. Children have lower numbers than their parents.
/// </summary>
public sealed class CommunityIndex
{
    private const string Prefix = "index/";

    private readonly IndexArrays _arrays;
    private readonly int[] _sizes;

    // The members of each node lie together in _members, from this place on.
    private readonly int[] _starts;
    private readonly int[] _members;
    private readonly BoundedMemo<int, int[]> _sorted = new();

    internal CommunityIndex(IndexArrays arrays)
    {
        _arrays = arrays;
        int[] parents = arrays.Parents;
        _sizes = Array.ConvertAll(Labels.Sizes(arrays.Homes, parents.Length), size => (int)size);
        for (int node = 0; node < parents.Length; node++)
        {
            if (parents[node] != Labels.None)
            {
                _sizes[parents[node]] += _sizes[node];
            }
        }

        _starts = new int[parents.Length];
        _members = new int[arrays.Homes.Length];
        LayOut();
        LimitMemos(long.MaxValue);
    }

    /// <summary>How weights have counted for the hierarchy.</summary>
    public Weighting Weighting => _arrays.Weighting;

    /// <inheritdoc cref="Global.Partitioning.HasStructure"/>
    public bool HasStructure => _arrays.HasStructure;

    /// <summary>The most memory that it takes, with what it remembers for searches.</summary>
    public long Bytes => (9L * _members.Length) + (13L * _sizes.Length) + (52L * _arrays.Measured.Length) + (2 * Mended.MostBytes);

    /// <summary>The connected pieces of a node in an edited version.</summary>
    internal BoundedMemo<(Guid Edits, int Node), MeasuredSet[]> Mended { get; } = new();

    public static CommunityIndex Load(Bundle stored) => new(new(
        stored.Get<int>(Prefix + "homes")!,
        stored.Get<byte>(Prefix + "fingerprints")!,
        stored.Get<int>(Prefix + "parents")!,
        stored.Get<ulong>(Prefix + "answers")!,
        stored.Get<int>(Prefix + "measured")!,
        stored.Get<SetSums>(Prefix + "figures")!,
        stored.GetValue(Prefix + "weighting", Weighting.Given),
        stored.GetValue(Prefix + "has-structure", true)));

    public Bundle ToBundle()
    {
        Bundle stored = new();
        stored.Set(Prefix + "homes", _arrays.Homes);
        stored.Set(Prefix + "fingerprints", _arrays.Fingerprints);
        stored.Set(Prefix + "parents", _arrays.Parents);
        stored.Set(Prefix + "answers", _arrays.Answers);
        stored.Set(Prefix + "measured", _arrays.Measured);
        stored.Set(Prefix + "figures", _arrays.Figures);
        stored.SetValue(Prefix + "weighting", Weighting);
        stored.SetValue(Prefix + "has-structure", HasStructure);
        return stored;
    }

    /// <summary>Bounds what it remembers for searches. It never keeps more than the members of a few levels.</summary>
    public void LimitMemos(long bytes)
    {
        _sorted.MostBytes = Math.Min(bytes / 2, Math.Min((24L * _members.Length) + (64 << 10), 16 << 20));
        Mended.MostBytes = _sorted.MostBytes;
    }

    /// <summary>The place of each of so many vertices in an order that keeps every community together. Those in none come last.</summary>
    public int[] RankByCommunity(int vertices)
    {
        int[] ranks = new int[vertices];
        int rank = 0;
        foreach (int member in _members.AsSpan(0, _arrays.Homes.Length - _arrays.Homes.AsSpan().Count(Labels.None)))
        {
            if (member < vertices)
            {
                ranks[member] = rank++;
            }
        }

        for (int vertex = 0; vertex < vertices; vertex++)
        {
            if (HomeOf(vertex) == Labels.None)
            {
                ranks[vertex] = rank++;
            }
        }

        return ranks;
    }

    /// <summary>The vertex's community on the answer's level. A vertex without one gets a negative number of its own.</summary>
    public int AnswerFor(int vertex) => HomeOf(vertex) == Labels.None ? ~vertex : AnswerOf(HomeOf(vertex));

    /// <summary><see cref="Labels.None"/> for a vertex that had no edges, or was not there.</summary>
    internal int HomeOf(int vertex) => vertex < _members.Length ? _arrays.Homes[vertex] : Labels.None;

    internal int ParentOf(int node) => _arrays.Parents[node];

    internal int SizeOf(int node) => _sizes[node];

    /// <summary>Whether the node is a community of the level that a job gives as its answer.</summary>
    internal bool IsAnswer(int node) => Bits.Has(_arrays.Answers, node);

    /// <summary>The community of the answer's level that holds this home.</summary>
    internal int AnswerOf(int home)
    {
        int node = home;
        while (!IsAnswer(node) && ParentOf(node) != Labels.None)
        {
            node = ParentOf(node);
        }

        return node;
    }

    internal bool Contains(int node, int vertex) => IsWithin(HomeOf(vertex), node);

    internal bool IsWithin(int home, int node) =>
        home != Labels.None && home <= node && (uint)(_starts[home] - _starts[node]) < (uint)_sizes[node];

    /// <summary>Null for a node with few edges, which costs less to measure than to store.</summary>
    internal SetSums? FiguresOf(int node) =>
        _arrays.Measured.AsSpan().BinarySearch(node) is >= 0 and int place ? _arrays.Figures[place] : null;

    /// <summary>Whether a vertex, whose row is loaded, has other edges than it had. It misses one change in 256.</summary>
    internal bool HasChanged(IGraphView graph, int vertex) =>
        HomeOf(vertex) == Labels.None || _arrays.Fingerprints[vertex] != RowFingerprint.Of(graph.Neighbours(vertex), graph.Weights(vertex));

    /// <summary>In rising order. The array must not be changed.</summary>
    internal int[] MembersOf(int node)
    {
        if (_sorted.Find(node) is { } known)
        {
            return known;
        }

        int[] members = _members.AsSpan(_starts[node], _sizes[node]).ToArray();
        Array.Sort(members);
        return _sorted.Keep(node, members, sizeof(int) * (long)members.Length);
    }

    private void LayOut()
    {
        // Each node hands out its range from the start: first to its children, and then to the vertices whose home it is.
        int[] free = new int[_sizes.Length];
        int freeOfRoots = 0;
        for (int node = _sizes.Length - 1; node >= 0; node--)
        {
            ref int next = ref ParentOf(node) == Labels.None ? ref freeOfRoots : ref free[ParentOf(node)];
            _starts[node] = next;
            free[node] = next;
            next += _sizes[node];
        }

        for (int vertex = 0; vertex < _members.Length; vertex++)
        {
            if (HomeOf(vertex) != Labels.None)
            {
                _members[free[HomeOf(vertex)]++] = vertex;
            }
        }
    }
}

/// <summary>What is stored of an index.</summary>
/// <param name="Homes">By each vertex's permanent number, as are the <paramref name="Fingerprints"/>.</param>
/// <param name="Parents">By node.</param>
/// <param name="Answers">A bit for each node, set for the communities of the level that a job answers with.</param>
/// <param name="Measured">The nodes that have <paramref name="Figures"/>, in rising order.</param>
internal sealed record IndexArrays(
    int[] Homes,
    byte[] Fingerprints,
    int[] Parents,
    ulong[] Answers,
    int[] Measured,
    SetSums[] Figures,
    Weighting Weighting,
    bool HasStructure);
