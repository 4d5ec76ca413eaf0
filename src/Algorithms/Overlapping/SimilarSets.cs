using System.Runtime.InteropServices;
using Coterie.Algorithms.Collections;

namespace Coterie.Algorithms.Overlapping;

/// <summary>Sets of vertices, each in rising order, of which two are linked when their Jaccard index exceeds 3/5.</summary>
internal sealed class SimilarSets
{
    private static readonly EqualityComparer<int[]> SameMembers =
        EqualityComparer<int[]>.Create((one, other) => one.AsSpan().SequenceEqual(other), Hash);

    private readonly KeyValuePair<int[], int>[] _repeats;
    private readonly UnionForest _linked;

    public SimilarSets(int[][] sets, int vertices, CancellationToken cancellation)
    {
        Count = sets.Length;
        _repeats = [.. sets.CountBy(set => set, SameMembers)];
        _linked = new(Distinct);
        List<int>?[] earlierSets = new List<int>[vertices];
        int[] shared = new int[Distinct];
        List<int> met = [];
        for (int set = 0; set < Distinct; set++)
        {
            met.Clear();
            foreach (int vertex in _repeats[set].Key)
            {
                cancellation.ThrowIfCancellationRequested();
                earlierSets[vertex] ??= [];
                List<int> earlier = earlierSets[vertex]!;
                foreach (int other in earlier.AsSpan())
                {
                    shared[other]++;
                    if (shared[other] == 1)
                    {
                        met.Add(other);
                    }
                }

                earlier.Add(set);
            }

            foreach (int other in met)
            {
                if (5L * shared[other] > 3L * (_repeats[set].Key.Length + _repeats[other].Key.Length - shared[other]))
                {
                    _linked.Unite(other, set);
                }

                shared[other] = 0;
            }
        }
    }

    public int Count { get; }

    public int Distinct => _repeats.Length;

    /// <summary>The intersections of the linked groups of two or more, where they are not empty.</summary>
    public IEnumerable<int[]> Cores() => Enumerable.Range(0, Distinct).GroupBy(_linked.Find, set => _repeats[set])
        .Where(group => group.Sum(set => set.Value) > 1)
        .Select(group => group.Select(set => set.Key).Aggregate((common, set) => [.. common.Intersect(set)]))
        .Where(core => core.Length > 0)
        .Distinct(SameMembers);

    private static int Hash(int[] set)
    {
        HashCode hash = default;
        hash.AddBytes(MemoryMarshal.AsBytes(set.AsSpan()));
        return hash.ToHashCode();
    }
}
