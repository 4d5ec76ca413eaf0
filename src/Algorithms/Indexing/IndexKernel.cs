using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Global;
using Coterie.Algorithms.Global.Levels;
using Coterie.Algorithms.Global.Optimisation;
using Coterie.Algorithms.Global.Results;
using Coterie.Algorithms.Global.Scales;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Indexing;

/// <summary>
/// Builds a <see cref="CommunityIndex"/>: the levels of <see cref="AutoKernel"/>, and above them the connected components.
/// <para>Guarantees: the index does not depend on threads or workers.</para>
/// <para>Cost: that of <see cref="AutoKernel"/>, and a few scans of the edges.</para>
/// </summary>
public static class IndexKernel
{
    // Figures are stored for a community whose rows take at least twenty times their room.
    private const int FewestArcsMeasured = 256;
    private const double ShareOfLoading = 0.05;
    private const double ShareOfHierarchy = 0.9;

    public static long EstimateMemory(JobSize size) => LouvainKernel.EstimateMemory(size) + AutoKernel.EstimateExtraMemory(size);

    /// <summary>Only the leader gets the index.</summary>
    /// <param name="numbers">Each vertex's permanent number. Null if it is the vertex itself.</param>
    public static CommunityIndex? Run(JobContext job, int[]? numbers)
    {
        PartitionRules rules = new PartitionRules { Resolution = null, Weighting = null }.WithSides(job.FirstSideSize);
        job.BeginStage("", 0, ShareOfLoading);
        LevelGraph stored = LevelGraph.Load(job).WithSides(rules.FirstSideSize);
        if (stored.IsSmall && !job.Team.Leads)
        {
            return null;
        }

        job = stored.IsSmall ? job.Alone() : job;
        Partitioning found = AutoKernel.Run(job.Part("", ShareOfLoading, ShareOfHierarchy), stored, rules);
        job.State.Remove("");
        job = job.Part("measuring", ShareOfHierarchy, 1);
        job.Report("", 0);
        List<int[]> levels = [.. found.Levels.Parents, ComponentsOfTop(job, stored, found.Levels)];
        CountedLevel[] given = new EdgeCensus(job, stored).Take(levels);
        CountedLevel[] counted = found.Weighting == Weighting.Given
            ? given
            : new EdgeCensus(job, stored.Reweighted(job, found.Weighting)).Take(levels);
        byte[] byVertex = job.Team.Gather(TakeFingerprints(job, stored.Rows.First, stored.Rows.End, numbers));
        if (!job.Team.Leads)
        {
            return null;
        }

        Forest forest = new();
        int[] finest = forest.AddLevel(given[0], counted[0], nodesBelow: null, isAnswer: found.Levels.ChosenLevel == 0);
        int[] nodes = finest;
        for (int level = 1; level < levels.Count; level++)
        {
            nodes = forest.AddLevel(given[level], counted[level], nodes, isAnswer: found.Levels.ChosenLevel == level);
        }

        int[] homes = new int[numbers is null ? stored.VertexCount : Labels.Count(numbers)];
        byte[] fingerprints = new byte[homes.Length];
        Array.Fill(homes, Labels.None);
        for (int vertex = 0; vertex < stored.VertexCount; vertex++)
        {
            homes[numbers?[vertex] ?? vertex] = finest[levels[0][vertex]];
            fingerprints[numbers?[vertex] ?? vertex] = byVertex[vertex];
        }

        return new(forest.ToArrays(homes, fingerprints, found));
    }

    private static int[] ComponentsOfTop(JobContext job, LevelGraph graph, Hierarchy levels)
    {
        LevelGraph top = Aggregation.Once(job, graph, levels.TopLabels(), (int)levels.Figures[^1].Communities);
        int[] components = Components.Find(job, top, labels: null);
        Labels.Renumber(components);
        return components;
    }

    /// <summary>Those of a range of vertices.</summary>
    private static byte[] TakeFingerprints(JobContext job, int first, int end, int[]? numbers)
    {
        byte[] fingerprints = new byte[end - first];
        Chunks chunks = Chunks.Of(first, end, job.Threads);
        job.Threads.For(chunks.Count, (_, chunk) =>
        {
            int[] some = [.. Enumerable.Range(chunks[chunk].First, chunks[chunk].End - chunks[chunk].First)];
            IGraphView graph = job.Host.OpenForScan();
            job.Await(graph.LoadRowsAsync(some));
            foreach (int vertex in some)
            {
                fingerprints[vertex - first] = RowFingerprint.Of(graph.Neighbours(vertex), graph.Weights(vertex), numbers);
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
