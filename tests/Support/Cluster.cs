using System.Collections.Concurrent;
using Coterie.Grains;
using Coterie.Silo.Storage.Sqlite;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Orleans.Storage;
using Orleans.TestingHost;

namespace Coterie.Tests.Support;

/// <summary>Real silos in this process, on one SQLite store.</summary>
internal sealed class Cluster(InProcessTestCluster silos, WatchedStorage storage, bool ownsStorage) : IAsyncDisposable
{
    public CoterieClient Client { get; } = new(silos.Client);

    public WatchedStorage Storage => storage;

    public InProcessTestCluster Silos => silos;

    public static async Task<Cluster> StartAsync(short count = 1, EngineSettings? settings = null, WatchedStorage? storage = null)
    {
        WatchedStorage store = storage ?? new();
        InProcessTestClusterBuilder builder = new(count);
        builder.Options.ConfigureFileLogging = false;
        builder.ConfigureHost(host => host.Logging.ClearProviders());
        builder.ConfigureSilo((_, silo) => silo.AddCoterieEngine(settings ?? new()).Services.AddSingleton<IGrainStorage>(store));
        InProcessTestCluster silos = builder.Build();
        await silos.DeployAsync();
        return new(silos, store, ownsStorage: storage is null);
    }

    public Task<Graph> ImportAsync(string name, string text, string? key = null) => Client.ImportAsync(name, Files.Stream(text), idempotencyKey: key);

    public async ValueTask DisposeAsync()
    {
        await silos.DisposeAsync();
        if (ownsStorage)
        {
            storage.Dispose();
        }
    }
}

/// <summary>One silo that the tests of a class share.</summary>
public sealed class OneSilo : IAsyncLifetime
{
    internal Cluster Cluster { get; private set; } = null!;

    public async ValueTask InitializeAsync() => Cluster = await Cluster.StartAsync();

    public ValueTask DisposeAsync() => Cluster.DisposeAsync();
}

/// <summary>SQLite storage that knows its keys, and lets a test step in just before and just after each change.</summary>
internal class WatchedStorage : IGrainStorage, IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly SqliteGrainStorage _inner;
    private readonly ConcurrentDictionary<string, bool> _keys = [];

    public WatchedStorage() => _inner = new(_folder.Root);

    public ICollection<string> Keys => _keys.Keys;

    public string DatabasePath => _folder[SqliteDatabase.FileName];

    public Func<string, Task> AroundChange { get; set; } = _ => Task.CompletedTask;

    public Func<string, Task> BeforeRead { get; set; } = _ => Task.CompletedTask;

    public int CountBlocks() => Keys.Count(key => key.StartsWith("shard/", StringComparison.Ordinal));

    public async Task ReadStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState)
    {
        await BeforeRead($"{grainId}/{stateName}");
        await _inner.ReadStateAsync(stateName, grainId, grainState);
    }

    public Task WriteStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) =>
        ChangeAsync($"{grainId}/{stateName}", () => _inner.WriteStateAsync(stateName, grainId, grainState), exists: true);

    public Task ClearStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) =>
        ChangeAsync($"{grainId}/{stateName}", () => _inner.ClearStateAsync(stateName, grainId, grainState), exists: false);

    public void Dispose()
    {
        _inner.Dispose();
        _folder.Dispose();
    }

    private async Task ChangeAsync(string key, Func<Task> change, bool exists)
    {
        await AroundChange(key);
        await change();
        _ = exists ? _keys.TryAdd(key, true) : _keys.TryRemove(key, out _);
        await AroundChange(key);
    }
}
