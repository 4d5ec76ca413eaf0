using Coterie.Contracts.Methods;

namespace Coterie.Tests.Grains;

public class EditTests(OneSilo silo) : IClassFixture<OneSilo>
{
    private const string Triangles = "a b\nb c\na c\nd e\ne f\nd f\nc d";

    private readonly Cluster _cluster = silo.Cluster;

    private CoterieClient Client => _cluster.Client;

    [Fact]
    public async Task An_edit_says_what_it_did_and_a_bad_one_changes_nothing()
    {
        await _cluster.ImportAsync("notes", Triangles);
        Graph graph = await Client.EditAsync(
            "notes",
            new() { AddEdges = [new("a", "b", 3), new("x", "x"), new("f", "g")], RemoveEdges = [new("a", "f"), new("d", "c")], RemoveVertices = ["e", "?"] });
        Assert.Equal((2, 7, 5, true), (graph.Info.Version, graph.Info.Vertices, graph.Info.Edges, graph.Info.Weighted));
        Assert.All(["no edge to remove for 1 pair", "no vertex to remove for 1 name", "weight of 1 edge", "1 self-loop"], words =>
            Assert.Contains(graph.Info.Notes, note => note.Contains(words)));
        foreach (Edge bad in new Edge[] { new("a", "z", double.NaN), new("a", "z", -1), new("", "z"), new("a", "\ud800"), new("a", "z", 1e308) })
        {
            await Assert.ThrowsAsync<CoterieException>(() => Client.EditAsync("notes", new() { AddEdges = [new("p", "q", 1e308), bad] }));
        }

        Assert.Equal(2, (await Client.GetGraphAsync("notes")).Info.Version);
    }

    [Fact]
    public async Task Every_job_sees_an_edited_graph_as_if_it_had_been_imported_even_an_emptied_one()
    {
        await _cluster.ImportAsync("edited", Triangles);
        Graph edited = await Client.EditAsync("edited", new() { AddEdges = [new("0", "b"), new("0", "c"), new("dd", "e", 2)], RemoveVertices = ["a"] });
        await _cluster.ImportAsync("fresh", "x y");
        Graph fresh = await _cluster.ImportAsync("fresh", (await ModelGraph.ReadAsync(edited)).ToString());
        Graph empty = await Client.EditAsync("edited", new() { RemoveVertices = await edited.ReadVerticesAsync().ToArrayAsync() });
        foreach (JobMethod method in MethodCatalog.Jobs.All.Select(method => method.Create()).Cast<JobMethod>())
        {
            Assert.Equal(JobTests.Text(await fresh.DetectAsync(method)), JobTests.Text(await edited.DetectAsync(method)));
            Assert.True(await empty.DetectAsync(method) is { Communities: [], Unassigned: [], Modularity: null });
        }

        Assert.Empty(await empty.FindCommunityOfEachVertexAsync().ToArrayAsync());
    }

    [Fact]
    public async Task A_batch_and_a_job_see_one_version_while_it_is_edited_merged_and_dropped()
    {
        EngineSettings settings = new() { KeepVersions = 1, SmallestMerge = 0, CacheSize = 0, LeaseTerm = TimeSpan.FromSeconds(3) };
        await using Cluster cluster = await Cluster.StartAsync(2, settings);
        Graph first = await cluster.ImportAsync("g", Triangles);
        string expected = JobTests.Text(await first.DetectAsync()), firstRows = cluster.Storage.Keys.Single(key => key.Contains("/rows/"));
        Job ahead = await first.StartJobAsync(new Leiden { Iterations = 1_000_000 }), job = await first.StartJobAsync();
        await using (IAsyncEnumerator<SearchOutcome> batch =
            first.FindCommunitiesAsync(Enumerable.Repeat("a", int.MaxValue), new PageRank()).GetAsyncEnumerator())
        {
            // It goes on until the collector has shown that it can take a later base away.
            HashSet<string> bases = [];
            await Eventually.HoldsAsync(EditAndSearchAsync, "a merged base is collected");
            for (int i = 0; i < 3000; i++)
            {
                Assert.True(await batch.MoveNextAsync() && batch.Current.Result is { Version: 1, Size: 3 });
            }

            async Task<bool> EditAndSearchAsync()
            {
                Assert.True(await batch.MoveNextAsync());
                Assert.Equal("1 a b c", $"{batch.Current.Result!.Version} {string.Join(' ', batch.Current.Result.Members)}");
                await cluster.Client.EditAsync("g", new() { AddEdges = [new("a", $"{Guid.NewGuid()}")], RemoveVertices = ["b"] });
                bases.UnionWith(cluster.Storage.Keys.Where(key => key.Contains("/rows/")));
                return !bases.All(cluster.Storage.Keys.Contains);
            }
        }

        Assert.Equal(ErrorCodes.UnknownVersion, (await Assert.ThrowsAsync<CoterieException>(() => cluster.Client.GetGraphAsync("g", 1))).Code);
        await ahead.CancelAsync();
        await job.WaitAsync();
        Assert.Equal(expected, JobTests.Text(await job.GetResultAsync()));
        await Eventually.HoldsAsync(() => !cluster.Storage.Keys.Contains(firstRows), "the first version is collected");
    }

