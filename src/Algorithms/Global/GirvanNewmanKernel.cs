using System.Runtime.CompilerServices;
using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Global.Cutting;
using Coterie.Algorithms.Global.Merging;
using Coterie.Algorithms.Global.Results;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Global;

/// <summary>
/// The method of Girvan and Newman (2002): remove the edge of the highest betweenness, divided by its weight, and
/// measure its component again.
/// <para>Objective: none. The dendrogram of the splits is cut where modularity is highest, or at a given number of
/// communities.</para>
/// <para>Guarantees: communities are connected, and the answer does not depend on threads, workers or crashes.</para>
/// <para>Cost: O(sources × edges²) for a component. Every worker holds all edges, and takes its share of the sources.</para>
/// </summary>
public sealed class GirvanNewmanKernel
{
    private const string Saved = "removed";
    private const double SecondsWorthANote = 600;

    // Both were measured on real graphs. The first is the time of one unit of sources × edges² on one thread. The
    // second says how many sources cost as much as all the other work of a removal.
    private const double SecondsPerWork = 1e-9;
    private const int SourcesOfUpkeep = 48;

    // Scores that agree but for these bits, or to about nine digits, differ by rounding and are a tie.
    private const int NoisyBits = 22;

    private readonly JobContext _job;
    private readonly EdgeList _graph;
    private readonly EdgeBetweenness _betweenness;
    private readonly int[] _localNumbers;
    private readonly PriorityQueue<NextRemoval, (long Score, ulong TieBreak)> _removals = new();
    private double _workLeft;
    private int _sharedPieces;

    private GirvanNewmanKernel(JobContext job, EdgeList graph, int samples)
    {
        _job = job;
        _graph = graph;
        _betweenness = new(job, samples);
        _localNumbers = new int[graph.Vertices];
    }

    /// <summary>Without the threads' tables, which depend on the largest component.</summary>
    public static long EstimateMemory(JobSize size) => EdgeList.EstimateMemory(size) + (120 * size.Vertices) + (60 * size.Edges);

    /// <summary>Only the leader gets the dendrogram.</summary>
    /// <param name="communities">Where to cut it. Null for the highest modularity.</param>
    /// <param name="samples">The most sources from which to estimate a component's betweenness. Null for all.</param>
    public static Dendrogram? Run(JobContext job, int? communities, int? samples)
    {
        EdgeList graph = EdgeList.Read(job);
        Dendrograms.CheckCut(graph, communities);
        List<int> removed = new GirvanNewmanKernel(job, graph, samples ?? int.MaxValue).RemoveAll();
        removed.Reverse();
        return job.Team.Leads ? Dendrograms.Of(graph, removed, communities) : null;
    }

    private static string DescribeDuration(double seconds) => seconds switch
    {
        < 2 * 60 => "a minute",
        < 2 * 3600 => $"{seconds / 60:N0} minutes",
        < 2 * 86_400 => $"{seconds / 3600:N0} hours",
        < 2 * 365 * 86_400 => $"{seconds / 86_400:N0} days",
        _ => $"{seconds / 365 / 86_400:N0} years",
    };

    /// <summary>
    /// The edges in the order of their removal. Workers but the leader stop when no piece is left that needs them.
    /// </summary>
    private List<int> RemoveAll()
    {
        List<int> removed = [.. _job.State.Get<int>(Saved) ?? []];
        int[] all = Labels.Singletons(_graph.Edges.Length);
        double work = Survey(all);
        _job.Report("measuring betweenness", 0);
        Measure(removed.Count == 0 ? all : [.. all.Except(removed)]);
        while ((_job.Team.Leads || _sharedPieces > 0) && _removals.TryDequeue(out NextRemoval removal, out _))
        {
            _workLeft = _workLeft - removal.Work;
            _sharedPieces = _sharedPieces - (removal.IsShared ? 1 : 0);
            removed.Add(removal.Edges[removal.Place]);
            bool split = Measure([.. removal.Edges.AsSpan(..removal.Place), .. removal.Edges.AsSpan((removal.Place + 1)..)]) > 1;
            _job.Report($"cutting edge {removed.Count:N0} of {all.Length:N0}", Math.Clamp(1 - (_workLeft / work), 0, 1));
            _job.OfferCheckpoint(atPhaseBoundary: split, checkpoint => checkpoint.Set(Saved, removed.ToArray()));
        }

        return removed;
    }

