using System.Text.Json;

namespace Coterie.Tests.Cli;

/// <summary>The commands that take an earlier result: compare, evaluate, and detect with --within or --from FILE.</summary>
public class CompareTests(ServerFixture fixture) : IClassFixture<ServerFixture>
{
    private readonly ServerProcess _server = fixture.Server;
    private readonly TempFolder _folder = fixture.Folder;

    [Fact]
    public async Task Jobs_and_their_saved_results_compare_alike_and_one_can_be_the_truth_for_the_other()
    {
        string coarse = await DetectAsync("coarse.json", "--resolution", "0.5");
        string fine = await DetectAsync("fine.json");
        await _server.RunAsync("jobs", "result", fine, "-o", _folder["fine.csv"]);

        Outcome ofJobs = await _server.RunAsync("compare", coarse, fine, "--format", "json");
        Assert.Equal(2, ofJobs.Json.GetProperty("counts").GetProperty("split").GetInt32());
        Assert.Equal(ofJobs, await Shell.RunAsync("compare", _folder["coarse.json"], _folder["fine.json"], "--format", "json"));
        Assert.Equal(ofJobs, await _server.RunAsync("compare", _folder["coarse.json"], fine, "--format", "json"));

        Outcome scores = await Shell.RunAsync("evaluate", _folder["fine.csv"], "--truth", _folder["coarse.json"], "--format", "json");
        foreach (string score in new[] { "nmi", "ami", "ari", "f1", "overlappingNmi" })
        {
            Assert.Equal(ofJobs.Json.GetProperty(score).GetDouble(), scores.Json.GetProperty(score).GetDouble(), 12);
        }
    }

    [Fact]
    public async Task Labels_stay_text_in_tables_and_spreadsheets_and_a_limit_says_what_it_leaves_out()
    {
        string first = _folder.Write("teams.csv", "name,group\na,=1+1\nb,=1+1\nc,=1+1\nd,\u001b[2J\ne,\n");
        string second = _folder.Write("found.csv", "vertex,community\na,5\nb,5\nc,8\nd,9\ne,9\nf,9\n");

        Assert.Equal(
            new(0, "relation,first,firstSize,second,secondSize,shared\nsplit,'=1+1,3,5,2,2\nsplit,'=1+1,3,8,1,1\n",
                "note: Left out 1 vertex that only B has.\nnote: Left out 2 pairs of smaller communities; --limit lists more.\n"),
            await Shell.RunAsync("compare", first, second, "--format", "csv", "--limit", "2"));
        string table = (await Shell.RunAsync("compare", first, second)).Output;
        Assert.DoesNotContain('\u001b', table);
        Assert.Matches("A +2 communities, 1 unassigned\nB +3 communities, without 1 vertex that A lacks\n", table);
        Assert.Contains("1 split, 1 ended, 1 born", table);
        Assert.Equal(
            """{"relation":"split","first":{"id":0,"size":3,"label":"=1+1"},"second":{"id":5,"size":2},"shared":2}""",
            (await Shell.RunAsync("compare", first, second, "--format", "jsonl")).Lines[0]);
    }

    [Fact]
    public async Task The_flags_for_levels_each_choose_in_their_own_file()
    {
        string levels = _folder.Write("levels.csv", "vertex,community,level,parent\na,0,1,\nb,0,1,\na,0,0,0\nb,1,0,0\n");
        Assert.Contains("1 merged", (await Shell.RunAsync("compare", levels, levels, "--level", "0", "--other-level", "1")).Output);
        Assert.Contains("choose one with --other-level", (await Shell.RunAsync("compare", levels, levels, "--level", "0")).Errors);
        Assert.Matches(
            "AMI +0\ncommunities +2\ngroups +1\n",
            (await Shell.RunAsync("evaluate", levels, "--truth", levels, "--level", "0", "--truth-level", "1")).Output);
        Assert.Contains("save one level", (await Shell.RunAsync("detect", Files.Sample("karate.txt"), "--from", levels)).Errors);
    }

    [Fact]
    public async Task A_job_starts_from_a_file_and_keeps_its_ids_with_or_without_a_server()
    {
        string graph = _folder.Write("triangles.txt", "a b\nb c\nc a\nc x\nx y\ny z\nz x\n");
        string start = _folder.Write("start.csv", "vertex,community\nx,7\ny,7\nc,7\na,3\nb,3\nq,3\n");
        await _server.RunAsync("graphs", "import", "triangles", graph);

        Outcome found = await Shell.RunAsync("detect", graph, "--from", start, "--format", "csv");
        Assert.Equal("vertex,community\na,3\nb,3\nc,3\nx,7\ny,7\nz,7\n", found.Output);
        Assert.Contains("note: Left out 1 name that no vertex of the graph has, such as 'q'.", found.Errors);
        Assert.Equal(found.Output, (await _server.RunAsync("detect", "triangles", "--from", start, "--format", "csv")).Output);

        Outcome renumbered = await Shell.RunAsync("detect", graph, "--from", _folder.Write("zip.csv", "vertex,community\nx,990210\n"));
        Assert.Contains("too large to keep as ids", renumbered.Errors);
    }

    [Fact]
    public async Task A_job_within_a_community_has_only_its_members_and_compares_as_a_split_of_it()
    {
        string whole = await DetectAsync("whole.json", "--resolution", "0.5");
        string part = await DetectAsync("part.json", "--within", $"{whole}:0");

        JsonElement comparison = (await _server.RunAsync("compare", whole, part, "--format", "json")).Json;
        Assert.Equal(17, comparison.GetProperty("vertices").GetInt32());
        Assert.Equal(17, comparison.GetProperty("first").GetProperty("leftOut").GetInt32());
        Assert.Equal(1, comparison.GetProperty("counts").GetProperty("split").GetInt32());
        Assert.Contains($"within {whole}:0", (await _server.RunAsync("jobs", "show", part)).Output);
    }

    /// <summary>Saves the result, and returns the job's id.</summary>
    private async Task<string> DetectAsync(string file, params string[] flags)
    {
        Outcome started = await _server.RunAsync(["detect", "club", "--method", "leiden", "--detach", "--format", "json", .. flags]);
        string id = started.Json.GetProperty("id").ToString();
        await _server.RunAsync("jobs", "result", id, "--wait", "-o", _folder[file]);
        return id;
    }
}
