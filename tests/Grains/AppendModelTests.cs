using Coterie.Grains.Interfaces;

namespace Coterie.Tests.Grains;

/// <summary>Random rows, rules, windows and late arrivals against the definitions, with faults, merges and crashes.</summary>
public class AppendModelTests
{
    private static readonly string LongEnding = new('\n', IShortAppendGrain.MostBytes);

    public static TheoryData<string?, int?, bool, bool> Rules => new()
    {
        { null, null, false, true },
        { null, null, true, false },
        { null, 40, true, true },
        { null, 40, true, false },
        { "sum", 7, true, false },
        { "count", null, false, true },
        { "count", 90, true, true },
        { "max", null, true, true },
        { "max", 40, true, true },
        { "last", null, false, true },
        { "last", null, true, true },
        { "last", 40, true, true },
    };

    [Theory]
    [MemberData(nameof(Rules))]
    public async Task Appends_make_the_graph_of_one_import(string? repeats, int? window, bool hasTimes, bool hasWeights)
    {
        await using CoterieEngine engine = new(new() { SmallestMerge = 800, KeepVersions = 3 });
        for (int seed = 0; seed < 3; seed++)
        {
            Random random = new(seed);
            ModelEvents events = new(random, repeats, window, hasTimes, hasWeights);
            await events.CheckAsync(await engine.ImportAsync("g", ModelEvents.ToTable(events.Next(100)), events.Options));
            for (int step = 0; step < 50; step++)
            {
                int rows = random.Next(5) == 0 ? random.Next(400) : random.Next(12);
                await events.CheckAsync(await engine.AppendAsync("g", ModelEvents.ToTable(events.Next(rows))));
            }

            await events.CheckAsync(await engine.ImportAsync("whole", ModelEvents.ToTable(events.Rows), events.Options));
        }
    }

    [Theory]
    [InlineData(1, 1, null, 60)]
    [InlineData(2, 2, "max", 60)]
    [InlineData(3, 1, "count", null)]
    public async Task No_append_is_lost_or_counted_twice_while_writes_fail(int seed, short silos, string? repeats, int? window)
    {
        TestClock clock = new();
        EngineSettings settings = new() { KeepVersions = 3, SmallestMerge = 800, CacheSize = seed == 2 ? 0 : 1 << 20, Time = clock };
        using WatchedStorage storage = new();
        await using Cluster cluster = await Cluster.StartAsync(silos, settings, storage);
        Random random = new(seed);
        ModelEvents events = new(random, repeats, window);
        await cluster.Client.ImportAsync("g", ModelEvents.ToTable(events.Next(300)), events.Options);
        int untilFault = 0;
        int failures = 0;
        storage.AroundChange = _ => Interlocked.Decrement(ref untilFault) == 0 ? throw new IOException("A fault.") : Task.CompletedTask;
        for (int step = 0; step < 40 || failures < 10; step++)
        {
            // Many faults hit background work, so how many steps it takes to fail ten appends differs from run to run.
            Assert.InRange(step, 0, 400);
            untilFault = random.Next(1, 14);
            ModelRow[][] tables = [.. Enumerable.Range(0, random.Next(1, 5)).Select(_ => events.Next(random.Next(150)))];
            await Task.WhenAll(tables.Select((rows, place) => AppendTwiceAsync(rows, $"{step}.{place}")));
            untilFault = 0;
            await events.CheckAsync(await cluster.Client.GetGraphAsync("g"));
            clock.Advance(EngineSettings.LeaseTerm / 2);
        }

        await cluster.Client.DeleteGraphAsync("g");
        await clock.RunUntilAsync(() => storage.CountBlocks() == 0, "no block is left");

        async Task AppendTwiceAsync(ModelRow[] rows, string key)
        {
            for (int answers = 0; answers < 2;)
            {
                try
                {
                    await cluster.Client.AppendAsync("g", ModelEvents.ToTable(rows), idempotencyKey: key);
                    answers++;
                }
                catch (CoterieException error) when (error.Code == ErrorCodes.Unavailable)
                {
                    Interlocked.Increment(ref failures);
                }
            }
        }
    }

