using Coterie.Tests.Algorithms;
using Coterie.Tests.Grains;

namespace Coterie.Tests.Engine;

public class ClassicJobTests(SharedEngine shared) : IClassFixture<SharedEngine>
{
    private readonly CoterieEngine _engine = shared.Engine;

    [Fact]
    public async Task A_cancelled_girvan_newman_stops_and_the_next_job_works()
    {
        Graph grid = await _engine.ImportTextAsync("grid", GirvanNewmanTests.Grid(60).ToEdgeList());
        Job job = await grid.StartJobAsync(new GirvanNewman());
        await Eventually.HoldsAsync(
            async () => (await job.RefreshAsync()).Progress.Phase.StartsWith("cutting edge", StringComparison.Ordinal), "it cuts");
        Assert.Equal(JobState.Cancelled, (await job.CancelAsync()).State);
        Assert.InRange((await grid.DetectAsync(new GreedyModularity())).Modularity!.Value, 0.7, 1);
    }

    [Fact]
    public async Task A_run_of_days_says_so_at_the_start_and_names_the_alternatives()
    {
        Job job = await (await _engine.ImportTextAsync("long", JobTests.SharedOut)).StartJobAsync(new GirvanNewman());
        await Eventually.HoldsAsync(async () => (await job.RefreshAsync()).Notes.Count > 0, "there is a note");
        Assert.Matches(@"roughly \d+ (days|hours) .* with --samples 16.*greedy-modularity.*leiden", Assert.Single(job.Info.Notes));
        Assert.Equal(0, job.Info.Progress.Fraction);
        await job.CancelAsync();

        Job brief = await (await _engine.ImportTextAsync("brief", "a b\nb c")).StartJobAsync(new GirvanNewman());
        Assert.Empty((await brief.WaitAsync()).Notes);
    }

    [Fact]
    public async Task Huge_weights_give_the_result_for_weights_of_1()
    {
        Graph plain = await _engine.ImportTextAsync("plain", "a b\nb c");
        Graph huge = await _engine.ImportTextAsync("huge", "a b 1e140\nb c 1e140");
        foreach (JobMethod method in new JobMethod[] { new GirvanNewman(), new GreedyModularity(), new ComTector() })
        {
            Assert.Equal(
                (await plain.DetectAsync(method)).Levels,
                (await huge.DetectAsync(method)).Levels,
                (one, other) => one.Communities == other.Communities && Math.Abs(one.Modularity!.Value - other.Modularity!.Value) < 1e-12);
        }
    }
}
