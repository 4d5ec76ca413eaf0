namespace Coterie.Tests.Grains;

public class ClusterClassicJobTests(OneSilo silo) : IClassFixture<OneSilo>
{
    private readonly Cluster _cluster = silo.Cluster;

    /// <summary>Just large enough for Girvan-Newman to share its sources out among workers.</summary>
    private static string WorthSharing { get; } = PlainGraph.Planted(1200, 60, 2, 0).ToEdgeList()
        + string.Concat(Enumerable.Range(0, 60).Select(link => $"{link * 20} {((link * 20) + 61 + link) % 1200}\n"));

    private static (string Text, JobMethod Method)[] Runs =>
        [(WorthSharing, new GirvanNewman()), (WorthSharing, new GreedyModularity()), (JobTests.SharedOut, new ComTector())];

    [Fact]
    public async Task Three_silos_with_small_caches_find_what_one_does()
    {
        await using Cluster three = await Cluster.StartAsync(3, new() { CacheSize = 200_000, Threads = 1 });
        foreach ((string text, JobMethod method) in Runs)
        {
            Graph alone = await _cluster.ImportAsync("shared", text);
            Graph shared = await three.ImportAsync("shared", text);
            Assert.Equal(JobTests.Text(await alone.DetectAsync(method)), JobTests.Text(await shared.DetectAsync(method)));
        }

        Assert.All(
            await three.Client.ListJobsAsync(),
            job => Assert.True(job is { Silos: 3, Resumes: 0 } and ({ BytesSent: > 0 } or { Options: GreedyModularity })));
    }

    [Fact]
    public async Task Each_goes_on_from_its_checkpoint_to_the_same_result_when_the_leading_silo_is_killed()
    {
        await using Cluster cluster = await Cluster.StartAsync(4, new() { CheckpointPause = TimeSpan.FromHours(1), Threads = 1 });
        foreach ((string text, JobMethod method) in Runs)
        {
            Graph alone = await _cluster.ImportAsync("killed", text);
            Graph shared = await cluster.ImportAsync("killed", text);

            // A job cannot end before it has copied the names, and it takes no checkpoint but its first.
            TaskCompletionSource killed = new();
            cluster.Storage.AroundChange = key => key.Contains("/names/") ? killed.Task : Task.CompletedTask;
            Job job = await shared.StartJobAsync(method);
            await Eventually.HoldsAsync(async () => (await job.RefreshAsync()).Checkpoint is not null, "there is a checkpoint");
            Task killing =
                cluster.Silos.KillSiloAsync(
                    cluster.Silos.GetActiveSilos().MinBy(one => one.SiloAddress.ToParsableString(), StringComparer.Ordinal)!);
            await Eventually.HoldsAsync(async () => killing.IsCompleted || (await job.RefreshAsync()).Resumes > 0, "the silo is gone");
            killed.SetResult();
            await killing;
            Assert.True(await job.WaitAsync() is { Resumes: > 0, ResumedFrom: not null });
            Assert.Equal(JobTests.Text(await alone.DetectAsync(method)), JobTests.Text(await job.GetResultAsync()));
        }
    }

    [Fact]
    public async Task A_dendrogram_is_read_whole_across_pages_and_at_any_level()
    {
        Job job = await (await _cluster.ImportAsync("paged", JobTests.SharedOut)).StartJobAsync(new GreedyModularity { Communities = 7 });
        await job.WaitAsync();
        List<DendrogramJoin> joins = await job.ReadDendrogramAsync().ToListAsync();
        Assert.Equal(Enumerable.Range(0, 79_998), joins.SelectMany(join => new[] { join.First, join.Second }).Order());
        Assert.Equal(
            (7, 2),
            ((await job.GetResultAsync()).Communities.Count, (await job.GetResultAsync(new() { Level = 39_998 })).Communities.Count));
    }
}
