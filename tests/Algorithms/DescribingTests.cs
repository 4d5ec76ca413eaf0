using System.Text.Json;
using Coterie.Algorithms.Describing;
using Coterie.Algorithms.Describing.Centralities;
using Coterie.Algorithms.Global.Results;
using Coterie.Algorithms.Teamwork;
using Coterie.Client.Http;

namespace Coterie.Tests.Algorithms;

public class DescribingTests
{
    // For each graph and its members, the five centralities in the order of the enumeration.
    private const string Peer = """
        import json, networkx as nx, numpy as np, sys
        def scores(edges, count, members):
            whole = nx.empty_graph(count)
            whole.add_weighted_edges_from(edges)
            g = nx.Graph(whole.subgraph(members))
            values, vectors = np.linalg.eigh(nx.to_numpy_array(g, members))
            leading = abs(vectors[:, -1]) / abs(vectors[:, -1]).max()
            rest = [dict(g.degree(weight="weight")), nx.betweenness_centrality(g, normalized=False),
                    nx.pagerank(g, tol=1e-14, max_iter=999), nx.closeness_centrality(g)]
            return [[score[member] for member in members] for score in rest] + [list(leading) if values[-1] - values[-2] > 1e-6 else []]
        print(json.dumps([scores(*case) for case in json.load(sys.stdin)]))
        """;

    private static readonly DescribingRules Usual = new(Centrality.Degree, 0.3, 0.5, 0.1);

    [Fact]
    public async Task The_five_centralities_agree_with_networkx_inside_any_set_of_members()
    {
        Random random = new(6);
        string lattice = string.Join(
            ", ", Enumerable.Range(0, 132).Select(cell => $"{cell} {cell + 12}{(cell % 12 < 11 ? $", {cell} {cell + 1}" : "")}"));
        PlainGraph[] whole =
        [
            PlainGraph.Load(Files.Sample("karate.txt")),
            PlainGraph.Load(Files.Sample("les-miserables.csv")),
            PlainGraph.Planted(120, 12, 7, 3),
            PlainGraph.Of(string.Join(", ", Enumerable.Range(0, 150).Select(link => $"{link} {link + 1}"))),
            PlainGraph.Of(lattice),
            PlainGraph.Of("a b, a c, a d"),
        ];
        (PlainGraph Graph, int[] Members)[] cases =
        [
            .. whole.Select(graph => (graph, graph.Vertices.ToArray())),
            .. Enumerable.Range(0, 40).Select(run => PlainGraph.Random(random, 6 + (2 * run), weighted: run % 2 == 0))
                .Select(graph => (graph, graph.Vertices.Where(vertex => vertex < 2 || random.Next(3) > 0).ToArray())),
        ];
        string input = JsonSerializer.Serialize(cases.Select(one => new object[]
        {
            one.Graph.Edges.Select(edge => new[] { edge.Source, edge.Target, one.Graph.Weight(edge.Source, edge.Target) }),
            one.Graph.Count,
            one.Members,
        }));
        double[][][] expected = (await Shell.FinishAsync(
            Shell.Start("/usr/bin/python3", ["-c", Peer]), input)).Json.Deserialize<double[][][]>()!;
        Assert.InRange(expected.Count(scores => scores[^1].Length > 0), 40, cases.Length);
        foreach (((PlainGraph graph, int[] members), double[][] scores) in cases.Zip(expected))
        {
            foreach (Centrality centrality in Enum.GetValues<Centrality>())
            {
                double[] own = Score(graph, members, centrality);
                Assert.All(scores[(int)centrality].Zip(own), pair => Assert.Equal(pair.First, pair.Second, 1e-8));
            }
        }
    }

    [Fact]
    public void Betweenness_counts_more_paths_than_a_double_holds()
    {
        // Each of the diamonds in a row doubles the paths. All between its two sides pass a joint, and half of those of
        // each diamond beside it.
        const int Diamonds = 1100;
        const int Joint = 400;
        PlainGraph graph =
            PlainGraph.Of(
                string.Join(
                    ", ",
                    Enumerable.Range(0, Diamonds).Select(at => $"j{at} a{at}, j{at} b{at}, a{at} j{at + 1}, b{at} j{at + 1}")));
        Assert.Equal(
            (9.0 * Joint * (Diamonds - Joint)) + 1,
            Score(graph, [.. graph.Vertices], Centrality.Betweenness)[graph[$"j{Joint}"]],
            1e-3);
    }

