namespace Coterie.Tests.Contract;

/// <summary>The part about two-mode graphs, and attributes that outlast an import.</summary>
public abstract partial class ContractTests
{
    // Users 1 to 3 buy item 1, users 4 and 5 buy items 2 and 3, and user 3 buys item 2 as well.
    private const string Purchases = "user,item\n1,1\n2,1\n3,1\n3,2\n4,2\n4,3\n5,2\n5,3\n";

    [Fact]
    public async Task A_job_on_a_two_mode_graph_has_barbers_null_model_unless_asked_for_the_ordinary_one()
    {
        Graph graph = await Coterie.ImportAsync(_name, Files.Stream(Purchases), new() { TwoMode = true });
        Job job = await graph.StartJobAsync(new Leiden(), "key");
        await job.WaitAsync();
        JobResult result = await job.GetResultAsync();
        Assert.Equal("0: item:1 user:1 user:2 user:3 | 1: item:2 item:3 user:4 user:5", await SpellAsync(job));
        Assert.Equal("bipartite", result.Details.NullModel);
        Assert.Equal((7 / 8.0) - (((4 * 3) + (4 * 5)) / 64.0), result.Modularity!.Value, 1e-12);
        Assert.Equal(new Leiden { NullModel = "bipartite" }, job.Info.Options);
        Assert.Equal(job.Id, (await graph.StartJobAsync(new Leiden(), "key")).Id);

        JobResult ordinary = await graph.DetectAsync(new Leiden { NullModel = "ordinary" });
        Assert.Equal("ordinary", ordinary.Details.NullModel);
        Assert.Equal((7 / 8.0) - (((7 * 7) + (9 * 9)) / 256.0), ordinary.Modularity!.Value, 1e-12);
        Assert.Equal("ordinary", (await graph.DetectAsync(new Infomap())).Details.NullModel);
    }

    [Fact]
    public async Task A_result_and_a_search_are_limited_to_one_side()
    {
        Graph graph = await Coterie.ImportAsync(_name, Files.Stream(Purchases), new() { TwoMode = true });
        Job job = await graph.StartJobAsync(new Leiden());
        await job.WaitAsync();
        JobResult items = await job.GetResultAsync(new() { Side = "Item" });
        Assert.Equal("item", items.Side);
        Assert.Equal([(1, 2, 4.0), (0, 1, 3.0)], items.Communities.Select(one => (one.Id, one.Size, one.InternalWeight!.Value)));
        MemoryStream table = new();
        await job.ExportAsync(table, "csv", new() { Side = "user", Vertex = "item:3" });
        Assert.Equal("vertex,community\nuser:4,1\nuser:5,1\n"u8.ToArray(), table.ToArray());

        SearchResult both = await graph.FindCommunityAsync("item:3", new Auto { Size = 4 });
        SearchResult found = await graph.FindCommunityAsync("item:3", new Auto { Size = 4, Side = "user", Explain = true });
        Assert.Equal(["user:4", "user:5"], found.Members);
        Assert.Equal(("user", 2, true, both.Conductance), (found.Side, found.Size, found.ContainsSeeds, found.Conductance));
        Assert.Equal(["1 item:3 user:4", "2 item:3 user:5"], found.Evidence!.Select(one => $"{one.Rank} {string.Join(' ', one.Path)}"));
    }

    [Theory]
    [InlineData(true, "The graph has no side 'shop'; its sides are 'user' and 'item'.")]
    [InlineData(false, "--side needs a graph with two sides, which is one read with --two-mode.")]
    public async Task A_side_that_the_graph_lacks_is_refused(bool twoMode, string message)
    {
        Graph graph = await Coterie.ImportAsync(_name, Files.Stream(Purchases), new() { TwoMode = twoMode });
        Job job = await graph.StartJobAsync(new Louvain());
        await job.WaitAsync();
        Assert.Equal(message, await FailsAsync(ErrorCodes.InvalidOption, () => job.GetResultAsync(new() { Side = "shop" })));
        IAsyncEnumerable<SearchOutcome> batch = graph.FindCommunityOfEachVertexAsync(new Auto { Side = "shop" });
        Assert.Equal(message, await FailsAsync(ErrorCodes.InvalidOption, () => batch.ToArrayAsync().AsTask()));
    }

    [Fact]
    public async Task Barbers_null_model_is_refused_without_sides()
    {
        Graph graph = await Coterie.ImportAsync(_name, Triangles);
        Leiden method = new() { NullModel = "bipartite" };
        Assert.Contains("--two-mode", await FailsAsync(ErrorCodes.InvalidOption, () => graph.StartJobAsync(method)));
        Assert.Null((await graph.DetectAsync(new Leiden { NullModel = "ordinary" })).Details.NullModel);
    }

    [Fact]
    public async Task A_new_import_keeps_the_attributes_if_it_is_asked_to()
    {
        await ImportLabelledTrianglesAsync();
        Graph graph = await Coterie.ImportAsync(_name, Files.Stream("b new\nb x"), new() { KeepAttributes = true });
        VertexAttributes[] vertices = await graph.ReadAttributesAsync().ToArrayAsync();
        Assert.Equal(["person", null, "shop"], vertices.Select(vertex => vertex.Values.GetValueOrDefault("kind")));
        Assert.Contains(
            "Kept the attributes of 2 vertices from version 2; lost those of 4 vertices that the file does not have.", graph.Info.Notes);
    }
}
