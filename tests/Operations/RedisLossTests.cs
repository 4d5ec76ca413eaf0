using System.Net;

namespace Coterie.Tests.Operations;

/// <summary>Redis comes back with less than it had, under silos that go on running.</summary>
[Collection(nameof(Alone))]
public sealed class RedisLossTests : IDisposable
{
    private static readonly string[] SnapshotsOnly = ["--appendonly", "no"];

    private readonly ProcessCluster _cluster = new();

    [Fact]
    public async Task After_a_return_to_a_snapshot_a_version_number_means_only_what_was_written_since()
    {
        await _cluster.Redis.StartAsync(SnapshotsOnly);
        await Task.WhenAll(_cluster.StartSiloAsync(0), _cluster.StartSiloAsync(1));
        ServerProcess silo = _cluster.Silos[0];
        await silo.InsistAsync("PUT g", "a b\nb c");
        await _cluster.Redis.RunAsync("save");
        string lostTag = (await silo.AddEdgeAsync("g", "a", "lost")).Headers.ETag!.Tag;
        await AssertEverywhereAsync("a b, a lost, b c", known: "lost", unknown: "acked");

        _cluster.Redis.Kill();
        await _cluster.Redis.StartAsync(SnapshotsOnly);
        Assert.NotEqual(lostTag, (await silo.AddEdgeAsync("g", "a", "acked")).Headers.ETag!.Tag);
        await AssertEverywhereAsync("a acked, a b, b c", known: "acked", unknown: "lost");
        Assert.Equal(HttpStatusCode.PreconditionFailed, (await silo.SendAsync("DELETE g", null, ("If-Match", lostTag))).StatusCode);

        // A later version is built on the cached one before it.
        await silo.AddEdgeAsync("g", "c", "d");
        await AssertEverywhereAsync("a acked, a b, b c, c d", known: "acked", unknown: "lost");
    }

    [Theory, InlineData(true), InlineData(false)]
    public async Task Silos_that_an_empty_Redis_has_forgotten_rejoin_and_stay_one_cluster(bool byRestart)
    {
        await _cluster.Redis.StartAsync(SnapshotsOnly);
        await Task.WhenAll(_cluster.StartSiloAsync(0), _cluster.StartSiloAsync(1));
        await _cluster.AwaitSilosAsync(0, 2);
        await _cluster.Silos[0].InsistAsync("PUT g", "a b");
        if (byRestart)
        {
            _cluster.Redis.Kill();
            await _cluster.Redis.StartAsync(SnapshotsOnly);
        }
        else
        {
            await _cluster.Redis.RunAsync("flushall");
        }

        await Eventually.HoldsAsync(
            async () => (await _cluster.Redis.RunAsync("hlen", "coterie/members/coterie")).Lines is ["3"], "both have rejoined");
        await _cluster.StartSiloAsync(2);
        Assert.Equal(3, (await _cluster.DescribeAsync(2)).Length);
        Assert.Equal(HttpStatusCode.NotFound, (await _cluster.Silos[1].SendAsync("GET g")).StatusCode);

        await _cluster.Silos[2].InsistAsync("PUT g", "x y");
        _cluster.Silos[0].Kill();
        await _cluster.AwaitSilosAsync(2, 2);
        Assert.Equal("x y", await _cluster.Silos[1].ListEdgesAsync("g"));
        Assert.Contains("\"g\"", await _cluster.Http.GetStringAsync(_cluster.Silos[1].Url + "/v1/graphs"));
    }

    [Fact]
    public async Task A_silo_that_finds_a_new_cluster_in_its_place_writes_nothing_and_ends()
    {
        await _cluster.StartAsync(1);
        ServerProcess old = _cluster.Silos[0];
        await old.InsistAsync("PUT g", "a b");
        await Shell.SignalAsync(old.Process, "STOP");
        await _cluster.Redis.RunAsync("flushall");
        await _cluster.StartSiloAsync(1);

        Task<HttpResponseMessage> write = old.SendAsync("PUT intruder", "a b");
        await Shell.SignalAsync(old.Process, "CONT");
        await Eventually.HoldsAsync(() => old.Process.HasExited, "the old silo has ended");
        Assert.NotNull(await Record.ExceptionAsync(async () => (await write).EnsureSuccessStatusCode()));
        Assert.Empty((await _cluster.Redis.RunAsync("--scan", "--pattern", "*intruder*")).Lines);
        Assert.Contains("has gone on without this silo", old.Log);
        Assert.Single(await _cluster.DescribeAsync(1));
    }

    public void Dispose() => _cluster.Dispose();

    private async Task AssertEverywhereAsync(string edges, string known, string unknown)
    {
        // Searches go to the silos in turn, and each has its own cache.
        foreach (int place in new[] { 0, 0, 1, 1 })
        {
            ServerProcess silo = _cluster.Silos[place];
            Assert.Equal(edges, await silo.ListEdgesAsync("g"));
            await silo.InsistAsync("POST g/local", $$"""{"seeds":["{{known}}"]}""");
            Assert.Contains(
                "unknown-vertex",
                await (await silo.SendAsync("POST g/local", $$"""{"seeds":["{{unknown}}"]}""")).Content.ReadAsStringAsync());
        }
    }
}
