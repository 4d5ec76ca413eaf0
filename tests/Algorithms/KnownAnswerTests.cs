using Coterie.Algorithms.Local.Growth;
using Coterie.Client.Http;

namespace Coterie.Tests.Algorithms;

public class KnownAnswerTests
{
    private static readonly PlainGraph Karate = PlainGraph.Load(Files.Sample("karate.txt"));

    [Fact]
    public async Task Rnn_finds_eight_members_for_the_instructor_with_any_random_seed()
    {
        for (int randomSeed = 0; randomSeed < 20; randomSeed++)
        {
            Found<SearchDetails> found =
                await new StrictView(Karate).SearchAsync(new Rnn { RandomSeed = randomSeed }, Karate["1"]);
            Assert.Equal((8, new QuasiCliqueDetails(true, 32, 20, 10)), (found.Members.Length, found.Figures));
        }
    }

    [Theory]
    [InlineData("17", "1 2 3 4 5 6 7 8 9 11 12 13 14 17 18 20 22 32")]
    [InlineData("24", "3 9 10 14 15 16 19 20 21 23 24 25 26 27 28 29 30 31 32 33 34")]
    public async Task L_shell_finds_the_published_sets(string seed, string members) =>
        Assert.Equal(members, Show(await new StrictView(Karate).SearchAsync(new LShell { Alpha = 1.9 }, Karate[seed])));

    [Fact]
    public async Task Layers_finds_the_published_sets()
    {
        StrictView view = new(Karate);
        Assert.Equal([15, 21, 24, 26, 34], ((LayersDetails)(await view.SearchAsync(new Layers(), Karate["1"])).Figures).Sizes);
        Assert.Equal(21, (await view.SearchAsync(new Layers { MaxLayers = 2 }, Karate["1"])).Members.Length);
        Assert.Equal(
            "1 2 3 4 5 8 9 11 13 14 18 20 22 29 31", Show(await view.SearchAsync(new Layers { Alpha = 2 }, Karate["1"])));
    }

    [Fact]
    public async Task Seeds_that_break_the_rule_are_grown_until_it_holds_or_are_not_found()
    {
        PlainGraph graph = PlainGraph.Of("a b, b c, c d, d a, x y");
        StrictView view = new(graph);
        Assert.Equal(4, (await view.SearchAsync(new Rnn(), graph["a"], graph["c"])).Members.Length);
        Assert.Equal(Ending.NotFound, (await view.SearchAsync(new Rnn(), graph["a"], graph["x"])).Ending);
        Assert.Equal(Ending.NotFound, (await view.SearchAsync(new AlphaBeta(), graph["a"], graph["x"])).Ending);
    }

    [Theory]
    [InlineData("karate.gml")]
    [InlineData("dolphins.gml")]
    [InlineData("football.gml")]
    [InlineData("polbooks.gml")]
    public async Task Rnn_is_valid_near_the_optimum_and_beats_rank_gain_plus(string file)
    {
        PlainGraph graph = PlainGraph.Public(file);
        StrictView view = new(graph);
        foreach (decimal alpha in new[] { 0.5m, 0.75m })
        {
            int optimum = 0;
            int rnn = 0;
            int plus = 0;
            foreach (string[] row in Files.SharedTable("expected/largest-quasi-cliques.tsv")
                .Where(row => row[0] == file && row[1] == $"{alpha}"))
            {
                Found<SearchDetails> found = await view.SearchAsync(new Rnn { Alpha = (double)alpha }, graph[row[2]]);
                int[] rival = (await view.SearchAsync(new RankGainPlus { Alpha = (double)alpha }, graph[row[2]])).Members;
                int best = int.Parse(row[3], provider: null);
                Assert.True(graph.IsQuasiClique(found.Members, alpha));
                Assert.InRange(best, found.Members.Length, ((QuasiCliqueDetails)found.Figures).B2);
                optimum = optimum + best;
                rnn = rnn + found.Members.Length;
                plus = plus + (graph.IsQuasiClique(rival, alpha) ? rival.Length : 0);
            }

            Assert.InRange(rnn, Math.Max(Math.Max(1, plus), 0.92 * optimum), optimum);
        }
    }

    [Theory]
    [InlineData("karate.txt", 2)]
    [InlineData("dolphins.gml", 2)]
    [InlineData("football.gml", 9)]
    [InlineData("polbooks.gml", 2)]
    [InlineData("email-Eu-core.txt", 2)]
    public async Task Alpha_beta_has_an_answer_for_every_vertex_with_an_edge(string file, int leastMedian)
    {
        PlainGraph graph = PlainGraph.Public(file);
        StrictView view = new(graph);
        List<int> sizes = [];
        foreach (int seed in graph.Vertices.Where(vertex => graph.Rows[vertex].Count > 0))
        {
            int[] members = (await view.SearchAsync(new AlphaBeta(), seed)).Members;
            (int alpha, int beta) = graph.AlphaBeta(members);
            Assert.True(members.Contains(seed) && graph.IsConnected(members) && beta > alpha, graph.Names[seed]);
            sizes.Add(members.Length);
        }

        Assert.InRange(sizes.Order().ElementAt(sizes.Count / 2), leastMedian, graph.Count / 2);
    }

    private static string Show(Found<SearchDetails> found) =>
        string.Join(' ', found.Members.Select(member => int.Parse(Karate.Names[member], provider: null)).Order());
}
