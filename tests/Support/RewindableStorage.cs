using Coterie.Engine.Storage;
using Microsoft.Data.Sqlite;

namespace Coterie.Tests.Support;

/// <summary>
/// A shared store that goes back to a snapshot at the exact moment that a test chooses, which a real Redis cannot be
/// made to do.
/// </summary>
internal sealed class RewindableStorage : WatchedStorage, ISharedStore
{
    public long Breaks { get; private set; }

    public void TakeSnapshot() => Run("DROP TABLE IF EXISTS snapshot; CREATE TABLE snapshot AS SELECT * FROM items");

    public void Rewind()
    {
        Run("BEGIN IMMEDIATE; DELETE FROM items; INSERT INTO items SELECT * FROM snapshot; COMMIT");
        Breaks++;
    }

    public async Task ConfirmAsync(string key, string? tag, bool wasSafe)
    {
        if ((await ReadAsync(key))?.Tag != tag)
        {
            throw new StaleRecordException(key);
        }
    }

    private void Run(string sql)
    {
        using SqliteConnection database = new($"Data Source={DatabasePath};Pooling=false");
        database.Open();
        using SqliteCommand command = new(sql, database);
        command.ExecuteNonQuery();
    }
}
