using System.Runtime.InteropServices;

namespace Coterie.Algorithms.Measures;

/// <summary>A set of a family by its place, and how many vertices it shares with some other set.</summary>
public readonly record struct Overlap(int Set, int Shared);

/// <summary>Sets of vertices that may overlap, with the sets of each vertex at hand. Empty sets are left out.</summary>
public sealed class SetFamily
{
    // The sets of vertex v are in _setsByVertex, from _starts[v] to _starts[v + 1].
    private readonly int[] _starts;
    private readonly int[] _setsByVertex;
    private KnownOverlaps? _known;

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

    /// <summary>For each of these sets in turn, the sets of the other family that it meets.</summary>
    public IEnumerable<Overlap[]> OverlapsWith(SetFamily other)
    {
        // Every measure of agreement asks again. Only two partitions are sure to have no more overlaps than vertices.
        if (!IsPartition || !other.IsPartition)
        {
            return CountOverlaps(other);
        }

        if (_known?.Other != other)
        {
            _known = new(other, [.. CountOverlaps(other)]);
        }

        return _known.Overlaps;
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

    private IEnumerable<Overlap[]> CountOverlaps(SetFamily other)
    {
        int[] shared = new int[other.Sets.Count];
        List<int> met = [];
        foreach (int[] set in Sets)
        {
            foreach (int vertex in set)
            {
                foreach (int otherSet in other.SetsOf(vertex).AsSpan())
                {
                    if (shared[otherSet] == 0)
                    {
                        met.Add(otherSet);
                    }

                    shared[otherSet]++;
                }
            }

            yield return [.. met.Select(otherSet => new Overlap(otherSet, shared[otherSet]))];
            met.ForEach(otherSet => shared[otherSet] = 0);
            met.Clear();
        }
    }

    private sealed record KnownOverlaps(SetFamily Other, Overlap[][] Overlaps);
}
