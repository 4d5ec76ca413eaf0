using System.Net;
using System.Text.Json;
using System.Text.RegularExpressions;
using Coterie.Contracts.Json;
using Microsoft.Extensions.DependencyInjection;

namespace Coterie.Tests.Operations;

[Collection(nameof(Alone))]
public sealed class FailoverTests : IDisposable
{
    private const string Batch = """{"eachVertex":true,"method":"rnn"}""";

    private static readonly PlainGraph Graph = PlainGraph.Planted(40_000, 40, 6, 2);
    private static readonly string Text = Graph.ToEdgeList();

    private readonly ProcessCluster _cluster = new();

    [Fact]
    public async Task A_batch_outlives_the_death_of_another_silo_and_a_client_that_of_its_gateway()
    {
        await _cluster.StartAsync(1);
        await _cluster.PutAsync(0, "g", Text);
        string[] expected = await ReadLinesAsync(() => { });
        Assert.Equal(Graph.Count, expected.Length);

        await Task.WhenAll(_cluster.StartSiloAsync(1), _cluster.StartSiloAsync(2));
        await _cluster.AwaitSilosAsync(0, 3);
        Assert.Equal(expected, await ReadLinesAsync(_cluster.Silos[2].Kill));
        Assert.All(await _cluster.DescribeAsync(1), silo => Assert.True(silo.GetProperty("searches").GetInt32() > 0));

        // Calls go through all gateways, so the silo that dies carries some.
        CoterieClient client = (await _cluster.ConnectAsync(
            options => options.Redis = _cluster.Redis.Address)).Services.GetRequiredService<CoterieClient>();
        List<string> lines = [];
        await foreach (SearchOutcome outcome in (await client.GetGraphAsync("g")).FindCommunityOfEachVertexAsync(new Rnn()))
        {
            lines.Add(JsonSerializer.Serialize(outcome.Result, CoterieJson.Options));
            if (lines.Count == 3000)
            {
                _cluster.Silos[0].Kill();
            }
        }

        Assert.Equal(expected, lines);
    }

    [Fact]
    public async Task A_rolling_restart_fails_no_request()
    {
        await _cluster.StartAsync(3, "--cache-size", "100KB");
        string small = PlainGraph.Planted(3000, 30, 5, 1).ToEdgeList();
        await _cluster.PutAsync(0, "g", small);
        CoterieClient client = (await _cluster.ConnectAsync(options =>
            Enumerable.Range(0, 3).Select(_cluster.Gateway).ToList().ForEach(options.Gateways.Add)))
            .Services.GetRequiredService<CoterieClient>();
        int serving = 1;
        bool done = false;
        Task<int>[] loads =
        [
            RepeatAsync(async () =>
                (await _cluster.PostAsync(serving, "g/local", """{"seeds":[7]}""")).EnsureSuccessStatusCode().Dispose()),
            RepeatAsync(async () => (await _cluster.PutAsync(serving, "other", small)).EnsureSuccessStatusCode().Dispose()),
            RepeatAsync(async () => Assert.Contains("7", (await (await client.GetGraphAsync("g")).FindCommunityAsync("7")).Members)),
        ];
        for (int place = 0; place < 3; place++)
        {
            // As a load balancer does, new requests go elsewhere first. Those under way are left to the silo.
            serving = (place + 1) % 3;
            Assert.Equal(0, await _cluster.Silos[place].StopAsync());
            await _cluster.StartSiloAsync(place, ["--cache-size", "100KB"]);
        }

        done = true;
        int[] counts = await Task.WhenAll(loads);
        Assert.All(counts, count => Assert.True(count >= 3));
        Assert.Equal(counts[1], (await client.ListVersionsAsync("other")).Count);

        async Task<int> RepeatAsync(Func<Task> request)
        {
            using PeriodicTimer pace = new(TimeSpan.FromMilliseconds(100));
            int count = 0;
            for (; !Volatile.Read(ref done); count++, await pace.WaitForNextTickAsync())
            {
                await request();
            }

            return count;
        }
    }

