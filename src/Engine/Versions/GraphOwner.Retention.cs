using Coterie.Contracts.Options;
using Coterie.Contracts.Storage;
using Coterie.Engine.Storage;

namespace Coterie.Engine.Versions;

/// <summary>Deletes old versions, on request or by rule. Their blocks go once no kept version or lease needs them.</summary>
public partial class GraphOwner
{
    public async Task DeleteVersionAsync(int version, string? idempotencyKey, Precondition? precondition)
    {
        RequestKey? request = RequestKey.Of(idempotencyKey, $"delete {version}");
        await _record.UpdateAsync(record =>
        {
            if (Admit(record, new(request, precondition)) is not null)
            {
                return record;
            }

            History history = HistoryWith(record, version);
            if (version == history.Latest.Number)
            {
                throw new CoterieException(
                    ErrorCodes.InvalidRequest, $"Version {version} is the latest of '{Name}', which goes only with the whole graph.");
            }

            if (version != history.Versions[0].Number)
            {
                _engine.Store.DemandFormat(Envelope.FormatWithGaps, "deleting a version between two others");
            }

            return record.Without(old => old.Number == version, _settings.KeepVersions).WithReceipt(request, _time.GetUtcNow());
        });
        await TidyAsync();
    }

    public async Task DeleteVersionsBeforeAsync(int version, Precondition? precondition)
    {
        await _record.UpdateAsync(record =>
        {
            Admit(record, new(Key: null, precondition));
            HistoryWith(record, version);
            return record.Without(old => old.Number < version, _settings.KeepVersions);
        });
        await TidyAsync();
    }

    public async Task<Retention> GetRetentionAsync() => HistoryOf(await _record.ReadLatestAsync()).Retention ?? new();

    public async Task SetRetentionAsync(Retention retention, Precondition? precondition)
    {
        OptionSet.Validate(retention);

        // An older silo would drop the rules with its next write.
        _engine.Store.DemandFormat(Envelope.FormatWithGaps, "retention");
        Retention? rules = retention == new Retention() ? null : retention;
        await _record.UpdateAsync(record =>
        {
            Admit(record, new(Key: null, precondition));
            return WithoutExpired(record.With(HistoryOf(record) with { Retention = rules }, _settings.KeepVersions));
        });
        await TidyAsync();
    }

    private GraphRecord WithoutExpired(GraphRecord record)
    {
        if (record.History is not { } history)
        {
            return record;
        }

        DateTimeOffset? madeBy = _time.GetUtcNow() - history.Retention?.KeepVersionsFor;
        int oldest = (history.Kept.FirstOrDefault(version => !(version.Created <= madeBy)) ?? history.Latest).Number;
        oldest = Math.Max(oldest, history.Latest.Number - _settings.KeepVersions + 1);
        return record.Without(version => version.Number < oldest, _settings.KeepVersions);
    }

    private History HistoryWith(GraphRecord record, int version)
    {
        History history = HistoryOf(record);
        return history.Find(version) is null ? throw NoVersion(history, version) : history;
    }
}
