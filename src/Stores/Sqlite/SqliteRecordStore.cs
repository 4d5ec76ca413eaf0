using System.Collections.Concurrent;
using System.Globalization;
using Coterie.Engine.Storage;
using Microsoft.Data.Sqlite;

namespace Coterie.Stores.Sqlite;

/// <summary>Records and blocks in one SQLite table.</summary>
public sealed class SqliteRecordStore : IRecordStore, IBoundedStore, IDisposable
{
    private readonly SqliteDatabase _database;
    private readonly SqliteWriter _writer;
    private readonly ConcurrentBag<SqliteCommand> _readers = [];

    public SqliteRecordStore(string folder)
    {
        _database = new(folder);
        _writer = new(_database);
    }

    public Task<StoredItem?> ReadAsync(string key) => Task.Run(() => Read(key));

    public async Task<string> WriteAsync(string key, ReadOnlyMemory<byte> bytes, string? tag, bool isBlock)
    {
        // A random tag, unlike a count, cannot come round again after a deletion.
        long newTag = Random.Shared.NextInt64();
        await ApplyAsync(new(key, tag, newTag, bytes, isBlock));
        return newTag.ToString(CultureInfo.InvariantCulture);
    }

    public Task DeleteAsync(string key, string? tag) => tag is null ? Task.CompletedTask : ApplyAsync(new(key, tag, NewTag: null));

    public Task<bool> WasFullRecentlyAsync() => Task.FromResult(_writer.WasFullRecently);

    public void Dispose()
    {
        while (_readers.TryTake(out SqliteCommand? reader))
        {
            reader.Connection!.Dispose();
        }

        _writer.Dispose();
        _database.Dispose();
    }

    private StoredItem? Read(string key)
    {
        SqliteCommand select = _readers.TryTake(out SqliteCommand? idle) ? idle : PrepareSelect();
        try
        {
            select.Parameters[0].Value = key;
            using SqliteDataReader row = select.ExecuteReader();
            return row.Read() ? new(row.GetFieldValue<byte[]>(1), row.GetInt64(0).ToString(CultureInfo.InvariantCulture)) : null;
        }
        finally
        {
            _readers.Add(select);
        }
    }

    private SqliteCommand PrepareSelect() =>
        new("SELECT tag, bytes FROM items WHERE key = $key", _database.Connect()) { Parameters = { new("$key", "") } };

    private async Task ApplyAsync(SqliteChange change)
    {
        if (!await _writer.ApplyAsync(change))
        {
            throw new StaleRecordException(change.Key);
        }
    }
}
