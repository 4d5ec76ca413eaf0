using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Global.Results;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Global.Consensus;

/// <summary>How many members each community of one run, called a cluster here, has in each community of a partition.</summary>
internal sealed class RunOverlaps
{
    private readonly int[] _starts;
    private readonly Overlap[] _overlaps;

    /// <param name="labels">The partition. Its unassigned vertices are in no overlap.</param>
    public RunOverlaps(int[] run, int[] labels, int count)
    {
        int clusters = Labels.Count(run);
        ItemsByGroup members = new(run, clusters, 0, run.Length);
        int[] counts = new int[count];
        List<Overlap> overlaps = [];
        _starts = new int[clusters + 1];
        ClusterSizes = Labels.Sizes(run, clusters);
        OfVertices = new int[run.Length];
        for (int cluster = 0; cluster < clusters; cluster++)
        {
            foreach (int member in members[cluster])
            {
                if (labels[member] != Labels.None && counts[labels[member]]++ == 0)
                {
                    overlaps.Add(new(labels[member], 0));
                }
            }

            foreach (int member in members[cluster])
            {
                OfVertices[member] = labels[member] == Labels.None ? 0 : counts[labels[member]];
            }

            Span<Overlap> ofCluster = overlaps.AsSpan()[_starts[cluster]..];
            foreach (ref Overlap overlap in ofCluster)
            {
                overlap = new(overlap.Label, counts[overlap.Label]);
                counts[overlap.Label] = 0;
            }

            ofCluster.Sort((one, other) => one.Members != other.Members ? other.Members - one.Members : one.Label - other.Label);
            _starts[cluster + 1] = overlaps.Count;
        }

        _overlaps = [.. overlaps];
    }

    public long[] ClusterSizes { get; }

    /// <summary>For each vertex, the overlap of its cluster and its community.</summary>
    public int[] OfVertices { get; }

    /// <summary>The largest first.</summary>
    public ReadOnlySpan<Overlap> this[int cluster] => _overlaps.AsSpan(_starts[cluster].._starts[cluster + 1]);

    public static RunOverlaps[] OfAll(WorkerThreads threads, int[][] runs, int[] labels, int count)
    {
        RunOverlaps[] all = new RunOverlaps[runs.Length];
        threads.For(runs.Length, (_, run) => all[run] = new(runs[run], labels, count));
        return all;
    }

    /// <summary>How far the runs bear a partition out.</summary>
    public static Certainty CertaintyOf(WorkerThreads threads, int[] labels, int[][] runs)
    {
        int count = Labels.Count(labels);
        long[] sizes = Labels.Sizes(labels, count);
        double[] confidences = new double[labels.Length];
        double[] stabilities = new double[count];
        double agreement = 0;
        foreach ((int[] run, RunOverlaps overlaps) in runs.Zip(OfAll(threads, runs, labels, count)))
        {
            for (int vertex = 0; vertex < labels.Length; vertex++)
            {
                confidences[vertex] += labels[vertex] == Labels.None
                    ? 0
                    : Confidence(overlaps.OfVertices[vertex], sizes[labels[vertex]], overlaps.ClusterSizes[run[vertex]]);
            }

            foreach ((int label, double jaccard) in overlaps.BestJaccardIndices(sizes).Index())
            {
                stabilities[label] += jaccard;
            }

            agreement += overlaps.AdjustedRandIndex(sizes);
        }

        return new(Array.ConvertAll(confidences, Mean), Array.ConvertAll(stabilities, Mean), agreement / runs.Length);

        float Mean(double sum) => (float)(sum / runs.Length);
    }

    /// <summary>A vertex that is alone has no others to be with, so a run bears it out by leaving it alone too.</summary>
    private static double Confidence(int overlap, long size, long clusterSize) =>
        size > 1 ? (overlap - 1.0) / (size - 1) : Convert.ToInt32(clusterSize == 1);

    private static double Pairs(long members) => members * (members - 1.0) / 2;

    private double[] BestJaccardIndices(long[] sizes)
    {
        double[] best = new double[sizes.Length];
        for (int cluster = 0; cluster < ClusterSizes.Length; cluster++)
        {
            foreach ((int label, int members) in this[cluster])
            {
                best[label] = Math.Max(best[label], (double)members / (sizes[label] + ClusterSizes[cluster] - members));
            }
        }

        return best;
    }

    /// <summary>Hubert and Arabie, 1985. Each unassigned vertex counts as alone.</summary>
    private double AdjustedRandIndex(long[] sizes)
    {
        double inBoth = _overlaps.Sum(overlap => Pairs(overlap.Members));
        double inPartition = sizes.Sum(Pairs);
        double inRun = ClusterSizes.Sum(Pairs);
        double byChance = inPartition * inRun / Math.Max(1, Pairs(OfVertices.Length));
        double atMost = (inPartition + inRun) / 2;
        return atMost == byChance ? 1 : (inBoth - byChance) / (atMost - byChance);
    }

    public readonly record struct Overlap(int Label, int Members);
}
