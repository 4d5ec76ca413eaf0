using System.Text.Json.Serialization;
using Coterie.Contracts.Storage;
using Coterie.Engine.Storage;

namespace Coterie.Engine.Versions;

/// <summary>
/// What is stored of a graph. Every block of the graph belongs to a write that is listed here, from before it exists
/// until it is gone.
/// </summary>
/// <param name="Intents">Writes under way.</param>
/// <param name="Garbage">Writes that failed, or that no kept version needs.</param>
/// <param name="Receipts">For deletions, and for the requests whose versions are gone.</param>
/// <param name="History">Null while there is no such graph.</param>
internal sealed record GraphRecord(Intent[] Intents, BlockWrite[] Garbage, Receipt[] Receipts, History? History = null)
{
    private const int RequestsRemembered = 1024;
    private const int FewestReceipts = 256;

    private static readonly TimeSpan ReceiptLife = TimeSpan.FromHours(24);

    public static GraphRecord Empty { get; } = new([], [], []);

    public static StoredRecord<GraphRecord> In(EnvelopeStore store, string name) =>
        new(store, $"graph/{name}/record", () => VersionJson.Default.GraphRecord, Empty)
        {
            FormatOf = record => record.History?.Format ?? Envelope.FirstFormat,
            Shortcut = new GraphRecordPacker().TryPack,
        };

    /// <summary>What the same request did before, if it is remembered.</summary>
    public Receipt? FindReceipt(RequestKey? request, DateTimeOffset now)
    {
        if (request is null)
        {
            return null;
        }

        StoredVersion? made = History?.Versions.LastOrDefault(version => version.Request?.Key == request.Key);
        Receipt? found = made is not null ? ReceiptFor(made) : Array.FindLast(Receipts, receipt => receipt.Request.Key == request.Key);
        if (found is null || found.Expires <= now)
        {
            return null;
        }

        return found.Request == request ? found : throw RequestKey.Reused();
    }

    /// <summary>The intent for a write, unless it has been committed or given up for lost.</summary>
    public BlockWrite? FindIntent(Guid? write) => Array.Find(Intents, intent => intent.Write.Id == write)?.Write;

    /// <summary>The kept version that an import's write has made.</summary>
    public MadeVersion? FindCommit(Guid? write)
    {
        int? number = History?.Bases.LastOrDefault(part => part.Write.Id == write)?.Version
            ?? History?.Attributes.LastOrDefault(part => part.Write.Id == write)?.Version;
        StoredVersion? version = number is null ? null : History!.Find(number.Value);
        return version is null ? null : Describe(version);
    }

    /// <summary>Takes in a new history, or none. Its writes are no longer intents, and those that it lacks become garbage.</summary>
    public GraphRecord With(History? history, int keptVersions)
    {
        History? kept = history?.Trim(keptVersions);

        // Only the latest version has logs, so the segments that it has lost are not in the new history.
        HashSet<Guid> needed = kept?.WriteIds ?? [];
        IEnumerable<BlockWrite> lostSegments = History?.LogWrites.Where(write => !needed.Contains(write.Id)) ?? [];
        BlockWrite[] needless = [.. (history ?? History)?.WritesExcept(needed).UnionBy(lostSegments, write => write.Id) ?? []];
        IEnumerable<StoredVersion> dropped =
            History?.Versions.TakeWhile(version => kept is null || version.Number < kept.Versions[0].Number) ?? [];
        return new(
            Array.FindAll(Intents, intent => !needed.Contains(intent.Write.Id) && needless.All(write => write.Id != intent.Write.Id)),
            [.. Garbage, .. needless],
            [.. Receipts.Concat(dropped.Where(version => version.Request is not null).Select(ReceiptFor))
                .TakeLast(Math.Max(FewestReceipts, RequestsRemembered - (kept?.Versions.Length ?? 0)))],
            kept);
    }

    public GraphRecord Delete(RequestKey? request, DateTimeOffset now) => With(history: null, keptVersions: 0).WithReceipt(request, now);

    /// <summary>Deletes some versions, which do not include the latest. The requests that made them are still remembered.</summary>
    public GraphRecord Without(Func<StoredVersion, bool> isDeleted, int keptVersions)
    {
        StoredVersion[] gone = [.. History!.Kept.Where(isDeleted)];
        if (gone.Length == 0)
        {
            return this;
        }

        History marked = History with
        {
            Versions = Array.ConvertAll(History.Versions, old => isDeleted(old) ? old with { Deleted = true, Request = null } : old),
        };
        Receipt[] receipts = [.. Receipts, .. gone.Where(version => version.Request is not null).Select(ReceiptFor)];
        return (this with { History = marked, Receipts = receipts }).With(marked, keptVersions);
    }

    /// <summary>Remembers a deletion, if its request has a key.</summary>
    public GraphRecord WithReceipt(RequestKey? request, DateTimeOffset now) =>
        request is null ? this : this with { Receipts = [.. Receipts, new(request, now + ReceiptLife)] };

    public MadeVersion Describe(StoredVersion version) => new(
        History!.Id,
        version with { Request = null },
        History.AttributesOf(version.Number)?.Columns ?? [],
        Indexed: History.IndexOf(version.Number) is not null,
        History.BaseOf(version.Number).Reading?.Options,
        History.CountUpTo(version.Number));

    private Receipt ReceiptFor(StoredVersion version) => new(version.Request!, version.Created + ReceiptLife, Describe(version));
}

/// <param name="Import">The id of the import, which knows whether the write still goes on. Null if the graph's owner itself writes.</param>
internal sealed record Intent(BlockWrite Write, Guid? Import = null);

/// <summary>All that is said of a version, which a receipt keeps for longer than the version.</summary>
/// <param name="Reading">Is not stored, as a thousand receipts would repeat it.</param>
internal sealed record MadeVersion(
    Guid GraphId,
    StoredVersion Version,
    AttributeInfo[] Attributes,
    bool Indexed = false,
    [property: JsonIgnore] ReadingOptions? Reading = null,
    long StoredBytes = 0)
{
    public GraphInfo ToInfo(string name)
    {
        GraphFacts facts = Version.Facts;
        double meanDegree = 2.0 * facts.Edges / Math.Max(1, facts.Vertices);
        DegreeSummary degrees = new(facts.MinDegree, facts.MedianDegree, meanDegree, facts.MaxDegree, facts.Isolated);
        return new(
            name, Version.Number, facts.Vertices, facts.Edges, facts.Weighted, facts.Notes, degrees, GraphId, Version.Created, Attributes)
        {
            Indexed = Indexed,
            Reading = Reading,
            NewestTime = facts.NewestTime,
            StoredBytes = StoredBytes,
        };
    }
}

/// <param name="Made">Null for a deletion.</param>
internal sealed record Receipt(RequestKey Request, DateTimeOffset Expires, MadeVersion? Made = null);
