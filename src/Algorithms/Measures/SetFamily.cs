using System.Runtime.InteropServices;

namespace Coterie.Algorithms.Measures;

/// <summary>Sets of vertices that may overlap, with the sets of each vertex at hand. Empty sets are left out.</summary>
public sealed class SetFamily
{
    // The sets of vertex v are in _setsByVertex, from _starts[v] to _starts[v + 1].
    private readonly int[] _starts;
    private readonly int[] _setsByVertex;

    /// <param name="sets">Their vertices are numbered from 0, and the highest number decides the memory.</param>
    public SetFamily(IEnumerable<IEnumerable<int>> sets)
    {
        int[][] all = [.. sets.Select(set => set.ToArray()).Where(set => set.Length > 0)];
        int end = all.Length == 0 ? 0 : all.Max(set => set.Max()) + 1;
        DropRepeats(all, end);
        Sets = all;

        _starts = new int[end + 1];
        foreach (int[] set in all)
        {
            foreach (int vertex in set)
            {
                _starts[vertex]++;
            }
        }

        Vertices = _starts.Length - _starts.AsSpan().Count(0);
        for (int vertex = 0; vertex < end; vertex++)
        {
            _starts[vertex + 1] += _starts[vertex];
        }

        // Each entry is now the end of its vertex's sets, and filling from the back turns it into the start.
        _setsByVertex = new int[_starts[end]];
        for (int set = all.Length - 1; set >= 0; set--)
        {
            foreach (int vertex in all[set])
            {
                _starts[vertex]--;
                _setsByVertex[_starts[vertex]] = set;
            }
        }
    }

    public IReadOnlyList<int[]> Sets { get; }

    /// <summary>How many are in a set.</summary>
    public int Vertices { get; }

    public bool IsPartition => Vertices == _setsByVertex.Length;

    public bool Holds(int vertex) => SetsOf(vertex).Count > 0;

    public ArraySegment<int> SetsOf(int vertex) => vertex < _starts.Length - 1
        ? new(_setsByVertex, _starts[vertex], _starts[vertex + 1] - _starts[vertex])
        : ArraySegment<int>.Empty;

    /// <summary>For each set that meets these vertices, how many it shares with them.</summary>
    public Dictionary<int, int> Overlaps(IEnumerable<int> vertices)
    {
        Dictionary<int, int> shared = [];
        foreach (int vertex in vertices)
        {
            foreach (int set in SetsOf(vertex).AsSpan())
            {
                CollectionsMarshal.GetValueRefOrAddDefault(shared, set, out _)++;
            }
        }

        return shared;
    }

    public SetFamily Within(Func<int, bool> keeps) => new(Sets.Select(set => set.Where(keeps)));

    private static void DropRepeats(int[][] sets, int end)
    {
        int[] lastSetOf = new int[end];
        Array.Fill(lastSetOf, -1);
        for (int set = 0; set < sets.Length; set++)
        {
            int kept = 0;
            foreach (int vertex in sets[set])
            {
                if (lastSetOf[vertex] != set)
                {
                    lastSetOf[vertex] = set;
                    sets[set][kept++] = vertex;
                }
            }

            Array.Resize(ref sets[set], kept);
        }
    }
}
