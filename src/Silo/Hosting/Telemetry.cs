using Coterie.Engine.Import;
using Coterie.Engine.Services;
using Coterie.Engine.Telemetry;
using Coterie.Formats;
using Coterie.Grains.Interfaces;
using Coterie.Silo.Http.Pipeline;
using Coterie.Silo.Membership;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Logging;
using OpenTelemetry;
using OpenTelemetry.Logs;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;

namespace Coterie.Silo.Hosting;

/// <summary>Logs, metrics and traces of a server.</summary>
internal static partial class Telemetry
{
    private const string ScrapedMetrics = "scraped";

    private static readonly string[] Meters =
        [Instruments.MeterName, "Microsoft.AspNetCore.Hosting", "Microsoft.Orleans", "System.Runtime"];

    public static void AddTelemetry(this WebApplicationBuilder builder, ServerSettings settings)
    {
        AddLogs(builder, settings);
        builder.Services.AddKeyedSingleton(ScrapedMetrics, (_, _) => CreateScrapedMetrics(builder.Configuration));
        OtlpSignals exported = OtlpSignals.Read(builder.Configuration);
        if (!exported.Any)
        {
            return;
        }

        // Only this exporter heeds the variables for single signals, and it takes all three. One that is not wanted is given nothing.
        OpenTelemetryBuilder telemetry = builder.Services.AddOpenTelemetry().ConfigureResource(Describe);
        telemetry.UseOtlpExporter();
        if (exported.Traces)
        {
            telemetry.WithTracing(tracing => tracing
                .AddAspNetCoreInstrumentation(http => http.Filter = context => context.Request.Path.StartsWithSegments("/v1"))
                .AddSource("Microsoft.Orleans.Application"));
        }

        if (exported.Metrics)
        {
            telemetry.WithMetrics(metrics => metrics.AddMeter(Meters));
        }
        else
        {
            // Its own provider would still send empty reports.
            builder.Services.AddSingleton(_ => Sdk.CreateMeterProviderBuilder().Build());
        }

        if (!exported.Logs)
        {
            builder.Logging.AddFilter<OpenTelemetryLoggerProvider>(category: null, LogLevel.None);
        }
    }

    public static void MapMetrics(this WebApplication app)
    {
        EngineServices engine = app.Services.GetRequiredService<EngineServices>();
        Instruments instruments = engine.Context.Instruments;
        instruments.Observe("coterie.queue.length", null, "Requests that wait for a thread.", () => engine.Searches.Queued);
        instruments.Observe("coterie.cache.size", "By", "The memory that the cache uses.", () => engine.Context.Cache.Bytes);
        ScratchSpace scratch = ScratchFolder.Of(engine.Context.Settings);
        instruments.Observe("coterie.scratch.size", "By", "What the open scratch files take.", () => scratch.Bytes);
        if (engine.Context.Settings.MaxScratch is { } limit)
        {
            instruments.Observe("coterie.scratch.limit", "By", "The most that they may take.", () => limit);
        }

        if (app.Services.GetService<RedisWatch>() is { } redis)
        {
            instruments.Observe("coterie.redis.up", null, "1 while the silo can use Redis, or else 0.", () => redis.IsFailing ? 0 : 1);
        }

        foreach (string setting in OtlpSignals.FindUnknown(app.Configuration))
        {
            LogUnknownExporter(engine.Context.Logger, setting);
        }

        MeterProvider scraped = app.Services.GetRequiredKeyedService<MeterProvider>(ScrapedMetrics);
        app.MapPrometheusScrapingEndpoint(path: null, scraped, configureBranchedPipeline: null, optionsName: null).Needs(Access.Read);
    }

    /// <summary>Probes and autoscalers depend on /metrics, so no variable that stops exports has a say in it.</summary>
    private static MeterProvider CreateScrapedMetrics(IConfiguration variables)
    {
        IConfiguration enabled =
            new ConfigurationBuilder().AddConfiguration(variables).AddInMemoryCollection([new("OTEL_SDK_DISABLED", "false")]).Build();
        return Sdk.CreateMeterProviderBuilder()
            .ConfigureServices(services => services.AddSingleton(enabled))
            .ConfigureResource(Describe)
            .AddMeter(Meters)
            .AddPrometheusExporter()
            .Build();
    }

    private static void Describe(ResourceBuilder resource) => resource.AddService("coterie").AddEnvironmentVariableDetector();

    [LoggerMessage(LogLevel.Warning, "{Setting} is ignored, since the only exporter is otlp")]
    private static partial void LogUnknownExporter(ILogger logger, string setting);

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
