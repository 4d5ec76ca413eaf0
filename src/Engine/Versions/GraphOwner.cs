using Coterie.Contracts.Graphs;
using Coterie.Contracts.Storage;
using Coterie.Engine.Edits;
using Coterie.Engine.Events;
using Coterie.Engine.Hosting;
using Coterie.Engine.Storage;
using Coterie.Engine.Telemetry;
using Microsoft.Extensions.Logging;

namespace Coterie.Engine.Versions;

/// <summary>Owns a graph's record. This part reads, leases and commits versions; the others change, index and collect.</summary>
public partial class GraphOwner : IGraphOwner, IDisposable
{
    private readonly StoredRecord<GraphRecord> _record;
    private readonly Account _account;
    private readonly EngineContext _engine;
    private readonly EngineSettings _settings;
    private readonly EditTickets _tickets;
    private readonly TimeProvider _time;
    private readonly ILogger _logger;
    private readonly Leases _leases;
    private readonly UnbrokenWrites _unbroken;
    private readonly IndexCoordinator _indexing;

    public GraphOwner(string name, EngineContext engine, EditTickets tickets)
    {
        Name = name;
        _account = new(Account.OfGraph(name), engine.Peers);
        _record = GraphRecord.In(engine.Store, name);
        _record.Updated = record => _account.ReportAsync(record.History);
        _engine = engine;
        _settings = engine.Settings;
        _tickets = tickets;
        _time = engine.Time;
        _logger = engine.Logger;
        _leases = new(EngineSettings.LeaseTerm, _time);
        _unbroken = new(engine.Store);
        _indexing = new(engine);
    }

    private string Name { get; }

    public async Task<GraphInfo> GetAsync(int? version)
    {
        GraphRecord record = await _record.ReadLatestAsync();
        History history = HistoryOf(record);
        StoredVersion found = version is { } number ? history.Find(number) ?? throw NoVersion(history, number) : history.Latest;

        // Whoever asks is about to use it, and an edit that comes between must not take it away.
        Lease(history, found);
        return record.Describe(found).ToInfo(Name);
    }

    public async Task<GraphInfo[]> ListVersionsAsync() =>
        await _record.ReadLatestAsync() is { History: { } history } record
            ? [.. history.Kept.Select(version => record.Describe(version).ToInfo(Name))]
            : [];

    public async Task<GraphLease> LeaseAsync(Guid graphId, int version)
    {
        // A version never changes, so the store need be asked only about one that is not known here.
        History history = (await _record.ReadAsync()).History is { } known && known.Id == graphId && known.Find(version) is not null
            ? known
            : HistoryOf(await _record.ReadLatestAsync());
        if (history.Id != graphId)
        {
            throw GraphName.Reused(Name);
        }

        if (history.Find(version) is { } kept)
        {
            return Lease(history, kept);
        }

        // A dropped version is still whole while it is leased. One past the latest is not: the store has lost it.
        GraphLease? held = version < history.Latest.Number ? _leases.Find(graphId, version) : null;
        return _leases.Hold(held ?? throw NoVersion(history, version));
    }

    public async Task RenewAsync(GraphLease lease)
    {
        GraphRecord record = await _record.ReadAsync();
        IEnumerable<BlockWrite> bases = record.History?.Bases.Select(part => part.Write) ?? [];
        if (bases.Concat(record.Garbage).Any(write => write.Id == lease.Content.Base))
        {
            _leases.NoteIndex(lease.Content.Index is { } index ? record.History?.FindIndex(index.Id) : null);
            _leases.Hold(lease);
        }
    }

    public async Task DeleteAsync(string? idempotencyKey, Precondition? precondition)
    {
        WriteRequest request = new(RequestKey.Of(idempotencyKey, "delete"), precondition);
        await _record.UpdateAsync(record =>
        {
            if (Admit(record, request) is not null)
            {
                return record;
            }

            return record.History is null ? throw Unknown() : record.Delete(request.Key, _time.GetUtcNow());
        });
        _logger.GraphDeleted(Name);
        await TidyAsync();
    }

    public async Task<GraphInfo?> FindReceiptAsync(WriteRequest request)
    {
        GraphRecord confirmed = await _record.UpdateAsync(record => record);
        return Admit(confirmed, request)?.Made?.ToInfo(Name);
    }

    public Task IntendAsync(BlockWrite write, Guid import) => IntendAsync(new(write, import));

    public async Task<GraphInfo?> CommitAsync(Guid write, GraphFacts facts, WrittenAttributes? attributes, WriteRequest request)
    {
        string? obstacle = request.WantsIndex ? await FindObstacleToIndexAsync(facts) : null;
        facts = obstacle is null ? facts : facts with { Notes = [.. facts.Notes, $"The graph has no community index: {obstacle}."] };
        return await CommitVersionAsync(write, request, (record, version) =>
        {
            History history = record.History ?? new(Guid.NewGuid(), [], [], [], []);
            if (!AreWhole(record, History.WritesOf(request.Rows)))
            {
                return default;
            }

            string? change = Readings.NoteDifferences(history.Bases.LastOrDefault()?.Reading, request.Reading);
            GraphFacts noted = change is null ? facts : facts with { Notes = [.. facts.Notes, change] };
            StoredBase imported = new(version, record.FindIntent(write)! with { Bytes = request.BaseBytes }, write, request.Reading);
            history = history with { Bases = [.. history.Bases, imported], Rows = request.Rows, WantsMerge = false };
            history = request.WantsIndex && obstacle is null ? history.WithNewIndex(version) : history;
            return (attributes is null ? history : WithAttributes(record, history, version, attributes, write), noted);
        });
    }