    [Theory]
    [InlineData(1, null)]
    [InlineData(2, "last")]
    public async Task A_server_that_is_killed_between_and_during_appends_has_each_of_them_once(int seed, string? repeats)
    {
        using TempFolder folder = new();
        Random random = new(seed);
        ModelEvents events = new(random, repeats, window: 80);
        (ModelRow[] Rows, string Key)? unanswered = null;
        for (int life = 0; life < 4; life++)
        {
            using ServerProcess server = await ServerProcess.StartAsync(["--data", folder.Root]);
            using CoterieHttpClient client = new(new Uri(server.Url));
            await events.CheckAsync(unanswered is var (rows, key)
                ? await client.AppendAsync("g", ModelEvents.ToTable(rows), idempotencyKey: key)
                : await client.ImportAsync("g", ModelEvents.ToTable(events.Next(300)), events.Options));
            await events.CheckAsync(await client.AppendAsync("g", ModelEvents.ToTable(events.Next(20))));

            // The kill comes while the appends follow each other without a pause, or else after the last.
            using CancellationTokenSource killed = new();
            Task killing = Task.Delay(random.Next(200)).ContinueWith(_ => KillAndCancel(server, killed), TaskScheduler.Default);
            Exception? end = await Record.ExceptionAsync(async () =>
            {
                for (int step = 0; step < (life == 1 ? 1 : 1000); step++)
                {
                    unanswered = (events.Next(random.Next(400)), $"{life}.{step}");
                    await client.AppendAsync(
                        "g", ModelEvents.ToTable(unanswered.Value.Rows), idempotencyKey: unanswered.Value.Key, cancellation: killed.Token);
                }
            });
            await killing;
            Assert.True(end is null or OperationCanceledException or CoterieException { Code: ErrorCodes.Unavailable }, $"{end}");
        }

        static void KillAndCancel(ServerProcess server, CancellationTokenSource killed)
        {
            server.Kill();
            killed.Cancel();
        }
    }

    [Fact]
    public async Task A_short_table_takes_one_call_and_is_the_same_request_as_by_an_upload()
    {
        await using Cluster cluster = await Cluster.StartAsync();
        await cluster.ImportWithoutIndexAsync("g", "a b 1");
        int uploads = cluster.Calls("IImportGrain.BuildAsync");
        Graph appended = await cluster.Client.AppendAsync("g", Files.Stream("a b 2"), new(), idempotencyKey: "once");
        Assert.Equal((1, uploads), (cluster.Calls("IShortAppendGrain.AppendAsync"), cluster.Calls("IImportGrain.BuildAsync")));

        // A client goes on this way if the short call's answer is lost.
        IImportGrain upload = cluster.Silos.Client.GetGrain<IImportGrain>(Guid.NewGuid());
        await upload.AsReference<IEventTableGrain>().BeginRowsAsync("g", new(), length: null, "once", precondition: null);
        await upload.AppendAsync(0, "a b 2"u8.ToArray());
        await upload.BuildAsync();
        GraphInfo? repeated = null;
        while (repeated is null)
        {
            repeated = (await upload.WatchAsync()).Graph;
        }

        Assert.Equal(appended.Info.Version, repeated.Version);
        Graph longer = await cluster.Client.AppendAsync("g", Files.Stream($"a b 4{LongEnding}a b 8"));
        Assert.Equal([new Edge("a", "b", 15)], await longer.ReadEdgesAsync().ToArrayAsync());
        Assert.Equal(1, cluster.Calls("IShortAppendGrain.AppendAsync"));
    }

