using System.Text.Json;
using Coterie.Contracts.Json;
using Coterie.Contracts.Methods;
using Coterie.Contracts.Options;
using Coterie.Engine.Hosting;
using Coterie.Engine.Jobs;
using Coterie.Engine.Jobs.Records;
using Coterie.Engine.Services;
using Coterie.Engine.Storage;
using Microsoft.Extensions.DependencyInjection;

namespace Coterie.Tests.Grains;

public class JobTests(OneSilo silo) : IClassFixture<OneSilo>
{
    private static readonly Leiden Endless = new() { Iterations = 1_000_000 };

    private readonly Cluster _cluster = silo.Cluster;

    /// <summary>Just large enough to be shared out among workers.</summary>
    internal static string SharedOut { get; } = PlainGraph.Planted(40_000, 40, 6, 2).ToEdgeList();

    internal static string Text(JobResult result) => JsonSerializer.Serialize(result with { Seconds = 0 }, CoterieJson.Options);

    [Fact]
    public async Task A_result_keeps_every_name_and_is_read_by_level_by_vertex_and_in_part()
    {
        Graph graph = await _cluster.ImportAsync("names", "70 007\n007 7\n70 7\nx 3\n3 0\nx 0\n7 x\nz z");
        foreach (OptionSet method in MethodCatalog.Jobs.All)
        {
            JobResult result = await graph.DetectAsync((JobMethod)method.Create());
            IEnumerable<string> names = result.Communities.SelectMany(community => community.Members!).Union(result.Unassigned);
            Assert.Equal(["0", "007", "3", "7", "70", "x", "z"], names.Order(StringComparer.Ordinal));
        }

        Job job = await graph.StartJobAsync(new Leiden());
        await job.WaitAsync();
        Assert.Equal("0:3:0 3 x|1:3:007 7 70|2:1:z", await SpellAsync(new()));
        Assert.Equal("1:3:007 7 70", await SpellAsync(new() { Vertex = "7" }));
        Assert.Equal("0:3:-|1:3:-", await SpellAsync(new() { Members = false, MaxCommunities = 2 }));
        Assert.Equal("0:3:0|1:3:007|2:1:z", await SpellAsync(new() { MaxMembers = 1 }));
        Assert.Equal(5.0 / 14, (await job.GetSummaryAsync()).Modularity!.Value, 1e-12);
        Assert.Contains("no level 9", (await Assert.ThrowsAsync<CoterieException>(() => job.GetSummaryAsync(new() { Level = 9 }))).Message);
        Assert.Equal(
            ErrorCodes.UnknownVertex, (await Assert.ThrowsAsync<CoterieException>(() => job.GetResultAsync(new() { Vertex = "07" }))).Code);

        async Task<string> SpellAsync(ResultOptions options) => string.Join(
            '|', (await job.GetResultAsync(options)).Communities.Select(c => $"{c.Id}:{c.Size}:{string.Join(' ', c.Members ?? ["-"])}"));
    }

    [Fact]
    public async Task The_order_of_lines_changes_nothing()
    {
        string[] ring = [.. Enumerable.Range(0, 6).Select(vertex => $"{vertex} {(vertex + 1) % 6}\n")];
        JobResult[] results = await Task.WhenAll(ring.Select(async (_, turn) =>
            await (await _cluster.ImportAsync(
                $"ring{turn}", string.Concat([.. ring[turn..], .. ring[..turn]]))).DetectAsync(new Louvain())));
        Assert.Single(results.Select(Text).Distinct());
        Assert.Equal(1.0 / 6, results[0].Modularity!.Value, 1e-12);
    }

    [Fact]
    public async Task Three_silos_with_small_caches_find_what_one_does_and_a_community_may_span_pages()
    {
        await using Cluster three = await Cluster.StartAsync(3, new() { CacheSize = 200_000, Threads = 1 });
        Graph alone = await _cluster.ImportAsync("shared", SharedOut);
        Graph shared = await three.ImportAsync("shared", SharedOut);
        foreach (JobMethod method in new JobMethod[] { new Louvain { Resolution = 0.01 }, new Leiden { Level = 0 }, new AutoPartition() })
        {
            JobResult result = await shared.DetectAsync(method);
            Assert.Equal(Text(await alone.DetectAsync(method)), Text(result));
            Assert.Equal(40_000, result.Communities.SelectMany(community => community.Members!).Distinct().Count());
            Assert.Equal(method.Level ?? result.Levels.Count - 1, result.Level);
            Assert.All(result.Communities, community => Assert.Equal(community.Size, community.Members!.Count));
        }

        Assert.All(await three.Client.ListJobsAsync(), job => Assert.True(job is { Silos: 3, BytesSent: > 0, Resumes: 0 }));
    }

