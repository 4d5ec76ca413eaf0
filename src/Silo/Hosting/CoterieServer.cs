using Coterie.Client.Connecting;
using Coterie.Contracts.Json;
using Coterie.Engine.Services;
using Coterie.Engine.Storage;
using Coterie.Grains;
using Coterie.Grains.Interfaces;
using Coterie.Silo.Http;
using Coterie.Silo.Http.Pipeline;
using Coterie.Silo.Membership;
using Coterie.Stores.Redis;
using Coterie.Stores.Sqlite;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Orleans.Dashboard;

namespace Coterie.Silo.Hosting;

/// <summary>A running silo with its HTTP API and a lasting store.</summary>
public sealed partial class CoterieServer : IAsyncDisposable
{
    // Operators filter logs by this name, so it does not follow the namespace.
    private const string LogCategory = "Coterie.Silo.CoterieServer";

    private readonly WebApplication _app;
    private readonly IDisposable? _store;
    private readonly ILogger _logger;

    private CoterieServer(WebApplication app, IDisposable? store)
    {
        _app = app;
        _store = store;
        _logger = app.Services.GetRequiredService<ILoggerFactory>().CreateLogger(LogCategory);
    }

    public IReadOnlyList<string> Urls => [.. _app.Urls];

    /// <summary>Cancelled when the server stops by itself.</summary>
    public CancellationToken Stopping => _app.Lifetime.ApplicationStopping;

    internal IServiceProvider Services => _app.Services;

    public static async Task<CoterieServer> StartAsync(ServerSettings settings, EngineSettings engine, CancellationToken cancellation)
    {
        Listeners.Check(settings);
        if ((settings.Kubernetes || settings.Blocks is not null) && settings.Redis is null)
        {
            throw new CoterieException(ErrorCodes.InvalidOption, $"{(settings.Kubernetes ? "--kubernetes" : "--blocks")} needs --redis.");
        }

        RedisLink? redis = settings.Redis is null
            ? null
            : await RedisLink.ConnectAsync(Connections.ParseRedis(settings.Redis)).WaitAsync(cancellation);
        SqliteRecordStore? sqlite = redis is null && !settings.InMemory ? new(settings.Data) : null;
        IDisposable? store = (IDisposable?)redis ?? sqlite;
        try
        {
            engine = engine with { Scratch = engine.Scratch ?? (sqlite is null ? null : settings.Data) };
            CoterieServer server = new(Build(settings, engine, Join), store);
            if (settings.Kubernetes)
            {
                await PodAccess.DemandAsync(server.Services, cancellation);
            }

            if (redis is not null)
            {
                await server.Services.GetRequiredService<RedisWatch>().StartAsync(cancellation);
            }

            await Task.WhenAll(Task.Run(() => WarmUp.Run(server._app), cancellation), server._app.StartAsync(cancellation));
            string place = server.Services.GetService<BlockWatch>()?.Description
                ?? (settings.InMemory ? "memory" : Path.GetFullPath(settings.Data));
            server.LogListening(string.Join(" and ", server.Urls), place);
            return server;

            void Join(ISiloBuilder silo)
            {
                if (redis is not null)
                {
                    silo.JoinThrough(redis, settings);
                }
                else
                {
                    silo.RunAlone(settings).Services.AddSingleton((IRecordStore?)sqlite ?? new MemoryRecordStore());
                }

                silo.Guard(settings).AddActivityPropagation();
                if (settings.Dashboard)
                {
                    silo.AddDashboard();
                }
            }
        }
        catch (Exception error)
        {
            store?.Dispose();
            throw error is OperationCanceledException ? new OperationCanceledException(cancellation) : Listeners.Explain(error, settings);
        }
    }

    /// <summary>Turns unready, lets requests that are under way finish, hands the silo's grains to the others, and stops.</summary>
    public async ValueTask DisposeAsync()
    {
        // A silo that cannot reach the store cannot leave the cluster in order, and would try until the time-out.
        Readiness readiness = _app.Services.GetRequiredService<Readiness>();
        EngineServices engine = _app.Services.GetRequiredService<EngineServices>();
        bool canLeave = readiness.Obstacle is null && await engine.Context.Store.AnswersAsync();
        using CancellationTokenSource patience = new(canLeave ? Timeout.InfiniteTimeSpan : TimeSpan.FromSeconds(10));
        readiness.IsDraining = true;
        LogDraining();
        if (!Stopping.IsCancellationRequested)
        {
            await Task.Delay(_app.Services.GetRequiredService<ServerSettings>().DrainDelay);
        }

        await _app.StopAsync(patience.Token).WaitAsync(patience.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await _app.DisposeAsync().AsTask().WaitAsync(patience.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _store?.Dispose();
    }

    private static WebApplicationBuilder CreateBuilder(ServerSettings settings, EngineSettings engine, Action<ISiloBuilder> join)
    {
        // Searches keep a thread a core busy, and timers, grains and HTTP need some beside them.
        ThreadPool.SetMinThreads((engine.ThreadCount * 2) + 2, 1);
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new() { EnvironmentName = Environments.Production });
        builder.WebHost.UseUrls(settings.Urls).ConfigureKestrel(kestrel =>
        {
            kestrel.AddServerHeader = false;
            kestrel.Limits.MaxRequestBodySize = null;
        });
        builder.UseOrleans(silo => join(silo.AddCoterieEngine(engine)));
        builder.Services
            .AddSingleton(settings)
            .AddSingleton<StorageGauges>()
            .AddHostedService(services => services.GetRequiredService<StorageGauges>())
            .AddSingleton<Readiness>()
            .AddSingleton<IHostLifetime, CallerLifetime>()
            .Configure<HostOptions>(host => host.ShutdownTimeout = settings.DrainTimeout)
            .AddRouting()
            .Configure<RouteHandlerOptions>(routes => routes.ThrowOnBadRequest = true)
            .ConfigureHttpJsonOptions(json => CoterieJson.Configure(json.SerializerOptions))
            .AddCoterieClient();
        builder.Configuration.AddEnvironmentVariables();
        builder.WebHost.UseKestrel((context, kestrel) => kestrel.Configure(context.Configuration.GetSection("Kestrel")));
        builder.AddTelemetry(settings);
        builder.Services.AddCoterieOpenApi();
        return builder;
    }

    private static WebApplication Build(ServerSettings settings, EngineSettings engine, Action<ISiloBuilder> join)
    {
        WebApplication app = CreateBuilder(settings, engine, join).Build();
        app.MapCoterieApi();
        app.MapOpenApi().Needs(Access.Read);
        app.Use(StorageGauges.RefreshBeforeScrapeAsync);
        app.MapMetrics();
        app.MapExplorer();
        if (settings.Dashboard)
        {
            app.MapOrleansDashboard(AccessControl.DashboardPath).ExcludeFromDescription();
        }

        return app;
    }

    [LoggerMessage(LogLevel.Information, "Coterie is listening on {Urls} with its data in {Store}")]
    private partial void LogListening(string urls, string store);

    [LoggerMessage(LogLevel.Information, "Draining")]
    private partial void LogDraining();

    /// <summary>Leaves signals to whoever started the server.</summary>
    private sealed class CallerLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