    [Fact]
    public async Task Appends_that_wait_share_a_version_and_a_bad_one_fails_alone()
    {
        await using Cluster cluster = await Cluster.StartAsync();
        await cluster.ImportWithoutIndexAsync("g", "a b 1");
        TaskCompletionSource held = new();
        cluster.Storage.AroundChange = _ => held.Task;
        Task<Graph>[] appends = [.. Enumerable.Range(0, 12).Select(caller => AppendAsync($"a b 1\nb c{caller} 2"))];
        await AwaitArrivalAsync(12);
        held.SetResult();
        int[] versions = [.. (await Task.WhenAll(appends)).Select(graph => graph.Info.Version).Distinct()];
        Assert.InRange(versions.Length, 1, 2);

        held = new();
        appends = [AppendAsync("a b 1"), AppendAsync("a b 1"), AppendAsync("x y 1e200"), AppendAsync("a b 1")];
        await AwaitArrivalAsync(16);
        held.SetResult();
        Assert.Equal(ErrorCodes.InvalidRequest, (await Assert.ThrowsAsync<CoterieException>(() => Task.WhenAll(appends))).Code);
        Assert.Equal([true, true, false, true], appends.Select(append => append.IsCompletedSuccessfully));
        Graph graph = await cluster.Client.GetGraphAsync("g");
        Assert.Equal((14, new Edge("a", "b", 16)), (graph.Info.Vertices, await graph.ReadEdgesAsync().FirstAsync()));

        // A long table reaches the queue by a call of its own, which can be counted.
        Task<Graph> AppendAsync(string rows) => cluster.Client.AppendAsync("g", Files.Stream(rows + LongEnding));

        Task AwaitArrivalAsync(int count) =>
            Eventually.HoldsAsync(() => cluster.Calls("IGraphWriterGrain.AppendAsync") == count, "all wait");
    }

    [Fact]
    public async Task A_stream_of_appends_keeps_an_index_until_its_successor_is_stored_and_gets_a_new_one_after_its_end()
    {
        TestClock clock = new();
        await using Cluster cluster = await Cluster.StartAsync(1, new() { FewestEdgesToRenewAside = 1, Time = clock });
        ModelEvents events = new(new(1), repeats: null, window: 30);
        Graph graph = await cluster.Client.ImportAsync("g", ModelEvents.ToTable(events.Next(300)), events.Options);
        await graph.FindCommunityAsync((await graph.ReadEdgesAsync().FirstAsync()).Source);
        IndexStatus status = await graph.GetIndexStatusAsync();
        while (status.BuiltFrom == 1)
        {
            clock.Advance(TimeSpan.FromSeconds(1));
            graph = await cluster.Client.AppendAsync("g", ModelEvents.ToTable(events.Next(100)));
            status = await graph.GetIndexStatusAsync();
            Assert.Equal(IndexState.Ready, status.State);
            Assert.InRange(graph.Info.Version, 2, 1000);
        }

        Assert.InRange(status.BuiltFrom!.Value, 2, graph.Info.Version - 1);
        string seed = (await graph.ReadEdgesAsync().FirstAsync()).Source;
        SearchResult answer = await graph.FindCommunityAsync(seed);

        Graph last = await cluster.Client.AppendAsync("g", ModelEvents.ToTable(events.Next(300)));
        Graph renewed = last;
        await clock.RunUntilAsync(
            async () => (renewed = await cluster.Client.GetGraphAsync("g")).Info.Version > last.Info.Version, "the index is renewed");
        await events.CheckAsync(renewed);
        Assert.Equal(["Renewed the index after the appends."], renewed.Info.Notes);
        await Eventually.HoldsAsync(async () => (await renewed.GetIndexStatusAsync()).BuiltFrom == renewed.Info.Version, "it is built");
        Assert.Equal(answer.Members, (await graph.FindCommunityAsync(seed)).Members);

        await cluster.Client.DeleteGraphAsync("g");
        await clock.RunUntilAsync(() => cluster.Storage.CountBlocks() == 0, "no block is left");
    }

    [Fact]
    public async Task The_store_of_a_window_stops_growing()
    {
        TestClock clock = new();
        await using Cluster cluster = await Cluster.StartAsync(1, new() { KeepVersions = 1, SmallestMerge = 0, Time = clock });
        ModelEvents events = new(new(1), repeats: null, window: 30);
        await cluster.Client.ImportAsync("g", ModelEvents.ToTable(events.Next(300)), events.Options with { NoIndex = true });
        for (int step = 0; step < 100; step++)
        {
            await cluster.Client.AppendAsync("g", ModelEvents.ToTable(events.Next(3000)));
        }

        // The rows of all appends would take over a hundred blocks.
        await clock.RunUntilAsync(() => cluster.Storage.CountBlocks() < 30, "the expired rows are collected");
    }
}
