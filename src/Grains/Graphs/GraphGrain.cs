using Coterie.Grains.Storage;
using Microsoft.Extensions.Logging;
using Orleans.Concurrency;

namespace Coterie.Grains.Graphs;

/// <summary>How a version is made: the intent first, then the blocks, then the commit. A crash at any point leaves all or nothing.</summary>
[Alias("coterie.graph-writer")]
internal interface IGraphWriterGrain : IGrainWithStringKey
{
    /// <summary>What the same request made before, if it has been seen.</summary>
    [Alias("find-receipt")]
    Task<GraphInfo?> FindReceiptAsync(RequestKey? request);

    [Alias("intend")]
    Task IntendAsync(Write write, Guid import);

    /// <summary>Null if the write was given up for lost, as can happen while silos come and go.</summary>
    [Alias("commit")]
    Task<GraphInfo?> CommitAsync(Guid write, GraphFacts facts, RequestKey? request);

    /// <summary>Starts clearing away what ended writes and deleted versions have left.</summary>
    [Alias("tidy")]
    Task TidyAsync();
}

[GrainType("graph"), Reentrant]
internal sealed class GraphGrain : Grain, IGraphGrain, IGraphWriterGrain, IDisposable
{
    private const int MostReceipts = 256;
    private static readonly TimeSpan ReceiptLife = TimeSpan.FromHours(24);

    private readonly StoredRecord<GraphRecord> _record;
    private readonly TimeSpan _leaseTerm;
    private readonly TimeProvider _time;
    private readonly ILogger _logger;
    private readonly DateTimeOffset _activated;
    private readonly Dictionary<Guid, DateTimeOffset> _leases = [];
    private IGrainTimer? _collector;

    public GraphGrain(Store store, EngineSettings settings, TimeProvider time, ILogger<GraphGrain> logger)
    {
        _record = new(store, new(this.GetGrainId(), "record"), StoredJson.Default.GraphRecord, GraphRecord.Empty);
        (_leaseTerm, _time, _logger, _activated) = (settings.LeaseTerm, time, logger, time.GetUtcNow());
    }

    private string Name => this.GetPrimaryKeyString();

    private ICatalogWriterGrain Catalog => GrainFactory.GetGrain<ICatalogWriterGrain>(0);

    public async Task<GraphInfo> GetAsync(int? version) => Find(await _record.ReadAsync(), version).Describe(Name);

    public async Task<GraphInfo[]> ListVersionsAsync() => Array.ConvertAll((await _record.ReadAsync()).Versions, version => version.Describe(Name));

    public async Task<GraphLease> LeaseAsync(Guid graphId, int version)
    {
        GraphRecord record = await _record.ReadAsync();
        if (Find(record, null).GraphId != graphId)
        {
            throw new CoterieException(ErrorCodes.UnknownGraph, $"The graph '{Name}' was deleted, and its name now belongs to another.");
        }

        GraphLease lease = new(Name, version, Find(record, version).Write.Id, _leaseTerm);
        _leases[lease.Content] = _time.GetUtcNow() + _leaseTerm;
        return lease;
    }

    public async Task RenewAsync(GraphLease lease)
    {
        GraphRecord record = await _record.ReadAsync();
        if (record.Versions.Select(version => version.Write).Concat(record.Garbage).Any(write => write.Id == lease.Content))
        {
            _leases[lease.Content] = _time.GetUtcNow() + _leaseTerm;
        }
    }

    public async Task DeleteAsync(string? idempotencyKey)
    {
        RequestKey? request = RequestKey.Of(idempotencyKey, "delete");
        await _record.UpdateAsync(record => FindReceipt(record, request) is not null ? record : record with
        {
            Versions = record.Versions.Length > 0 ? [] : throw Unknown(),
            Garbage = [.. record.Garbage, .. record.Versions.Select(version => version.Write)],
            Receipts = WithReceipt(record, request, made: null),
        });
        _logger.GraphDeleted(Name);
        await TidyAsync();
    }

    public async Task<GraphInfo?> FindReceiptAsync(RequestKey? request) => FindReceipt(await _record.ReadAsync(), request)?.Made?.Describe(Name);

    public async Task IntendAsync(Write write, Guid import)
    {
        _leases.TryAdd(write.Id, default);
        await _record.UpdateAsync(async record =>
        {
            StartCollector(_leaseTerm / 4);
            await Catalog.AddAsync(Name);
            return record.Intents.Any(intent => intent.Write.Id == write.Id) ? record : record with { Intents = [.. record.Intents, new(write, import)] };
        });
    }