    [Fact]
    public async Task Edits_from_many_callers_each_make_one_version()
    {
        await _cluster.ImportAsync("busy", "a b");
        Graph[] made = await Task.WhenAll(Enumerable.Range(0, 80).Select(edit => Client.EditAsync("busy", new() { AddEdges = [new("a", $"{edit}")] })));
        Assert.Equal(Enumerable.Range(2, 80), made.Select(graph => graph.Info.Version).Order());
        foreach (Graph graph in made)
        {
            Assert.Equal(graph.Info.Version, await graph.ReadEdgesAsync().CountAsync());
        }
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("louvain")]
    [InlineData("leiden")]
    public async Task Ids_live_on_through_edits_and_imports_and_are_never_used_twice(string name)
    {
        Job job = await (await _cluster.ImportAsync(name, Triangles)).StartJobAsync(Method(null));
        await Client.EditAsync(name, new() { AddEdges = [new("f", "g"), new("e", "g")] });
        Assert.Equal(("1:defg 0:abc", "3 changed"), await UpdateAsync());
        await Client.EditAsync(name, new() { AddEdges = [new("0", "1"), new("1", "2"), new("0", "2")], RemoveVertices = ["a", "b", "c"] });
        Assert.Equal(("1:defg 2:012", "4 changed born 2 ended 0"), await UpdateAsync());
        await _cluster.ImportAsync(name, "0 1\n1 2\n0 2\nx y\ny z\nx z\nx w\nw y");
        Assert.Equal(("3:wxyz 2:012", "4 changed born 3 ended 1"), await UpdateAsync());
        Assert.Equal(("3:wxyz 2:012", "0 changed"), await UpdateAsync());
        Assert.Equal(2, Assert.Single((await job.GetResultAsync(new() { Vertex = "0" })).Communities).Id);

        UpdatableMethod Method(string? from) => (UpdatableMethod)MethodCatalog.Jobs.Get(name).Create() with { From = from };

        async Task<(string, string)> UpdateAsync()
        {
            await job.WaitAsync();
            await (job = await (await Client.GetGraphAsync(name)).StartJobAsync(Method(job.Id))).WaitAsync();
            JobResult result = await job.GetResultAsync();
            CommunityChanges changes = result.Details.Changes!;
            Assert.True(changes is { Merged: [], Split: [], Omitted: 0 });
            return (
                string.Join(' ', result.Communities.Select(community => $"{community.Id}:{string.Concat(community.Members!)}")),
                $"{changes.ChangedVertices} changed" +
                string.Concat(changes.Born.Select(id => $" born {id}").Concat(changes.Ended.Select(id => $" ended {id}"))));
        }
    }

    [Fact]
    public async Task A_job_starts_from_any_finished_job_of_its_graph_and_from_no_other()
    {
        (Graph graph, Graph other) = (await _cluster.ImportAsync("from", Triangles), await _cluster.ImportAsync("another", Triangles));
        foreach (JobMethod method in MethodCatalog.Jobs.All.Select(method => method.Create()).Cast<JobMethod>())
        {
            string id = (await (await graph.StartJobAsync(method)).WaitAsync()).Id;
            Assert.Equal(5.0 / 14, (await graph.DetectAsync(new Leiden { From = id })).Modularity!.Value, 1e-12);
        }

        Job done = await graph.StartJobAsync(), running = await graph.StartJobAsync(new Leiden { Iterations = 1_000_000 });
        await done.WaitAsync();
        Job orphan = await graph.StartJobAsync(new Louvain { From = done.Id });
        Assert.Contains("on the graph 'from'", (await RefuseAsync(other, done.Id)).Message);
        Assert.Equal(ErrorCodes.NoResult, (await RefuseAsync(graph, running.Id)).Code);
        Assert.Equal(ErrorCodes.UnknownJob, (await RefuseAsync(graph, "nonsense")).Code);
        await Client.DeleteJobAsync(done.Id);
        await running.CancelAsync();
        Assert.Equal(new JobError(ErrorCodes.UnknownJob, $"There is no job {done.Id}."), (await orphan.WaitAsync()).Error);

        static Task<CoterieException> RefuseAsync(Graph on, string from) =>
            Assert.ThrowsAsync<CoterieException>(() => on.StartJobAsync(new Leiden { From = from }));
    }
}
