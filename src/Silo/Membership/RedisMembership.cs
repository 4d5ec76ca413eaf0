using System.Collections.Immutable;
using Coterie.Client.Connecting;
using Coterie.Contracts.Errors;
using Coterie.Stores.Redis;
using Coterie.Stores.S3;
using Microsoft.Extensions.Logging;
using StackExchange.Redis;

namespace Coterie.Silo.Membership;

/// <summary>
/// The membership table, in the layout of Orleans's Redis provider. Unlike that provider, it writes when Redis is full,
/// and puts back what Redis has lost, so that the silos stay one cluster. While Redis is away it answers with the last table and
/// declines changes, since Orleans would answer an error by not asking again for up to a minute.
/// </summary>
internal sealed class RedisMembership(
    RedisLink link, ILocalSiloDetails silo, ILogger<RedisMembership> logger, S3Address? blocks = null) : IMembershipTable, IDisposable
{
    private readonly RedisKey _key = Connections.MembershipKey(silo.ClusterId);
    private readonly string _self = silo.SiloAddress.ToString();

    // Without turns, a read that overlaps a write could look like a loss.
    private readonly SemaphoreSlim _turn = new(1);
    private MemberTable _known = MemberTable.Empty;

    /// <summary>Once true, this stays so. Orleans ends the process when it next reads the table.</summary>
    public bool IsExcluded => _known.Rows.GetValueOrDefault(_self)?.Status == SiloStatus.Dead;

    /// <summary>Looks in Redis whether this silo is a member, rejoins if it has been forgotten, and throws if it cannot.</summary>
    public async Task DemandMemberAsync()
    {
        IDatabase database = link.Lines.Reading.GetDatabase();
        RedisValue[] stored = await database.HashGetAsync(_key, [MemberTable.VersionField, _self], CommandFlags.DemandMaster);
        if ((int)stored[0] != _known.Version || stored[1].HasValue != _known.Rows.ContainsKey(_self))
        {
            await InTurnAsync(() => Task.FromResult(true));
        }

        if (IsExcluded)
        {
            // To a caller this is a silo that has gone, and another will answer.
            throw new TransientException("This silo is no longer a member of the cluster, so it writes nothing.");
        }
    }

    public Task InitializeMembershipTable(bool tryInitTableVersion) => InTurnAsync(() => Task.FromResult(true));

    public async Task<MembershipTableData> ReadAll()
    {
        await TryInTurnAsync(() => Task.FromResult(true));
        return _known.ToData();
    }

    public async Task<MembershipTableData> ReadRow(SiloAddress key)
    {
        MembershipTableData table = await ReadAll();
        return table.TryGet(key) is { } row ? new(row, table.Version) : new(table.Version);
    }

    public Task<bool> InsertRow(MembershipEntry entry, TableVersion tableVersion) => PutAsync(entry, tableVersion, exists: false);

    public Task<bool> UpdateRow(
        MembershipEntry entry, string etag, TableVersion tableVersion) => PutAsync(entry, tableVersion, exists: true);

    public Task UpdateIAmAlive(MembershipEntry entry) => TryInTurnAsync(async () =>
        _known.Rows.TryGetValue(_self, out MemberRow? own)
        && await WriteAsync(_known, _known.Version, [new(_self, own with { IAmAliveTime = entry.IAmAliveTime })]));

    public Task CleanupDefunctSiloEntries(DateTimeOffset beforeDate) => TryInTurnAsync(async () =>
    {
        DateTime before = beforeDate.UtcDateTime;
        RedisValue[] defunct = [.. _known.Rows.Where(row => IsDefunct(row.Value, before)).Select(row => (RedisValue)row.Key)];
        return await link.Lines.Reading.GetDatabase().HashDeleteAsync(_key, defunct) > 0;
    });

    public Task DeleteMembershipTableEntries(string clusterId) => link.Lines.Reading.GetDatabase().KeyDeleteAsync(_key);

    public void Dispose() => _turn.Dispose();

    private static bool IsDefunct(MemberRow row, DateTime before) =>
        row.Status == SiloStatus.Dead && row.StartTime < before && row.IAmAliveTime < before
        && (row.SuspectTimes ?? []).All(vote => vote.Time < before);

    private MemberRow RowOf(MembershipEntry entry) => blocks is not null && entry.SiloAddress.Equals(silo.SiloAddress)
        ? MemberRow.Of(entry) with { RoleName = MemberRow.RoleFor(blocks) }
        : MemberRow.Of(entry);

    private Task<bool> PutAsync(MembershipEntry entry, TableVersion version, bool exists) => TryInTurnAsync(async () =>
        version.Version == _known.Version + 1
        && _known.Rows.ContainsKey(entry.SiloAddress.ToString()) == exists
        && await WriteAsync(_known, version.Version, [new(entry.SiloAddress.ToString(), RowOf(entry))]));

    private async Task<bool> TryInTurnAsync(Func<Task<bool>> change)
    {
        try
        {
            return await InTurnAsync(change);
        }
        catch (Exception error) when (RedisLink.IsOutage(error))
        {
            return false;
        }
    }

    /// <summary>Brings the known table up to date, and then makes the change, if this silo may.</summary>
    private async Task<bool> InTurnAsync(Func<Task<bool>> change)
    {
        await _turn.WaitAsync();
        try
        {
            while (!IsExcluded && !await TryRefreshAsync())
            {
                // Another silo has changed the table first.
            }

            return !IsExcluded && await change();
        }
        finally
        {
            _turn.Release();
        }
    }

    private async Task<bool> TryRefreshAsync()
    {
        MemberTable stored = MemberTable.Parse(await link.Lines.Reading.GetDatabase().HashGetAllAsync(_key, CommandFlags.DemandMaster));
        int nextVersion = Math.Max(stored.Version, _known.Version) + 1;
        if (stored.Excludes(_self, _known))
        {
            logger.Excluded();
            MemberRow own = stored.Rows.GetValueOrDefault(_self) ?? _known.Rows[_self];
            _known = new(nextVersion, _known.Rows.SetItem(_self, own with { Status = SiloStatus.Dead }));
            return true;
        }

        ImmutableDictionary<string, MemberRow> lost = stored.FindLost(_known);
        if (lost.IsEmpty && stored.Version >= _known.Version)
        {
            _known = stored;
            return true;
        }

        if (!await WriteAsync(stored, nextVersion, [.. lost]))
        {
            return false;
        }

        logger.MembershipRestored();
        return true;
    }

    /// <summary>Sets the version and the rows, if the table in Redis has not moved on from the stored one.</summary>
    private async Task<bool> WriteAsync(MemberTable stored, int version, KeyValuePair<string, MemberRow>[] rows)
    {
        IEnumerable<RedisValue> fields = rows.SelectMany(row => new RedisValue[] { row.Key, row.Value.ToJson() });
        RedisValue[] arguments = [stored.Version, MemberTable.VersionField, version, .. fields];
        if (!(bool)await link.Lines.Reading.RunAsync(RedisScripts.WriteMembership, _key, arguments))
        {
            return false;
        }

        _known = new(version, stored.Rows.SetItems(rows));
        return true;
    }
}