    public async Task<GraphInfo?> CommitAsync(Guid write, GraphFacts facts, RequestKey? request)
    {
        StoredVersion? made = null;
        await _record.UpdateAsync(record =>
        {
            if ((made = FindReceipt(record, request)?.Made ?? Array.Find(record.Versions, version => version.Write.Id == write)) is not null)
            {
                return record;
            }

            if (Array.Find(record.Intents, intent => intent.Write.Id == write) is not { } intent)
            {
                return record;
            }

            StoredVersion? latest = record.Versions.LastOrDefault();
            made = new(latest?.GraphId ?? Guid.NewGuid(), (latest?.Number ?? 0) + 1, _time.GetUtcNow(), intent.Write, facts);
            return record with
            {
                Versions = [.. record.Versions, made],
                Intents = [.. record.Intents.Except([intent])],
                Receipts = WithReceipt(record, request, made),
            };
        });
        if (made is null)
        {
            return null;
        }

        _logger.VersionStored(Name, made.Number, facts.Vertices, facts.Edges);
        return made.Describe(Name);
    }

    public Task TidyAsync()
    {
        StartCollector(TimeSpan.Zero);
        return Task.CompletedTask;
    }

    public void Dispose() => _record.Dispose();

    private CoterieException Unknown() => new(ErrorCodes.UnknownGraph, $"There is no graph called '{Name}'.");

    private StoredVersion Find(GraphRecord record, int? number) =>
        record.Versions.Length == 0 ? throw Unknown()
        : Array.FindLast(record.Versions, version => number is null || version.Number == number) ?? throw new CoterieException(
            ErrorCodes.UnknownVersion,
            $"The graph '{Name}' has no version {number}; its versions run from {record.Versions[0].Number} to {record.Versions[^1].Number}.");

    private Receipt? FindReceipt(GraphRecord record, RequestKey? request) =>
        Array.Find(record.Receipts, receipt => receipt.Request.Key == request?.Key && receipt.Expires > _time.GetUtcNow()) is not { } found ? null
        : found.Request == request ? found
        : throw RequestKey.Reused();

    private Receipt[] WithReceipt(GraphRecord record, RequestKey? request, StoredVersion? made) =>
        request is null ? record.Receipts : [.. record.Receipts.TakeLast(MostReceipts - 1), new(request, _time.GetUtcNow() + ReceiptLife, made)];

    private void StartCollector(TimeSpan due)
    {
        _collector ??= this.RegisterGrainTimer(CollectAsync, new GrainTimerCreationOptions(due, _leaseTerm / 4) { KeepAlive = true });
        _collector.Change(due, _leaseTerm / 4);
    }

    // Leases live in memory. One that an earlier activation gave is unknown here, and has run out a term after this one began.
    private bool IsLeased(Write write) => _time.GetUtcNow() < _leases.GetValueOrDefault(write.Id, _activated + _leaseTerm);

    private async Task CollectAsync()
    {
        try
        {
            foreach (Intent intent in (await _record.ReadAsync()).Intents)
            {
                if (!await GrainFactory.GetGrain<IImportWorkGrain>(intent.Import).IsWorkingAsync())
                {
                    await _record.UpdateAsync(record => Abandon(record, intent.Write));
                }
            }

            foreach (Write write in (await _record.ReadAsync()).Garbage.Where(write => !IsLeased(write)))
            {
                await write.DeleteAsync(GrainFactory);
                await _record.UpdateAsync(record => record with { Garbage = Array.FindAll(record.Garbage, other => other.Id != write.Id) });
                _leases.Remove(write.Id);
            }

            await _record.UpdateAsync(ForgetIfEmpty);
            await _record.UpdateAsync(RestAsync);
        }
        catch (Exception error) when (error is CoterieException or OrleansException or TimeoutException)
        {
            _logger.CollectionFailed(error, Name);
        }
    }

    private GraphRecord Abandon(GraphRecord record, Write write)
    {
        Intent[] others = Array.FindAll(record.Intents, intent => intent.Write.Id != write.Id);
        if (others.Length == record.Intents.Length)
        {
            return record;
        }

        _leases[write.Id] = default;
        return record with { Intents = others, Garbage = [.. record.Garbage, write] };
    }

    private GraphRecord ForgetIfEmpty(GraphRecord record) =>
        record is { Versions: [], Intents: [], Garbage: [] } && record.Receipts.All(receipt => receipt.Expires <= _time.GetUtcNow())
            ? GraphRecord.Empty
            : record;

    /// <summary>Runs as an update so that no write can begin between the look at the record and its consequences.</summary>
    private async Task<GraphRecord> RestAsync(GraphRecord record)
    {
        if (ReferenceEquals(record, GraphRecord.Empty))
        {
            await Catalog.RemoveAsync(Name);
        }

        if (record is { Intents: [], Garbage: [] })
        {
            _collector?.Dispose();
            _collector = null;
        }

        return record;
    }
}
