using Coterie.Grains;
using Coterie.Silo.Http;
using Coterie.Silo.Storage;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Orleans.Storage;

namespace Coterie.Silo;

/// <summary>A running silo with its HTTP API.</summary>
public sealed class CoterieServer : IAsyncDisposable
{
    private readonly WebApplication _app;

    private CoterieServer(WebApplication app) => _app = app;

    public IReadOnlyList<string> Urls => [.. _app.Urls];

    /// <summary>Cancelled when the server stops by itself.</summary>
    public CancellationToken Stopping => _app.Lifetime.ApplicationStopping;

    public static async Task<CoterieServer> StartAsync(ServerSettings settings, EngineSettings engine, CancellationToken cancellation)
    {
        Listeners.Check(settings);
        SqliteGrainStorage storage = new(settings.Data);
        try
        {
            WebApplicationBuilder builder = CreateBuilder(settings, engine with { Scratch = engine.Scratch ?? settings.Data }, silo =>
                silo.RunAlone(settings).Services.AddSingleton<IGrainStorage>(_ => storage));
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

    internal static WebApplicationBuilder CreateBuilder(ServerSettings settings, EngineSettings engine, Action<ISiloBuilder> join)
    {
        // Searches keep a thread a core busy, and timers, grains and HTTP need some beside them.
        ThreadPool.SetMinThreads((engine.ThreadCount * 2) + 2, 1);
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new() { EnvironmentName = Environments.Production });
        builder.WebHost.UseUrls(settings.Urls).ConfigureKestrel(kestrel => (kestrel.AddServerHeader, kestrel.Limits.MaxRequestBodySize) = (false, null));
        builder.UseOrleans(silo => join(silo.AddCoterieEngine(engine)));
        builder.Services
            .AddSingleton(settings)
            .AddSingleton<AccessKeys>()
            .AddSingleton<IHostLifetime, CallerLifetime>()
            .AddRoutingCore()
            .ConfigureHttpJsonOptions(json => ApiJson.Configure(json.SerializerOptions))
            .AddCoterieClient();
        return builder;
    }

    private static async Task<CoterieServer> StartAsync(WebApplication app, ServerSettings settings, CancellationToken cancellation)
    {
        app.MapCoterieApi();
        try
        {
            await app.StartAsync(cancellation);
            return new(app);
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
