using Coterie.Algorithms;
using Coterie.Algorithms.Local.Diffusion;
using Coterie.Algorithms.Local.Growth;
using Coterie.Contracts.Methods;

namespace Coterie.Tests.Algorithms;

public class DiffusionTests
{
    public static TheoryData<string> Methods => ["auto", "pagerank"];

    [Theory, MemberData(nameof(Methods))]
    public async Task Two_triangles_are_told_apart(string name)
    {
        PlainGraph graph = PlainGraph.Of("a b, b c, a c, d e, e f, d f, c d");
        int[] members = (await new StrictView(graph).SearchAsync(Create(name), graph["a"])).Members;
        Assert.Equal(
            ("abc", 1.0 / 7), (string.Concat(members.Select(member => graph.Names[member])), graph.Conductance(members)));
    }

    [Theory, MemberData(nameof(Methods))]
    public async Task Groups_that_only_the_weights_show_are_found_at_any_scale(string name)
    {
        foreach (double unit in new[] { 1e-9, 1, 1e9 })
        {
            PlainGraph graph = PlainGraph.Empty(20, weighted: true);
            for (int pair = 0; pair < 400; pair++)
            {
                graph.AddEdge(pair / 20, pair % 20, unit * (pair / 200 == pair % 20 / 10 ? 10 : 1));
            }

            Assert.Equal(Enumerable.Range(10, 10), (await new StrictView(graph).SearchAsync(Create(name), 12)).Members);
        }
    }

    [Fact]
    public async Task Pushing_ranks_vertices_as_the_power_method_does()
    {
        for (int trial = 0; trial < 30; trial++)
        {
            PlainGraph graph = PlainGraph.Random(new(trial), 25, weighted: trial % 2 == 0);
            int seed = graph.Vertices.MaxBy(graph.Strength);
            double[] rank = new double[graph.Count];
            for (int step = 0; step < 120; step++)
            {
                rank = [.. graph.Vertices.Select(
                    v =>
                        (v == seed ? 0.2 : 0)
                            + (0.8 * graph.Rows[v].Keys.Sum(u => rank[u] * graph.Weight(u, v) / graph.Strength(u))))];
            }

            Vicinity vicinity = new();
            PageRankPush push = new(vicinity);
            await vicinity.StartAsync(new(new StrictView(graph), [seed], 100, 0, new Effort(long.MaxValue)));
            await push.RunAsync(0.8, 1e-12);
            double[] ranked = [.. push.Ranking.Select(slot => rank[vicinity.Slots[slot]] / graph.Strength(vicinity.Slots[slot]))];
            Assert.Equal(rank.Count(value => value > 0), ranked.Length);
            Assert.All(ranked.Zip(ranked[1..]), pair => Assert.True(pair.First > pair.Second - 1e-9));
        }
    }

    [Theory]
    [InlineData(12, 3, 1, false)]
    [InlineData(60, 5, 2, false)]
    [InlineData(400, 6, 2, false)]
    [InlineData(60, 5, 2, true)]
    public async Task Auto_finds_planted_groups_of_any_size_also_under_noisy_weights(int size, int inside, int outside, bool noisy)
    {
        PlainGraph graph = PlainGraph.Planted(6000, size, inside + 1, outside);
        Random random = new(1);
        graph.Weighted = noisy;
        graph.Edges.ToList().ForEach(edge => graph.AddEdge(edge.Source, edge.Target, Math.Exp(6 * random.NextDouble())));
        StrictView view = new(graph);
        double total = 0;
        for (int search = 0; search < 30; search++)
        {
            int seed = 199 * search;
            int[] members = (await view.SearchAsync(new Auto(), search % 3 == 0 ? [seed, seed - (seed % size)] : [seed])).Members;
            total += 2.0 * members.Count(member => member / size == seed / size) / (members.Length + size);
        }

        Assert.InRange(total / 30, 0.9, 1);
    }

    [Fact]
    public async Task Auto_offers_the_other_scale_of_nested_groups()
    {
        PlainGraph graph = PlainGraph.Planted(960, 16, inside: 8, outside: 0);
        Random random = new(1);
        foreach (int vertex in graph.Vertices)
        {
            graph.AddEdge(vertex, vertex - (vertex % 64) + random.Next(64), 1);
            graph.AddEdge(vertex, vertex - (vertex % 64) + random.Next(64), 1);
            graph.AddEdge(vertex, vertex % 3 == 0 ? random.Next(960) : vertex, 1);
        }

        Found<SearchDetails> found = await new StrictView(graph).SearchAsync(new Auto(), 5);
        Assert.Superset(
            new HashSet<int> { 16, 64 },
            ((AutoDetails)found.Figures).Alternatives.Select(other => other.Size).Append(found.Members.Length).ToHashSet());
    }

    [Fact]
    public async Task Auto_answers_with_a_whole_clique_or_component_when_there_is_nothing_inside_it()
    {
        Assert.Equal(
            4, (await new StrictView(PlainGraph.Of("a b, a c, a d, b c, b d, c d")).SearchAsync(new Auto(), 0)).Members.Length);
        Assert.Equal(
            new[] { 0, 1 }.AsEnumerable(),
            (await new StrictView(PlainGraph.Of("a b, c d, d e, e c")).SearchAsync(new Auto(), 0)).Members);
    }

    [Theory]
    [InlineData("karate.gml", "karate.truth.tsv", 0.92)]
    [InlineData("dolphins.gml", "dolphins.truth.tsv", 0.9)]
    [InlineData("football.gml", "football.truth.tsv", 0.82)]
    [InlineData("polbooks.gml", "polbooks.truth.tsv", 0.75)]
    public async Task Auto_finds_the_known_groups_of_public_graphs(string file, string truth, double least)
    {
        PlainGraph graph = PlainGraph.Public(file);
        Dictionary<int, string> group =
            Files.SharedTable("data/graphs/" + truth).ToDictionary(row => graph[row[0]], row => row[1]);
        StrictView view = new(graph);
        double total = 0;
        foreach (int seed in graph.Vertices)
        {
            int[] members = (await view.SearchAsync(new Auto(), seed)).Members;
            int shared = members.Count(member => group[member] == group[seed]);
            total += 2.0 * shared / (members.Length + group.Values.Count(other => other == group[seed]));
        }

        Assert.InRange(total / graph.Count, least, 1);
    }

    private static SearchMethod Create(string name) => (SearchMethod)MethodCatalog.Searches.Get(name).Create();
}
