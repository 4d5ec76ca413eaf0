using System.Text.RegularExpressions;

namespace Coterie.Tests.Sharing;

public sealed partial class AuditTests
{
    private const string OverHttp =
        "importGraph ok,editGraph ok,exportGraph ok,startJob ok,getJobResult ok,deleteJob ok,deleteVersion ok,deleteGraph ok," +
        "deleteGraph unknown-graph,getGraph unknown-graph";

    private const string OverGrains =
        "IImportGrain.BuildAsync ok,IGraphGrain.EditAsync ok,IExportGrain.BeginGraphAsync ok,IJobGrain.SubmitAsync ok," +
        "IExportGrain.BeginResultAsync ok,IJobGrain.DeleteAsync ok,IRetentionGrain.DeleteVersionAsync ok,IGraphGrain.DeleteAsync ok," +
        "IGraphGrain.DeleteAsync unknown-graph,IGraphGrain.GetAsync unknown-graph";

    [Theory, InlineData(false, OverHttp), InlineData(true, OverGrains)]
    public async Task Writes_deletions_exports_and_refusals_get_one_line_each_and_searches_none(bool overGrains, string expected)
    {
        await using SharedServer shared = await SharedServer.StartAsync([new("team", KeyRole.Write, ["ours"])]);
        ICoterie team = await shared.OpenAsync("team", overGrains);
        await team.ImportTextAsync("ours", "a b");
        Graph graph = await team.EditAsync("ours", new() { AddVertices = ["c"] });
        await graph.FindCommunityAsync("a");
        await graph.ExportAsync(Stream.Null);
        Job job = await graph.StartJobAsync();
        await job.WaitAsync();
        await job.ExportAsync(Stream.Null);
        await team.DeleteJobAsync(job.Id);
        await team.DeleteVersionAsync("ours", 1);
        await team.DeleteGraphAsync("ours");
        await Assert.ThrowsAsync<CoterieException>(() => team.DeleteGraphAsync("ours"));
        await Assert.ThrowsAsync<CoterieException>(() => team.GetGraphAsync("theirs"));
        using HttpClient stranger = new() { DefaultRequestHeaders = { Authorization = new("Bearer", "mistyped-secret") } };
        await stranger.GetAsync($"{shared.Server.Urls[0]}/v1/graphs/x%0Ay?key={SharedServer.FullKey}");

        // A line is written just after its answer, so the next request may be quicker.
        await Eventually.HoldsAsync(() => Line().Count(shared.Log.Text) == 11, "all lines are there");
        string log = shared.Log.Text;
        Match[] lines = [.. Line().Matches(log).Where(line => line.Groups[1].Value == "team")];
        Assert.Equal(expected.Split(',').Order(), lines.Select(line => $"{line.Groups[2]} {line.Groups[3]}").Order());
        Assert.All(lines, line => Assert.Matches($"ours|theirs|{job.Id}", line.Groups[4].Value));
        Assert.Contains("key=- action=getGraph outcome=unauthorized origin=127.0.0.1 target=GET /v1/graphs/x%0Ay", log);
        Assert.All(shared.Secrets.Append("mistyped-secret"), secret => Assert.DoesNotContain(secret, log));
    }

    [GeneratedRegex(@"Audit: key=(\S+) action=(\S+) outcome=(\S+) origin=\S+ target=(.*)")]
    private static partial Regex Line();
}