    [Fact]
    public async Task Silos_outlive_Redis_and_graphs_outlive_the_death_of_everything()
    {
        await _cluster.StartAsync(2);
        (await _cluster.PutAsync(0, "g", Text)).EnsureSuccessStatusCode();
        await _cluster.PostAsync(0, "g/local", """{"seeds":[7]}""");

        _cluster.Redis.Kill();
        await Http.HttpTests.AssertProblemAsync(_cluster.PutAsync(1, "g", "a b"), 503, "unavailable", "store");

        // A load balancer must go on sending the searches below.
        Assert.Equal(HttpStatusCode.OK, (await _cluster.Http.GetAsync(_cluster.Silos[0].Url + "/health/ready")).StatusCode);
        Assert.Equal(HttpStatusCode.OK, (await _cluster.Http.GetAsync(_cluster.Silos[0].Url + "/health/live")).StatusCode);
        foreach (int place in new[] { 0, 0, 1, 1 })
        {
            Assert.Equal(HttpStatusCode.OK, (await _cluster.PostAsync(place, "g/local", """{"seeds":[7]}""")).StatusCode);
        }

        await _cluster.Redis.StartAsync();
        await Eventually.HoldsAsync(async () => (await _cluster.PutAsync(1, "late", "1 2")).IsSuccessStatusCode, "writes work again");
        Array.ForEach([_cluster.Silos[0].Kill, _cluster.Silos[1].Kill, _cluster.Redis.Kill], (Action kill) => kill());
        await _cluster.Redis.StartAsync();
        await _cluster.StartSiloAsync(0);
        await AssertWholeAsync(_cluster.Silos[0].Url);
        Assert.Equal("1 2\n", await _cluster.Http.GetStringAsync(_cluster.Silos[0].Url + "/v1/graphs/late/export?format=edges"));

        string key = (await _cluster.Redis.RunAsync("--scan", "--pattern", "*/strengths/0/block-0")).Lines[0].Replace("strengths", "rows");
        await _cluster.Redis.RunAsync("hset", key, "data", "damaged");
        await _cluster.StartSiloAsync(1);
        await _cluster.AwaitSilosAsync(1, 2);
        List<string> answers = [];

        // Searches go to the silos in turn, and only the new one has to read the store.
        foreach (string name in new[] { "g", "g", "late", "late" })
        {
            answers.Add(await (await _cluster.PostAsync(1, name + "/local", """{"seeds":[1]}""")).Content.ReadAsStringAsync());
        }

        Assert.Contains(answers, answer => answer.Contains("damaged-data") && answer.Contains(key["coterie/state/".Length..]));
    }

    [Fact]
    public async Task A_backup_of_either_store_restores_as_the_manual_says()
    {
        using TempFolder folder = new();
        using (ServerProcess alone = await ServerProcess.StartAsync(["--data", folder["live"]]))
        {
            await _cluster.Http.PutAsync(alone.Url + "/v1/graphs/g", new StringContent(Text));
            Directory.CreateDirectory(folder["restored"]);
            await Shell.FinishAsync(Shell.Start("sqlite3", [folder["live/coterie.db"], $"VACUUM INTO '{folder["restored/coterie.db"]}'"]));
        }

        using (ServerProcess restored = await ServerProcess.StartAsync(["--data", folder["restored"]]))
        {
            await AssertWholeAsync(restored.Url);
        }

        await _cluster.StartAsync(1);
        await _cluster.PutAsync(0, "g", Text);
        using RedisProcess fresh = new();
        await _cluster.Redis.RunAsync("config", "set", "repl-diskless-sync-delay", "0");
        await _cluster.Redis.RunAsync("--rdb", fresh.Folder["dump.rdb"]);
        _cluster.Silos[0].Kill();
        await fresh.StartAsync("--appendonly", "no", "--appendfsync", "everysec", "--maxmemory-policy", "allkeys-lru");
        using (ServerProcess early = await ServerProcess.StartAsync(["--redis", fresh.Address, "--cluster-id", "early"]))
        {
            Assert.Matches("(?s)may evict keys.*no append-only persistence", early.Log);
        }

        string manual = await File.ReadAllTextAsync(Path.Combine(Files.Root, "docs", "operations.md"));
        foreach (Match step in Regex.Matches(manual, "^redis-cli ((?:del|config set) [^#\n]*)", RegexOptions.Multiline))
        {
            await fresh.RunAsync(step.Groups[1].Value.Trim().Split(' '));
        }

        using ServerProcess silo = await ServerProcess.StartAsync(["--redis", $"redis://{fresh.Address}"]);
        await AssertWholeAsync(silo.Url);
        Assert.DoesNotContain("Redis at " + fresh.Address + " ", silo.Log);
        Assert.Equal("always", (await fresh.RunAsync("config", "get", "appendfsync")).Lines[1]);
        Assert.DoesNotContain("warn", _cluster.Silos[0].Log);
    }

    public void Dispose() => _cluster.Dispose();

    private async Task AssertWholeAsync(string url) =>
        Assert.Equal(string.Concat(Graph.Edges.Select(edge => $"{edge.Source} {edge.Target}\n")),
            await _cluster.Http.GetStringAsync(url + "/v1/graphs/g/export?format=edges"));

    private async Task<string[]> ReadLinesAsync(Action midway)
    {
        using HttpResponseMessage response = await _cluster.PostAsync(0, "g/local/batch", Batch);
        using StreamReader reader = new(await response.Content.ReadAsStreamAsync());
        List<string> lines = [];
        while (await reader.ReadLineAsync() is { } line)
        {
            lines.Add(line);
            if (lines.Count == 10_000)
            {
                midway();
            }
        }

        return [.. lines];
    }
}
