using Coterie.Algorithms;
using Coterie.Algorithms.Local.Growth;
using Coterie.Contracts.Methods;

namespace Coterie.Tests.Algorithms;

/// <summary>The growing searches on graphs whose hubs have rows long enough to be probed, against plain counting.</summary>
public class HubSearchTests
{
    private const int Hubs = 8;

    [Fact]
    public async Task A_set_that_probes_hubs_knows_the_links_and_best_outsiders_of_one_that_reads_them()
    {
        int stepsWithUnreadHubs = 0;
        for (int trial = 0; trial < 10; trial++)
        {
            Random random = new(trial);
            PlainGraph graph = WithHubs(random, 1500);
            Search search = new(new StrictView(graph), [random.Next(Hubs, graph.Count)], graph.Count, 0, new Effort(long.MaxValue));
            GrowingSet probing = new(probesHubs: true);
            GrowingSet reading = new();
            await probing.StartAsync(search);
            await reading.StartAsync(search);
            RankedSet ranked = new(probing);
            ranked.Rebuild();
            for (int step = 0; step < 40; step++)
            {
                int vertex = step % 3 == 0 ? random.Next(Hubs) : probing.Slots[random.Next(1, probing.Slots.Count)];
                if (reading.Contains(reading.SlotOf(vertex)))
                {
                    reading.Remove(reading.SlotOf(vertex));
                    ranked.Remove(probing.SlotOf(vertex));
                }
                else
                {
                    await reading.LoadAndAddAsync(reading.SlotOf(vertex));
                    await ranked.AddAsync(probing.SlotOf(vertex));
                }

                int[] outsiders = [.. Enumerable.Range(0, reading.Slots.Count).Where(slot => !reading.Contains(slot))];
                int most = outsiders.Max(reading.Links);
                int[] best = [.. outsiders.Where(slot => reading.Links(slot) == most).Select(slot => reading.Slots[slot]).Order()];
                Assert.Equal(most, ranked.Best.Links);
                Assert.Equal(best, ranked.Best.Slots.ToArray().Select(slot => probing.Slots[slot]).Order().ToArray());
                Assert.Equal((reading.LeastLinks(), reading.BoundaryEdges), (ranked.LeastLinksInside, probing.BoundaryEdges));
                Assert.Equal(Array.ConvertAll(probing.Slots.Vertices.ToArray(), LinksByReading), probing.AllLinks.ToArray());
                stepsWithUnreadHubs += probing.KnowsWholeShell ? 0 : 1;
            }

            int LinksByReading(int vertex) => reading.Slots.Find(vertex) < 0 ? 0 : reading.Links(reading.Slots.Find(vertex));
        }

        Assert.InRange(stepsWithUnreadHubs, 100, 399);
    }

    [Theory, InlineData(false), InlineData(true)]
    public async Task Rank_gain_chooses_as_if_it_read_every_row(bool plus)
    {
        for (int trial = 0; trial < 4; trial++)
        {
            Random random = new(trial);
            PlainGraph graph = WithHubs(random, 800);
            StrictView view = new(graph);
            foreach (int seed in random.GetItems([.. graph.Vertices.Skip(Hubs)], 5))
            {
                decimal alpha = random.Next(4, 8) / 10m;
                SearchMethod method = plus ? new RankGainPlus { Alpha = (double)alpha } : new RankGain { Alpha = (double)alpha };
                Search search = new(view, [seed], method.MaxSize, method.RandomSeed, new Effort(0));
                Assert.Equal(GrowByDefinition(graph, search, alpha, plus), (await view.SearchAsync(method, seed)).Members);
            }
        }
    }

