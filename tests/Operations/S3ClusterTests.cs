using System.Text.Json;
using Coterie.Stores.S3;

namespace Coterie.Tests.Operations;

/// <summary>The life of a store whose blocks are in S3, as the manual tells it.</summary>
[Collection(nameof(Alone))]
public sealed class S3ClusterTests(S3Process server) : IClassFixture<S3Process>, IDisposable
{
    // Its rows take two shards.
    private static readonly string Large = string.Concat(Enumerable.Range(0, 180_000).Select(vertex => $"{vertex} {vertex + 1} 2\n"));

    private readonly ProcessCluster _cluster = new();
    private readonly string _address = S3Process.NewAddress();

    private ServerProcess Silo => _cluster.Silos[0];

    private (string, string) Endpoint => ("AWS_ENDPOINT_URL", server.Url);

    public void Dispose() => _cluster.Dispose();

    [Fact]
    public async Task Blocks_move_while_the_cluster_works_and_after_a_move_that_was_cut_off()
    {
        await _cluster.StartAsync(1);
        await Silo.InsistAsync("PUT large", Large);
        await Silo.InsistAsync("PUT small", "a b");
        string job = await RunJobAsync("large");
        string[] before = await ReadAllAsync(job);

        await _cluster.StartSiloAsync(1, ["--blocks", _address, "--cache-size", "0"], Endpoint);
        Assert.Contains("runs without --blocks", (await RunAsync("blocks move")).Errors);
        Assert.Equal(0, await Silo.StopAsync());
        await _cluster.StartSiloAsync(0, ["--blocks", _address, "--cache-size", "0"], Endpoint);
        await Silo.AddEdgeAsync("small", "b", "c");
        Assert.Empty(await server.ListAsync(_address));

        // The first move loses its server after a few objects.
        await using S3Proxy proxy = await new S3Proxy(server).StartAsync();
        proxy.Choose = _ => Task.FromResult(proxy.Passed.Count < 25 ? S3Fault.None : S3Fault.Busy);
        Assert.Contains("status 503", (await RunAsync("blocks move", endpoint: proxy.Url)).Errors);
        Assert.NotEmpty(await server.ListAsync(_address));
        Assert.NotEmpty(await ListBlocksInRedisAsync());
        Assert.Equal(before, await ReadAllAsync(job));

        Task<Outcome> moving = RunAsync("blocks move");
        int edits = 0;
        while (!moving.IsCompleted)
        {
            await _cluster.Silos[edits % 2].AddEdgeAsync("small", "a", $"new{edits}");
            await Silo.InsistAsync("POST large/local", $$"""{"seeds":["{{edits * 7919 % 180_000}}"],"method":"rnn"}""");
            edits++;
        }

        Assert.StartsWith("Moved", (await moving).Output);
        Assert.Empty(await ListBlocksInRedisAsync());
        Assert.Equal(before, await ReadAllAsync(job));
        Assert.Equal(2 + edits, (await Silo.ListEdgesAsync("small")).Split(", ").Length);
        Assert.StartsWith("Found 0 shards", (await RunAsync("blocks sweep")).Output);
    }

    [Fact]
    public async Task A_silo_that_would_not_find_the_blocks_is_refused_with_the_cause()
    {
        await _cluster.Redis.StartAsync();
        Assert.Contains("no such bucket", (await RunAsync("serve", "s3://absent/a")).Errors);
        await _cluster.StartSiloAsync(0, ["--blocks", _address], Endpoint);
        await Silo.InsistAsync("PUT g", "a b");

        Assert.Contains($"every silo needs --blocks {_address}", (await Shell.RunAsync("serve", "--redis", _cluster.Redis.Address)).Errors);
        Assert.Contains("neither that nor a copy", (await RunAsync("serve", S3Process.NewAddress())).Errors);
        Assert.Contains("--blocks needs --redis", (await Shell.RunAsync("serve", "--blocks", _address)).Errors);

        // This is the first thing that a silo of 0.1.109 does. The silos put the bar back if Redis loses it.
        await _cluster.Redis.RunAsync("flushall");
        await Eventually.HoldsAsync(
            async () => (await _cluster.Redis.RunAsync("get", "coterie/silo-secret")).Output.Contains("WRONGTYPE"), "0.1.109 is barred");

        Silo.Kill();
        await _cluster.Redis.RunAsync("flushall");
        Assert.Contains("holds blocks that this Redis knows nothing of", (await RunAsync("serve")).Errors);
    }