    [Fact]
    public async Task Jobs_queue_and_a_cancelled_one_leaves_only_its_record_and_a_deleted_one_nothing()
    {
        await using Cluster cluster = await Cluster.StartAsync(1, new() { MaxJobs = 2 });
        Graph graph = await cluster.ImportWithoutIndexAsync("g", SharedOut);
        string[] before = [.. cluster.Storage.Keys, "jobs/0/record"];
        Job first = await graph.StartJobAsync(Endless, "key");
        Job second = await graph.StartJobAsync(new Louvain());
        await Eventually.HoldsAsync(async () => (await first.RefreshAsync()).Checkpoint is not null, "there is a checkpoint");
        Assert.Equal((JobState.Running, JobState.Queued), (first.Info.State, (await second.RefreshAsync()).State));
        Assert.Equal(first.Id, (await graph.StartJobAsync(Endless, "key")).Id);
        Assert.Equal(
            ErrorCodes.KeyReused, (await Assert.ThrowsAsync<CoterieException>(() => graph.StartJobAsync(new Leiden(), "key"))).Code);
        Assert.Equal(ErrorCodes.Busy, (await Assert.ThrowsAsync<CoterieException>(() => graph.StartJobAsync())).Code);
        Assert.Equal(ErrorCodes.NoResult, (await Assert.ThrowsAsync<CoterieException>(() => first.GetResultAsync())).Code);

        Assert.Equal(JobState.Cancelled, (await first.CancelAsync()).State);
        Assert.Equal(JobState.Succeeded, (await second.WaitAsync()).State);
        Assert.Equal(JobState.Succeeded, (await second.CancelAsync()).State);
        await cluster.Client.DeleteJobAsync(second.Id, "gone");
        await cluster.Client.DeleteJobAsync(second.Id, "gone");
        Assert.Equal(
            ErrorCodes.UnknownJob, (await Assert.ThrowsAsync<CoterieException>(() => cluster.Client.DeleteJobAsync(second.Id))).Code);
        await Eventually.HoldsAsync(
            () => cluster.Storage.Keys.Except(before).SequenceEqual([$"job/{first.Id}/record"]), "one record is left");
        Assert.Equal(first.Id, Assert.Single(await cluster.Client.ListJobsAsync()).Id);
    }

    [Fact]
    public async Task A_job_over_the_memory_limit_is_refused_with_need_and_limit_and_searches_go_on()
    {
        await using Cluster cluster = await Cluster.StartAsync(1, new() { JobMemory = 1 << 20 });
        Graph graph = await cluster.ImportAsync("g", SharedOut);
        CoterieException error = await Assert.ThrowsAsync<CoterieException>(() => graph.StartJobAsync());
        Assert.Matches(@"needs about \d+(\.\d)?MB .* --job-memory is 1MB", error.Message);
        Assert.Empty(await cluster.Client.ListJobsAsync());
        Assert.Equal(40, (await graph.FindCommunityAsync("1")).Size);
    }

    [Fact]
    public async Task A_queued_job_and_its_result_outlive_the_deletion_of_the_graph()
    {
        TestClock clock = new();
        await using Cluster cluster = await Cluster.StartAsync(1, new() { Time = clock });
        Graph other = await cluster.ImportAsync("other", "a b");
        Graph graph = await cluster.ImportAsync("g", "a b\nc d");
        Job ahead = await other.StartJobAsync(Endless);
        Job job = await graph.StartJobAsync();
        await cluster.Client.DeleteGraphAsync("g");
        await cluster.ImportAsync("witness", "a b");
        await cluster.Client.DeleteGraphAsync("witness");
        await clock.RunUntilAsync(() => CountRowBlocks() == 2, "an unleased graph is collected", renewed: "g");
        await ahead.CancelAsync();
        await clock.RunDuringAsync(job.WaitAsync(), renewed: "g");
        await clock.RunUntilAsync(() => CountRowBlocks() == 1, "the graph is collected");
        Assert.Equal([["a", "b"], ["c", "d"]], (await job.GetResultAsync()).Communities.Select(community => community.Members));

        int CountRowBlocks() => cluster.Storage.Keys.Count(key => key.Contains("/rows/"));
    }

