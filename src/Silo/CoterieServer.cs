using System.Net;
using System.Security.Cryptography;
using Coterie.Grains;
using Coterie.Grains.Storage;
using Coterie.Silo.Http;
using Coterie.Silo.Storage;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Orleans.Configuration;
using Orleans.Storage;

namespace Coterie.Silo;

/// <summary>A running silo with its HTTP API.</summary>
public sealed class CoterieServer : IAsyncDisposable
{
    // Part of every storage key, so it must never change.
    private const string ServiceId = "coterie";

    private readonly WebApplication _app;

    private CoterieServer(WebApplication app, string? key) => (_app, Key) = (app, key);

    public IReadOnlyList<string> Urls => [.. _app.Urls];

    /// <summary>The key that allows everything, if there is one.</summary>
    public string? Key { get; }

    /// <summary>Cancelled when the server stops by itself.</summary>
    public CancellationToken Stopping => _app.Lifetime.ApplicationStopping;

    /// <summary>A server for this process alone: in memory, silent, on a free loopback port, with a random key.</summary>
    public static Task<CoterieServer> StartPrivateAsync(EngineSettings engine, CancellationToken cancellation)
    {
        ServerSettings settings = new() { Urls = "http://127.0.0.1:0", ApiKey = RandomNumberGenerator.GetHexString(32) };
        WebApplicationBuilder builder = CreateBuilder(settings, engine, silo =>
            silo.AddMemoryGrainStorageAsDefault((MemoryGrainStorageOptions options) => options.GrainStorageSerializer = new RawStorageSerializer()));
        builder.WebHost.UseKestrelCore();
        return StartAsync(builder.Build(), settings, cancellation);
    }

    public static async Task<CoterieServer> StartAsync(ServerSettings settings, EngineSettings engine, CancellationToken cancellation)
    {
        Listeners.Check(settings);
        SqliteGrainStorage storage = new(settings.Data);
        try
        {
            WebApplicationBuilder builder = CreateBuilder(settings, engine with { Scratch = engine.Scratch ?? settings.Data }, silo =>
                silo.Services.AddSingleton<IGrainStorage>(_ => storage));
            builder.Configuration.AddEnvironmentVariables();
            builder.WebHost.UseKestrel((context, kestrel) => kestrel.Configure(context.Configuration.GetSection("Kestrel")));
            builder.Logging
                .AddSimpleConsole(console => (console.SingleLine, console.TimestampFormat) = (true, "HH:mm:ss "))
                .AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace)
                .SetMinimumLevel(LogLevel.Error)
                .AddFilter("Coterie", LogLevel.Information)
                .AddFilter("Microsoft.Extensions.Hosting", LogLevel.Critical)
                .AddConfiguration(builder.Configuration.GetSection("Logging"));
            builder.Services.AddCoterieOpenApi();
            WebApplication app = builder.Build();
            app.MapOpenApi().Needs(Access.Read);
            return await StartAsync(app, settings, cancellation);
        }
        catch
        {
            storage.Dispose();
            throw;
        }
    }

    /// <summary>Lets requests that are under way finish, then stops.</summary>
    public async ValueTask DisposeAsync()
    {
        await _app.StopAsync();
        await _app.DisposeAsync();
    }

    private static WebApplicationBuilder CreateBuilder(ServerSettings settings, EngineSettings engine, Action<ISiloBuilder> addStorage)
    {
        // Searches keep a thread a core busy, and timers, grains and HTTP need some beside them.
        ThreadPool.SetMinThreads((engine.ThreadCount * 2) + 2, 1);
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new() { EnvironmentName = Environments.Production });
        builder.WebHost.UseUrls(settings.Urls).ConfigureKestrel(kestrel => (kestrel.AddServerHeader, kestrel.Limits.MaxRequestBodySize) = (false, null));
        builder.UseOrleans(silo => addStorage(JoinNobody(silo, settings).AddCoterieEngine(engine)));
        builder.Services
            .AddSingleton(settings)
            .AddSingleton<AccessKeys>()
            .AddSingleton<IHostLifetime, CallerLifetime>()
            .AddRoutingCore()
            .ConfigureHttpJsonOptions(json => ApiJson.Configure(json.SerializerOptions))
            .AddCoterieClient();
        return builder;
    }

    private static ISiloBuilder JoinNobody(ISiloBuilder silo, ServerSettings settings)
    {
        // A lone silo never calls itself, so the port that it advertises need not be the free one that it gets.
        IPEndPoint advertised = new(IPAddress.Loopback, settings.SiloPort ?? EndpointOptions.DEFAULT_SILO_PORT);
        return silo
            .UseDevelopmentClustering(advertised)
            .Configure<ClusterOptions>(cluster => (cluster.ClusterId, cluster.ServiceId) = (settings.ClusterId, ServiceId))
            .Configure<EndpointOptions>(endpoints =>
            {
                (endpoints.AdvertisedIPAddress, endpoints.SiloPort, endpoints.GatewayPort) = (advertised.Address, advertised.Port, settings.GatewayPort ?? 0);
                endpoints.SiloListeningEndpoint = new(IPAddress.Loopback, settings.SiloPort ?? 0);
            });
    }

    private static async Task<CoterieServer> StartAsync(WebApplication app, ServerSettings settings, CancellationToken cancellation)
    {
        app.MapCoterieApi();
        try
        {
            await app.StartAsync(cancellation);
            return new(app, settings.ApiKey);
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            throw Listeners.Explain(error, settings);
        }
    }

    /// <summary>Leaves signals to whoever started the server.</summary>
    private sealed class CallerLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
