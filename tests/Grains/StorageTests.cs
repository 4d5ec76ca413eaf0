using Coterie.Stores.Sqlite;
using Microsoft.Data.Sqlite;

namespace Coterie.Tests.Grains;

public class StorageTests(S3Process s3) : IClassFixture<S3Process>
{
    private readonly TestClock _clock = new();

    [Theory, InlineData(false), InlineData(true)]
    public async Task A_fault_just_before_or_after_any_write_leaves_all_or_nothing(bool inS3)
    {
        using WatchedStorage storage = NewStorage(inS3);
        await using Cluster cluster = await Cluster.StartAsync(1, new() { Time = _clock }, storage);
        int failures = 0;
        for (int faultAt = 1; faultAt == failures + 1; faultAt++)
        {
            string name = $"g{faultAt}";
            int changes = 0;
            cluster.Storage.AroundChange = key =>
            {
                bool isOfThisImport = !key.StartsWith("graph/", StringComparison.Ordinal) || key == $"graph/{name}/record";
                bool fails = isOfThisImport && Interlocked.Increment(ref changes) == faultAt;
                return fails ? throw new IOException("A fault.") : Task.CompletedTask;
            };
            Exception? failure = await Record.ExceptionAsync(() => cluster.ImportWithoutIndexAsync(name, "a b\nb c", key: "k"));
            failures += failure is CoterieException { Code: ErrorCodes.Unavailable } ? 1 : 0;
            cluster.Storage.AroundChange = _ => Task.CompletedTask;

            Graph graph = await cluster.ImportWithoutIndexAsync(name, "a b\nb c", key: "k");
            Assert.Equal((1, 2), (graph.Info.Version, await graph.ReadEdgesAsync().CountAsync()));
            Assert.Equal(name, Assert.Single(await cluster.Client.ListGraphsAsync()).Name);
            await cluster.Client.DeleteGraphAsync(name);
            await _clock.RunUntilAsync(() => cluster.Storage.CountBlocks() == 0, "no block is left");
        }

        // The catalogue, the intent, four blocks and the commit.
        Assert.Equal(2 * 7, failures);
    }

    [Theory, InlineData(false), InlineData(true)]
    public async Task Blocks_of_an_import_whose_silo_died_are_cleared_away_at_the_next_start(bool inS3)
    {
        using WatchedStorage storage = NewStorage(inS3);
        await using (Cluster dying = await Cluster.StartAsync(1, new() { Time = _clock }, storage))
        {
            // The store fails from the first block on, so nothing can be tidied before the end.
            storage.AroundChange = _ => storage.CountBlocks() > 0 ? throw new IOException("A fault.") : Task.CompletedTask;
            await Assert.ThrowsAsync<CoterieException>(() => dying.ImportAsync("half", "a b"));
        }

        Assert.NotEqual(0, storage.CountBlocks());
        storage.AroundChange = _ => Task.CompletedTask;
        await using Cluster next = await Cluster.StartAsync(1, new() { Time = _clock }, storage);
        Assert.Empty(await next.Client.ListGraphsAsync());
        await _clock.RunUntilAsync(
            () => storage.Keys.All(key => key.StartsWith("catalog/", StringComparison.Ordinal)), "only the catalogue is left");
    }

    [Theory, InlineData(false), InlineData(true)]
    public async Task A_batch_goes_on_while_its_graph_is_deleted_and_the_data_goes_afterwards(bool inS3)
    {
        using WatchedStorage storage = NewStorage(inS3);
        await using Cluster cluster = await Cluster.StartAsync(1, new() { CacheSize = 0, Time = _clock }, storage);
        Graph graph = await cluster.ImportWithoutIndexAsync("doomed", "a b");
        await using (IAsyncEnumerator<SearchOutcome> batch =
            graph.FindCommunitiesAsync(Enumerable.Repeat("a", int.MaxValue), new Rnn()).GetAsyncEnumerator())
        {
            Assert.True(await batch.MoveNextAsync());

            // A graph with a lease that is not renewed shows when a term has passed.
            await (await cluster.ImportAsync("witness", "a b")).FindCommunityAsync("a");
            await cluster.Client.DeleteGraphAsync("doomed");
            await cluster.Client.DeleteGraphAsync("witness");
            await _clock.RunUntilAsync(() => cluster.Storage.CountBlocks() <= 4, "the witness is collected", renewed: "doomed");
            for (int i = 0; i < 100; i++)
            {
                Assert.True(await batch.MoveNextAsync() && batch.Current.Result!.Size == 2);
            }
        }

        await _clock.RunUntilAsync(() => cluster.Storage.CountBlocks() == 0, "the deleted graph is collected");
    }

    [Fact]
    public async Task A_damaged_block_is_named_and_never_used()
    {
        await using Cluster cluster = await Cluster.StartAsync();
        Graph graph = await cluster.ImportWithoutIndexAsync("damaged", "a b\nb c");
        string key = cluster.Storage.Keys.Single(key => key.Contains("/rows/"));
        using (SqliteConnection database = new($"Data Source={cluster.Storage.DatabasePath};Pooling=false"))
        {
            database.Open();
            SqliteDatabase.Run(
                database, $"UPDATE items SET bytes = CAST(substr(bytes, 1, length(bytes) - 1) || x'01' AS BLOB) WHERE key = '{key}'");
        }

        CoterieException error = await Assert.ThrowsAsync<CoterieException>(() => graph.FindCommunityAsync("a"));
        Assert.Equal(
            (ErrorCodes.DamagedData, $"The stored item {key} fails its checksum; restore it from a backup."), (error.Code, error.Message));
    }

    [Fact]
    public async Task A_damaged_object_is_named_and_never_used()
    {
        using S3Storage storage = new(s3);
        await using Cluster cluster = await Cluster.StartAsync(storage: storage);
        Graph graph = await cluster.ImportWithoutIndexAsync("damaged", "a b\nb c");
        string key = storage.Keys.Single(key => key.Contains("/rows/"));
        await s3.ReplaceAsync(storage.Address, key, [.. (await s3.ReadAsync(storage.Address, key))[..^1], 1]);

        CoterieException error = await Assert.ThrowsAsync<CoterieException>(() => graph.FindCommunityAsync("a"));
        Assert.Equal(ErrorCodes.DamagedData, error.Code);
        Assert.Equal($"The stored item {key[..^1]}block-0 fails its checksum; restore it from a backup.", error.Message);
    }

    [Fact]
    public async Task A_read_that_finds_the_heap_full_is_tried_again_and_never_blamed_on_the_store()
    {
        await using Cluster cluster = await Cluster.StartAsync(1, new() { CacheSize = 0 });
        Graph graph = await cluster.ImportAsync("g", "a b");
        int failuresLeft = 1;
        cluster.Storage.BeforeRead = key =>
        {
            if (!key.Contains("/rows/"))
            {
                return Task.CompletedTask;
            }

            failuresLeft--;
            return failuresLeft >= 0 ? throw new InsufficientMemoryException() : Task.CompletedTask;
        };
        Assert.Equal(2, (await graph.FindCommunityAsync("a")).Size);
        Assert.True(failuresLeft < 0);

        failuresLeft = int.MaxValue;
        CoterieException error = await Assert.ThrowsAsync<CoterieException>(() => graph.FindCommunityAsync("a"));
        Assert.Equal(ErrorCodes.Busy, error.Code);
        Assert.Contains("out of memory", error.Message);
    }

    private WatchedStorage NewStorage(bool inS3) => inS3 ? new S3Storage(s3) : new WatchedStorage();
}
