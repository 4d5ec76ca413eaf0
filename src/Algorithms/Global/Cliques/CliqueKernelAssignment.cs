using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Global.Levels;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Global.Cliques;

/// <summary>A vertex in a clique kernel. The clique kernel goes by the vertex that is its centre.</summary>
internal readonly record struct CliqueKernelMember(int Vertex, int Centre);

/// <summary>
/// Gives vertices their closest clique kernel: the one to which they have the most weight, and among equals that in
/// which their neighbours are strongest. A worker chooses for its own vertices, all against the same state, and only
/// the choices travel.
/// </summary>
internal sealed class CliqueKernelAssignment(JobContext job, LevelGraph graph)
{
    public const int None = -1;

    // The centres around one vertex, and its closeness to each. An entry of _placeOf is valid only if the list has that
    // centre there.
    private readonly List<int> _nearCentres = [];
    private readonly List<(long Weight, long Strength)> _closeness = [];
    private readonly int[] _placeOf = new int[graph.VertexCount];

    /// <summary>The centre of each vertex's clique kernel, or <see cref="None"/> throughout a component that has none.</summary>
    /// <param name="members">The members of all clique kernels, on every worker. A vertex may be in several.</param>
    public int[] Assign(CliqueKernelMember[] members)
    {
        int[] centreOf = new int[graph.VertexCount];
        Array.Fill(centreOf, None);
        bool[] reached = new bool[graph.VertexCount];
        int assigned = 0;
        CliqueKernelMember[] frontier = job.Team.Gather(KeepOneEach(members));
        while (frontier.Length > 0)
        {
            foreach ((int vertex, int centre) in frontier)
            {
                centreOf[vertex] = centre;
                reached[vertex] = true;
            }

            assigned += frontier.Length;
            job.Report("", (double)assigned / centreOf.Length);
            frontier = job.Team.Gather(AssignNextFrontier(frontier, centreOf, reached));
        }

        return centreOf;
    }

    /// <summary>Leaves each of this worker's vertices in only the closest of the clique kernels that hold it.</summary>
    private CliqueKernelMember[] KeepOneEach(CliqueKernelMember[] members)
    {
        job.Report("", 0);
        ItemsByGroup centresOf = new(Array.ConvertAll(members, member => member.Vertex), graph.VertexCount, 0, members.Length);
        Labels.Compose(centresOf.All, Array.ConvertAll(members, member => member.Centre)).CopyTo(centresOf.All, 0);
        for (int vertex = 0; vertex < graph.VertexCount; vertex++)
        {
            centresOf.All.AsSpan(centresOf.Starts[vertex]..centresOf.Starts[vertex + 1]).Sort();
        }

        Chunks chunks = Chunks.Of(graph.Rows.First, graph.Rows.End, job.Threads);
        List<CliqueKernelMember>[] kept = new List<CliqueKernelMember>[chunks.Count];
        job.Threads.For(chunks.Count, (_, chunk) =>
        {
            kept[chunk] = [];
            for ((int vertex, int end) = chunks[chunk]; vertex < end; vertex++)
            {
                if (centresOf[vertex] is [int first, ..] centres)
                {
                    kept[chunk].Add(new(vertex, centres.Length == 1 ? first : ChooseAmongOwn(vertex, centresOf)));
                }
            }
        });
        return [.. kept.SelectMany(part => part)];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int ChooseAmongOwn(int vertex, ItemsByGroup centresOf)
    {
        ReadOnlySpan<int> own = centresOf[vertex];
        Span<(long Weight, long Strength)> closeness = own.Length <= 64
            ? stackalloc (long, long)[own.Length]
            : new (long, long)[own.Length];
        closeness.Clear();
        Row row = graph.Rows[vertex];
        for (int place = 0; place < row.Targets.Length; place++)
        {
            // A hub may be in thousands of clique kernels, so the longer list is searched and not read.
            ReadOnlySpan<int> theirs = centresOf[row.Targets[place]];
            bool readsOwn = own.Length < theirs.Length;
            for (int i = 0; i < Math.Min(own.Length, theirs.Length); i++)
            {
                int found = readsOwn ? theirs.BinarySearch(own[i]) : own.BinarySearch(theirs[i]);
                if (found >= 0)
                {
                    AddEdge(ref closeness[readsOwn ? i : found], row, place);
                }
            }
        }

        return Closest(vertex, own, closeness);
    }

    /// <summary>Assigns this worker's share of the vertices that are one step further out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private CliqueKernelMember[] AssignNextFrontier(CliqueKernelMember[] frontier, int[] centreOf, bool[] reached)
    {
        List<int> around = [];
        foreach (CliqueKernelMember member in frontier)
        {
            foreach (int neighbour in IsOwn(member.Vertex) ? graph.Rows[member.Vertex].Targets : [])
            {
                if (!reached[neighbour])
                {
                    reached[neighbour] = true;
                    around.Add(neighbour);
                }
            }
        }

        List<CliqueKernelMember> next = [];
        foreach (int vertex in job.Team.Gather(around.ToArray()).Where(IsOwn).Distinct())
        {
            next.Add(new(vertex, ChooseAmongNeighbours(vertex, centreOf)));
        }

        return [.. next];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int ChooseAmongNeighbours(int vertex, int[] centreOf)
    {
        Row row = graph.Rows[vertex];
        for (int place = 0; place < row.Targets.Length; place++)
        {
            int centre = centreOf[row.Targets[place]];
            if (centre != None)
            {
                if (_placeOf[centre] >= _nearCentres.Count || _nearCentres[_placeOf[centre]] != centre)
                {
                    _placeOf[centre] = _nearCentres.Count;
                    _nearCentres.Add(centre);
                    _closeness.Add(default);
                }

                AddEdge(ref CollectionsMarshal.AsSpan(_closeness)[_placeOf[centre]], row, place);
            }
        }

        int closest = Closest(vertex, CollectionsMarshal.AsSpan(_nearCentres), CollectionsMarshal.AsSpan(_closeness));
        _nearCentres.Clear();
        _closeness.Clear();
        return closest;
    }

    private bool IsOwn(int vertex) => vertex >= graph.Rows.First && vertex < graph.Rows.End;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddEdge(ref (long Weight, long Strength) closeness, Row row, int place) =>
        closeness = (closeness.Weight + row.WeightAt(place), closeness.Strength + graph.Strengths[row.Targets[place]]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Closest(int vertex, ReadOnlySpan<int> centres, ReadOnlySpan<(long Weight, long Strength)> closeness)
    {
        job.Cancellation.ThrowIfCancellationRequested();
        int best = 0;
        long seed = SplitMix.Derive(job.RandomSeed, vertex);
        for (int other = 1; other < centres.Length; other++)
        {
            int lead = closeness[other].CompareTo(closeness[best]);
            if (lead > 0 || (lead == 0 && SplitMix.Hash(seed, centres[other]) > SplitMix.Hash(seed, centres[best])))
            {
                best = other;
            }
        }

        return centres[best];
    }
}
