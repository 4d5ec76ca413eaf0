namespace Coterie.Tests.Engine;

public class AppendTests(SharedEngine shared) : IClassFixture<SharedEngine>
{
    private const string Header = "time,payer,payee,amount\n";

    private static readonly ReadingOptions Windowed = new() { WeightColumn = "amount", TimeColumn = "time", Window = "3d" };

    private readonly string _name = $"g{Guid.NewGuid():N}";

    private CoterieEngine Engine => shared.Engine;

    [Fact]
    public async Task A_vertex_goes_with_its_last_edge_unless_it_has_attributes()
    {
        await ImportAsync("2026-01-01,a,b,1\n2026-01-01,c,d,1\n2026-01-02,d,e,2");
        await Engine.SetAttributesAsync(_name, Files.Stream("name,kind\na,person"));
        Graph graph = await AppendAsync("2026-01-04,e,f,3\n2026-01-01,x,y,1");
        Assert.Equal(["a", "d", "e", "f"], await graph.ReadVerticesAsync().ToArrayAsync());
        Assert.Equal(
            ["Appended 1 row.", "Left out 1 row from before the window.", "2 rows left the window, and took away 2 edges and 2 vertices."],
            graph.Info.Notes.TakeLast(3));
    }

    [Fact]
    public async Task Expiry_leaves_alone_what_edits_have_added_or_removed()
    {
        await ImportAsync("2026-01-01,a,b,1\n2026-01-03,a,b,2\n2026-01-01,c,d,1\n2026-01-01,gone,d,1");
        GraphEdit edit = new() { RemoveEdges = [new("a", "b")], AddEdges = [new("c", "z", 7)], RemoveVertices = ["gone"] };
        await Engine.EditAsync(_name, edit);
        Graph graph = await AppendAsync("2026-01-04,gone,z,3");
        Assert.Equal("c z 7, gone z 3", await ShowAsync(graph));
        Assert.Equal(["a", "b", "c", "gone", "z"], await graph.ReadVerticesAsync().ToArrayAsync());
        Assert.Equal(5, graph.Info.Vertices);
        Assert.Equal("a b 7, c z 7, gone z 3", await ShowAsync(await AppendAsync("2026-01-04,b,a,5")));
    }

    [Fact]
    public async Task A_large_payment_that_expires_leaves_no_trace()
    {
        await ImportAsync("2026-01-01,a,b,1e40\n2026-01-01,a,b,3e21\n2026-01-01,c,d,9e11\n2026-01-02,a,b,0.1\n2026-01-02,c,d,0.01");
        Assert.Equal("a b 0.1, c d 0.01, x y 1", await ShowAsync(await AppendAsync("2026-01-04,x,y,1")));
    }

    [Fact]
    public async Task Appends_of_thousands_of_rows_give_the_edges_of_one_import()
    {
        Random random = new(3);
        string[] days = [.. Enumerable.Range(10, 16).Select(day => string.Concat(Enumerable.Range(0, 3000).Select(_ =>
            $"2026-01-{day},p{random.Next(1500)},p{random.Next(1500)},{random.Next(1, 4)}\n")))];
        Graph graph = await ImportAsync(days[0]);
        foreach (string day in days[1..])
        {
            graph = await AppendAsync(day);
        }

        Assert.Equal(await ShowAsync(graph), await ShowAsync(await ImportAsync(string.Concat(days))));
    }

    [Fact]
    public async Task A_key_outlasts_its_version_and_the_receipts_of_the_record()
    {
        await using CoterieEngine engine = new(new() { KeepVersions = 2 });
        await engine.ImportTextAsync("g", "a b 1");
        for (int append = 0; append < 1300; append++)
        {
            await engine.AppendAsync("g", Files.Stream("a b 1"), idempotencyKey: $"{append}");
        }

        Graph repeated = await engine.AppendAsync("g", Files.Stream("a b 1"), idempotencyKey: "0");
        Assert.Equal("a b 1301", await ShowAsync(repeated));
        Assert.Equal(["These rows were appended before, as version 2, which is no longer kept."], repeated.Info.Notes);
        Task other = engine.AppendAsync("g", Files.Stream("a b 2"), idempotencyKey: "0");
        Assert.Equal(ErrorCodes.KeyReused, (await Assert.ThrowsAsync<CoterieException>(() => other)).Code);
    }

    [Fact]
    public async Task The_index_and_an_earlier_result_follow_an_append()
    {
        const string Triangles = "2026-01-02,a,b,1\n2026-01-02,b,c,1\n2026-01-02,c,a,1\n"
            + "2026-01-02,x,y,1\n2026-01-02,y,z,1\n2026-01-02,z,x,1\n";
        Graph before = await ImportAsync(Triangles + "2026-01-01,m,a,1\n2026-01-01,m,b,1");
        Job first = await before.StartJobAsync(new Leiden());
        await first.WaitAsync();
        Graph after = await AppendAsync("2026-01-04,m,x,1\n2026-01-04,m,y,1");
        SearchResult found = await after.FindCommunityAsync("m");
        Assert.Equal(["m", "x", "y", "z"], found.Members);
        Assert.True(((AutoDetails)found.Details).Indexed);
        JobResult next = await after.DetectAsync(new Leiden { From = first.Id });
        Assert.Contains(next.Communities, community => community.Members!.SequenceEqual(["m", "x", "y", "z"]));
    }

