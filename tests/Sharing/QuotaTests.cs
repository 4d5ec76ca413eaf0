using System.Text.RegularExpressions;

namespace Coterie.Tests.Sharing;

public sealed partial class QuotaTests
{
    private static readonly string Edges = PlainGraph.Planted(300, 30, 8, 2).ToEdgeList();

    [Theory, InlineData(false), InlineData(true)]
    public async Task Of_writes_that_race_only_those_pass_that_fit_and_deleting_makes_room(bool overGrains)
    {
        long size = await MeasureAsync();
        long quota = (3 * size) + 10;
        await using SharedServer shared = await SharedServer.StartAsync([new("team", KeyRole.Write, ["*"]) { MaxStored = quota }]);
        await shared.Admin.ImportTextAsync("not-the-teams", Edges);
        ICoterie team = await shared.OpenAsync("team", overGrains);
        for (int round = 0; round < 3; round++)
        {
            Exception?[] outcomes = await Task.WhenAll(
                Enumerable.Range(0, 12).Select(i => Record.ExceptionAsync(() => team.ImportTextAsync($"g{i % 6}", Edges)).AsTask()));
            Assert.Equal(3, outcomes.Count(outcome => outcome is null));
            Assert.All(outcomes.OfType<Exception>(), refusal => Assert.Equal(Numbers(3 * size, quota), UseAndLimitIn(refusal)));
            Assert.Equal(new KeyUsage("team", 3 * size, 0), Assert.Single(await team.GetUsageAsync()));
            foreach (GraphInfo graph in (await team.FindGraphsAsync(new() { Name = "g*" })).Items)
            {
                await team.DeleteGraphAsync(graph.Name);
            }
        }
    }

    [Fact]
    public async Task Every_kind_of_write_is_refused_at_the_quota_also_after_a_restart_and_every_kind_of_deletion_works()
    {
        long size = await MeasureAsync();
        await using SharedServer shared = await SharedServer.StartAsync([new("team", KeyRole.Write, ["*"]) { MaxStored = 2 * size }]);
        ICoterie team = shared.OverHttp("team");
        await shared.Admin.ImportAsync("plain", Files.Stream(Edges), new() { NoIndex = true });
        await team.ImportTextAsync("g", Edges);
        Graph graph = await team.ImportTextAsync("g", Edges);
        await shared.RestartAsync();
        Func<Task>[] writes =
        [
            () => team.ImportTextAsync("g", Edges),
            () => team.ImportTextAsync("tiny", "a b"),
            () => team.EditAsync("plain", new() { AddVertices = ["new"] }),
            () => team.AppendAsync("g", Files.Stream("1000 1001")),
            () => team.SetAttributesAsync("g", Files.Stream("name,kind\n1,x")),
            () => graph.StartJobAsync(),
        ];
        foreach (Func<Task> write in writes)
        {
            Assert.Equal(Numbers(2 * size, 2 * size), UseAndLimitIn(await Assert.ThrowsAsync<CoterieException>(write)));
        }

        // With two versions kept, a third takes the place of the first.
        await team.SetRetentionAsync("g", new() { KeepVersions = 2 });
        graph = await team.ImportTextAsync("g", Edges);
        await team.DeleteVersionAsync("g", 2);
        JobInfo job = await (await graph.StartJobAsync()).WaitAsync();
        Assert.Equal(new KeyUsage("team", size, job.StoredBytes), Assert.Single(await team.GetUsageAsync()));
        Assert.Equal([SharedServer.Full, "team"], (await shared.Admin.GetUsageAsync()).Select(usage => usage.Key));

        string metrics = await shared.Raw(SharedServer.Full).GetStringAsync("/metrics");
        Assert.Matches($"coterie_key_stored_bytes{{.*key=\"team\"}} {size + job.StoredBytes}\\b", metrics);
        Assert.Matches($"coterie_graph_stored_bytes{{.*graph=\"g\"}} {size}\\b", metrics);
        Assert.Matches($"coterie_job_stored_bytes{{.*id=\"{job.Id}\"}} {job.StoredBytes}\\b", metrics);

        await team.DeleteJobAsync(job.Id);
        await team.DeleteGraphAsync("g");
        Assert.Equal(0, Assert.Single(await team.GetUsageAsync()).StoredBytes);
        await Eventually.HoldsAsync(
            async () => !(await shared.Raw(SharedServer.Full).GetStringAsync("/metrics")).Contains(job.Id), "the job's series has gone");
    }

    [Fact]
    public async Task A_result_that_does_not_fit_fails_its_job_and_unfinished_jobs_have_a_quota()
    {
        await using SharedServer shared = await SharedServer.StartAsync(
            [new("small", KeyRole.Analyse, ["*"]) { MaxStored = 1600 }, new("few", KeyRole.Analyse, ["*"]) { MaxJobs = 2 }]);
        await shared.Admin.ImportTextAsync("g", Edges);
        JobInfo failed = await (await (await shared.OverHttp("small").GetGraphAsync("g")).StartJobAsync()).WaitAsync();
        Assert.Equal((ErrorCodes.QuotaExceeded, 0), (failed.Error?.Code, failed.StoredBytes));

        ICoterie few = shared.OverHttp("few");
        Graph graph = await few.GetGraphAsync("g");
        Exception?[] outcomes = await Task.WhenAll(Enumerable.Range(0, 6).Select(
            _ => Record.ExceptionAsync(() => graph.StartJobAsync(new Leiden { Iterations = 1_000_000 })).AsTask()));
        Assert.Equal(4, outcomes.Count(outcome => outcome?.Message.Contains("has 2 jobs waiting or running, and its quota is 2") == true));
        Assert.Equal(2, await few.DeleteJobsAsync(new() { Owner = "few" }));
        Assert.Equal(JobState.Succeeded, (await (await graph.StartJobAsync()).WaitAsync()).State);
    }

    private static async Task<long> MeasureAsync()
    {
        await using CoterieEngine engine = new();
        return (await engine.ImportTextAsync("g", Edges)).Info.StoredBytes;
    }

    private static string Numbers(long use, long limit) => $"{ErrorCodes.QuotaExceeded} {use} {limit}";

    private static string UseAndLimitIn(Exception refusal) =>
        string.Join(' ', [((CoterieException)refusal).Code, .. Bytes().Matches(refusal.Message).Take(2).Select(match => match.Value)]);

    [GeneratedRegex(@"\d+(?= bytes)")]
    private static partial Regex Bytes();
}