    [Theory]
    [InlineData("1 9 4 8 1", 0.3, "1 3")]
    [InlineData("1 9 4 8 1", 0.1, "1")]
    [InlineData("10 7 0", 0.3, "0 1")]
    [InlineData("2 2 2", 0.3, "0 1 2")]
    [InlineData("0 0", 0, "0 1")]
    [InlineData("0.30000000000000004 0.3 0.1", 0, "0 1")]
    [InlineData("5", 0.3, "0")]
    public void The_central_members_end_at_the_first_gap_that_is_more_than_the_share(string scores, double gap, string expected) =>
        Assert.Equal(
            expected,
            string.Join(' ', Describer.ChooseCentral([.. scores.Split(' ').Select(score => double.Parse(score, null))], gap)));

    [Fact]
    public void A_key_is_what_the_central_members_have_and_the_community_shares_and_a_name_is_what_sets_it_apart()
    {
        // Three stars, whose hubs are the vertices 0, 4 and 8.
        PlainGraph graph = PlainGraph.Of("0 1, 0 2, 0 3, 4 5, 4 6, 4 7, 8 9, 8 10, 8 11");
        string[] teams = "red red red blue blue blue red red green grey grey grey".Split(' ');
        double[] ages = [21, 20, 20, 19, 60, 30, 30, 30, 50, 20, 20, 20];
        VertexValues values = new([new("team", false), new("age", false), new("tags", true), new("planet", false)]);
        foreach (int vertex in graph.Vertices)
        {
            values.Add(0, teams[vertex]);
            values.Add(1, ages[vertex]);
            Array.ForEach(
                vertex switch { 4 => ["go", "jazz", "rare"], 5 or 6 => ["go", "jazz"], 7 => ["go"], _ => [] },
                (string tag) => values.Add(2, tag));
            values.Add(3, "earth");
            values.EndVertex();
        }

        Descriptions described = Describe(graph, values, Usual);
        Assert.Equal(
            ["""{"team":"red","age":21,"planet":"earth"}""", """{"tags":["go","jazz"],"planet":"earth"}""", """{"planet":"earth"}"""],
            Enumerable.Range(0, 3).Select(community => JsonSerializer.Serialize(described.KeysOf(community))));
        Assert.Equal(
            ["team = red (75%), age ≈ 21", "tags = go (100%) + jazz (75%)", "hub"],
            Enumerable.Range(0, 3).Select(community => described.NameOf(community, ["hub"])));
        Assert.Equal(["planet"], Describe(graph, values, Usual with { MinShare = 0.75, MaxDeviation = 0.05 }).KeysOf(0).Keys);
    }

    [Fact]
    public void A_young_community_is_not_named_after_the_age_of_its_old_hub()
    {
        PlainGraph graph = PlainGraph.Of("0 1, 0 2, 0 3, 4 5, 4 6, 4 7");
        VertexValues values = new([new("age", false)]);
        foreach (double age in new[] { 44, 36, 36, 36, 44, 44, 44, 44 })
        {
            values.Add(0, age);
            values.EndVertex();
        }

        Descriptions described = Describe(graph, values, Usual with { MaxDeviation = 0.25 });
        Assert.Equal(
            (44.0, "hub", "age ≈ 44"),
            ((double)described.KeysOf(0)["age"], described.NameOf(0, ["hub"]), described.NameOf(1, ["hub"])));
    }

    [Fact]
    public void Shares_count_every_value_of_a_short_list_the_commonest_of_a_long_one_and_average_numbers_on_every_level()
    {
        Random random = new(7);
        PlainGraph graph = PlainGraph.Planted(900, 30, 4, 1);
        string[] kinds = [.. graph.Vertices.Select(_ => $"k{random.Next(20)}")];
        string[] towns = [.. graph.Vertices.Select(_ => $"t{random.Next(21)}")];
        VertexValues values = new([new("kind", false), new("town", false), new("number", false)]);
        foreach (int vertex in graph.Vertices)
        {
            values.Add(0, kinds[vertex]);
            values.Add(1, towns[vertex]);
            values.Add(2, vertex);
            values.EndVertex();
        }

        Grouping grouping = KernelRun.Usual(graph, new Leiden()).Grouping;
        Descriptions[] levels = new KernelRun(graph) { Threads = 2 }.Run(job => Describer.Run(job, grouping, 0, values, Usual));
        Assert.Equal(Enumerable.Range(0, grouping.Figures.Count), levels.Select(level => level.Level).Order());
        foreach (Descriptions level in levels)
        {
            foreach ((int place, int[] members) in KernelRun.Communities(grouping, level.Level).Index())
            {
                Dictionary<string, object> shares = level.SharesOf(place)!;
                Assert.Equal(Count(members, kinds), ((Dictionary<string, int>)shares["kind"]).ToArray());
                Assert.Equal(Count(members, towns).Take(5), ((Dictionary<string, int>)shares["town"]).ToArray());
                Assert.Equal(members.Average(), (double)shares["number"], 1e-9);
            }
        }

        static IEnumerable<KeyValuePair<string, int>> Count(int[] members, string[] texts) => members
            .CountBy(member => texts[member])
            .OrderByDescending(text => text.Value)
            .ThenBy(text => text.Key, StringComparer.Ordinal);
    }

