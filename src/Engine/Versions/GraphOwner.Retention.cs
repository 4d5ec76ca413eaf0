using Coterie.Contracts.Storage;
using Coterie.Engine.Storage;

namespace Coterie.Engine.Versions;

/// <summary>Deletes old versions. Their blocks go once no kept version needs them and no lease holds them.</summary>
public partial class GraphOwner
{
    public async Task DeleteVersionAsync(int version, string? idempotencyKey)
    {
        RequestKey? request = RequestKey.Of(idempotencyKey, $"delete {version}");
        await _record.UpdateAsync(record =>
        {
            if (record.FindReceipt(request, _time.GetUtcNow()) is not null)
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

    public async Task DeleteVersionsBeforeAsync(int version)
    {
        await _record.UpdateAsync(record =>
        {
            HistoryWith(record, version);
            return record.Without(old => old.Number < version, _settings.KeepVersions);
        });
        await TidyAsync();
    }

    private History HistoryWith(GraphRecord record, int version)
    {
        History history = HistoryOf(record);
        return history.Find(version) is null ? throw NoVersion(history, version) : history;
    }
}