    [Fact]
    public async Task A_fault_before_or_after_any_write_changes_no_result_and_leaves_nothing_behind()
    {
        TestClock clock = new();
        await using Cluster cluster = await Cluster.StartAsync(1, new() { Time = clock });
        Graph graph = await cluster.ImportWithoutIndexAsync("g", "a b\nb c\nc d");
        string[] before = [.. cluster.Storage.Keys, "jobs/0/record"];
        string expected = Text(await (await _cluster.ImportAsync("path", "a b\nb c\nc d")).DetectAsync());
        for (int fault = 1, changes = int.MaxValue; changes >= fault - 1; fault++)
        {
            changes = 0;
            cluster.Storage.AroundChange = _ =>
                Interlocked.Increment(ref changes) == fault ? throw new IOException("Fault") : Task.CompletedTask;
            Job job = await RepeatAsync(() => graph.StartJobAsync(null, $"{fault}"));
            await clock.RunDuringAsync(job.WaitAsync());
            Assert.Equal(expected, Text(await job.GetResultAsync()));
            await clock.RunDuringAsync(RepeatAsync(() => DeleteAsync(job)));
            await clock.RunUntilAsync(() => !cluster.Storage.Keys.Except(before).Any(), $"nothing is left after fault {fault}");
        }

        Assert.Empty(await cluster.Client.ListJobsAsync());

        async Task<Job> DeleteAsync(Job job)
        {
            await cluster.Client.DeleteJobAsync(job.Id, "key");
            return job;
        }

        static async Task<T> RepeatAsync<T>(Func<Task<T>> call)
        {
            try
            {
                return await call();
            }
            catch (CoterieException error) when (error.Code == ErrorCodes.Unavailable)
            {
                return await call();
            }
        }
    }

    [Fact]
    public async Task A_job_takes_in_a_new_silo_and_goes_on_from_a_checkpoint_within_a_phase()
    {
        EngineSettings settings = new() { CheckpointInterval = TimeSpan.Zero, CheckpointPause = TimeSpan.FromHours(1) };
        await using Cluster cluster = await Cluster.StartAsync(1, settings);
        Job job = await (await cluster.ImportAsync("g", SharedOut)).StartJobAsync(Endless);
        await Eventually.HoldsAsync(async () => (await job.RefreshAsync()).Checkpoint is not null, "there is a checkpoint");
        await cluster.Silos.StartAdditionalSiloAsync();
        await Eventually.HoldsAsync(async () => await job.RefreshAsync() is { Silos: 2, BytesSent: > 1000 }, "both silos work");
        Assert.Equal(1, job.Info.Resumes);
        Assert.NotNull(job.Info.ResumedFrom);
    }

    [Fact]
    public async Task A_coordinator_that_has_been_replaced_gives_up_and_leaves_the_job_to_its_successor()
    {
        await using Cluster cluster = await Cluster.StartAsync();
        Job job = await (await cluster.ImportAsync("g", SharedOut)).StartJobAsync(Endless);
        await Eventually.HoldsAsync(async () => (await job.RefreshAsync()).State == JobState.Running, "the job runs");

        // Like an activation that lives on, this one has the job's record and a turn, but gets no calls.
        IServiceProvider services = cluster.Silos.Silos[0].ServiceProvider;
        using StoredRecord<JobRecord> record =
            new(
                services.GetRequiredService<EngineServices>().Context.Store,
                $"job/{job.Id}/record",
                () => JobJson.Default.JobRecord,
                JobRecord.Empty);
        EngineContext engine = services.GetRequiredService<EngineServices>().Context;
        Coordinator replaced = new(job.Id, record, new(Account.OfJob(job.Id), engine.Peers), engine);
        Task driving = Task.Factory.StartNew(
            () =>
            {
                replaced.Wake(hasTurn: true);
                return replaced.InterruptAsync();
            },
            CancellationToken.None, TaskCreationOptions.None, new ConcurrentExclusiveSchedulerPair().ExclusiveScheduler).Unwrap();

        await Eventually.HoldsAsync(() => Task.FromResult(driving.IsCompleted), "the replaced one has given up");
        await Eventually.HoldsAsync(
            async () => await job.RefreshAsync() is { Resumes: > 0, Progress.Phase: not "resuming" }, "the successor goes on");
        Assert.Equal(JobState.Running, job.Info.State);
        replaced.Stop();
    }
}
