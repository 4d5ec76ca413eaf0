using System.Reflection;
using Coterie.Algorithms.Global;
using Coterie.Algorithms.Global.Levels;
using Coterie.Algorithms.Global.Objectives;
using Coterie.Algorithms.Global.Optimisation;
using Coterie.Algorithms.Teamwork;
using Coterie.Contracts.Options;
using Coterie.Engine.Methods;

namespace Coterie.Tests.Algorithms;

/// <summary>What holds for every objective. Each is checked against its definition, written out on a plain graph.</summary>
public class ObjectiveTests
{
    private const int AnyGraphIsSmall = 1 << 19;

    private static readonly Dictionary<string, ICase> Cases = new ICase[]
    {
        new Case<Modularity>(new(1.2), (graph, communities) => graph.Modularity(communities, 1.2)),
        new Case<ConstantPotts>(new(0.35), (graph, communities) => PottsQuality(graph, communities, 0.35)),
        new Case<MapEquation>(default, MapQuality),
        new Case<BipartiteModularity>(new(1.2), (graph, communities) => Definitions.Barber(graph, communities, 1.2)) { HasSides = true },
    }.ToDictionary(objective => objective.Name);

    private interface ICase
    {
        string Name { get; }

        bool HasSides { get; }

        double Define(PlainGraph graph, int[][] communities);

        Solution Leiden(KernelRun run);

        (double Gain, int[] Labels) MoveOnce(JobContext job);

        /// <summary>For each vertex, the gain of the community that it chooses, and the highest of all.</summary>
        List<(double Chosen, double Highest)> ChooseAll(JobContext job);
    }

    public static TheoryData<string> Objectives { get; } = [.. Cases.Keys];

    [Fact]
    public void Every_objective_of_the_product_has_a_case_here()
    {
        IEnumerable<Type> objectives = typeof(Modularity).Assembly.GetTypes()
            .Where(type => type.GetInterface(typeof(IObjective<>).Name) is not null && !type.IsInterface);
        Assert.NotEmpty(objectives);
        Assert.All(objectives, type => Assert.Contains(type.Name, Cases.Keys));
        Assert.Equal(objectives.Count(), Enum.GetValues<ObjectiveKind>().Length);
    }

    [Fact]
    public void Every_objective_that_no_method_or_graph_implies_is_a_choice_of_the_option()
    {
        string[] choices = typeof(Leiden).GetProperty(nameof(Leiden.Objective))!.GetCustomAttribute<OptionAttribute>()!.Choices!;
        Assert.Equal(
            Enum.GetValues<ObjectiveKind>().Where(kind => kind is not (ObjectiveKind.MapEquation or ObjectiveKind.BipartiteModularity)),
            choices.Select(choice => Enum.Parse<ObjectiveKind>(choice, ignoreCase: true)));
    }

    [Theory, MemberData(nameof(Objectives))]
    public void The_gains_of_a_round_add_up_to_the_change_in_quality(string name)
    {
        ICase objective = Cases[name];
        foreach (PlainGraph graph in RandomGraphs(count: 30, mostVertices: 60, objective.HasSides))
        {
            (double gain, int[] labels) = new KernelRun(graph) { LargestSmallGraph = AnyGraphIsSmall }.Run(objective.MoveOnce);
            double before = objective.Define(graph, CommunitiesOf(StartOf(graph.Count, vertex => graph.Strength(vertex) == 0)));
            Assert.Equal(objective.Define(graph, CommunitiesOf(labels)) - before, gain, 1e-9);
        }
    }

    [Theory, MemberData(nameof(Objectives))]
    public void A_vertex_chooses_the_best_community_though_bounds_rule_most_out_in_short_rows_and_at_hubs(string name)
    {
        List<(double Chosen, double Highest)> gains = [];
        foreach (PlainGraph graph in RandomGraphs(count: 12, mostVertices: 200, Cases[name].HasSides))
        {
            IEnumerable<int> others = graph.Vertices.Skip(graph.FirstSideSize ?? 1);
            foreach (int other in others.Where(other => other % 5 > 0 && !graph.Rows[0].ContainsKey(other)).ToArray())
            {
                graph.AddEdge(0, other, 1);
            }

            gains.AddRange(new KernelRun(graph).Run(Cases[name].ChooseAll));
        }

        Assert.InRange(gains.Count(gain => gain.Highest > 0), gains.Count / 4, gains.Count);
        Assert.All(gains, gain => Assert.Equal(gain.Highest, gain.Chosen, 1e-12));
    }