    [Fact]
    public void A_community_that_is_on_several_levels_has_its_own_scores_on_each()
    {
        PlainGraph graph = PlainGraph.Planted(3000, 40, 4, 1);
        Grouping grouping = KernelRun.Usual(graph, new Leiden()).Grouping;
        DescribingRules rules = Usual with { Centrality = Centrality.Betweenness };
        Descriptions[] levels = new KernelRun(graph).Run(job => Describer.Run(job, grouping, grouping.ChosenLevel, new([]), rules));
        HashSet<string> met = [];
        int repeated = 0;
        foreach (Descriptions level in levels)
        {
            foreach ((int place, int[] members) in KernelRun.Communities(grouping, level.Level).Index().Where(one => one.Item.Length > 30))
            {
                repeated += met.Add(string.Join(' ', members)) ? 0 : 1;
                Assert.Equal(Score(graph, members, Centrality.Betweenness).Max(), level.ScoresOf(place)[0]);
            }
        }

        Assert.NotEqual(0, repeated);
    }

    [Fact]
    public void The_shown_level_is_described_even_if_the_memory_holds_no_other()
    {
        PlainGraph graph = PlainGraph.Planted(300, 30, 4, 1);
        Grouping grouping = KernelRun.Usual(graph, new Leiden()).Grouping;
        Descriptions[] levels = new KernelRun(graph) { MemoryLimit = 100 }.Run(job => Describer.Run(job, grouping, 1, new([]), Usual));
        Assert.Equal(1, Assert.Single(levels).Level);
    }

    [Theory]
    [InlineData(Centrality.Betweenness)]
    [InlineData(Centrality.Closeness)]
    internal void Sampled_sources_find_the_hub_and_give_the_same_on_any_threads(Centrality centrality)
    {
        PlainGraph graph = PlainGraph.Of(string.Join(", ", Enumerable.Range(0, 600).Select(leaf => $"hub{leaf % 3} {leaf}")));
        string[] runs = [.. new[] { 1, 4 }.Select(threads =>
            Describe(graph, new([]), Usual with { Centrality = centrality, Samples = 20 }, threads))
            .Select(described =>
                string.Join(
                    ' ',
                    Enumerable.Range(0, 3)
                        .Select(one => $"{graph.Names[described.CentralOf(one)[0]]}:{described.ScoresOf(one)[0]}")))];
        Assert.Matches(@"^hub0:\S+ hub1:\S+ hub2:\S+$", Assert.Single(runs.Distinct()));
    }

    private static Descriptions Describe(PlainGraph graph, VertexValues values, DescribingRules rules, int threads = 2)
    {
        Grouping grouping = KernelRun.Usual(graph, new Leiden()).Grouping;
        Bundle bundle = new();
        KernelRun run = new(graph) { Threads = threads };
        Descriptions.Save(run.Run(job => Describer.Run(job, grouping, grouping.ChosenLevel, values, rules)), bundle);
        return Descriptions.Load(KernelRun.StoreAndRead(bundle))[0];
    }

    private static double[] Score(PlainGraph graph, int[] members, Centrality centrality) => new KernelRun(graph).Run(job =>
    {
        CommunitySubgraph inside = new(job, keepsEdges: centrality != Centrality.Degree, BetweennessCentrality.BytesPerMember);
        inside.Load(members);
        int[] all = [.. Enumerable.Range(0, members.Length)];
        return centrality switch
        {
            Centrality.Degree => inside.Strengths.ToArray(),
            Centrality.Betweenness => new BetweennessCentrality(inside).From(all),
            Centrality.PageRank => Coterie.Algorithms.Describing.Centralities.PageRankCentrality.Of(inside),
            Centrality.Closeness => new ClosenessCentrality(inside).From(all),
            _ => EigenvectorCentrality.Of(inside, out _),
        };
    });
}