    [Fact]
    public async Task The_sets_found_beside_hubs_are_valid_and_their_figures_true()
    {
        for (int trial = 0; trial < 4; trial++)
        {
            Random random = new(trial);
            PlainGraph graph = WithHubs(random, 800);
            StrictView view = new(graph);
            foreach (int seed in random.GetItems([.. graph.Vertices], 4).Append(0))
            {
                decimal alpha = random.Next(3, 8) / 10m;
                int[] grown = (await view.SearchAsync(new Rnn { Alpha = (double)alpha }, seed)).Members;
                int[] exact = (await view.SearchAsync(new QuasiClique { Alpha = (double)alpha, Effort = 2_000_000 }, seed)).Members;
                Assert.All([grown, exact], members => Assert.True(members.Contains(seed) && graph.IsQuasiClique(members, alpha)));

                Found<SearchDetails> found = await view.SearchAsync(new AlphaBeta { Size = random.Next(3, 15) }, seed);
                AlphaBetaDetails details = (AlphaBetaDetails)found.Figures;
                Assert.Equal(graph.AlphaBeta(found.Members), (details.Alpha, details.Beta));
                Assert.True(details.Beta > details.Alpha && found.Members.Contains(seed) && graph.IsConnected(found.Members));
            }
        }
    }

    [Theory, InlineData("rnn"), InlineData("rank-gain"), InlineData("rank-gain-plus"), InlineData("quasi-clique"), InlineData("alpha-beta")]
    public async Task A_hub_in_the_answer_costs_less_than_reading_its_row(string name)
    {
        const int Leaves = 15_000;
        int[] clique = [.. Enumerable.Range(0, 10)];
        PlainGraph graph = PlainGraph.Empty(clique.Length + Leaves, weighted: false);
        graph.Vertices.ToList().ForEach(vertex => graph.AddEdge(0, vertex, 1));
        Array.ForEach(clique, vertex => Array.ForEach(clique, other => graph.AddEdge(vertex, other, 1)));

        // Without one known outsider, only the hub's row could tell what α is.
        graph.AddEdge(1, graph.AddVertex("outsider"), 1);
        StrictView view = new(graph);
        SearchMethod method = (SearchMethod)MethodCatalog.Searches.Get(name).Create();
        Assert.Equal(clique, (await view.SearchAsync(method, 5)).Members);
        Assert.InRange(view.EffortSpent, 1, Leaves);
    }

    /// <summary>Sparse groups, under hubs that are next to a fifth to a half of all vertices and to most other hubs.</summary>
    private static PlainGraph WithHubs(Random random, int vertices)
    {
        PlainGraph graph = PlainGraph.Planted(vertices, groupSize: 20, inside: 3, outside: 1, random.Next());
        for (int hub = 0; hub < Hubs; hub++)
        {
            double share = 0.2 + (0.3 * random.NextDouble());
            foreach (int other in graph.Vertices.Where(other => random.NextDouble() < (other < Hubs ? 0.6 : share)))
            {
                graph.AddEdge(hub, other, 1);
            }
        }

        return graph;
    }

    private static int[] GrowByDefinition(PlainGraph graph, Search search, decimal alpha, bool plus)
    {
        HashSet<int> set = [.. search.Seeds];
        while (true)
        {
            Dictionary<int, int> shell = set.SelectMany(member => graph.Rows[member].Keys)
                .Where(vertex => !set.Contains(vertex))
                .CountBy(vertex => vertex)
                .ToDictionary();
            int least = set.Min(member => graph.LinksInto(member, set));
            bool protects = plus && set.Count > 1 && set.Count >= Math.Ceiling(least / alpha);
            int[] weakest = [.. set.Where(member => protects && graph.LinksInto(member, set) == least)];
            int[] able = [.. shell.Keys.Where(vertex => shell[vertex] > alpha * set.Count && weakest.All(graph.Rows[vertex].ContainsKey))];
            if (able.Length == 0)
            {
                return [.. set.Order()];
            }

            set.Add(able.MaxBy(vertex => (shell[vertex], graph.Rows[vertex].Keys.Count(shell.ContainsKey), search.TieBreak(vertex))));
        }
    }
}
