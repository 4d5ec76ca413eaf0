using System.Collections.Concurrent;
using Coterie.Engine.Storage;
using Coterie.Grains;
using Coterie.Stores.Sqlite;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Orleans.TestingHost;

namespace Coterie.Tests.Support;

/// <summary>Real silos in this process, on one SQLite store.</summary>
internal sealed class Cluster(InProcessTestCluster silos, WatchedStorage storage, bool ownsStorage, TimeProvider? time = null)
    : IAsyncDisposable
{
    public CoterieClient Client { get; } = new(silos.Client) { Time = time ?? TimeProvider.System };

    public WatchedStorage Storage => storage;

    public InProcessTestCluster Silos => silos;

    private ConcurrentDictionary<string, int> CallCounts { get; init; } = [];

    private ConcurrentDictionary<string, Task> Holds { get; init; } = [];

    public static async Task<Cluster> StartAsync(
        short count = 1, EngineSettings? settings = null, WatchedStorage? storage = null, Action<ISiloBuilder>? configure = null)
    {
        WatchedStorage store = storage ?? new();
        InProcessTestClusterBuilder builder = new(count);
        builder.Options.ConfigureFileLogging = false;
        settings ??= new();
        ConcurrentDictionary<string, int> calls = [];
        ConcurrentDictionary<string, Task> holds = [];
        builder.ConfigureHost(host => host.Logging.ClearProviders()
            .AddProvider(new ServerLog("silo"))
            .SetMinimumLevel(LogLevel.Error)
            .AddFilter("Coterie", LogLevel.Information));
        builder.ConfigureSilo((_, silo) =>
        {
            silo.AddCoterieEngine(settings).Services.AddSingleton<IRecordStore>(store);
            configure?.Invoke(silo);
            if (store is IDurableBlocks blocks)
            {
                silo.Services.AddSingleton(blocks);
            }

            silo.AddIncomingGrainCallFilter(async call =>
            {
                string method = $"{call.InterfaceMethod.DeclaringType!.Name}.{call.MethodName}";
                calls.AddOrUpdate(method, 1, (_, count) => count + 1);
                await holds.GetValueOrDefault(method, Task.CompletedTask);
                await call.Invoke();
            });
            if (settings.Time is TestClock clock)
            {
                silo.AddIncomingGrainCallFilter(call => NoteLeasesAsync(call, clock));
            }
        });
        InProcessTestCluster silos = builder.Build();
        await silos.DeployAsync();
        return new(silos, store, ownsStorage: storage is null, settings.Time) { CallCounts = calls, Holds = holds };
    }

    /// <summary>How many calls of a grain method, named as INTERFACE.METHOD, have begun.</summary>
    public int Calls(string method) => CallCounts.GetValueOrDefault(method);

    /// <summary>Has the calls of such a method wait before they begin their work.</summary>
    public void HoldCalls(string method, Task until) => Holds[method] = until;

    public Task<Graph> ImportAsync(string name, string text, string? key = null) => Client.ImportTextAsync(name, text, key);

    /// <summary>For a test that counts writes or blocks, which an index would add to in the background.</summary>
    public Task<Graph> ImportWithoutIndexAsync(string name, string text, string? key = null) =>
        Client.ImportAsync(name, Files.Stream(text), new() { NoIndex = true }, null, key);

    public async ValueTask DisposeAsync()
    {
        await silos.DisposeAsync();
        if (ownsStorage)
        {
            storage.Dispose();
        }
    }

    private static async Task NoteLeasesAsync(IIncomingGrainCallContext call, TestClock clock)
    {
        DateTimeOffset start = clock.GetUtcNow();
        await call.Invoke();
        if (call.MethodName is nameof(IGraphGrain.LeaseAsync) or nameof(IGraphGrain.RenewAsync))
        {
            clock.NoteLease(call.TargetId.Key.ToString()!, start);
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
internal class WatchedStorage : IRecordStore, IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly SqliteRecordStore _inner;
    private readonly ConcurrentDictionary<string, bool> _keys = [];

    public WatchedStorage() => _inner = new(_folder.Root);

    public virtual ICollection<string> Keys => _keys.Keys;

    public string DatabasePath => _folder[SqliteDatabase.FileName];

    public Func<string, Task> AroundChange { get; set; } = _ => Task.CompletedTask;

    public Func<string, Task> BeforeRead { get; set; } = _ => Task.CompletedTask;

    public int CountBlocks() => Keys.Count(key => key.StartsWith("shard/", StringComparison.Ordinal));

    public async Task<StoredItem?> ReadAsync(string key)
    {
        await BeforeRead(key);
        return await _inner.ReadAsync(key);
    }

    public async Task<string> WriteAsync(string key, ReadOnlyMemory<byte> bytes, string? tag, bool isBlock)
    {
        await AroundChange(key);
        string newTag = await _inner.WriteAsync(key, bytes, tag, isBlock);
        _keys.TryAdd(key, true);
        await AroundChange(key);
        return newTag;
    }

    public async Task DeleteAsync(string key, string? tag)
    {
        await AroundChange(key);
        await _inner.DeleteAsync(key, tag);
        _keys.TryRemove(key, out _);
        await AroundChange(key);
    }

    public void Dispose()
    {
        _inner.Dispose();
        _folder.Dispose();
    }
}
