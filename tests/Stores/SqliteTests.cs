using Coterie.Engine.Storage;
using Coterie.Stores.Sqlite;
using Microsoft.Data.Sqlite;

namespace Coterie.Tests.Stores;

public class SqliteTests
{
    [Fact]
    public async Task Sqlite_answers_a_write_that_fails_unexpectedly_and_takes_the_next()
    {
        using TempFolder folder = new();
        using SqliteRecordStore storage = new(folder.Root);
        byte[] bytes = [1];
        Task overflowing = storage.WriteAsync("item", bytes, tag: new string('9', 30), isBlock: false);
        await Assert.ThrowsAsync<OverflowException>(() => overflowing.WaitAsync(TimeSpan.FromMinutes(1)));

        string tag = await storage.WriteAsync("item", bytes, tag: null, isBlock: false);
        Assert.Equal(tag, (await storage.ReadAsync("item"))?.Tag);
    }

    [Fact]
    public async Task Sqlite_refuses_a_stale_tag_a_second_server_and_a_newer_format()
    {
        using TempFolder folder = new();
        using (SqliteRecordStore storage = new(folder.Root))
        {
            byte[] bytes = [1];
            string stale = await storage.WriteAsync("item", bytes, tag: null, isBlock: false);
            await storage.WriteAsync("item", bytes, stale, isBlock: false);
            await Assert.ThrowsAsync<StaleRecordException>(() => storage.WriteAsync("item", bytes, stale, isBlock: false));
            await Assert.ThrowsAsync<StaleRecordException>(() => storage.DeleteAsync("item", stale));
            Assert.Contains("Another server", Assert.Throws<CoterieException>(() => new SqliteRecordStore(folder.Root)).Message);
        }

        using (SqliteConnection database = new($"Data Source={folder[SqliteDatabase.FileName]};Pooling=false"))
        {
            database.Open();
            SqliteDatabase.Run(database, "PRAGMA user_version = 99");
        }

        Assert.Contains("format 99", Assert.Throws<CoterieException>(() => new SqliteRecordStore(folder.Root)).Message);
    }
}
