using System.Collections.Concurrent;
using System.Globalization;
using Coterie.Grains.Storage;
using Microsoft.Data.Sqlite;
using Orleans.Storage;

namespace Coterie.Silo.Storage.Sqlite;

/// <summary>Grain storage in one SQLite table.</summary>
internal sealed class SqliteGrainStorage : IGrainStorage, IBoundedStorage, IDisposable
{
    private readonly SqliteDatabase _database;
    private readonly SqliteWriter _writer;
    private readonly RawStorageSerializer _serializer = new();
    private readonly ConcurrentBag<SqliteCommand> _readers = [];

    public SqliteGrainStorage(string folder)
    {
        _database = new(folder);
        _writer = new(_database);
    }

    public async Task ReadStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState)
    {
        (long? tag, byte[] bytes) = await Task.Run(() => Read($"{grainId}/{stateName}"));
        grainState.ETag = tag?.ToString(CultureInfo.InvariantCulture);
        grainState.RecordExists = tag is not null;
        grainState.State = _serializer.Deserialize<T>(new(bytes));
    }

    public async Task WriteStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState)
    {
        // A random tag, unlike a count, cannot come round again after a deletion.
        long tag = Random.Shared.NextInt64();
        await ApplyAsync(new($"{grainId}/{stateName}", grainState.ETag, tag, (StoredBytes)(object)grainState.State!));
        grainState.ETag = tag.ToString(CultureInfo.InvariantCulture);
        grainState.RecordExists = true;
    }

    public async Task ClearStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState)
    {
        if (grainState.ETag is not null)
        {
            await ApplyAsync(new($"{grainId}/{stateName}", grainState.ETag, NewTag: null, Item: null));
        }

        grainState.ETag = null;
        grainState.RecordExists = false;
    }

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

    private (long? Tag, byte[] Bytes) Read(string key)
    {
        SqliteCommand select = _readers.TryTake(out SqliteCommand? idle) ? idle : PrepareSelect();
        try
        {
            select.Parameters[0].Value = key;
            using SqliteDataReader row = select.ExecuteReader();
            return row.Read() ? (row.GetInt64(0), row.GetFieldValue<byte[]>(1)) : (null, []);
        }
        finally
        {
            _readers.Add(select);
        }
    }

    private SqliteCommand PrepareSelect() => new("SELECT tag, bytes FROM items WHERE key = $key", _database.Connect()) { Parameters = { new("$key", "") } };

    private async Task ApplyAsync(SqliteChange change)
    {
        if (!await _writer.ApplyAsync(change))
        {
            throw new InconsistentStateException($"{change.Key} has changed since it was read.");
        }
    }
}