    public Task<GraphInfo?> CommitAttributesAsync(
        WrittenAttributes attributes, GraphContent numberedAs, string[] notes, WriteRequest request) =>
        CommitVersionAsync(attributes.Write, request, (record, version) =>
        {
            History history = HistoryOf(record);
            bool sameNumbers = history.Bases[^1].Import == numberedAs.Import;
            if (!sameNumbers || history.AttributesOf(history.Latest.Number)?.Write.Id != numberedAs.Attributes)
            {
                return default;
            }

            return (WithAttributes(record, history, version, attributes, numberedAs.Import), history.Latest.Facts with { Notes = notes });
        });

    public void Dispose()
    {
        _record.Dispose();
        _editing.Dispose();
        _liveRows?.Dispose();
        _stopping.Dispose();
        _collector?.Dispose();
        GC.SuppressFinalize(this);
    }

    private History? WithAttributes(GraphRecord record, History history, int version, WrittenAttributes attributes, Guid import) =>
        FindWhole(record, attributes.Write) is { } write
            ? history with
            {
                Attributes = [.. history.Attributes, new(version, write with { Bytes = attributes.Bytes }, import, attributes.Columns)],
            }
            : null;

    private CoterieException Unknown() => GraphName.Unknown(Name);

    private CoterieException NoVersion(History history, int number)
    {
        int first = history.Versions[0].Number;
        string cause = number switch
        {
            _ when number < 1 || number > history.Latest.Number => "",
            _ when number < first && history.Versions.Length >= _settings.KeepVersions =>
                $", as --keep-versions is {_settings.KeepVersions}",
            _ => ", and that one was deleted or has expired",
        };
        return new(
            ErrorCodes.UnknownVersion,
            $"The graph '{Name}' has no version {number}; its versions run from {first} to {history.Latest.Number}{cause}.");
    }

    private History HistoryOf(GraphRecord record) => record.History ?? throw Unknown();

    private GraphLease Lease(History history, StoredVersion version)
    {
        _leases.NoteIndex(history.IndexOf(version.Number));
        GraphContent content = history.ContentOf(version.Number);
        return _leases.Hold(new(Name, history.Id, version.Number, content, _leases.Term) { Created = version.Created });
    }

    /// <summary>What may be committed: a write that has not been given up for lost, and whose blocks the store cannot have lost.</summary>
    private BlockWrite? FindWhole(GraphRecord record, Guid write) => _unbroken.Includes(write) ? record.FindIntent(write) : null;

    private bool AreWhole(GraphRecord record, IEnumerable<BlockWrite> writes) =>
        writes.All(write => FindWhole(record, write.Id) is not null);

    /// <summary>The receipt comes first, so that a repeat of a write does not fail on the change that it made itself.</summary>
    private Receipt? Admit(GraphRecord record, WriteRequest request)
    {
        Receipt? receipt = record.FindReceipt(request.Key, _time.GetUtcNow());
        if (receipt is null && request.Precondition is { } precondition and not (null, null))
        {
            precondition.Demand(record.History is { } history ? record.Describe(history.Latest).ToInfo(Name) : null);
        }

        return receipt;
    }

    private async Task IntendAsync(Intent intent)
    {
        _leases.NoteNew(intent.Write.Id);
        await _record.UpdateAsync(async record =>
        {
            _unbroken.Begin(intent.Write.Id);
            CollectLater();
            if (record.History is null)
            {
                await _engine.Peers.Catalog.AddAsync(Name);
            }

            return record.FindIntent(intent.Write.Id) is not null ? record : record with { Intents = [.. record.Intents, intent] };
        });
    }

    /// <summary>A write that leaves its key with no more than before passes even if the key is over its quota.</summary>
    private Task ClaimGrowthAsync(History? before, History after, WriteRequest request)
    {
        if (request.MaxStored is null)
        {
            return Task.CompletedTask;
        }

        long bytes = after.CountOwnedBy(request.Owner);
        bool grows = bytes > (before?.CountOwnedBy(request.Owner) ?? 0);
        return grows ? _account.ClaimAsync(request.Owner, request.MaxStored, bytes) : Task.CompletedTask;
    }

    /// <param name="write">What must still be an intent. Null for a version that stores nothing.</param>
    /// <param name="addParts">Adds what the version with this number consists of, or returns no history if it cannot be made.</param>
    private async Task<GraphInfo?> CommitVersionAsync(
        Guid? write, WriteRequest request, Func<GraphRecord, int, (History? Parts, GraphFacts Facts)> addParts)
    {
        MadeVersion? made = null;
        GraphRecord after = await _record.UpdateAsync(async record =>
        {
            made = record.FindCommit(write) ?? Admit(record, request)?.Made;
            if (made is not null || (write is { } id && FindWhole(record, id) is null))
            {
                return record;
            }

            int number = checked((record.History?.Latest.Number ?? 0) + 1);
            (History? history, GraphFacts facts) = addParts(record, number);
            if (history is null)
            {
                return record;
            }

            StoredVersion version = new(number, _time.GetUtcNow(), facts, request.Key);
            history = history with { Versions = [.. history.Versions, version] };
            GraphRecord next = record.With(history.WrittenBy(request.Owner), _settings.KeepVersions);
            CollectLater();
            await ClaimGrowthAsync(record.History, next.History!, request);
            made = next.Describe(next.History!.Latest);
            return next;
        });
        if (made is not null)
        {
            _logger.VersionStored(Name, made.Version.Number, made.Version.Facts.Vertices, made.Version.Facts.Edges);
            TendIndexes(after.History);
        }

        return made?.ToInfo(Name);
    }
}
