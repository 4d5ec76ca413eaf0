namespace Coterie.Tests.Engine;

/// <summary>What <c>auto</c> answers, with an index and without.</summary>
public class IndexedSearchTests(SharedEngine shared) : IClassFixture<SharedEngine>
{
    private readonly CoterieEngine _engine = shared.Engine;

    /// <summary>The bits of the seed choose weights, edits and whether there is an index.</summary>
    [Theory, InlineData(0), InlineData(1), InlineData(2), InlineData(3), InlineData(4), InlineData(5), InlineData(6), InlineData(7)]
    public async Task Every_scale_holds_the_seeds_is_connected_and_has_the_figures_that_are_listed(int seed)
    {
        Random random = new(seed);
        PlainGraph planted = PlainGraph.Planted(240, 20, inside: 3, outside: 1, seed);
        string text = string.Concat(planted.Edges.Select(edge =>
            $"{edge.Source} {edge.Target}{((seed & 1) == 0 ? "" : $" {1 + (9 * random.NextDouble())}")}\n"));
        Graph graph = await ImportAsync(text, indexed: (seed & 4) == 0);
        if ((seed & 2) != 0)
        {
            Edge[] added = [.. Enumerable.Range(0, 20).Select(i => new Edge($"{230 + i}", $"{random.Next(200)}"))];
            graph = await _engine.EditAsync(graph.Info.Name, new() { AddEdges = added, RemoveVertices = ["201", "202"] });
        }

        PlainGraph now = PlainGraph.Read(string.Concat(
            await graph.ReadEdgesAsync().Select(edge => $"{edge.Source} {edge.Target} {edge.Weight}\n").ToArrayAsync()));
        for (int query = 0; query < 12; query++)
        {
            string[] seeds = [.. random.GetItems(now.Names.ToArray(), 1 + (query / 5)).Distinct()];
            SearchResult answer = await graph.FindCommunityAsync(seeds);
            AutoDetails details = (AutoDetails)answer.Details;
            Assert.InRange(details.Scales.Count, 1, 8);
            Assert.Equal(details.Scales.Select(scale => scale.Size).Order(), details.Scales.Select(scale => scale.Size));
            Assert.Equal(answer.Members, (await graph.FindCommunityAsync(seeds, new Auto { Scale = details.Scale })).Members);
            foreach (SearchScale scale in details.Scales)
            {
                SearchResult found = await graph.FindCommunityAsync(seeds, new Auto { Scale = scale.Scale });
                int[] members = [.. found.Members.Select(name => now[name])];
                Assert.Equal((scale.Size, scale.Conductance, true), (found.Size, found.Conductance, found.ContainsSeeds));
                Assert.Equal(members.Length, now.Reach(seeds.Select(name => now[name]), members).Count);
                Assert.Equal(members.Sum(member => now.LinksInto(member, members)), 2 * found.InternalEdges);
                Assert.Equal(members.Sum(member => now.Rows[member].Count), (2 * found.InternalEdges) + found.BoundaryEdges);
                Assert.Equal(now.Conductance(members) ?? -1, found.Conductance ?? -1, 1e-9);
            }
        }
    }

    [Fact]
    public async Task Circles_within_regions_are_both_on_offer_and_several_seeds_say_which_is_meant()
    {
        Graph graph = await ImportAsync(CirclesInRegions());
        SearchResult[] scales = await ListScalesAsync(graph, "0");
        Assert.Contains(scales, scale => scale.Members.SequenceEqual(Names(0, 10)));
        Assert.Contains(scales, scale => scale.Members.SequenceEqual(Names(0, 60)));
        Assert.All(scales, scale => Assert.True(((AutoDetails)scale.Details).Indexed));
        Assert.Equal(Names(0, 10), (await graph.FindCommunityAsync(["0", "3", "7"])).Members);
        Assert.Equal(Names(0, 60), (await graph.FindCommunityAsync(["0", "13", "27", "31", "45", "58"])).Members);
    }

    [Theory, InlineData(true), InlineData(false)]
    public async Task A_size_is_met_exactly_with_the_seeds_group_first(bool indexed)
    {
        Graph graph = await ImportAsync(CirclesInRegions() + "x y\ny z\n", indexed);
        Assert.Equal(Names(0, 10), (await graph.FindCommunityAsync("0", new Auto { Size = 10 })).Members);
        Assert.Equal(["0"], (await graph.FindCommunityAsync("0", new Auto { Size = 1 })).Members);
        SearchResult more = await graph.FindCommunityAsync("0", new Auto { Size = 75 });
        Assert.Equal((75, SearchStatus.Complete, null), (more.Size, more.Status, ((AutoDetails)more.Details).Scale));
        Assert.Subset(more.Members.ToHashSet(), Names(0, 60).ToHashSet());
        Assert.Equal(["x", "y", "z"], (await graph.FindCommunityAsync("x", new Auto { Size = 50 })).Members);

        // A walk from one end of a path dies out long before this.
        Graph path = await ImportAsync(string.Concat(Enumerable.Range(0, 600).Select(i => $"{i} {i + 1}\n")), indexed);
        Assert.Equal(Names(0, 500), (await path.FindCommunityAsync("0", new Auto { Size = 500 })).Members);
    }