    [Theory, MemberData(nameof(Objectives))]
    public void On_small_graphs_leiden_finds_what_brute_force_does(string name)
    {
        ICase objective = Cases[name];
        foreach (PlainGraph graph in RandomGraphs(count: 30, mostVertices: 8, objective.HasSides))
        {
            Solution found = objective.Leiden(new(graph) { LargestSmallGraph = AnyGraphIsSmall });
            Assert.Equal(AllPartitions.Of(graph.Count).Max(partition => objective.Define(graph, partition)), found.Quality, 1e-9);
        }
    }

    [Theory, MemberData(nameof(Objectives))]
    public void Leiden_reports_the_quality_of_connected_communities_alike_on_any_workers_and_from_any_checkpoint(string name)
    {
        ICase objective = Cases[name];
        foreach ((int trial, PlainGraph graph) in RandomGraphs(count: 10, mostVertices: 120, objective.HasSides).Index())
        {
            KernelRun run = new(graph) { LargestSmallGraph = trial % 3 * 60 };
            Solution found = objective.Leiden(run);
            int[][] communities = KernelRun.Communities(found.Levels);
            Assert.Equal(objective.Define(graph, communities), found.Quality, 1e-9);
            Assert.All(communities, members => Assert.True(graph.IsConnected(members)));
            foreach (byte[]? checkpoint in run.Checkpoints.Where((_, place) => place % 5 == 0).Append(null))
            {
                Solution again = objective.Leiden(run with { Workers = 3, Threads = 2, From = checkpoint, Checkpoints = [] });
                Assert.Equal(found.Levels.TopLabels(), again.Levels.TopLabels());
            }
        }
    }

    [Fact]
    public void A_job_reports_the_value_of_the_constant_potts_model_in_the_graphs_own_weights()
    {
        foreach ((int trial, PlainGraph graph) in RandomGraphs(count: 24, mostVertices: 80).Index())
        {
            ModularityMethod method = trial % 3 == 0 ? new Louvain() : new Leiden();
            method = method with { Objective = "cpm", Resolution = 0.3, Runs = trial % 4 == 1 ? 3 : 1, MinSize = trial % 5 == 2 ? 4 : 1 };
            JobOutcome outcome = new KernelRun(graph) { LargestSmallGraph = trial % 4 < 2 ? 0 : AnyGraphIsSmall }.Run(method);
            Assert.Equal(Definitions.Potts(graph, KernelRun.Communities(outcome.Grouping), 0.3), outcome.Details.Cpm!.Value, 1e-9);
            Assert.Equal((0.3, 1), (outcome.Details.Resolution, outcome.Resolution));
        }
    }

    [Fact]
    public void The_constant_potts_model_keeps_apart_the_cliques_of_a_ring_that_modularity_merges()
    {
        PlainGraph ring = ScaleGraphs.RingOfCliques(cliques: 40, size: 5);
        Assert.InRange(KernelRun.Communities(KernelRun.Usual(ring, new Leiden()).Grouping).Length, 2, 30);
        JobOutcome outcome = KernelRun.Usual(ring, new Leiden { Objective = "cpm", Resolution = 0.5 });
        Assert.Equal(ring.Vertices.Chunk(5), KernelRun.Communities(outcome.Grouping));
    }

    [Theory, InlineData(1, 1), InlineData(0.5, 0)]
    public void A_resolution_that_no_edge_outweighs_gets_a_note(double resolution, int notes)
    {
        KernelRun run = new(PlainGraph.Of("a b, b c, a c"));
        run.Run(new Leiden { Objective = "cpm", Resolution = resolution });
        Assert.Equal(notes, run.Notes.Count(note => note.StartsWith("Every vertex is alone", StringComparison.Ordinal)));
    }

    private static IEnumerable<PlainGraph> RandomGraphs(int count, int mostVertices, bool haveSides = false)
    {
        Random random = new(5);
        Func<Random, int, bool, PlainGraph> make = haveSides ? PlainGraph.RandomTwoMode : PlainGraph.Random;
        return Enumerable.Range(0, count)
            .Select(trial => make(random, random.Next(mostVertices / 2, mostVertices + 1), trial % 2 == 0))
            .Where(graph => graph.Edges.Any());
    }

