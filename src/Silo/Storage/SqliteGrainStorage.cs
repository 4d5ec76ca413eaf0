using System.Collections.Concurrent;
using System.Globalization;
using System.Runtime.InteropServices;
using Coterie.Grains.Storage;
using Microsoft.Data.Sqlite;
using Orleans.Storage;

namespace Coterie.Silo.Storage;

/// <summary>Grain storage in one SQLite table. One thread writes, and commits together whatever is waiting, so many writes share a flush to disk.</summary>
internal sealed class SqliteGrainStorage : IGrainStorage, IDisposable
{
    private const int MostChangesPerCommit = 512;

    private readonly SqliteDatabase _database;
    private readonly RawStorageSerializer _serializer = new();
    private readonly BlockingCollection<Change> _changes = [];
    private readonly ConcurrentBag<SqliteCommand> _readers = [];
    private readonly Task _writer;

    public SqliteGrainStorage(string folder)
    {
        _database = new(folder);
        SqliteConnection connection = _database.Connect();
        _writer = Task.Factory.StartNew(() => WriteAll(connection), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    public async Task ReadStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState)
    {
        (long? tag, byte[] bytes) = await Task.Run(() => Read($"{grainId}/{stateName}"));
        (grainState.ETag, grainState.RecordExists) = (tag?.ToString(CultureInfo.InvariantCulture), tag is not null);
        grainState.State = _serializer.Deserialize<T>(new(bytes));
    }

    public async Task WriteStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState)
    {
        // A random tag, unlike a count, cannot come round again after a deletion.
        long tag = Random.Shared.NextInt64();
        await SubmitAsync(new($"{grainId}/{stateName}", grainState.ETag, tag, _serializer.Serialize(grainState.State).ToMemory()));
        (grainState.ETag, grainState.RecordExists) = (tag.ToString(CultureInfo.InvariantCulture), true);
    }

    public async Task ClearStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState)
    {
        if (grainState.ETag is not null)
        {
            await SubmitAsync(new($"{grainId}/{stateName}", grainState.ETag, NewTag: null, default));
        }

        (grainState.ETag, grainState.RecordExists) = (null, false);
    }

    public void Dispose()
    {
        _changes.CompleteAdding();
        _writer.Wait();
        while (_readers.TryTake(out SqliteCommand? reader))
        {
            reader.Connection!.Dispose();
        }

        _database.Dispose();
    }

    private static SqliteCommand Prepare(SqliteConnection connection, string sql)
    {
        SqliteCommand command = new(sql, connection);
        command.Parameters.AddRange([new("$key", ""), new("$old", 0L), new("$new", 0L), new SqliteParameter("$bytes", SqliteType.Blob)]);
        return command;
    }

    private static bool Apply(SqliteCommand command, Change change)
    {
        command.Parameters[0].Value = change.Key;
        command.Parameters[1].Value = long.Parse(change.OldTag ?? "0", CultureInfo.InvariantCulture);
        command.Parameters[2].Value = change.NewTag ?? 0;
        command.Parameters[3].Value = MemoryMarshal.TryGetArray(change.Bytes, out ArraySegment<byte> bytes) && bytes.Count == bytes.Array!.Length
            ? bytes.Array
            : change.Bytes.ToArray();
        return command.ExecuteNonQuery() == 1;
    }

    private (long? Tag, byte[] Bytes) Read(string key)
    {
        SqliteCommand select = _readers.TryTake(out SqliteCommand? idle) ? idle : Prepare(_database.Connect(), "SELECT tag, bytes FROM items WHERE key = $key");
        try
        {
            (select.Parameters[0].Value, select.Parameters[3].Value) = (key, DBNull.Value);
            using SqliteDataReader row = select.ExecuteReader();
            return row.Read() ? (row.GetInt64(0), row.GetFieldValue<byte[]>(1)) : (null, []);
        }
        finally
        {
            _readers.Add(select);
        }
    }

    private async Task SubmitAsync(Change change)
    {
        _changes.Add(change);
        if (!await change.Applied.Task)
        {
            throw new InconsistentStateException($"{change.Key} has changed since it was read.");
        }
    }

    private void WriteAll(SqliteConnection connection)
    {
        using (connection)
        {
            SqliteCommand insert = Prepare(connection, "INSERT INTO items VALUES ($key, $new, $bytes) ON CONFLICT DO NOTHING");
            SqliteCommand update = Prepare(connection, "UPDATE items SET tag = $new, bytes = $bytes WHERE key = $key AND tag = $old");
            SqliteCommand delete = Prepare(connection, "DELETE FROM items WHERE key = $key AND tag = $old");
            foreach (Change first in _changes.GetConsumingEnumerable())
            {
                List<Change> group = [first];
                while (group.Count < MostChangesPerCommit && _changes.TryTake(out Change? next))
                {
                    group.Add(next);
                }

                Commit(connection, group, change => change.NewTag is null ? delete : change.OldTag is null ? insert : update);
            }
        }
    }

    private static void Commit(SqliteConnection connection, List<Change> group, Func<Change, SqliteCommand> commandFor)
    {
        try
        {
            SqliteDatabase.Run(connection, "BEGIN IMMEDIATE");
            List<bool> applied = group.ConvertAll(change => Apply(commandFor(change), change));
            if (group.Exists(change => change.NewTag is null))
            {
                using SqliteCommand vacuum = new("PRAGMA incremental_vacuum", connection);
                vacuum.ExecuteNonQuery();
            }

            SqliteDatabase.Run(connection, "COMMIT");
            foreach ((Change change, bool done) in group.Zip(applied))
            {
                change.Applied.SetResult(done);
            }
        }
        catch (Exception error) when (error is SqliteException or FormatException)
        {
            // After some failures, such as a full disk, SQLite has rolled back by itself.
            if (SQLitePCL.raw.sqlite3_get_autocommit(connection.Handle) == 0)
            {
                SQLitePCL.raw.sqlite3_exec(connection.Handle, "ROLLBACK");
            }

            group.ForEach(change => change.Applied.SetException(error));
        }
    }

    /// <param name="OldTag">Null if the item must not exist yet.</param>
    /// <param name="NewTag">Null to delete.</param>
    private sealed record Change(string Key, string? OldTag, long? NewTag, ReadOnlyMemory<byte> Bytes)
    {
        public TaskCompletionSource<bool> Applied { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