    /// <summary>
    /// Refuses a graph whose largest component does not fit, and warns of a long run. Returns the work of the whole
    /// job.
    /// </summary>
    private double Survey(int[] edges)
    {
        double work = 0;
        double seconds = 0;
        double leastSeconds = 0;
        int mostVertices = 0;
        int mostEdges = 0;
        foreach (Piece piece in Piece.Split(_graph.Edges, edges, _localNumbers))
        {
            work = work + WorkOf(piece);
            mostVertices = Math.Max(mostVertices, piece.Vertices);
            mostEdges = Math.Max(mostEdges, piece.Edges.Length);
            seconds = seconds + SecondsFor(piece, _betweenness.SourcesOf(piece));
            leastSeconds = leastSeconds + SecondsFor(piece, SourceVector.Count);
        }

        JobSize size = new(_graph.Vertices, edges.Length, _job.Host.OpenGraph().Weighted, _job.Team.Size, _job.Threads.Count);
        _job.Require(
            EstimateMemory(size) + EdgeBetweenness.EstimateMemory(mostVertices, mostEdges, size.Threads),
            $"Cutting a component of {mostVertices:N0} vertices");
        if (seconds > SecondsWorthANote)
        {
            string sampled = leastSeconds < seconds / 2
                ? $", or {DescribeDuration(leastSeconds)} with --samples {SourceVector.Count}"
                : "";
            _job.Host.Note($"girvan-newman will take roughly {DescribeDuration(seconds)} on this graph{sampled}. " +
                "greedy-modularity also makes a dendrogram and is far faster, as are leiden and auto.");
        }

        return work;
    }

    private double SecondsFor(Piece piece, int sources)
    {
        double sourcesPerThread = Math.Max(SourceVector.Count, (double)sources / (_job.Team.Size * _job.Threads.Count));
        return (sourcesPerThread + SourcesOfUpkeep) * Math.Pow(piece.Edges.Length, 2) * SecondsPerWork;
    }

    private double WorkOf(Piece piece) =>
        (double)Math.Max(SourceVector.Count, _betweenness.SourcesOf(piece)) * piece.Edges.Length * piece.Edges.Length;

    /// <summary>Finds the next edge to remove from each piece that these edges form. Returns how many pieces there are.</summary>
    private int Measure(int[] edges)
    {
        int before = _removals.Count;
        foreach (Piece piece in Piece.Split(_graph.Edges, edges, _localNumbers))
        {
            (int place, (long, ulong) priority) = Choose(piece.Edges, _betweenness.Measure(piece));
            NextRemoval removal = new(piece.Edges, place, WorkOf(piece), _betweenness.IsShared(piece));
            _workLeft = _workLeft + removal.Work;
            _sharedPieces = _sharedPieces + (removal.IsShared ? 1 : 0);
            _removals.Enqueue(removal, priority);
        }

        return _removals.Count - before;
    }

    /// <summary>
    /// The place of the edge with the highest betweenness for its weight, and a priority that is lower for a higher
    /// score.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int Place, (long Score, ulong TieBreak) Priority) Choose(int[] edges, ReadOnlySpan<double> betweenness)
    {
        int best = 0;
        long highest = -1;
        ulong leastTieBreak = 0;
        for (int place = 0; place < edges.Length; place++)
        {
            double perWeight = betweenness[place] / _graph.Edges[edges[place]].Weight;
            long score = (BitConverter.DoubleToInt64Bits(perWeight) + (1L << (NoisyBits - 1))) >> NoisyBits;
            if (score < highest)
            {
                continue;
            }

            ulong tieBreak = SplitMix.Hash(_job.RandomSeed, edges[place]);
            if (score > highest || tieBreak < leastTieBreak)
            {
                best = place;
                highest = score;
                leastTieBreak = tieBreak;
            }
        }

        return (best, (-highest, leastTieBreak));
    }

    /// <summary>A connected piece, and the place among its edges of the next to go.</summary>
    private readonly record struct NextRemoval(int[] Edges, int Place, double Work, bool IsShared);
}