    [Fact]
    public async Task A_backup_of_both_stores_is_whole_although_the_silos_delete_meanwhile()
    {
        await _cluster.Redis.StartAsync();
        await _cluster.StartSiloAsync(0, ["--blocks", _address], Endpoint);
        await Silo.InsistAsync("PUT large", "a b\nb c");
        string job = await RunJobAsync("large");
        string[] before = await ReadAllAsync(job);

        using RedisProcess restored = new();
        string copy = S3Process.NewAddress();
        Assert.StartsWith("No block is deleted", (await RunAsync("blocks hold --for 1h")).Output);
        await _cluster.Redis.RunAsync("--rdb", restored.Folder["dump.rdb"]);
        (await _cluster.Http.DeleteAsync($"{Silo.Url}/v1/jobs/{job}")).EnsureSuccessStatusCode();
        await Silo.InsistAsync("PUT later?noIndex=true", "x y");
        await Eventually.HoldsAsync(
            async () => (await RunAsync("blocks sweep")).Output.StartsWith("Found 3 ", StringComparison.Ordinal), "the job is forgotten");
        using (S3Bucket bucket = server.Open(_address))
        {
            await foreach ((string key, _) in bucket.ListAsync(""))
            {
                await server.ReplaceAsync(copy, key, await server.ReadAsync(_address, key));
            }
        }

        int held = (await server.ListAsync(_address)).Length;
        await RunAsync("blocks hold --for 0");
        await Eventually.HoldsAsync(async () => (await server.ListAsync(_address)).Length == held - 3, "the job's result is deleted");

        Silo.Kill();
        await restored.StartAsync("--appendonly", "no");
        await restored.RunAsync("del", "coterie/members/coterie");
        using ServerProcess silo = await ServerProcess.StartAsync(["--redis", restored.Address, "--blocks", copy], Endpoint);
        _cluster.Silos[0] = silo;
        Assert.Contains("on hold", (await RunAsync("blocks sweep --delete", copy, restored)).Errors);
        await RunAsync("blocks hold --for 0", copy, restored);
        Assert.StartsWith("Deleted 4 shards", (await RunAsync("blocks sweep --delete", copy, restored)).Output);
        Assert.Equal(before, await ReadAllAsync(job));
    }

    private Task<Outcome> RunAsync(string command, string? address = null, RedisProcess? redis = null, string? endpoint = null) =>
        Shell.FinishAsync(Shell.Start(
            Shell.Coterie,
            [.. command.Split(' '), "--redis", (redis ?? _cluster.Redis).Address, "--blocks", address ?? _address],
            ("AWS_ENDPOINT_URL", endpoint ?? server.Url)));

    private async Task<string[]> ListBlocksInRedisAsync() => (await _cluster.Redis.RunAsync("keys", "coterie/state/shard/*")).Lines;

    private async Task<string> RunJobAsync(string graph)
    {
        HttpResponseMessage started = await Silo.InsistAsync($"POST {graph}/jobs", """{"method":"louvain"}""");
        string id = JsonElement.Parse(await started.Content.ReadAsStringAsync()).GetProperty("id").ToString();
        Assert.Contains("succeeded", await _cluster.Http.GetStringAsync($"{Silo.Url}/v1/jobs/{id}?wait=100"));
        return id;
    }

    private async Task<string[]> ReadAllAsync(string job) =>
    [
        await Silo.ListEdgesAsync("large"),
        await _cluster.Http.GetStringAsync($"{Silo.Url}/v1/jobs/{job}/result?format=csv"),
    ];
}
