using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Local.Growth;

namespace Coterie.Algorithms.Local.QuasiCliques;

/// <summary>
/// The question whether a <see cref="Region"/> has a quasi-clique of one size, cut down to the vertices and edges that
/// could be in it: with s members of k neighbours each, two adjacent members share 2k − s neighbours, and two others 2
/// more.
/// </summary>
internal sealed class SizedProblem
{
    // A few seeds prune nearly as much as all.
    private const int MostSeedsChecked = 64;

    // Half or twice this ratio makes little difference.
    private const int WideRatio = 16;

    private readonly BitMatrix _pruned = new();
    private readonly List<int> _vertices = [];
    private ulong[] _alive = new ulong[4];
    private ulong[] _common = new ulong[4];

    /// <summary>The seeds come first.</summary>
    public BitMatrix Matrix { get; } = new();

    public int Seeds { get; private set; }

    public int Size { get; private set; }

    /// <summary>The neighbours that each member needs.</summary>
    public int Needed { get; private set; }

    /// <summary>To how many other members each may lack an edge.</summary>
    public int MostNonNeighbours => Size - 1 - Needed;

    /// <summary>Whether a set could obey the rule and yet fall into pieces.</summary>
    public bool MayFallApart => 2 * (Needed + 1) <= Size;

    /// <summary>Whether so many vertices compete for each place that a look at each of them costs more than it rules out.</summary>
    public static bool IsWide(int vertices, int size) => vertices > (long)WideRatio * size;

    /// <summary>False if there is no such quasi-clique. When the effort runs out, less is cut away.</summary>
    public bool TryPose(Region region, Search search, MajorityRule rule, int size)
    {
        Seeds = search.Seeds.Length;
        Size = size;
        Needed = rule.Needed(size);
        if (!TryPrune(region.Matrix, search.Effort, dropEdges: false))
        {
            return false;
        }

        // Edges are dropped from a copy, since the region serves other sizes too.
        bool dropsEdges = 2 * Needed > Size && !IsWide(Bits.Count(_alive.AsSpan(0, region.Matrix.Words)), Size);
        _vertices.Clear();
        _vertices.AddRange(region.Vertices);
        Extract(region.Matrix, dropsEdges ? _pruned : Matrix, search.Effort);
        if (!dropsEdges)
        {
            return true;
        }

        if (!TryPrune(_pruned, search.Effort, dropEdges: true))
        {
            return false;
        }

        Extract(_pruned, Matrix, search.Effort);
        return true;
    }

    /// <summary>The graph's vertices for a set of this problem's, in rising order.</summary>
    public int[] VerticesOf(ReadOnlySpan<ulong> set)
    {
        List<int> vertices = [];
        foreach (int member in Bits.Members(set))
        {
            vertices.Add(_vertices[member]);
        }

        return [.. vertices.Order()];
    }

    /// <summary>Keeps the vertices that are alive.</summary>
    private void Extract(BitMatrix from, BitMatrix to, Effort effort)
    {
        ReadOnlySpan<ulong> alive = _alive.AsSpan(0, from.Words);
        int count = 0;
        foreach (int vertex in Bits.Members(alive))
        {
            _vertices[count++] = _vertices[vertex];
        }

        effort.Spend((long)count * (1 + from.Words));
        to.Extract(from, alive);
    }

    private bool TryPrune(BitMatrix matrix, Effort effort, bool dropEdges)
    {
        Span<ulong> alive = Scratch.Zeroed(ref _alive, matrix.Words);
        alive.IncludeFirst(matrix.Count);
        Span<ulong> common = Scratch.Zeroed(ref _common, matrix.Words);
        for (bool changed = true; changed && !effort.Exhausted;)
        {
            changed = false;
            foreach (int vertex in Bits.Members(alive))
            {
                Bits.Intersect(matrix[vertex], alive, common);
                effort.Spend((2L + Math.Min(Seeds, MostSeedsChecked)) * (1 + (alive.Length / 4)));
                changed |= dropEdges && !effort.Exhausted && DropWeakEdges(matrix, vertex, common, effort);
                if (Bits.Count(common) < Needed || !FitsSeeds(matrix, vertex, common))
                {
                    alive.Exclude(vertex);
                    if (vertex < Seeds || LeavesFirstSeedShort(matrix, vertex, alive))
                    {
                        return false;
                    }

                    changed = true;
                }
            }
        }

        return Bits.Count(alive) >= Size;
    }

    /// <summary>Sees at once what the next pass over all vertices would. Most sizes that are too large end here.</summary>
    private bool LeavesFirstSeedShort(BitMatrix matrix, int dropped, ReadOnlySpan<ulong> alive) =>
        Bits.Has(matrix[0], dropped) && Bits.CountCommon(matrix[0], alive) < Needed;

    private bool FitsSeeds(BitMatrix matrix, int vertex, ReadOnlySpan<ulong> neighbours)
    {
        for (int seed = 0; seed < Math.Min(Seeds, MostSeedsChecked); seed++)
        {
            int sharedNeeded = (2 * Needed) - Size + (neighbours.Has(seed) ? 0 : 2);
            if (seed != vertex && Bits.CountCommon(neighbours, matrix[seed]) < sharedNeeded)
            {
                return false;
            }
        }

        return true;
    }

    private bool DropWeakEdges(BitMatrix matrix, int vertex, Span<ulong> neighbours, Effort effort)
    {
        bool dropped = false;
        long steps = 0;
        foreach (int other in Bits.Members(neighbours))
        {
            steps += 1 + (neighbours.Length / 4);
            if (Bits.CountCommon(neighbours, matrix[other]) < (2 * Needed) - Size)
            {
                matrix.Unlink(vertex, other);
                neighbours.Exclude(other);
                dropped = true;
            }
        }

        effort.Spend(steps);
        return dropped;
    }
}
