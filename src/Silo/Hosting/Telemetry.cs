using Coterie.Engine.Services;
using Coterie.Engine.Telemetry;
using Coterie.Grains.Interfaces;
using Coterie.Silo.Http.Pipeline;
using Microsoft.Extensions.Logging;
using OpenTelemetry;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;

namespace Coterie.Silo.Hosting;

/// <summary>Logs, metrics and traces of a server.</summary>
internal static class Telemetry
{
    private static readonly string[] ExportVariables =
        ["OTEL_EXPORTER_OTLP_ENDPOINT", "OTEL_EXPORTER_OTLP_TRACES_ENDPOINT", "OTEL_EXPORTER_OTLP_METRICS_ENDPOINT"];

    public static void AddTelemetry(this WebApplicationBuilder builder, ServerSettings settings)
    {
        AddLogs(builder, settings);
        OpenTelemetryBuilder telemetry = builder.Services.AddOpenTelemetry()
            .ConfigureResource(resource => resource.AddService("coterie").AddEnvironmentVariableDetector())
            .WithMetrics(metrics => metrics
                .AddMeter(Instruments.MeterName, "Microsoft.AspNetCore.Hosting", "Microsoft.Orleans", "System.Runtime")
                .AddPrometheusExporter());
        if (ExportVariables.Any(name => !string.IsNullOrEmpty(builder.Configuration[name])))
        {
            telemetry.UseOtlpExporter().WithTracing(tracing => tracing
                .AddAspNetCoreInstrumentation(http => http.Filter = context => context.Request.Path.StartsWithSegments("/v1"))
                .AddSource("Microsoft.Orleans.Application"));
        }
    }

    public static void MapMetrics(this WebApplication app)
    {
        EngineServices engine = app.Services.GetRequiredService<EngineServices>();
        Instruments instruments = engine.Context.Instruments;
        instruments.Observe("coterie.queue.length", null, "Requests that wait for a thread.", () => engine.Searches.Queued);
        instruments.Observe("coterie.cache.size", "By", "The memory that the cache uses.", () => engine.Context.Cache.Bytes);
        app.MapPrometheusScrapingEndpoint().Needs(Access.Read);
    }

    private static void AddLogs(WebApplicationBuilder builder, ServerSettings settings)
    {
        if (settings.LogFormat == "json")
        {
            builder.Logging.AddJsonConsole(json =>
            {
                json.TimestampFormat = "O";
                json.UseUtcTimestamp = true;
                json.IncludeScopes = true;
            });
        }
        else
        {
            builder.Logging.AddSimpleConsole(text =>
            {
                text.SingleLine = true;
                text.TimestampFormat = "HH:mm:ss ";
            });
        }

        // A failed start is reported in one sentence, so the host's own report of it is off.
        builder.Logging
            .Configure(logging => logging.ActivityTrackingOptions = ActivityTrackingOptions.TraceId | ActivityTrackingOptions.SpanId)
            .AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace)
            .SetMinimumLevel(LogLevel.Error)
            .AddFilter("Coterie", LogLevel.Information)
            .AddFilter("Microsoft.Extensions.Hosting", LogLevel.Critical)
            .AddFilter("Orleans.Runtime.MembershipService.MembershipTableManager", LogLevel.Warning)
            .AddConfiguration(builder.Configuration.GetSection("Logging"));
        if (settings.Log is not null)
        {
            builder.Logging.ClearProviders().AddProvider(settings.Log);
        }
    }
}
