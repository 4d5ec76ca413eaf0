namespace Coterie.Tests.Sharing;

public class RetentionTests
{
    private readonly TestClock _clock = new();

    [Fact]
    public async Task Versions_and_results_expire_only_on_request_and_without_anybody_asking_for_them()
    {
        await using Cluster cluster = await Cluster.StartAsync(1, new() { Time = _clock });
        CoterieClient coterie = cluster.Client;
        await cluster.ImportWithoutIndexAsync("kept", "a b");
        await cluster.ImportWithoutIndexAsync("ruled", "a b");
        Graph kept = await cluster.ImportWithoutIndexAsync("kept", "a c");
        Graph ruled = await cluster.ImportWithoutIndexAsync("ruled", "a c");
        TimeSpan age = TimeSpan.FromMinutes(3);
        await coterie.SetRetentionAsync("ruled", new() { KeepVersionsFor = age, KeepResultsFor = age });
        Job[] staying = [await kept.StartJobAsync(), await ruled.StartJobAsync(new Leiden { KeepFor = TimeSpan.FromDays(9) })];
        Job[] going = [await ruled.StartJobAsync(), await kept.StartJobAsync(new Leiden { KeepFor = age })];
        DateTimeOffset start = _clock.GetUtcNow();

        await _clock.RunUntilAsync(
            async () => (await coterie.FindGraphsAsync(new() { Name = "ruled" })).Items[0].StoredBytes < ruled.Info.StoredBytes,
            "a version has expired");
        Assert.InRange(_clock.GetUtcNow() - start, age, TimeSpan.MaxValue);
        await _clock.RunUntilAsync(() => going.All(job => !cluster.Storage.Keys.Contains($"job/{job.Id}/record")), "two jobs are gone");
        Assert.Equal(staying.Select(job => job.Id), (await coterie.ListJobsAsync()).Select(job => job.Id));
        Assert.Equal((2, 1), ((await coterie.ListVersionsAsync("kept")).Count, (await coterie.ListVersionsAsync("ruled")).Count));
    }

    [Theory, InlineData(1), InlineData(2), InlineData(3)]
    public async Task Whatever_versions_are_deleted_the_others_stay_whole_and_the_stored_bytes_are_those_of_the_blocks(int seed)
    {
        await using Cluster cluster = await Cluster.StartAsync(1, new() { Time = _clock, SmallestMerge = 1 });
        CoterieClient coterie = cluster.Client;
        Random random = new(seed);
        Dictionary<int, string> expected = [];
        for (int step = 0; step < 40; step++)
        {
            Edge[] edges = [.. Enumerable.Range(0, 300).Select(_ => new Edge($"{random.Next(200)}", $"{random.Next(200)}"))];
            Graph made = (step == 0 ? 0 : random.Next(8)) switch
            {
                0 => await cluster.ImportWithoutIndexAsync("g", string.Concat(edges.Select(edge => $"{edge.Source} {edge.Target}\n"))),
                1 => await coterie.SetAttributesAsync("g", Files.Stream($"name,kind\n{await FirstVertexAsync()},k{step}")),
                _ => await coterie.EditAsync(
                    "g", new() { AddEdges = [.. edges[..60].Select((edge, i) => edge with { Target = $"{step}/{i}" })] }),
            };
            int[] older = [.. expected.Keys];
            expected[made.Info.Version] = await DescribeAsync(made);
            if (older.Length > 2 && random.Next(3) > 0)
            {
                int victim = older[random.Next(older.Length)];
                await coterie.DeleteVersionAsync("g", victim);
                expected.Remove(victim);
            }
        }

        // A store also has an envelope around each block, and the manifests.
        await _clock.RunUntilAsync(
            async () => await CountBlockBytesAsync() < 1.25 * (await coterie.FindGraphsAsync(new())).Items[0].StoredBytes,
            "the rest is gone");
        Assert.InRange((await coterie.GetGraphAsync("g")).Info.StoredBytes, 1, await CountBlockBytesAsync());

        // A new silo has nothing in its cache.
        await cluster.Silos.StopAllSilosAsync();
        await using Cluster fresh = await Cluster.StartAsync(1, storage: cluster.Storage);
        Assert.Equal(expected.Keys.Order(), (await fresh.Client.ListVersionsAsync("g")).Select(version => version.Version));
        foreach ((int version, string content) in expected)
        {
            Assert.Equal(content, await DescribeAsync(await fresh.Client.GetGraphAsync("g", version)));
        }

        async Task<string> FirstVertexAsync() => await (await coterie.GetGraphAsync("g")).ReadVerticesAsync().FirstAsync();

        async Task<long> CountBlockBytesAsync()
        {
            IEnumerable<string> blocks = cluster.Storage.Keys.Where(key => key.StartsWith("shard/", StringComparison.Ordinal));
            return (await Task.WhenAll(blocks.Select(cluster.Storage.ReadAsync))).Sum(item => item?.Bytes.Length ?? 0);
        }
    }

    private static async Task<string> DescribeAsync(Graph graph)
    {
        using MemoryStream text = new();
        await graph.ExportAsync(text, "graphml");
        return Convert.ToBase64String(text.ToArray());
    }
}
