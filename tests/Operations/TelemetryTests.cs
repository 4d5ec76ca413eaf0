using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text;
using System.Text.Json;
using Microsoft.AspNetCore.Builder;

namespace Coterie.Tests.Operations;

[Collection(nameof(Alone))]
public sealed class TelemetryTests : IDisposable
{
    private readonly ProcessCluster _cluster = new();

    [Fact]
    public async Task One_trace_runs_from_the_request_through_search_and_shard_grains_on_two_silos()
    {
        // OTLP is protobuf, in which a trace's id and its spans' names stand as they are. Each silo exports under its own path.
        ConcurrentDictionary<string, string> exported = [];
        await using WebApplication collector = await MockServer.StartAsync(async context =>
        {
            string body = await new StreamReader(context.Request.Body, Encoding.Latin1).ReadToEndAsync();
            exported.AddOrUpdate(context.Request.Path, body, (_, before) => before + body);
        });
        await _cluster.Redis.StartAsync();
        await Task.WhenAll(Enumerable.Range(0, 2).Select(place => _cluster.StartSiloAsync(
            place,
            ["--cache-size", "0", "--log-format", "json"],
            ("OTEL_EXPORTER_OTLP_ENDPOINT", $"{collector.Urls.Single()}/{place}"),
            ("OTEL_EXPORTER_OTLP_PROTOCOL", "http/protobuf"),
            ("OTEL_BSP_SCHEDULE_DELAY", "100"),
            ("OTEL_METRIC_EXPORT_INTERVAL", "500"))));
        await _cluster.AwaitSilosAsync(0, 2);
        await _cluster.PutAsync(0, "g", PlainGraph.Planted(300, 30, 5, 1).ToEdgeList());

        const string TraceId = "one-traced-batch";
        _cluster.Http.DefaultRequestHeaders.Add(
            "traceparent", $"00-{Convert.ToHexStringLower(Encoding.ASCII.GetBytes(TraceId))}-00000000000000a1-01");
        await Eventually.HoldsAsync(
            async () =>
            {
                await (await _cluster.PostAsync(
                    0, "g/local/batch", """{"queries":[[1],[2],[3],[4]],"method":"rnn"}""")).Content.ReadAsStringAsync();
                return HasSpan(0, "POST /v1/graphs/{name}/local/batch") && HasSpan(1, "SearchAsync")
                    && (HasSpan(0, "ReadRowsAsync") || HasSpan(1, "ReadRowsAsync"));
            },
            "both silos have exported the trace");
        await Eventually.HoldsAsync(
            () => exported.GetValueOrDefault("/1/v1/metrics", "").Contains("coterie.search.duration"), "metrics are exported");
        Assert.Contains(
            _cluster.Silos[..2].SelectMany(silo => silo.Log.Split('\n')).Select(line => JsonElement.Parse(line).GetProperty("State")),
            state => state.TryGetProperty("Vertices", out JsonElement vertices) && vertices.GetInt32() == 300);

        bool HasSpan(int place, string name) =>
            exported.GetValueOrDefault($"/{place}/v1/traces", "")
                .Split(TraceId)
                .Skip(1)
                .Any(span => span[..Math.Min(span.Length, 160)].Contains(name));
    }

    [Fact]
    public async Task Prometheus_scrapes_the_metrics_with_the_read_key()
    {
        using TempFolder folder = new();
        using ServerProcess server =
            await ServerProcess.StartAsync(["--data", folder["data"]], ("COTERIE_API_KEY", "all-key"), ("COTERIE_READ_KEY", "read-key"));
        _cluster.Http.DefaultRequestHeaders.Authorization = new("Bearer", "all-key");
        await _cluster.Http.PutAsync(server.Url + "/v1/graphs/g", new StringContent("a b"));
        await _cluster.Http.PostAsync(server.Url + "/v1/graphs/g/local/batch", new StringContent("""{"eachVertex":true,"method":"rnn"}"""));
        string address = $"127.0.0.1:{Shell.FreePort()}";
        string config = folder.Write("prometheus.yml", $$"""
            scrape_configs:
              - job_name: coterie
                scrape_interval: 1s
                authorization: { credentials: read-key }
                static_configs: [{ targets: ["{{new Uri(server.Url).Authority}}"] }]
            """);
        using Process prometheus = Shell.Start(
            "prometheus",
            [$"--config.file={config}", $"--storage.tsdb.path={folder["tsdb"]}", $"--web.listen-address={address}", "--log.level=error"]);
        try
        {
            const string Query = """
                (sum(coterie_search_duration_seconds_count{method="rnn"}) == 2)
                and (sum(coterie_import_duration_seconds_count{outcome="stored"}) == 1)
                and (sum(coterie_cache_size_bytes) > 0) and (sum(coterie_queue_length) == 0) and (sum(coterie_cache_misses_total) > 0)
                """;
            string answer = "";
            await Eventually.HoldsAsync(
                async () => await Record.ExceptionAsync(
                    async () =>
                        answer = await _cluster.Http.GetStringAsync(
                            $"http://{address}/api/v1/query?query={Uri.EscapeDataString(Query)}")) is null
                    && answer.Contains("\"value\""),
                "Prometheus has the figures");
            Assert.Contains("\"2\"]", answer);
        }
        finally
        {
            prometheus.Kill();
            await prometheus.WaitForExitAsync();
        }
    }

    public void Dispose() => _cluster.Dispose();
}
