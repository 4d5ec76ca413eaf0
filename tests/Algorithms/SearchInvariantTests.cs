using Coterie.Algorithms.Local.Growth;
using Coterie.Algorithms.Measures;
using Coterie.Client.Http;
using Coterie.Contracts.Methods;

namespace Coterie.Tests.Algorithms;

/// <summary>What every declared method promises, on seeded random graphs with random seeds, options and limits.</summary>
public class SearchInvariantTests
{
    public static TheoryData<string> Methods => [.. MethodCatalog.Searches.All.Select(set => set.Method!.Name)];

    [Theory, MemberData(nameof(Methods))]
    public async Task A_method_keeps_its_promises_on_random_graphs(string name)
    {
        HashSet<Ending> endings = [];
        for (int trial = 0; trial < 400; trial++)
        {
            Random random = new(trial);
            PlainGraph graph = PlainGraph.Random(random, random.Next(2, trial % 10 == 0 ? 200 : 40), weighted: trial % 3 == 0);
            StrictView view = new(graph);
            for (int search = 0; search < 4; search++)
            {
                int[] seeds = [.. Enumerable.Range(0, search < 2 ? 1 : random.Next(2, 5))
                    .Select(_ => random.Next(graph.Count))
                    .Distinct()];
                SearchMethod method = Vary(Create(name), random, seeds.Length);
                Found<SearchDetails> found = await view.SearchAsync(method, seeds);
                Check(graph, method, seeds, found);
                Assert.Equal(found.Members, (await new StrictView(graph).SearchAsync(method, seeds)).Members);
                endings.Add(found.Ending);
            }
        }

        Assert.Superset(new HashSet<Ending> { Ending.Complete, Ending.LimitReached }, endings);
    }

    [Theory, MemberData(nameof(Methods))]
    public async Task An_isolated_seed_is_its_own_community(string name)
    {
        PlainGraph graph = PlainGraph.Of("a b, b c, z z");
        Found<SearchDetails> found = await new StrictView(graph).SearchAsync(Create(name), graph["z"]);
        Assert.Equal([graph["z"]], found.Members);
        Assert.Equal(Ending.Complete, found.Ending);
    }

    [Theory, MemberData(nameof(Methods))]
    public async Task Effort_stops_a_search_close_to_its_limit(string name)
    {
        StrictView view = new(PlainGraph.Planted(2000, groupSize: 500, inside: 40, outside: 2));
        await view.SearchAsync(Create(name), 0);
        long limit = view.EffortSpent / 4;
        Assert.Equal(Ending.LimitReached, (await view.SearchAsync(Create(name) with { Effort = limit }, 0)).Ending);
        Assert.InRange(view.EffortSpent, limit, (2 * limit) + 10_000);
    }

    [Fact]
    public async Task The_figures_of_a_set_agree_with_counting()
    {
        for (int trial = 0; trial < 200; trial++)
        {
            Random random = new(trial);
            PlainGraph graph = PlainGraph.Random(random, random.Next(1, 20), weighted: trial % 2 == 0);
            int[] set = [.. graph.Vertices.Where(_ => random.Next(4) < trial % 5)];
            SetFigures figures = await new SetMeasures().MeasureAsync(new StrictView(graph), set);
            int inner = set.Sum(member => graph.LinksInto(member, set)) / 2;
            Assert.Equal(
                new(inner, set.Sum(member => graph.Rows[member].Count) - (2 * inner), figures.Density, graph.Conductance(set)),
                figures);
            Assert.Equal(set.Length < 2 ? null : 2.0 * inner / (set.Length * (set.Length - 1)), figures.Density);
        }
    }

