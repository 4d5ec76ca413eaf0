namespace Coterie.Tests.Grains;

/// <summary>Jobs within a community or from given communities, whose inputs are stored when they are submitted.</summary>
public class JobInputTests
{
    [Fact]
    public async Task Three_silos_with_small_caches_find_within_a_community_what_one_engine_finds_in_its_subgraph()
    {
        await using Cluster three = await Cluster.StartAsync(3, new() { CacheSize = 200_000, Threads = 1 });
        await using CoterieEngine alone = new();

        // The first edge is a component of its own, and its names come first, so every other vertex gets another number.
        Graph graph = await three.ImportAsync("g", "-2 -1\n" + JobTests.SharedOut);
        Job components = await graph.StartJobAsync(new Leiden { Resolution = 0 });
        await components.WaitAsync();
        Graph subgraph = await alone.ImportTextAsync("g", JobTests.SharedOut);
        string[][] halves = [.. (await subgraph.ReadVerticesAsync().ToArrayAsync()).Chunk(20_000)];
        foreach (Leiden method in new Leiden[] { new(), new() { FromCommunities = halves } })
        {
            Job job = await graph.StartJobAsync(method with { Within = $"{components.Id}:0" });
            Assert.Equal(3, (await job.WaitAsync()).Silos);
            Assert.Equal(JobTests.Text(await subgraph.DetectAsync(method)), JobTests.Text(await job.GetResultAsync()));
        }
    }

    [Fact]
    public async Task A_fault_before_or_after_any_write_changes_no_result_and_leaves_no_input_behind()
    {
        TestClock clock = new();
        await using Cluster cluster = await Cluster.StartAsync(1, new() { Time = clock });
        Graph graph = await cluster.ImportWithoutIndexAsync("g", "a b\nb c\nx y");
        Job whole = await graph.StartJobAsync(new Leiden());
        await clock.RunDuringAsync(whole.WaitAsync());
        Leiden method = new() { Within = $"{whole.Id}:0", FromCommunities = [["a", "b"]] };
        string[] before = [.. cluster.Storage.Keys];
        for (int fault = 1, changes = int.MaxValue; changes >= fault - 1; fault++)
        {
            changes = 0;
            cluster.Storage.AroundChange = _ =>
                Interlocked.Increment(ref changes) == fault ? throw new IOException("Fault") : Task.CompletedTask;
            Job job = await RepeatAsync(() => graph.StartJobAsync(method, $"{fault}"));
            await clock.RunDuringAsync(job.WaitAsync());
            Assert.Equal(["a", "b", "c"], Assert.Single((await job.GetResultAsync()).Communities).Members);
            await clock.RunDuringAsync(RepeatAsync(() => DeleteAsync(job)));
            await clock.RunUntilAsync(() => !cluster.Storage.Keys.Except(before).Any(), $"nothing is left after fault {fault}");
        }

        async Task<Job> DeleteAsync(Job job)
        {
            await cluster.Client.DeleteJobAsync(job.Id, "key");
            return job;
        }

        static async Task<Job> RepeatAsync(Func<Task<Job>> call)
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
    public async Task A_submission_that_breaks_off_and_is_never_repeated_leaves_nothing_behind()
    {
        TestClock clock = new();
        await using Cluster cluster = await Cluster.StartAsync(1, new() { Time = clock });
        Graph graph = await cluster.ImportWithoutIndexAsync("g", "a b\nb c");
        string[] before = [.. cluster.Storage.Keys, "jobs/0/record"];
        cluster.Storage.AroundChange = key => key.StartsWith("shard/", StringComparison.Ordinal) && cluster.Storage.Keys.Contains(key)
            ? throw new CoterieException(ErrorCodes.LimitExceeded, "Fault")
            : Task.CompletedTask;

        await Assert.ThrowsAsync<CoterieException>(() => graph.StartJobAsync(new Leiden { FromCommunities = [["a"]] }));
        Assert.NotEmpty(cluster.Storage.Keys.Except(before));
        cluster.Storage.AroundChange = _ => Task.CompletedTask;
        await clock.RunUntilAsync(() => !cluster.Storage.Keys.Except(before).Any(), "nothing is left");
        Assert.Empty(await cluster.Client.ListJobsAsync());
    }
}
