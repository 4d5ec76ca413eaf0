using System.Net;
using Coterie.Tests.Http;

namespace Coterie.Tests.Operations;

[Collection(nameof(Alone))]
public sealed class RedisReplicaTests : IDisposable
{
    private readonly RedisProcess _first = new();
    private readonly RedisProcess _second = new();
    private readonly RedisProcess _third = new();

    [Fact]
    public async Task Only_what_a_replica_has_is_acknowledged_and_that_outlives_a_failover_by_Sentinel()
    {
        await _second.StartReplicaAsync(await _first.StartAsync());
        await _third.StartSentinelAsync(_first, downAfterMilliseconds: 1000);
        using ServerProcess silo = await ServerProcess.StartAsync(["--redis", $"{_third.Address},serviceName=store"]);
        await silo.InsistAsync("PUT g", "a b");

        // The repeat of a deletion finds its work done on the primary, and must still wait.
        await silo.InsistAsync("PUT doomed", "a b");
        await _second.SignalAsync("STOP");
        await HttpTests.AssertProblemAsync(
            silo.SendAsync("DELETE doomed", null, ("Idempotency-Key", "k")), 503, "unavailable", "--redis-replicas");
        await HttpTests.AssertProblemAsync(
            silo.SendAsync("DELETE doomed", null, ("Idempotency-Key", "k")), 503, "unavailable", "--redis-replicas");
        await silo.InsistAsync("POST g/local", """{"seeds":["a"]}""");
        await _second.SignalAsync("CONT");
        await silo.AddEdgeAsync("g", "b", "c");

        _first.Kill();
        await silo.AddEdgeAsync("g", "c", "d");

        // The former primary comes back as a primary, until Sentinel tells it otherwise.
        await _first.StartAsync();
        await silo.AddEdgeAsync("g", "d", "e");
        _first.Kill();
        Assert.Equal("a b, b c, c d, d e", await silo.ListEdgesAsync("g"));
    }

    [Fact]
    public async Task With_no_replicas_asked_for_a_write_does_not_wait()
    {
        await _second.StartReplicaAsync(await _first.StartAsync());
        using ServerProcess silo = await ServerProcess.StartAsync(["--redis", _first.Address, "--redis-replicas", "0"]);
        await _second.SignalAsync("STOP");
        Assert.Equal(HttpStatusCode.Created, (await silo.SendAsync("PUT g", "a b")).StatusCode);
    }

    [Theory, InlineData(true), InlineData(false)]
    public async Task A_planned_failover_is_followed_without_waiting_for_Sentinel(bool hasSentinel)
    {
        await _second.StartReplicaAsync(await _first.StartAsync());
        _ = hasSentinel ? await _third.StartSentinelAsync(_first, downAfterMilliseconds: 600_000) : null;
        string redis = hasSentinel ? $"{_third.Address},serviceName=store" : _first.Address;

        // Neither Sentinel nor the client library's own periodic check comes to help.
        using ServerProcess silo = await ServerProcess.StartAsync(["--redis", redis + ",configCheckSeconds=3600,keepAlive=3600"]);
        await silo.InsistAsync("PUT g", "a b");
        foreach ((RedisProcess from, RedisProcess to, string vertex) in new[] { (_first, _second, "c"), (_second, _first, "d") })
        {
            Assert.Equal("OK", (await from.RunAsync("failover")).Output.Trim());
            await to.AwaitReplicaAsync();
            await silo.AddEdgeAsync("g", "b", vertex);
        }

        Assert.Equal("a b, b c, b d", await silo.ListEdgesAsync("g"));
    }

    [Fact]
    public async Task In_a_Redis_Cluster_every_node_is_checked_and_a_write_waits_for_the_replica_of_its_own_primary()
    {
        await StartNodeAsync(_first);
        await StartNodeAsync(_second, "--maxmemory-policy", "allkeys-lru");
        await StartNodeAsync(_third, "--appendfsync", "everysec");
        await _first.RunAsync("cluster", "addslotsrange", "0", "8191");
        await _second.RunAsync("cluster", "addslotsrange", "8192", "16383");
        string firstBus = (await _first.RunAsync("config", "get", "cluster-port")).Lines[1];
        string secondId = (await _second.RunAsync("cluster", "myid")).Lines[0];
        await Task.WhenAll(
            new[] { _second, _third }.Select(node => node.RunAsync("cluster", "meet", "127.0.0.1", $"{_first.Port}", firstBus)));
        await Eventually.HoldsAsync(
            async () => (await _third.RunAsync("cluster", "replicate", secondId)).Lines is ["OK"], "the third node replicates");
        await _second.AwaitReplicaAsync();
        await Task.WhenAll(new[] { _first, _second, _third }.Select(node => Eventually.HoldsAsync(
            async () =>
                (await node.RunAsync("cluster", "info")).Output.Contains("cluster_state:ok")
                    && (await node.RunAsync("cluster", "nodes")).Output.Contains("slave"),
            "the nodes agree")));

        Outcome apart = await Shell.RunAsync("serve", "--urls", "http://127.0.0.1:0", "--redis", $"{_first.Address},defaultDatabase=1");
        Assert.Contains("has only database 0", apart.Errors);

        using ServerProcess silo = await ServerProcess.StartAsync(["--redis", _first.Address]);
        Assert.Contains($"{_second.Address} may evict keys", silo.Log);
        Assert.Contains($"{_third.Address} flushes lazily", silo.Log);

        // So many blocks lie on both primaries.
        string edges = PlainGraph.Planted(40_000, 40, 6, 2).ToEdgeList();
        await _third.SignalAsync("STOP");
        await HttpTests.AssertProblemAsync(silo.SendAsync("PUT g", edges), 503, "unavailable", "--redis-replicas");
        await _third.SignalAsync("CONT");
        await silo.InsistAsync("PUT g", edges);

        await Eventually.HoldsAsync(async () => (await _third.RunAsync("cluster", "failover")).Lines is ["OK"], "a failover begins");
        await _third.AwaitReplicaAsync();
        await silo.InsistAsync("PUT again", edges);
        Assert.Equal(await silo.ListEdgesAsync("again"), await silo.ListEdgesAsync("g"));
    }

    public void Dispose()
    {
        _first.Dispose();
        _second.Dispose();
        _third.Dispose();
    }

    private static Task<RedisProcess> StartNodeAsync(RedisProcess node, params string[] settings) =>
        node.StartAsync(["--cluster-enabled", "yes", "--cluster-port", $"{Shell.FreePort()}", .. settings]);
}
