namespace Coterie.Tests.Contract;

/// <summary>The part about sorted tables of vertices and communities.</summary>
public abstract partial class ContractTests
{
    [Fact]
    public async Task A_text_is_found_anywhere_in_a_name_whatever_its_case_accents_and_spaces()
    {
        string[] names =
        [
            "Rene", "rene", "René Łukasz", "Irène", "Rene\u0301e", "Straße 1", "Пётр", "ΟΔΥΣΣΕΎΣ", "İpek", "Nguyễn", "ＡＢＣ", "張三",
            "1207", "a\u00a0b",
        ];
        await Coterie.ImportAsync(_name, names.Select(name => new Edge("hub", name)));
        Graph graph = await Coterie.EditAsync(_name, new() { AddEdges = [new("hub", "Serene")], RemoveVertices = ["1207"] });
        (string Text, string Found)[] cases =
        [
            ("rene", "rene|Rene|Rene\u0301e|René Łukasz|Irène|Serene"), (" RENEL  uk ", "René Łukasz"), ("strasse", "Straße 1"),
            ("петр", "Пётр"), ("δυσσευς", "ΟΔΥΣΣΕΎΣ"), ("ipek", "İpek"), ("NGUYEN", "Nguyễn"), ("bc", "ＡＢＣ"), ("三", "張三"),
            ("A B", "a\u00a0b|ＡＢＣ"), ("20", ""),
        ];
        foreach ((string text, string found) in cases)
        {
            Assert.Equal(found, NamesIn(await graph.GetVertexTableAsync(new() { Text = text })));
        }

        VertexTable page = await graph.GetVertexTableAsync(new() { Text = "rene", Offset = 4, Limit = 1 });
        Assert.Equal((6, "Irène"), (page.Total, NamesIn(page)));
    }

    [Fact]
    public async Task Vertices_are_filtered_sorted_counted_and_shown_with_their_links()
    {
        Graph graph = await ImportTrianglesAsync();
        Assert.Equal("c|a|b", await NamesAsync(new() { Sort = "weight", Descending = true, Limit = 3 }));
        Assert.Equal("w|a|b", await NamesAsync(new() { Sort = "degree", Limit = 3 }));
        Assert.Equal("b|a|z|y|x|c|w", await NamesAsync(new() { SortAttribute = "amount", Descending = true }));
        Assert.Equal("x|y|z|a|b|c|w", await NamesAsync(new() { SortAttribute = "amount" }));
        Assert.Equal("z|c", await NamesAsync(new() { Where = "flagged = no", Vertices = ["z", "a", "c", "none"], Descending = true }));
        Assert.Equal([new("no", 4), new("yes", 2)], (await graph.GetVertexTableAsync(new() { Tally = "flagged", Limit = 0 })).Tally!);

        VertexRow row = Assert.Single((await graph.GetVertexTableAsync(new() { Vertices = ["a"], Details = true })).Rows);
        Assert.Equal((2, 6, """{"flagged":"yes","amount":10,"tags":["x","y"]}"""), (row.Degree, row.Weight, Json(row.Attributes)));
        Assert.Equal([new("c", 4), new("b", 2)], row.Links!);
        VertexTableOptions[] refused =
            [new() { Sort = "rank" }, new() { Where = "age > 1" }, new() { Details = true }, new() { Offset = -1 }];
        foreach (VertexTableOptions options in refused)
        {
            await FailsAsync(ErrorCodes.InvalidOption, () => graph.GetVertexTableAsync(options));
        }

        async Task<string> NamesAsync(VertexTableOptions options) => NamesIn(await graph.GetVertexTableAsync(options));
    }

    [Fact]
    public async Task The_members_of_a_community_are_ranked_as_a_search_ranks_them_and_say_what_ties_them()
    {
        Graph graph = await ImportTrianglesAsync();
        Job job = await RunAsync(graph, new Leiden { Exclude = ["w"] });
        SearchResult search = await graph.FindCommunityAsync("x", new Auto { Explain = true, Size = 3, Exclude = ["w"] });
        VertexTable members = await job.GetVertexTableAsync(new() { Community = 1 });
        Assert.Equal(
            search.Evidence!.Select(one => (one.Vertex, new MemberRank(one.Rank, one.Score, one.WeightInside, one.WeightOutside))),
            members.Rows.Select(one => (one.Name, one.Standing!)));

        VertexRow row = Assert.Single((await job.GetVertexTableAsync(new() { Vertices = ["x", "w"], Details = true })).Rows);
        Assert.Equal([(1, 2, 4), (0, 1, 0.5)], row.Ties!.Select(tie => (tie.Community.Id, tie.Edges, tie.Weight)));
        JobResult all = await job.GetResultAsync(new() { AllLevels = true, Vertex = "x" });
        Assert.Equal(Json(all.Communities), Json(row.Levels));
        await FailsAsync(ErrorCodes.InvalidOption, () => job.GetVertexTableAsync(new() { Community = 2 }));
    }

