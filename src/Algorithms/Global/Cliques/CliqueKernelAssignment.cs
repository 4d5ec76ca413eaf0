using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Global.Levels;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Global.Cliques;

/// <summary>A vertex in a kernel, which goes by the number of its centre.</summary>
internal readonly record struct CliqueKernelMember(int Vertex, int Kernel);

/// <summary>
/// Gives vertices their closest kernel: the one to which they have the most weight, and among equals that in which their neighbours are strongest.
/// A worker chooses for its own vertices, all against the same state, and only the choices travel.
/// </summary>
internal sealed class CliqueKernelAssignment(JobContext job, LevelGraph graph)
{
    public const int None = -1;

    // The kernels around one vertex, and how hard each pulls. A place counts only if the list has that kernel there.
    private readonly List<int> _pulling = [];
    private readonly List<(long Weight, long Strength)> _pulls = [];
    private readonly int[] _placeOf = new int[graph.VertexCount];

    /// <summary>Each vertex's kernel, or <see cref="None"/> throughout a component that has none.</summary>
    /// <param name="seats">The members of all kernels, on every worker. A vertex may be in several.</param>
    public int[] Assign(CliqueKernelMember[] seats)
    {
        int[] kernelOf = new int[graph.VertexCount];
        Array.Fill(kernelOf, None);
        bool[] reached = new bool[graph.VertexCount];
        for ((CliqueKernelMember[] ring, int seated) = (job.Team.Gather(KeepOneEach(seats)), 0); ring.Length > 0; ring = job.Team.Gather(SeatAround(ring, kernelOf, reached)))
        {
            foreach ((int vertex, int kernel) in ring)
            {
                (kernelOf[vertex], reached[vertex]) = (kernel, true);
            }

            job.Report("", (double)(seated += ring.Length) / kernelOf.Length);
        }

        return kernelOf;
    }

    private CliqueKernelMember[] KeepOneEach(CliqueKernelMember[] seats)
    {
        job.Report("", 0);
        ItemsByGroup kernelsOf = new(Array.ConvertAll(seats, seat => seat.Vertex), graph.VertexCount, 0, seats.Length);
        Labels.Compose(kernelsOf.All, Array.ConvertAll(seats, seat => seat.Kernel)).CopyTo(kernelsOf.All, 0);
        for (int vertex = 0; vertex < graph.VertexCount; vertex++)
        {
            kernelsOf.All.AsSpan(kernelsOf.Starts[vertex]..kernelsOf.Starts[vertex + 1]).Sort();
        }

        Chunks chunks = Chunks.Of(graph.Rows.First, graph.Rows.End, job.Threads);
        List<CliqueKernelMember>[] kept = new List<CliqueKernelMember>[chunks.Count];
        job.Threads.For(chunks.Count, (_, chunk) =>
        {
            kept[chunk] = [];
            for ((int vertex, int end) = chunks[chunk]; vertex < end; vertex++)
            {
                if (kernelsOf[vertex] is [int first, ..] kernels)
                {
                    kept[chunk].Add(new(vertex, kernels.Length == 1 ? first : ChooseAmongOwn(vertex, kernelsOf)));
                }
            }
        });
        return [.. kept.SelectMany(part => part)];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int ChooseAmongOwn(int vertex, ItemsByGroup kernelsOf)
    {
        ReadOnlySpan<int> own = kernelsOf[vertex];
        Span<(long Weight, long Strength)> pulls = own.Length <= 64 ? stackalloc (long, long)[own.Length] : new (long, long)[own.Length];
        pulls.Clear();
        Row row = graph.Rows[vertex];
        for (int place = 0; place < row.Targets.Length; place++)
        {
            // A hub may be in thousands of kernels, so the longer list is searched and not read.
            ReadOnlySpan<int> theirs = kernelsOf[row.Targets[place]];
            bool readsOwn = own.Length < theirs.Length;
            for (int i = 0; i < Math.Min(own.Length, theirs.Length); i++)
            {
                if ((readsOwn ? theirs.BinarySearch(own[i]) : own.BinarySearch(theirs[i])) is >= 0 and int found)
                {
                    Pull(ref pulls[readsOwn ? i : found], row, place);
                }
            }
        }

        return Closest(vertex, own, pulls);
    }

    /// <summary>This worker's part of the next ring.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private CliqueKernelMember[] SeatAround(CliqueKernelMember[] ring, int[] kernelOf, bool[] reached)
    {
        List<int> around = [];
        foreach (CliqueKernelMember seat in ring)
        {
            foreach (int neighbour in IsOwn(seat.Vertex) ? graph.Rows[seat.Vertex].Targets : [])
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
            next.Add(new(vertex, ChooseAmongNeighbours(vertex, kernelOf)));
        }

        return [.. next];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int ChooseAmongNeighbours(int vertex, int[] kernelOf)
    {
        Row row = graph.Rows[vertex];
        for (int place = 0; place < row.Targets.Length; place++)
        {
            if (kernelOf[row.Targets[place]] is not None and int kernel)
            {
                if (_placeOf[kernel] >= _pulling.Count || _pulling[_placeOf[kernel]] != kernel)
                {
                    _placeOf[kernel] = _pulling.Count;
                    _pulling.Add(kernel);
                    _pulls.Add(default);
                }

                Pull(ref CollectionsMarshal.AsSpan(_pulls)[_placeOf[kernel]], row, place);
            }
        }

        int closest = Closest(vertex, CollectionsMarshal.AsSpan(_pulling), CollectionsMarshal.AsSpan(_pulls));
        _pulling.Clear();
        _pulls.Clear();
        return closest;
    }

    private bool IsOwn(int vertex) => vertex >= graph.Rows.First && vertex < graph.Rows.End;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Pull(ref (long Weight, long Strength) pull, Row row, int place) =>
        pull = (pull.Weight + row.WeightAt(place), pull.Strength + graph.Strengths[row.Targets[place]]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Closest(int vertex, ReadOnlySpan<int> kernels, ReadOnlySpan<(long Weight, long Strength)> pulls)
    {
        job.Cancellation.ThrowIfCancellationRequested();
        (int best, long seed) = (0, SplitMix.Derive(job.RandomSeed, vertex));
        for (int other = 1; other < kernels.Length; other++)
        {
            int lead = pulls[other].CompareTo(pulls[best]);
            best = lead > 0 || (lead == 0 && SplitMix.Hash(seed, kernels[other]) > SplitMix.Hash(seed, kernels[best])) ? other : best;
        }

        return kernels[best];
    }
}
