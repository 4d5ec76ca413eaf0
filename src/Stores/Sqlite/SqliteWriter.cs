using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;
using Coterie.Engine.Storage;
using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace Coterie.Stores.Sqlite;

/// <param name="OldTag">Null if the item must not exist yet.</param>
/// <param name="NewTag">Null to delete.</param>
internal sealed record SqliteChange(string Key, string? OldTag, long? NewTag, ReadOnlyMemory<byte> Bytes = default, bool IsBlock = false)
{
    /// <summary>False if the item has another tag.</summary>
    public TaskCompletionSource<bool> Applied { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
}

/// <summary>The one thread that writes. It commits together whatever is waiting, so many writes share a flush to disk.</summary>
internal sealed class SqliteWriter : IDisposable
{
    private const int MostChangesPerCommit = 512;

    // Moving so many pages takes a megabyte of the log.
    private const int PagesFreedAtOnceWhenFull = 64;

    private static readonly TimeSpan Idleness = TimeSpan.FromMilliseconds(500);

    private readonly BlockingCollection<SqliteChange> _changes = [];
    private readonly SqliteDatabase _database;
    private readonly SqliteConnection _connection;
    private readonly SqliteCommand _insert;
    private readonly SqliteCommand _update;
    private readonly SqliteCommand _delete;
    private readonly Task _thread;
    private long _lastFull;

