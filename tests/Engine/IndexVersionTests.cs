using System.Text.Json;
using Coterie.Algorithms.Indexing;
using Coterie.Contracts.Json;
using Coterie.Silo;
using Coterie.Silo.Hosting;

namespace Coterie.Tests.Engine;

/// <summary>Which index a version uses, and that no answer depends on when it was built.</summary>
public class IndexVersionTests
{
    private static readonly string Cliques = string.Concat(
        from a in Enumerable.Range(0, 400)
        from b in Enumerable.Range(a / 20 * 20, a % 20).Append((a + 20) % 400)
        select $"{a} {b}\n");

    [Fact]
    public async Task An_edited_version_follows_vertices_that_move_come_and_go()
    {
        await using CoterieEngine engine = new();
        await engine.ImportTextAsync("g", Cliques);
        Graph graph = await engine.EditAsync("g", new()
        {
            RemoveEdges = [.. Names(1, 19).Select(other => new Edge("0", other))],
            AddEdges = [.. Names(100, 12).SelectMany(other => new Edge[] { new("0", other), new("new", other) }), new("p", "q")],
            RemoveVertices = ["119"],
        });
        Assert.Equal(1, (await graph.GetIndexStatusAsync()).BuiltFrom);
        Assert.Equal(Names(1, 19), (await graph.FindCommunityAsync("5")).Members);
        foreach (string seed in new[] { "0", "new", "115" })
        {
            SearchResult found = await graph.FindCommunityAsync(seed);
            Assert.Equal(["0", .. Names(100, 19), "new"], found.Members);
            Assert.True(((AutoDetails)found.Details).Indexed);
        }

        SearchResult apart = await graph.FindCommunityAsync("p");
        Assert.Equal(["p", "q"], apart.Members);
        Assert.False(((AutoDetails)apart.Details).Indexed);
        Assert.Equal(Names(0, 20), (await (await engine.GetGraphAsync("g", 1)).FindCommunityAsync("5")).Members);
    }

    [Fact]
    public async Task Answers_do_not_depend_on_merges_on_dropped_versions_or_on_when_the_index_was_built()
    {
        await using CoterieEngine early = new();
        await using CoterieEngine late = new(new() { KeepVersions = 1, SmallestMerge = 0, CacheSize = 0 });
        await (await early.ImportTextAsync("g", Cliques)).FindCommunityAsync("0");
        await late.ImportTextAsync("g", Cliques);
        Random random = new(1);
        List<int?> sources = [];
        for (int round = 0; round < 12; round++)
        {
            Edge[] added = [.. Enumerable.Range(0, 60).Select(_ => new Edge($"{random.Next(420)}", $"{random.Next(400)}"))];
            GraphEdit edit = new() { AddEdges = added };
            Graph expected = await early.EditAsync("g", edit);
            Graph found = await late.EditAsync("g", edit);
            sources.Add((await found.GetIndexStatusAsync()).BuiltFrom);
            await Eventually.HoldsAsync(
                async () => (await late.Host.Graph("g").LeaseAsync(found.Info.Id, found.Info.Version)).Content.Layers.Length == 0,
                "the edit is merged");
            if (round % 6 == 5)
            {
                Assert.Equal(await AskAsync(expected), await AskAsync(found));
            }
        }

        // The ninth edit takes the changes past a tenth of the edges.
        Assert.Equal([.. Enumerable.Repeat<int?>(1, 8), .. Enumerable.Repeat<int?>(10, 4)], sources);
    }

