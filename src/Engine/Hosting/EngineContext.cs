using System.Diagnostics.Metrics;
using Coterie.Contracts.Storage;
using Coterie.Engine.Budget;
using Coterie.Engine.Columns;
using Coterie.Engine.Graphs;
using Coterie.Engine.Indexing;
using Coterie.Engine.Sharding;
using Coterie.Engine.Storage;
using Coterie.Engine.Telemetry;
using Microsoft.Extensions.Logging;

namespace Coterie.Engine.Hosting;

/// <summary>What a host gives an engine.</summary>
/// <param name="Formats">Null if no other engine shares the store.</param>
public sealed record EngineHost(
    IRecordStore Records,
    IBlockStore Blocks,
    IPeers Peers,
    IMembership Membership,
    IStoredFormats? Formats,
    Meter? Meter,
    ILoggerFactory Loggers);

/// <summary>What all parts of one engine share.</summary>
public sealed class EngineContext
{
    private readonly EngineHost _host;

    public EngineContext(EngineSettings settings, EngineHost host)
    {
        _host = host;
        Settings = settings;
        Logger = host.Loggers.CreateLogger("Coterie.Engine");
        Instruments = new(host.Meter);
        Store = new(host.Records, Logger, host.Formats);
        Cache = new(settings, host.Blocks, settings.Time);
        Opener = new(Cache, host.Blocks);
        Shards = new(Cache, host.Blocks);
        Budget = new(settings, Instruments);
        JobMemory = new(settings, Budget);
        Indexes = new(settings, Opener, Cache, JobMemory, Instruments);
    }

    public EngineSettings Settings { get; }

    public ILogger Logger { get; }

    public Instruments Instruments { get; }

    public EnvelopeStore Store { get; }

    public BlockCache Cache { get; }

    public ShardHolder Shards { get; }

    public MemoryBudget Budget { get; }

    public IPeers Peers => _host.Peers;

    internal GraphOpener Opener { get; }

    internal JobMemoryLedger JobMemory { get; }

    internal IndexBuilder Indexes { get; }

    internal IBlockStore Blocks => _host.Blocks;

    internal IMembership Membership => _host.Membership;

    internal TimeProvider Time => Settings.Time;

    /// <summary>Deletes a write's blocks, and frees their place in this engine's cache.</summary>
    internal async Task DeleteAsync(BlockWrite write)
    {
        await Blocks.DeleteAsync(write);
        foreach (string column in write.MostBlocks.Keys)
        {
            Cache.Forget(new(write.Id, column));
        }
    }
}