    /// <summary>An arbitrary partition, in which the vertices without edges are alone under their own numbers.</summary>
    private static int[] StartOf(int vertices, Func<int, bool> isIsolated)
    {
        int[] labels = [.. Enumerable.Range(0, vertices)];
        foreach (int[] community in labels.Where(vertex => !isIsolated(vertex)).ToArray().Chunk(4))
        {
            Array.ForEach(community, vertex => labels[vertex] = community[0]);
        }

        return labels;
    }

    private static int[][] CommunitiesOf(int[] labels) =>
        [.. Enumerable.Range(0, labels.Length).GroupBy(vertex => labels[vertex]).Select(members => members.ToArray())];

    private static double PottsQuality(PlainGraph graph, int[][] communities, double resolution) =>
        2 * Definitions.Potts(graph, communities, resolution) / graph.Vertices.Sum(graph.Strength);

    /// <summary>What the communities save over one codebook for all.</summary>
    private static double MapQuality(PlainGraph graph, int[][] communities) =>
        Definitions.Codelength(graph, [[.. graph.Vertices]]) - Definitions.Codelength(graph, communities);

    private sealed class Case<TObjective>(TObjective objective, Func<PlainGraph, int[][], double> definition) : ICase
        where TObjective : struct, IObjective<TObjective>
    {
        public string Name => typeof(TObjective).Name;

        public bool HasSides { get; init; }

        public List<(double Chosen, double Highest)> ChooseAll(JobContext job)
        {
            LevelGraph graph = LevelGraph.Load(job).WithSides(job.FirstSideSize);
            int[] labels = StartOf(graph.VertexCount, vertex => graph.Strengths[vertex] == 0);
            MoveScratch scratch = new(threads: 1);
            Partition<TObjective> partition = new(job, graph, objective, labels, scratch);
            MoveSelector<TObjective> selector = new(graph.Rows, partition, null, scratch.CountersOfThreads(labels.Length)[0]);
            List<(double, double)> found = [];
            foreach (int vertex in Enumerable.Range(0, labels.Length).Where(vertex => graph.Strengths[vertex] > 0))
            {
                Row row = graph.Rows[vertex];
                Dictionary<int, long> links = new() { [labels[vertex]] = 0 };
                for (int place = 0; place < row.Length; place++)
                {
                    links[labels[row.Targets[place]]] = links.GetValueOrDefault(labels[row.Targets[place]]) + row.WeightAt(place);
                }

                MovingVertex moving = partition.Describe(vertex, links[labels[vertex]]);
                selector.TryChoose(vertex, seed: 1, out Move move);
                found.Add((GainIn(move.Target), links.Keys.Append(Move.NewCommunity).Max(GainIn)));

                double GainIn(int label) =>
                    label == Move.NewCommunity ? 0 : partition.Objective.GainOverBeingAlone(moving, Describe(label)) / graph.Volume;

                CandidateCommunity Describe(int label) =>
                    label == labels[vertex] ? moving.Own : new(label, links[label], partition.CommunityWeights[label]);
            }

            return found;
        }

        public double Define(PlainGraph graph, int[][] communities) => definition(graph, communities);

        public Solution Leiden(KernelRun run) =>
            run.Run(job =>
            {
                LevelGraph graph = LevelGraph.Load(job).WithSides(job.FirstSideSize);
                return graph.IsSmall && !job.Team.Leads ? default : LeidenKernel.Maximise(job, graph, Goal.Of(objective), null, seed: 0);
            });

        public (double Gain, int[] Labels) MoveOnce(JobContext job)
        {
            LevelGraph graph = LevelGraph.Load(job).WithSides(job.FirstSideSize);
            int[] labels = StartOf(graph.VertexCount, vertex => graph.Strengths[vertex] == 0);
            MoveScratch scratch = new(job.Threads.Count);
            Partition<TObjective> partition = new(job, graph, objective, labels, scratch);
            MoveRounds<TObjective> rounds = new(job, graph, partition, allowedLabels: null, scratch);
            return (rounds.Run(visited: null, seed: 1, unstable: null), labels);
        }
    }
}