    [Fact]
    public async Task A_server_that_is_stopped_at_once_builds_the_index_after_its_start_and_gives_the_same_answers()
    {
        await using CoterieEngine engine = new();
        using TempFolder folder = new();
        ServerSettings settings = new() { Urls = "http://127.0.0.1:0", Data = folder.Root };
        await using (CoterieServer first = await InProcessServer.StartAsync(settings, new() { IndexesAhead = false }))
        {
            using CoterieHttpClient before = new(new Uri(first.Urls[0]));
            Assert.Equal(IndexState.Pending, (await (await before.ImportTextAsync("g", Cliques)).GetIndexStatusAsync()).State);
        }

        await using CoterieServer second = await InProcessServer.StartAsync(settings, new());
        using CoterieHttpClient after = new(new Uri(second.Urls[0]));
        Graph graph = await after.GetGraphAsync("g");
        await Eventually.HoldsAsync(async () => (await graph.GetIndexStatusAsync()).State == IndexState.Ready, "the index is built");
        Assert.Equal(await AskAsync(await engine.ImportTextAsync("g", Cliques)), await AskAsync(graph));
    }

    [Fact]
    public async Task The_wait_for_an_index_is_not_part_of_the_timeout()
    {
        await using CoterieEngine engine = new();
        Graph graph = await engine.ImportTextAsync("g", Cliques);
        Guid job = Guid.NewGuid();
        engine.Host.Engine.Context.JobMemory.Reserve(job, engine.Host.Engine.Context.Settings.JobMemory);
        Task<SearchResult> search = graph.FindCommunityAsync("0", new Auto { Timeout = TimeSpan.FromSeconds(1) });
        await Eventually.HoldsAsync(async () => (await graph.GetIndexStatusAsync()).Phase == "waiting for job memory", "it waits");
        Assert.True((await graph.FindCommunityAsync("0", new Rnn())).ContainsSeeds);
        await Assert.ThrowsAsync<TimeoutException>(() => search.WaitAsync(TimeSpan.FromSeconds(1.2)));
        engine.Host.Engine.Context.JobMemory.Release(job);
        Assert.Equal(Names(0, 20), (await search).Members);
    }

    [Fact]
    public async Task A_graph_too_large_for_the_job_memory_has_a_note_and_is_searched_locally()
    {
        await using CoterieEngine engine = new(new() { JobMemory = 1000 });
        Graph graph = await engine.ImportTextAsync("g", Cliques);
        Assert.StartsWith("The graph has no community index: building it needs", graph.Info.Notes[^1]);
        Assert.False(((AutoDetails)(await graph.FindCommunityAsync("0")).Details).Indexed);
        Assert.Contains("--job-memory", (await Assert.ThrowsAsync<CoterieException>(() => engine.IndexAsync("g"))).Message);
    }

    /// <summary>Pairs of vertices with short names are the smallest store that an index can have beside it.</summary>
    [Fact]
    public async Task The_index_of_the_sparsest_graph_is_under_a_quarter_of_its_columns()
    {
        await using CoterieEngine engine = new();
        string pairs = string.Concat(Enumerable.Range(5000, 2000).Select(i => $"{2 * i} {(2 * i) + 1}\n"));
        Graph graph = await engine.ImportTextAsync("g", pairs);
        await graph.FindCommunityAsync("10000");
        GraphContent content = (await engine.Host.Graph("g").LeaseAsync(graph.Info.Id, 1)).Content;
        CommunityIndex index = engine.Host.Engine.Context.Indexes.FindCached(content.Index!.Id)!;
        var columns = (await engine.Host.Engine.Context.Opener.OpenAsync(content)).Base;
        Assert.InRange(index.ToBundle().Bytes, 1, (columns.Rows.Bytes + columns.Names.Column.Bytes + columns.Strengths.Bytes) / 4);
    }

    private static string[] Names(int first, int count) => [.. Enumerable.Range(first, count).Select(vertex => $"{vertex}")];

    private static async Task<string[]> AskAsync(Graph graph) => await graph.FindCommunitiesAsync(Names(0, 400).Where((_, i) => i % 9 == 0))
        .Select(outcome => JsonSerializer.Serialize(outcome.Result ?? throw new InvalidOperationException(), CoterieJson.Options))
        .ToArrayAsync();
}
