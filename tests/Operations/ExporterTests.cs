using System.Collections.Concurrent;
using Coterie.Silo.Hosting;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.Configuration;

namespace Coterie.Tests.Operations;

public class ExporterTests
{
    [Theory]
    [InlineData("", false, false, false)]
    [InlineData("EXPORTER_OTLP_ENDPOINT=x", true, true, true)]
    [InlineData("EXPORTER_OTLP_LOGS_ENDPOINT=x TRACES_EXPORTER=none METRICS_EXPORTER=prometheus", false, false, true)]
    [InlineData("EXPORTER_OTLP_ENDPOINT=x TRACES_EXPORTER= LOGS_EXPORTER=NONE", true, true, false)]
    [InlineData("METRICS_EXPORTER=prometheus,otlp", false, true, false)]
    [InlineData("EXPORTER_OTLP_ENDPOINT=x TRACES_EXPORTER=otlp SDK_DISABLED=True", false, false, false)]
    public void The_standard_variables_choose_the_signals(string variables, bool traces, bool metrics, bool logs)
    {
        IEnumerable<KeyValuePair<string, string?>> pairs = variables.Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select(pair => KeyValuePair.Create("OTEL_" + pair.Split('=')[0], (string?)pair.Split('=')[1]));
        Assert.Equal(new(traces, metrics, logs), OtlpSignals.Read(new ConfigurationBuilder().AddInMemoryCollection(pairs).Build()));
    }

    [Theory]
    [InlineData("OTEL_TRACES_EXPORTER", "zipkin", "/v1/logs /v1/metrics")]
    [InlineData("OTEL_METRICS_EXPORTER OTEL_LOGS_EXPORTER", "none", "/v1/traces")]
    [InlineData("OTEL_SDK_DISABLED", "true", "")]
    public async Task A_signal_that_is_off_never_reaches_the_collector_and_the_metrics_route_stays(string names, string value, string paths)
    {
        ConcurrentDictionary<string, bool> reached = [];
        await using WebApplication collector = await MockServer.StartAsync(context =>
        {
            reached[context.Request.Path] = true;
            return Task.CompletedTask;
        });
        using TempFolder folder = new();
        using ServerProcess server = await ServerProcess.StartAsync(
            ["--data", folder.Root],
            [
                ("OTEL_EXPORTER_OTLP_ENDPOINT", collector.Urls.Single()),
                ("OTEL_EXPORTER_OTLP_PROTOCOL", "http/protobuf"),
                .. names.Split(' ').Select(name => (name, value)),
            ]);
        await server.InsistAsync("PUT g", "a b");
        using HttpClient http = new();
        Assert.Contains("coterie_import_duration_seconds_count", await http.GetStringAsync(server.Url + "/metrics"));

        // A server sends all that it has when it stops.
        Assert.Equal(0, await server.StopAsync());
        Assert.Equal(paths, string.Join(' ', reached.Keys.Order()));
        Assert.Equal(value == "zipkin", server.Log.Contains($"{names}={value} is ignored"));
    }
}