    [Theory, InlineData(true, 1), InlineData(false, 1), InlineData(true, 26), InlineData(false, 26)]
    public async Task A_heavy_ring_wins_over_the_light_circles_of_its_members(bool indexed, int step)
    {
        string[] ring = [.. Enumerable.Range(0, 9).Select(i => $"{i * step}")];
        IEnumerable<string> circles =
            Enumerable.Range(0, 1000).SelectMany(a => Enumerable.Range(a / 25 * 25, a % 25).Select(b => $"{a} {b} 60\n"));
        Graph graph = await ImportAsync(string.Concat(circles.Concat(ring.Select((a, i) => $"{a} {ring[(i + 1) % 9]} 3000\n"))), indexed);
        SearchResult found = await graph.FindCommunityAsync("0");
        Assert.Equal(ring, found.Members);
        Assert.Equal("given", ((AutoDetails)found.Details).Weights);
        Assert.Equal(Names(975, 25), (await graph.FindCommunityAsync("980")).Members);

        SearchResult unweighted = await graph.FindCommunityAsync("0", new Auto { Weights = "none" });
        Assert.Equal(Names(0, 25), unweighted.Members);
        Assert.Equal("none", ((AutoDetails)unweighted.Details).Weights);
    }

    [Fact]
    public async Task A_close_friend_does_not_keep_a_mule_from_its_ring()
    {
        // Two accounts are joined through twelve mules. For its own small weight, the friend has more of the first mule's than they do.
        string[] ring = [.. Enumerable.Range(0, 14).Select(i => $"{i * 25}")];
        IEnumerable<string> circles =
            Enumerable.Range(0, 1000).SelectMany(a => Enumerable.Range(a / 25 * 25, a % 25).Select(b => $"{a} {b} 10\n"));
        IEnumerable<string> fan = ring[..12].Select(mule => $"{mule} {ring[12]} 400\n{mule} {ring[13]} 400\n");
        Graph graph = await ImportAsync(string.Concat(circles.Concat(fan)) + "0 friend 40\n");
        Assert.Equal(ring, (await graph.FindCommunityAsync("0")).Members);
    }

    [Fact]
    public async Task Without_an_index_the_answer_is_not_the_complement_of_a_tight_group()
    {
        Graph graph = await ImportAsync(File.ReadAllText(Files.Shared("data/real/fb-ego-1684.edges")), indexed: false);
        string[] seeds = await graph.ReadVerticesAsync().Where((_, place) => place % 40 == 0).ToArrayAsync();
        SearchResult[] answers = await graph.FindCommunitiesAsync(seeds).Select(outcome => outcome.Result!).ToArrayAsync();
        Assert.All(answers, found => Assert.InRange((2 * found.InternalEdges) + found.BoundaryEdges, 0, graph.Info.Edges));
    }

    [Fact]
    public async Task A_graph_without_groups_gives_no_large_part_of_itself()
    {
        Random random = new(1);
        Graph graph = await ImportAsync(string.Concat(Enumerable.Range(0, 10_000).Select(_ => $"{random.Next(600)} {random.Next(600)}\n")));
        SearchResult[] answers = await graph.FindCommunitiesAsync(Names(0, 20)).Select(outcome => outcome.Result!).ToArrayAsync();
        Assert.All(answers, found => Assert.InRange(found.Size, 3, graph.Info.Degrees.Max + 1));
    }

    [Fact]
    public async Task Options_that_cannot_be_met_are_refused_with_the_reason()
    {
        Graph graph = await ImportAsync("a b\nb c\nc a\n");
        await RefusesAsync(new() { Scale = 3 }, "There is no --scale 3 for these seeds; their broadest is 0.");
        await RefusesAsync(new() { Scale = 0, Size = 2 }, "give only one");
        await RefusesAsync(new() { Size = 20_000 }, "more than --max-size 10000");
        await RefusesAsync(new() { Size = 1 }, "2 seeds, more than its --size of 1");

        async Task RefusesAsync(Auto method, string reason)
        {
            CoterieException error = await Assert.ThrowsAsync<CoterieException>(() => graph.FindCommunityAsync(["a", "b"], method));
            Assert.Equal(ErrorCodes.InvalidOption, error.Code);
            Assert.Contains(reason, error.Message);
        }
    }

    private static string[] Names(int first, int count) => [.. Enumerable.Range(first, count).Select(vertex => $"{vertex}")];

    /// <summary>Twelve regions of six cliques of ten.</summary>
    private static string CirclesInRegions()
    {
        Random random = new(1);
        return string.Concat(
            from a in Enumerable.Range(0, 720)
            from b in Enumerable.Range(0, a)
            where random.NextDouble() < (a / 10 == b / 10 ? 1 : a / 60 == b / 60 ? 0.1 : 0.001)
            select $"{a} {b}\n");
    }

    private static async Task<SearchResult[]> ListScalesAsync(Graph graph, string seed) => await Task.WhenAll(
        ((AutoDetails)(await graph.FindCommunityAsync(seed)).Details).Scales
            .Select(scale => graph.FindCommunityAsync(seed, new Auto { Scale = scale.Scale })));

    private Task<Graph> ImportAsync(string text, bool indexed = true) =>
        _engine.ImportAsync($"g{Guid.NewGuid():N}", Files.Stream(text), new() { NoIndex = !indexed });
}
