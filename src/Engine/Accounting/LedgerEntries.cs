using Coterie.Engine.Jobs.Records;
using Coterie.Engine.Versions;

namespace Coterie.Engine.Accounting;

/// <summary>What the ledger remembers of one record.</summary>
/// <param name="Shares">The bytes of each key, by its name, which is empty where there was none.</param>
internal abstract record LedgerEntry(Dictionary<string, long> Shares);

/// <param name="Expiry">When its oldest version is due to go, if ever.</param>
internal sealed record GraphEntry(GraphInfo Latest, Retention? Retention, DateTimeOffset? Expiry, Dictionary<string, long> Shares)
    : LedgerEntry(Shares)
{
    public static GraphEntry? Of(string name, GraphRecord record)
    {
        if (record.History is not { } history)
        {
            return null;
        }

        DateTimeOffset? expiry = history.Versions.Length > 1 ? history.Versions[0].Created + history.Retention?.KeepVersionsFor : null;
        return new(record.Describe(history.Latest).ToInfo(name), history.Retention, expiry, history.CountByOwner());
    }
}

internal sealed record JobEntry(JobInfo Job) : LedgerEntry(new Dictionary<string, long> { [Job.Owner ?? ""] = Job.StoredBytes })
{
    public const int PositionLength = 32;

    /// <summary>Sorts by age, and still says where a page has ended after its last job is deleted.</summary>
    public string Position { get; } = $"{Job.Created.UtcTicks:x16}{Job.Id}";

    public static JobEntry? Of(string id, JobRecord record) =>
        record is { Spec: not null, Deleted: false } ? new(record.Describe(id)) : null;
}
