using Coterie.Algorithms.Global;
using Coterie.Algorithms.Global.Cutting;
using Coterie.Engine.Jobs;
using Coterie.Engine.Jobs.Records;
using Coterie.Engine.Methods;
using Coterie.Engine.Services;
using Coterie.Engine.Storage;
using Microsoft.Extensions.DependencyInjection;
using Orleans.TestingHost;

namespace Coterie.Tests.Grains;

public class JobQueueTests
{
    private static readonly Leiden Endless = new() { Iterations = 1_000_000 };

    private readonly TestClock _clock = new();

    private EngineSettings Settings => new() { Threads = 1, Time = _clock, ShortJob = TimeSpan.FromDays(1) };

    [Fact]
    public async Task A_job_that_waits_for_silos_lets_others_run_and_then_comes_back_next_in_line()
    {
        // Only a huge graph needs less on each of more silos. This one needs more, for messages, so a second silo makes it wait.
        PlainGraph plain = PlainGraph.Planted(3000, 100, 8, 2);
        long forOneSilo = JobKernels.EstimateMemory(
            new Louvain(), new(plain.Count, plain.Edges.Count(), Weighted: false, Workers: 1, Threads: 1));
        await using Cluster cluster = await Cluster.StartAsync(1, Settings with { JobMemory = forOneSilo });
        Graph large = await cluster.ImportAsync("large", plain.ToEdgeList());
        Graph small = await cluster.ImportAsync("small", "a b");
        Job ahead = await small.StartJobAsync(Endless);
        Job waiting = await large.StartJobAsync(new Louvain());
        Job overtaking = await small.StartJobAsync(Endless);
        Job last = await small.StartJobAsync(Endless);
        InProcessSiloHandle second = await cluster.Silos.StartAdditionalSiloAsync();
        ISiloStatusOracle members = cluster.Silos.Silos[0].ServiceProvider.GetRequiredService<ISiloStatusOracle>();
        await Eventually.HoldsAsync(() => members.GetActiveSilos().Length == 2, "there are two silos");

        await ahead.CancelAsync();
        await AwaitStateAsync(overtaking, JobState.Running);
        Assert.StartsWith("waiting for more silos", (await waiting.RefreshAsync()).Progress.Phase);

        await cluster.Silos.StopSiloAsync(second);
        await _clock.RunUntilAsync(async () => !(await ReadQueueAsync(cluster)).Any(entry => entry.StandsAside), "the job is back in line");
        Assert.Equal([overtaking.Id, waiting.Id, last.Id], (await ReadQueueAsync(cluster)).Select(entry => entry.Job));
        Assert.Equal(
            ("queued", JobState.Running), ((await waiting.RefreshAsync()).Progress.Phase, (await overtaking.RefreshAsync()).State));
        await overtaking.CancelAsync();
        await AwaitStateAsync(last, JobState.Running);
        Assert.Equal(JobState.Succeeded, (await waiting.RefreshAsync()).State);
        await last.CancelAsync();
    }

    [Fact]
    public async Task A_job_that_outgrows_what_another_has_left_of_the_memory_waits_until_it_can_run_alone()
    {
        // What this method needs for the largest component is known only once it runs. Here that is all the memory.
        const int Ring = 100;
        long need = GirvanNewmanKernel.EstimateMemory(new(Ring, Ring, Weighted: false, Workers: 1, Threads: 1))
            + EdgeBetweenness.EstimateMemory(Ring, Ring, threads: 1);
        await using Cluster cluster = await Cluster.StartAsync(1, Settings with { RunningJobs = 2, JobMemory = need });
        Graph ring = await cluster.ImportAsync(
            "ring", string.Concat(Enumerable.Range(0, Ring).Select(vertex => $"{vertex} {(vertex + 1) % Ring}\n")));
        Job other = await (await cluster.ImportAsync("small", "a b")).StartJobAsync(Endless);
        await AwaitStateAsync(other, JobState.Running);
        await AwaitStateAsync(await ring.StartJobAsync(new Louvain()), JobState.Succeeded);

        Job growing = await ring.StartJobAsync(new GirvanNewman());
        await _clock.RunUntilAsync(
            async () => (await growing.RefreshAsync()).HasEnded || (await ReadQueueAsync(cluster)).Any(entry => entry.Memory == need),
            "the job asks for all the memory");
        Assert.Equal("waiting for the memory of other jobs", (await growing.RefreshAsync()).Progress.Phase);
        await other.CancelAsync();
        await AwaitStateAsync(growing, JobState.Succeeded);
    }

    [Fact]
    public async Task Waiting_for_a_job_whose_id_was_used_before_lasts_until_it_ends()
    {
        await using Cluster cluster = await Cluster.StartAsync(1, Settings);
        Graph graph = await cluster.ImportAsync("g", "a b");
        Job first = await graph.StartJobAsync(new Louvain(), "key");
        await AwaitStateAsync(first, JobState.Succeeded);
        await cluster.Client.DeleteJobAsync(first.Id);
        await _clock.RunUntilAsync(() => !cluster.Storage.Keys.Contains($"job/{first.Id}/record"), "the job is gone");
        Job again = await graph.StartJobAsync(Endless, "key");
        await AwaitStateAsync(again, JobState.Running);

        // A wait that returns at once would be answered before the cancellation is sent.
        Task<JobInfo> wait = cluster.Silos.Client.GetGrain<IJobGrain>(first.Id).GetAsync(TimeSpan.FromMinutes(1));
        await again.RefreshAsync();
        await again.CancelAsync();
        Assert.Equal(JobState.Cancelled, (await wait).State);
    }

    private static async Task<QueueEntry[]> ReadQueueAsync(Cluster cluster)
    {
        EnvelopeStore store = cluster.Silos.Silos[0].ServiceProvider.GetRequiredService<EngineServices>().Context.Store;
        using StoredRecord<QueueRecord> record = new(store, "jobs/0/record", () => JobJson.Default.QueueRecord, new([], [], []));
        return (await record.ReadAsync()).Queue;
    }

    private Task AwaitStateAsync(Job job, JobState state) =>
        _clock.RunUntilAsync(async () => (await job.RefreshAsync()).State == state, $"the job is {state}");
}
