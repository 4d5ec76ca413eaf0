using System.Diagnostics.Metrics;
using Coterie.Contracts.Calls;
using Coterie.Contracts.Graphs;
using Coterie.Contracts.Jobs;
using Coterie.Engine.Hosting;
using Coterie.Engine.Import;
using Coterie.Engine.Services;
using Coterie.Engine.Sharding;
using Coterie.Engine.Storage;
using Coterie.Engine.Telemetry;
using Coterie.Engine.Threads;
using Microsoft.Extensions.Logging;

namespace Coterie.Engine.InProcess;

/// <summary>
/// Hosts one engine in this process, with its blocks and records in memory. It does for the engine what Orleans does in
/// a cluster.
/// </summary>
internal sealed class InProcessHost : IPeers, IMembership, IAsyncDisposable
{
    public const string Address = "in-process";

    // An unfinished job is woken every few seconds, and a reader renews its lease, so neither is ever idle for this long.
    private static readonly TimeSpan IdleLife = TimeSpan.FromMinutes(15);

    private readonly CancellationTokenSource _closing = new();
    private readonly Meter? _meter;
    private readonly ActorDirectory<GraphActor> _graphs;
    private readonly ActorDirectory<JobActor> _jobs;
    private readonly Lazy<QueueActor> _queue;
    private readonly Lazy<WorkerActor> _worker;
    private readonly List<ImportSession> _imports = [];
    private readonly ITimer _upkeep;

    public InProcessHost(EngineSettings settings, ILoggerFactory loggers)
    {
        _meter = settings.HasOneCaller ? null : new(Instruments.MeterName);
        MemoryRecordStore records = new() { Objects = [] };
        Engine = new(settings with { IndexesAhead = false }, new(records, Blocks, this, this, Formats: null, _meter, loggers));
        Closed = _closing.Token;
        EngineContext context = Engine.Context;
        Catalog = new(new(context), Closed);
        Ledger = new(new(context), Closed);
        _graphs = new(name => new(new(name, context, Engine.Tickets), Closed), settings.Time);
        _jobs = new(id => new(new(id, context, Engine.Results), Closed), settings.Time);
        _queue = new(() => new(new(context), Closed));
        _worker = new(() => new(new(Address, EngineVersion.Current, context, Engine.Results), Closed));
        _upkeep = settings.Time.CreateTimer(_ => KeepUp(), null, EngineSettings.JobWakeInterval, EngineSettings.JobWakeInterval);

        // Searches keep a thread a core busy, and timers and actors need some beside them.
        PoolThreads.Add(settings.ThreadCount + 2);
    }

    public MemoryBlockStore Blocks { get; } = new();

    public EngineServices Engine { get; }

    /// <summary>Cancelled when the host begins to close.</summary>
    public CancellationToken Closed { get; }

    public CatalogActor Catalog { get; }

    public LedgerActor Ledger { get; }

    public QueueActor Queue => _queue.Value;

    public int ActorCount => _graphs.Count + _jobs.Count;

    string IMembership.OwnAddress => Address;

    IGraphCatalog IPeers.Catalog => Catalog;

    ILedger IPeers.Ledger => Ledger;

    IJobScheduler IPeers.Queue => Queue;

    public GraphActor Graph(string name) => _graphs.Get(GraphName.Checked(name));

    public JobActor Job(string id) => _jobs.Get(JobId.Checked(id));

    IGraphOwner IPeers.Graph(string name) => Graph(name);

    IJobOwner IPeers.Job(string id) => Job(id);

    IWorker IPeers.Worker(string address) => _worker.Value;

    IShardHolder IPeers.ShardHolder(string address) => Engine.Context.Shards;

    Task<bool> IPeers.IsImportingAsync(Guid import)
    {
        lock (_imports)
        {
            return Task.FromResult(_imports.Exists(session => session.Id == import && session.IsWorking));
        }
    }

    string[] IMembership.LiveAddresses() => [Address];

    Lineup IMembership.FindLineup() => new([Address], EngineVersion.Current.Kernels);

    /// <summary>Lends out a new import. Whatever it still does afterwards is stopped.</summary>
    public async Task<T> ImportAsync<T>(Func<ImportSession, Task<T>> use)
    {
        using ImportSession session = new(Guid.NewGuid(), Engine.Context, Engine.ImportSlots);
        lock (_imports)
        {
            ObjectDisposedException.ThrowIf(Closed.IsCancellationRequested, "CoterieEngine");
            _imports.Add(session);
        }

        try
        {
            return await use(session);
        }
        finally
        {
            await session.StopAsync();
            lock (_imports)
            {
                _imports.Remove(session);
            }
        }
    }

    public async ValueTask DisposeAsync()
    {
        Task[] imports;
        lock (_imports)
        {
            if (Closed.IsCancellationRequested)
            {
                return;
            }

            _closing.Cancel();
            imports = [.. _imports.Select(session => session.StopAsync())];
        }

        _upkeep.Dispose();
        await Task.WhenAll([.. imports, _graphs.CloseAllAsync(), _jobs.CloseAllAsync()]);
        if (_worker.IsValueCreated)
        {
            await _worker.Value.CloseAsync();
        }

        PoolThreads.Add(-(Engine.Context.Settings.ThreadCount + 2));
        _meter?.Dispose();
        _closing.Dispose();
    }

    private void KeepUp()
    {
        if (_queue.IsValueCreated)
        {
            Queue.WakeAsync().Forget();
        }

        Ledger.KeepUpAsync().Forget();
        _graphs.DropIdle(IdleLife, graph => graph.IsAtRest);
        _jobs.DropIdle(IdleLife, _ => true);
    }
}