    [Fact]
    public async Task A_new_import_says_how_it_is_read_differently()
    {
        await ImportAsync("2026-01-01,a,b,1");
        Assert.DoesNotContain((await ImportAsync("2026-01-01,a,b,1")).Info.Notes, note => note.Contains("differently"));
        Graph plain = await Engine.ImportAsync(_name, Files.Stream(Header + "2026-01-01,a,b,1"));
        Assert.Equal(
            "The file is read differently from the last import: --weight-column was 'amount' and is not given; " +
            "--time-column was 'time' and is not given; --window was '3d' and is not given.",
            plain.Info.Notes[^1]);
        Assert.Equal("a b 1, c d 1", await ShowAsync(await AppendAsync("2027-01-01,c,d,5\n2027-01-01,a,b,5")));
    }

    [Theory]
    [InlineData("window", "4d", "The graph was not imported with --window '4d', and an append keeps its rules")]
    [InlineData("repeats", "max", "The graph was not imported with --repeats 'max'")]
    [InlineData("twoMode", "true", "The graph was not imported with --two-mode,")]
    [InlineData("noIndex", "true", "--no-index is for an import")]
    [InlineData("window", "3", "--window must be a span of time with its unit")]
    [InlineData("where", "amount >", "--where")]
    [InlineData("where", "colour = red", "'colour'")]
    [InlineData("badRows", "refuse", "line 3")]
    public async Task A_refused_append_stores_nothing(string option, string value, string message)
    {
        await ImportAsync("2026-01-01,a,b,1");
        ReadingOptions options = Windowed with { Window = "72h" };
        Contracts.Options.OptionSet.Of(typeof(ReadingOptions)).Find(option)!.Set(options, value, option);
        Task append = AppendAsync("2026-01-02,a,b,1\nyesterday,a,b,1", options);
        Assert.Contains(message, (await Assert.ThrowsAsync<CoterieException>(() => append)).Message);
        Assert.Equal(1, (await Engine.GetGraphAsync(_name)).Info.Version);
    }

    [Fact]
    public async Task An_append_past_the_limit_is_refused()
    {
        await using CoterieEngine engine = new(new() { MaxEdit = 2 });
        await engine.ImportTextAsync("g", "a b");
        CoterieException error = await Assert.ThrowsAsync<CoterieException>(() => engine.AppendAsync("g", Files.Stream("a b\nb c\nc d")));
        Assert.Equal(ErrorCodes.LimitExceeded, error.Code);
        Assert.Contains("at most 2 rows, by --max-edit", error.Message);
    }

    [Fact]
    public async Task A_two_mode_graph_keeps_its_sides_through_appends_and_edits()
    {
        ReadingOptions options = new() { TwoMode = true, TimeColumn = "time", Window = "1d" };
        await Engine.ImportAsync(_name, Files.Stream("user,item,time\n5,5,2026-01-01\n6,5,2026-01-01"), options);
        Graph graph = await Engine.AppendAsync(_name, Files.Stream("item,user,time\n7,5,2026-01-02"));
        Assert.Equal(["item:7", "user:5"], await graph.ReadVerticesAsync().ToArrayAsync());
        foreach (Edge wrong in new Edge[] { new("user:5", "user:6"), new("user:5", "7") })
        {
            Task edit = Engine.EditAsync(_name, new() { IncreaseEdges = [wrong] });
            Assert.StartsWith("The graph is two-mode", (await Assert.ThrowsAsync<CoterieException>(() => edit)).Message);
        }
    }

    [Fact]
    public async Task Increases_come_on_top_of_the_other_changes_of_an_edit()
    {
        await Engine.ImportTextAsync(_name, "a b 9500\nb c 4\nc d 5\nd e 6");
        Graph graph = await Engine.EditAsync(_name, new()
        {
            IncreaseEdges = [new("b", "a", 5), new("a", "b", 1), new("b", "c", 1), new("c", "d", 1), new("d", "e", 1), new("a", "z", 2)],
            AddEdges = [new("b", "c", 10)],
            RemoveEdges = [new("c", "d")],
            RemoveVertices = ["e"],
        });
        Assert.Equal("a b 9506, a z 2, b c 11, c d 1, d e 1", await ShowAsync(graph));
        Assert.Equal(["Replaced the weight of 1 edge that the graph had already; an increase would add to it."], graph.Info.Notes);
    }

    private static async Task<string> ShowAsync(Graph graph) =>
        string.Join(", ", await graph.ReadEdgesAsync().Select(edge => $"{edge.Source} {edge.Target} {edge.Weight}").ToArrayAsync());

    private Task<Graph> ImportAsync(string rows) => Engine.ImportAsync(_name, Files.Stream(Header + rows), Windowed);

    private Task<Graph> AppendAsync(string rows, ReadingOptions? options = null) =>
        Engine.AppendAsync(_name, Files.Stream(Header + rows), options);
}