    public SqliteWriter(SqliteDatabase database)
    {
        _database = database;
        _connection = database.Connect();
        _insert = Prepare("INSERT INTO items VALUES ($key, $new, $bytes) ON CONFLICT DO NOTHING");
        _update = Prepare("UPDATE items SET tag = $new, bytes = $bytes WHERE key = $key AND tag = $old");
        _delete = Prepare("DELETE FROM items WHERE key = $key AND tag = $old");
        _thread = Task.Factory.StartNew(WriteAll, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    public bool WasFullRecently => _lastFull != 0 && Stopwatch.GetElapsedTime(_lastFull) < IBoundedStore.Recently;

    public Task<bool> ApplyAsync(SqliteChange change)
    {
        _changes.Add(change);
        return change.Applied.Task;
    }

    public void Dispose()
    {
        _changes.CompleteAdding();
        _thread.Wait();
        _connection.Dispose();
    }

    // A full disk can also show as a failed flush, or as a log index that cannot grow.
    private bool IsFullDisk(SqliteException error) =>
        error.SqliteErrorCode == raw.SQLITE_FULL || (error.SqliteErrorCode == raw.SQLITE_IOERR && !_database.HasRoomFor(0));

    private SqliteCommand Prepare(string sql)
    {
        SqliteCommand command = new(sql, _connection);
        command.Parameters.AddRange([new("$key", ""), new("$old", 0L), new("$new", 0L), new SqliteParameter("$bytes", SqliteType.Blob)]);
        return command;
    }

    private void WriteAll()
    {
        foreach (SqliteChange first in _changes.GetConsumingEnumerable())
        {
            for (SqliteChange? next = first; next is not null; _changes.TryTake(out next, Idleness))
            {
                WriteGroup(next);
            }

            // What waits in the log needs as much room again, which a disk that fills later would not have.
            Checkpoint();
        }
    }

    /// <summary>Every change gets an answer, and nothing ends the thread.</summary>
    private void WriteGroup(SqliteChange first)
    {
        List<SqliteChange>? group = null;
        try
        {
            group = new(MostChangesPerCommit) { first };
            while (group.Count < MostChangesPerCommit && _changes.TryTake(out SqliteChange? next))
            {
                group.Add(next);
            }

            Write(group);
        }
        catch (Exception error)
        {
            first.Applied.TrySetException(error);
            group?.ForEach(change => change.Applied.TrySetException(error));
        }
    }

    private void Write(List<SqliteChange> group)
    {
        // Blocks must leave the room that records and deletions need.
        long blockBytes = group.Where(change => change.IsBlock).Sum(change => (long)change.Bytes.Length);
        if (blockBytes > 0 && !TryMakeRoomFor(blockBytes))
        {
            RefuseBlocks(group);
        }

        try
        {
            Commit(group, freePages: group.Exists(change => change.NewTag is null));
        }
        catch (SqliteException error) when (IsFullDisk(error))
        {
            RefuseBlocks(group);
            WriteToFullDisk(group);
        }
    }

    /// <summary>The log keeps its size when it is emptied, and the file shrinks only then.</summary>
    private bool TryMakeRoomFor(long blockBytes) =>
        _database.HasRoomFor(blockBytes) || (Checkpoint(raw.SQLITE_CHECKPOINT_TRUNCATE) && _database.HasRoomFor(blockBytes));

    private void RefuseBlocks(List<SqliteChange> group)
    {
        _lastFull = Stopwatch.GetTimestamp();
        foreach (SqliteChange block in group.Where(change => change.IsBlock))
        {
            block.Applied.SetException(IBoundedStore.Full("its disk has no room left"));
        }

        group.RemoveAll(change => change.IsBlock);
    }

    /// <summary>Goes in steps that fit the reserve, and empties the log between them.</summary>
    private void WriteToFullDisk(List<SqliteChange> group)
    {
        _database.Reserve.Release();
        foreach (SqliteChange[] some in group.Chunk(PagesFreedAtOnceWhenFull / 4))
        {
            Checkpoint();
            Commit([.. some], freePages: false);
        }

        while ((long)SqliteDatabase.Run(_connection, "PRAGMA freelist_count")! > 0 && Checkpoint())
        {
            FreePages(PagesFreedAtOnceWhenFull);
        }
    }

    private void Commit(List<SqliteChange> group, bool freePages)
    {
        try
        {
            SqliteDatabase.Run(_connection, "BEGIN IMMEDIATE");
            List<bool> applied = group.ConvertAll(Apply);
            if (freePages)
            {
                FreePages(int.MaxValue);
            }

            SqliteDatabase.Run(_connection, "COMMIT");
            foreach ((SqliteChange change, bool done) in group.Zip(applied))
            {
                change.Applied.SetResult(done);
            }
        }
        finally
        {
            // After some failures, such as a full disk, SQLite has rolled back by itself.
            if (raw.sqlite3_get_autocommit(_connection.Handle) == 0)
            {
                raw.sqlite3_exec(_connection.Handle, "ROLLBACK");
            }
        }
    }

    private bool Apply(SqliteChange change)
    {
        SqliteCommand command = change switch
        {
            { NewTag: null } => _delete,
            { OldTag: null } => _insert,
            _ => _update,
        };
        ReadOnlyMemory<byte> memory = change.Bytes;
        command.Parameters[0].Value = change.Key;
        command.Parameters[1].Value = long.Parse(change.OldTag ?? "0", CultureInfo.InvariantCulture);
        command.Parameters[2].Value = change.NewTag ?? 0;
        command.Parameters[3].Value = MemoryMarshal.TryGetArray(memory, out ArraySegment<byte> bytes) && bytes.Count == bytes.Array!.Length
            ? bytes.Array
            : memory.ToArray();
        return command.ExecuteNonQuery() == 1;
    }

    /// <summary>Gives up to so many unused pages back to the file system.</summary>
    private void FreePages(int pages)
    {
        using SqliteCommand vacuum = new($"PRAGMA incremental_vacuum({pages})", _connection);
        vacuum.ExecuteNonQuery();
    }

    /// <summary>Moves the log into the file, so that the log's room is used again. A failure loses nothing.</summary>
    private bool Checkpoint(int mode = raw.SQLITE_CHECKPOINT_PASSIVE) =>
        raw.sqlite3_wal_checkpoint_v2(_connection.Handle, "main", mode, out _, out _) == raw.SQLITE_OK;
}