    [Theory, InlineData(false), InlineData(true)]
    public async Task The_figures_of_a_set_with_hubs_are_those_of_reading_every_row_to_the_last_bit(bool weighted)
    {
        Random random = new(1);
        PlainGraph graph = PlainGraph.Empty(600, weighted);
        int[] hubs = [0, 17, 300, 599];
        foreach (int hub in hubs)
        {
            graph.Vertices.Where(_ => random.Next(3) > 0).ToList().ForEach(other => graph.AddEdge(hub, other, random.NextDouble()));
        }

        StrictView view = new(graph);
        SetMeasures measures = new();
        for (int trial = 0; trial < 100; trial++)
        {
            int[] set = [.. random.GetItems([.. graph.Vertices], trial / 2).Concat(random.GetItems(hubs, 2)).Distinct()];
            var arcs = set.SelectMany(member => graph.Rows[member].Keys.Select(other => (other, Weight: graph.Weight(member, other))));
            double[] leaving = [.. arcs.Where(arc => !set.Contains(arc.other)).Select(arc => arc.Weight)];
            double volume = arcs.Sum(arc => arc.Weight);
            SetFigures figures = await measures.MeasureAsync(view, set);
            Assert.Equal(((arcs.Count() - leaving.Length) / 2, leaving.Length), (figures.InternalEdges, figures.BoundaryEdges));
            Assert.Equal(leaving.Sum() / Math.Min(volume, view.Volume - volume), figures.Conductance);
        }
    }

    private static SearchMethod Create(string name) => (SearchMethod)MethodCatalog.Searches.Get(name).Create();

    private static SearchMethod Vary(SearchMethod method, Random random, int seeds)
    {
        double[] alphas = [0.1, 0.3, 0.4, 0.5, 0.5, 0.6, 0.75, 0.9];
        SearchMethod varied = method switch
        {
            QuasiCliqueMethod clique => clique with { Alpha = random.GetItems(alphas, 1)[0], Effort = 2_000_000 },
            AlphaBeta swapping => swapping with { Size = random.Next(1, 15), Gap = random.Next(4) == 0 ? 2 : 1 },
            LShell shell => shell with { Alpha = random.Next(30) / 10.0 },
            Layers layers => layers with { Alpha = random.Next(-2, 4) },
            _ => method,
        };
        int limit = random.Next(5);
        return varied with
        {
            RandomSeed = random.Next(),
            MaxSize = limit == 0 ? seeds + random.Next(6) : varied.MaxSize,
            Effort = limit == 1 ? random.Next(1, 4000) : varied.Effort,
        };
    }

    private static void Check(PlainGraph graph, SearchMethod method, int[] seeds, Found<SearchDetails> found)
    {
        int[] members = found.Members;
        if (found.Ending == Ending.NotFound)
        {
            Assert.Empty(members);
            Assert.True(seeds.Length > 1 || method is AlphaBeta { Gap: > 1 }, "One seed always has an answer.");
            return;
        }

        Assert.Equal(members.Distinct().Order(), members);
        Assert.Subset(members.ToHashSet(), seeds.ToHashSet());
        Assert.InRange(members.Length, 1, method.MaxSize);
        Assert.Equal(members.Length, graph.Reach(seeds, members).Count);
        bool complete = found.Ending == Ending.Complete;
        if (method is QuasiCliqueMethod clique && found.Figures is QuasiCliqueDetails details)
        {
            Assert.Equal(graph.IsQuasiClique(members, (decimal)clique.Alpha), details.Valid);
            Assert.True(details.Valid || method is RankGain || (!complete && seeds.Length > 1));
            Assert.True(details.B0 >= details.B1 && details.B1 >= details.B2 && (!details.Valid || details.B2 >= members.Length));
        }
        else if (method is AlphaBeta swapping && found.Figures is AlphaBetaDetails figures)
        {
            Assert.Equal(graph.AlphaBeta(members), (figures.Alpha, figures.Beta));
            Assert.Equal(figures.Beta - figures.Alpha >= swapping.Gap && graph.IsConnected(members), figures.Valid);
            Assert.True(figures.Valid || !complete);
        }
    }
}
