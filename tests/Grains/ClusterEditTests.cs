namespace Coterie.Tests.Grains;

public class ClusterEditTests(OneSilo silo) : IClassFixture<OneSilo>
{
    private const string Triangles = "a b\nb c\na c\nd e\ne f\nd f\nc d";

    private readonly Cluster _cluster = silo.Cluster;

    private CoterieClient Client => _cluster.Client;

    [Fact]
    public async Task A_batch_and_a_job_see_one_version_while_it_is_edited_merged_and_dropped()
    {
        TestClock clock = new();
        EngineSettings settings = new() { KeepVersions = 1, SmallestMerge = 0, CacheSize = 0, Time = clock };
        await using Cluster cluster = await Cluster.StartAsync(2, settings);
        Graph first = await cluster.ImportAsync("g", Triangles);
        string expected = JobTests.Text(await clock.RunDuringAsync(first.DetectAsync()));
        string firstRows = cluster.Storage.Keys.Single(key => key.Contains("/rows/"));
        Job ahead = await first.StartJobAsync(new Leiden { Iterations = 1_000_000 });
        Job job = await first.StartJobAsync();
        await using (IAsyncEnumerator<SearchOutcome> batch =
            first.FindCommunitiesAsync(Enumerable.Repeat("a", int.MaxValue), new PageRank()).GetAsyncEnumerator())
        {
            // It goes on until the collector has shown that it can take a later base away.
            HashSet<string> bases = [];
            await clock.RunUntilAsync(EditAndSearchAsync, "a merged base is collected", renewed: "g");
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

        Assert.Equal(
            ErrorCodes.UnknownVersion, (await Assert.ThrowsAsync<CoterieException>(() => cluster.Client.GetGraphAsync("g", 1))).Code);
        await ahead.CancelAsync();
        await clock.RunDuringAsync(job.WaitAsync(), renewed: "g");
        Assert.Equal(expected, JobTests.Text(await job.GetResultAsync()));
        await clock.RunUntilAsync(() => !cluster.Storage.Keys.Contains(firstRows), "the first version is collected");
    }

    [Fact]
    public async Task Edits_from_many_callers_each_make_one_version()
    {
        await _cluster.ImportAsync("busy", "a b");
        Graph[] made = await Task.WhenAll(
            Enumerable.Range(0, 80).Select(edit => Client.EditAsync("busy", new() { AddEdges = [new("a", $"{edit}")] })));
        Assert.Equal(Enumerable.Range(2, 80), made.Select(graph => graph.Info.Version).Order());
        foreach (Graph graph in made)
        {
            Assert.Equal(graph.Info.Version, await graph.ReadEdgesAsync().CountAsync());
        }
    }
}