    [Fact]
    public async Task Vertices_in_several_communities_or_in_none_are_listed()
    {
        Job job = await RunAsync(await ImportKarateAsync(), new BigClam { Communities = 3 });
        JobResult result = await job.GetResultAsync();
        IEnumerable<string> shared = result.Communities.SelectMany(one => one.Members!).CountBy(name => name)
            .Where(count => count.Value > 1).Select(count => count.Key).OrderBy(int.Parse);
        Assert.NotEmpty(shared);
        Assert.Equal(string.Join('|', shared), NamesIn(await job.GetVertexTableAsync(new() { Memberships = "several" })));
        Assert.Equal(string.Join('|', result.Unassigned), NamesIn(await job.GetVertexTableAsync(new() { Memberships = "none" })));
    }

    [Fact]
    public async Task Communities_are_sorted_by_their_figures_and_shares_also_when_the_graph_is_gone()
    {
        Job job = await RunAsync(await ImportTrianglesAsync(), new Leiden { Describe = true });
        await Coterie.DeleteGraphAsync(_name);
        JobResult result = await job.GetResultAsync();
        CommunityListing all = await job.GetCommunityTableAsync();
        Assert.Equal((result.Level, 2, result.StandardModularity), (all.Level, all.Total, all.StandardModularity));
        Assert.Equal(Json(result.Communities), Json(all.Rows.Select(row => row with { Level = null })));
        Assert.Equal(1, await FirstAsync(new() { Sort = "inside", Descending = true }));
        Assert.Equal(0, await FirstAsync(new() { Sort = "size", Offset = 1 }));
        Assert.Equal(1, await FirstAsync(new() { SortAttribute = "flagged", SortValue = "yes", Descending = true }));
        Assert.Equal(0, await FirstAsync(new() { SortAttribute = "amount" }));
        await FailsAsync(ErrorCodes.InvalidOption, () => job.GetCommunityTableAsync(new() { SortAttribute = "flagged" }));

        async Task<int> FirstAsync(CommunityTableOptions options) => (await job.GetCommunityTableAsync(options)).Rows[0].Id;
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_community_falls_into_parts_that_lead_back_up_to_it(bool isDendrogram)
    {
        Job job = await RunAsync(await ImportKarateAsync(), isDendrogram ? new GreedyModularity() : new Leiden());
        CommunityListing parts = await job.GetCommunityTableAsync(new() { Community = 0 });
        Assert.InRange(parts.Total, 2, 34);
        Assert.Equal(parts.Whole!.Size, parts.Rows.Sum(part => part.Size));
        foreach (Community part in parts.Rows)
        {
            Community above = (await job.GetCommunityTableAsync(new() { Level = parts.Level, Community = part.Id })).Above!;
            Assert.Equal(Json((object[])[parts.Whole.Size, parts.Whole.Members!]), Json((object[])[above.Size, above.Members!]));
        }

        CommunityListing finest = await job.GetCommunityTableAsync(new() { Level = 0, Community = 0 });
        Assert.Equal((0, 0), (finest.Total, finest.Whole!.Level));
    }

    private static string NamesIn(VertexTable table) => string.Join('|', table.Rows.Select(row => row.Name));

    /// <summary>The triangles a, b, c and x, y, z with a light edge between them, and w at z.</summary>
    private async Task<Graph> ImportTrianglesAsync()
    {
        const string Table = "name,flagged,amount,tags\na,yes,10,x;y\nb,yes,20,x\nc,no,,x\nx,no,1,\ny,no,2,\nz,no,6,\nw,,,\n";
        Edge[] edges = [new("a", "b", 2), new("b", "c", 3), new("c", "a", 4), new("c", "x", 0.5), new("x", "y", 2), new("y", "z", 2)];
        await Coterie.ImportAsync(_name, [.. edges, new("z", "x", 2), new("z", "w", 1)]);
        return await Coterie.SetAttributesAsync(_name, Files.Stream(Table));
    }
}
