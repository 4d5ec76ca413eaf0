namespace Coterie.Tests.Contract;

/// <summary>The part about leaving vertices out, and explaining and describing what a search finds.</summary>
public abstract partial class ContractTests
{
    [Fact]
    public async Task Searches_and_jobs_exclude_by_name_attribute_and_degree()
    {
        Graph graph = await ImportLabelledTrianglesAsync();
        SearchResult found = await graph.FindCommunityAsync("a", new Rnn { Exclude = ["b"], ExcludeWhere = "kind = shop" });
        Assert.Equal(["a", "c"], found.Members);
        Assert.Equal((2, 0), (found.Excluded, found.BoundaryEdges));
        Assert.Equal(["a", "b"], (await graph.FindCommunityAsync("a", new Rnn { MaxDegree = 2 })).Members);
        Assert.Null((await graph.FindCommunityAsync("a", new Rnn { Exclude = [] })).Excluded);

        Leiden method = new() { Exclude = new List<string> { "a", "z" }, ExcludeWhere = "kind = shop", MaxDegree = 3 };
        Job job = await graph.StartJobAsync(method, "key");
        await job.WaitAsync();
        Assert.Equal(method, job.Info.Options);
        Assert.Equal(3, (await job.GetResultAsync()).Excluded);
        Assert.Equal("0: b c | 1: y", await SpellAsync(job));
        Assert.Equal(job.Id, (await graph.StartJobAsync(method with { Exclude = ["a", "z"] }, "key")).Id);
        await FailsAsync(ErrorCodes.KeyReused, () => graph.StartJobAsync(method with { Exclude = ["a"] }, "key"));
    }

    [Fact]
    public async Task An_excluded_seed_fails_its_search_alone()
    {
        Graph graph = await ImportLabelledTrianglesAsync();
        SearchOutcome[] outcomes = await graph.FindCommunitiesAsync(["x", "a"], new Auto { ExcludeWhere = "kind = shop" }).ToArrayAsync();
        Assert.Equal(new(ErrorCodes.InvalidOption, "The seed 'x' is excluded by --exclude-where 'kind = shop'."), outcomes[0].Error);
        Assert.Equal(1, outcomes[1].Result!.Excluded);
    }

    [Theory]
    [InlineData("X", null, null, ErrorCodes.UnknownVertex, "no vertex 'X' to exclude; the nearest names are 'x'")]
    [InlineData("", null, null, ErrorCodes.InvalidOption, "exclude must be a list of at most 10,000 names")]
    [InlineData(null, "kinds = shop", null, ErrorCodes.InvalidOption, "'kinds' for --exclude-where; the nearest names are 'kind'")]
    [InlineData(null, "kind =", null, ErrorCodes.InvalidOption, "--exclude-where ends where it needs a value")]
    [InlineData(null, null, 1, ErrorCodes.InvalidOption, "Every vertex is excluded by --max-degree 1")]
    public async Task A_bad_exclusion_fails_a_whole_batch_or_job(string? name, string? where, int? maxDegree, string code, string message)
    {
        Graph graph = await ImportLabelledTrianglesAsync();
        Auto search = new() { Exclude = name is null ? null : [name], ExcludeWhere = where, MaxDegree = maxDegree };
        Leiden job = new() { Exclude = search.Exclude, ExcludeWhere = where, MaxDegree = maxDegree };
        Assert.Contains(message, await FailsAsync(code, () => graph.FindCommunityOfEachVertexAsync(search).ToArrayAsync().AsTask()));
        Assert.Contains(message, await FailsAsync(code, () => graph.StartJobAsync(job)));
    }

    [Fact]
    public async Task A_search_is_explained_and_described()
    {
        Graph graph = await ImportLabelledTrianglesAsync();
        SearchResult found = await graph.FindCommunityAsync("a", new Rnn { Alpha = 0.9, Explain = true, Describe = true });

        Assert.Equal(["a", "b", "c"], found.Evidence!.Select(member => member.Vertex));
        Assert.Equivalent(new MemberEvidence("c", 3, Math.Sqrt(2.0 / 3), 2, 1, ["a", "c"]), found.Evidence![2], strict: true);
        Assert.Equal("kind = person (100%), age ≈ 21.5", found.Name);
        Assert.Equal(["a", "b", "c"], found.Central);
        Assert.Equal([2, 2, 2], found.Centralities);
        Assert.Equal("person", found.Keys!["kind"]);
        Assert.Equal(3, Assert.IsType<IReadOnlyDictionary<string, int>>(found.Shares!["kind"], exactMatch: false)["person"]);
    }

    private async Task<Graph> ImportLabelledTrianglesAsync()
    {
        await Coterie.ImportAsync(_name, Triangles);
        string table = "vertex,kind,age\na,person,20.5\nb,person,21.5\nc,person,22.5\nx,shop,\ny,firm,70\nz,firm,80\n";
        return await Coterie.SetAttributesAsync(_name, Files.Stream(table));
    }
}
