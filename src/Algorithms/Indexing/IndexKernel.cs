using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Global;
using Coterie.Algorithms.Global.Levels;
using Coterie.Algorithms.Global.Optimisation;
using Coterie.Algorithms.Global.Results;
using Coterie.Algorithms.Global.Scales;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Indexing;

/// <summary>
/// Builds a <see cref="CommunityIndex"/> on one worker: the levels of <see cref="AutoKernel"/>, and above them the connected components.
/// <para>Guarantees: the index does not depend on threads.</para>
/// <para>Cost: that of <see cref="AutoKernel"/>, and a few scans of the edges.</para>
/// </summary>
public static class IndexKernel
{
    // Figures are stored for a community whose rows take at least twenty times their room.
    private const int FewestArcsMeasured = 256;
    private const int RowsAtOnce = 1 << 12;
    private const double ShareOfHierarchy = 0.9;

    public static long EstimateMemory(JobSize size) => LouvainKernel.EstimateMemory(size) + AutoKernel.EstimateExtraMemory(size);

    /// <param name="numbers">Each vertex's permanent number. Null if it is the vertex itself.</param>
    public static CommunityIndex Run(JobContext job, int[]? numbers)
    {
        PartitionRules rules = new PartitionRules { Resolution = null, Weighting = null }.WithSides(job.FirstSideSize);
        Partitioning found = AutoKernel.Run(job.Part("", 0, ShareOfHierarchy), rules)!;
        job = job.Part("measuring", ShareOfHierarchy, 1);
        LevelGraph stored = LevelGraph.Load(job);
        List<int[]> levels = [.. found.Levels.Parents, ComponentsOfTop(job, stored, found.Levels)];
        CountedLevel[] given = new EdgeCensus(job, stored).Take(levels);
        CountedLevel[] counted = found.Weighting == Weighting.Given
            ? given
            : new EdgeCensus(job, stored.Reweighted(job, found.Weighting)).Take(levels);

        Forest forest = new();
        int[] finest = forest.AddLevel(given[0], counted[0], nodesBelow: null, isAnswer: found.Levels.ChosenLevel == 0);
        int[] nodes = finest;
        for (int level = 1; level < levels.Count; level++)
        {
            nodes = forest.AddLevel(given[level], counted[level], nodes, isAnswer: found.Levels.ChosenLevel == level);
        }

        int[] homes = new int[numbers is null ? stored.VertexCount : Labels.Count(numbers)];
        Array.Fill(homes, Labels.None);
        for (int vertex = 0; vertex < stored.VertexCount; vertex++)
        {
            homes[numbers?[vertex] ?? vertex] = finest[levels[0][vertex]];
        }

        return new(forest.ToArrays(homes, TakeFingerprints(job, stored.VertexCount, homes.Length, numbers), found));
    }

    private static int[] ComponentsOfTop(JobContext job, LevelGraph graph, Hierarchy levels)
    {
        LevelGraph top = Aggregation.Once(job, graph, levels.TopLabels(), (int)levels.Figures[^1].Communities);
        int[] components = Components.Find(job, top, labels: null);
        Labels.Renumber(components);
        return components;
    }

    private static byte[] TakeFingerprints(JobContext job, int vertices, int length, int[]? numbers)
    {
        byte[] fingerprints = new byte[length];
        job.Threads.For((vertices + RowsAtOnce - 1) / RowsAtOnce, (_, piece) =>
        {
            int[] some = [.. Enumerable.Range(piece * RowsAtOnce, Math.Min(RowsAtOnce, vertices - (piece * RowsAtOnce)))];
            IGraphView graph = job.Host.OpenGraph();
            job.Await(graph.LoadRowsAsync(some));
            foreach (int vertex in some)
            {
                fingerprints[numbers?[vertex] ?? vertex] = RowFingerprint.Of(graph.Neighbours(vertex), graph.Weights(vertex), numbers);
            }
        });
        return fingerprints;
    }

    /// <summary>The nodes so far, added a level at a time from the finest.</summary>
    private sealed class Forest
    {
        private readonly List<int> _parents = [];
        private readonly List<long> _members = [];
        private readonly List<int> _answers = [];
        private readonly List<int> _measured = [];
        private readonly List<SetSums> _figures = [];

        /// <summary>Returns the node of each community. One without edges has none.</summary>
        /// <param name="nodesBelow">Those of the level before, or null.</param>
        public int[] AddLevel(CountedLevel given, CountedLevel counted, int[]? nodesBelow, bool isAnswer)
        {
            int[] nodes = new int[given.Communities.Length];
            Array.Fill(nodes, Labels.None);
            nodesBelow ??= [];

            // A community that is the same as one below keeps its node.
            for (int part = 0; part < nodesBelow.Length; part++)
            {
                int node = nodesBelow[part];
                if (node != Labels.None && _members[node] == given.Communities[given.Parents[part]].Members)
                {
                    nodes[given.Parents[part]] = node;
                }
            }

            for (int label = 0; label < nodes.Length; label++)
            {
                if (nodes[label] == Labels.None && given.Communities[label].Members > 0)
                {
                    nodes[label] = AddNode(given, counted, label);
                }
            }

            _answers.AddRange(isAnswer ? Array.FindAll(nodes, node => node != Labels.None) : []);
            for (int part = 0; part < nodesBelow.Length; part++)
            {
                int node = nodesBelow[part];
                if (node != Labels.None && node != nodes[given.Parents[part]])
                {
                    _parents[node] = nodes[given.Parents[part]];
                }
            }

            return nodes;
        }

        public IndexArrays ToArrays(int[] homes, byte[] fingerprints, Partitioning found)
        {
            ulong[] answers = new ulong[(_parents.Count + 63) / 64];
            _answers.ForEach(node => Bits.Include(answers, node));
            return new(homes, fingerprints, [.. _parents], answers, [.. _measured], [.. _figures], found.Weighting, found.HasStructure);
        }

        private static double VolumeOf(LevelWeights weights, int label) => weights.Volumes[label] / weights.Scale;

        private static double InnerOf(LevelWeights weights, int label) => (weights.Volumes[label] - weights.Cuts[label]) / weights.Scale;

        private int AddNode(CountedLevel given, CountedLevel counted, int label)
        {
            CountedSet set = given.Communities[label];
            if (set.Degrees >= FewestArcsMeasured)
            {
                _measured.Add(_parents.Count);
                _figures.Add(new(
                    set.Degrees,
                    2 * set.Edges,
                    VolumeOf(given.Weights, label),
                    InnerOf(given.Weights, label),
                    VolumeOf(counted.Weights, label),
                    InnerOf(counted.Weights, label)));
            }

            _parents.Add(Labels.None);
            _members.Add(set.Members);
            return _parents.Count - 1;
        }
    }
}
