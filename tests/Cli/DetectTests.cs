using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;
using Coterie.Cli.Output;
using Coterie.Cli.Tables;

namespace Coterie.Tests.Cli;

public class DetectTests(ServerFixture fixture) : IClassFixture<ServerFixture>
{
    private readonly ServerProcess _server = fixture.Server;
    private readonly TempFolder _folder = fixture.Folder;

    [Fact]
    public async Task A_file_and_a_detached_job_give_the_same_communities_which_can_be_scored()
    {
        Outcome fromFile =
            await Shell.RunAsync("detect", Files.Sample("karate.txt"), "--method", "leiden", "--threads", "8", "--format", "csv");
        string id = (await _server.RunAsync("detect", "club", "--method", "leiden", "--detach", "--format", "json")).Json.GetProperty("id")
            .ToString();
        Assert.Equal(fromFile, await _server.RunAsync("jobs", "result", id, "--wait", "--format", "csv"));
        Outcome table = await _server.RunAsync("jobs", "result", id);
        Assert.Equal(["4 communities by leiden", "id  size  members"], table.Lines[..2]);
        Assert.Contains(" 3     5  5, 6, 7, 11, 17", table.Lines);
        Assert.Matches($"^job +{id}$", table.Lines[^1]);
        Assert.Matches($"{id} +club@1 +leiden .* succeeded", (await _server.RunAsync("jobs", "list")).Output);
        Outcome scores = await Shell.RunAsync(
            "evaluate", _folder.Write("found.csv", fromFile.Output), "--truth", Files.Sample("karate.truth.tsv"), "--format", "json");
        Assert.InRange(scores.Json.GetProperty("nmi").GetDouble(), 0.55, 0.75);
        string other = (await _server.RunAsync("detect", "club", "--detach", "--format", "json")).Json.GetProperty("id").ToString();
        Assert.Equal(0, (await _server.RunAsync("jobs", "delete", id, other, id)).ExitCode);
        Assert.Equal(
            (2, 2), ((await _server.RunAsync("jobs", "show", id)).ExitCode, (await _server.RunAsync("jobs", "show", other)).ExitCode));
    }

    [Theory, InlineData(","), InlineData(";"), InlineData("|"), InlineData("\\t")]
    public async Task A_separator_may_be_given_as_its_sign(string sign)
    {
        string file = _folder.Write("signs.txt", $"a 1{Regex.Unescape(sign)}b 2\n");
        Assert.Contains("a 1, b 2", (await Shell.RunAsync("detect", file, "--separator", sign)).Output);
    }

    [Fact]
    public async Task Igraph_reads_the_written_communities_and_agrees_on_their_weighted_modularity()
    {
        const string Script = "import igraph, sys; g = igraph.Graph.Read_GraphML(sys.argv[1]); " +
            "print(igraph.GraphBase.modularity(g, [int(c) for c in g.vs['community']], g.es['weight'], 1.5))";
        await _server.RunAsync("graphs", "import", "novel", Files.Sample("les-miserables.csv"));
        string[] detect = ["detect", "novel", "--method", "louvain", "--resolution", "1.5", "--level", "0"];
        await _server.RunAsync([.. detect, "-o", _folder["novel.graphml"]]);
        Outcome igraph = await Shell.FinishAsync(Shell.Start("/usr/bin/python3", ["-c", Script, _folder["novel.graphml"]]));
        double reported = (await _server.RunAsync([.. detect, "--format", "json"])).Json.GetProperty("modularity").GetDouble();
        Assert.Equal(double.Parse(igraph.Output, CultureInfo.InvariantCulture), reported, 1e-12);
    }

    [Theory]
    [InlineData(3, "unassigned  2: 7, 8")]
    [InlineData(2, "unassigned  at least 2: 7, 8")]
    public void A_table_says_who_is_in_no_community(int mostMembers, string row)
    {
        JobSummary summary = new("bigclam", Version: 1, Modularity: null, Seconds: 0, Level: 0, Levels: [new(1, null)], Details: new());
        JobResult result = new(summary, communities: [new(0, 2, ["1", "2"])], unassigned: ["7", "8"]);
        using Destination output = new("table", _folder["table.txt"]);
        JobTables.WriteResult(output, result, new() { MaxMembers = mostMembers }, job: null);
        output.Commit();
        Assert.Contains(row, File.ReadAllLines(_folder["table.txt"]));
    }

    [Fact]
    public void A_table_has_the_stability_and_the_confidences_of_a_consensus()
    {
        JobSummary summary = new("leiden", Version: 1, Modularity: 0.25, Seconds: 0, Level: 0, Levels: [new(1, 0.25)], Details: new());
        Community community = new(0, 2, ["a", "b"]) { Stability = 0.75, Confidences = [1, 0.5] };
        using Destination output = new("table", _folder["consensus.txt"]);
        JobTables.WriteResult(output, new(summary, [community], unassigned: []), new(), job: null);
        output.Commit();
        Assert.Equal(
            ["id  size  stability  members (confidence)", " 0     2       0.75  a (1.00), b (0.50)"],
            File.ReadAllLines(_folder["consensus.txt"])[2..4]);
    }

    [Fact]
    public async Task All_levels_can_be_asked_of_a_job_or_of_its_result()
    {
        string[] detect = ["detect", "club", "--method", "leiden", "--resolution", "1.5"];
        string id = (await _server.RunAsync([.. detect, "--detach", "--format", "json"])).Json.GetProperty("id").ToString();
        Outcome ofResult = await _server.RunAsync("jobs", "result", id, "--wait", "--level", "all", "--no-members", "--format", "csv");
        Assert.Equal("community,size,level,parent,internalWeight,boundaryWeight,conductance", ofResult.Lines[0]);
        Assert.Equal(ofResult, await _server.RunAsync([.. detect, "--level", "all", "--no-members", "--format", "csv"]));
        Assert.Equal("community,size", (await _server.RunAsync("jobs", "result", id, "--no-members", "--format", "csv")).Lines[0]);

        Outcome table = await _server.RunAsync("jobs", "result", id, "--level", "all", "--figures");
        Assert.Matches($@"^{ofResult.Lines.Length - 1} communities on \d levels by leiden$", table.Lines[0]);
        Assert.Equal("level  id  parent  size  internal weight  boundary weight  conductance  members", table.Lines[1]);
        Assert.Contains(table.Lines, line => line.StartsWith("standard modularity  0.", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("--weights log --max-size 9 --min-size 3", "^weights +log$")]
    [InlineData("--method infomap", @"^codelength +4\.31")]
    [InlineData("--method leiden --objective cpm --resolution 0.25", @"^cpm +\d")]
    [InlineData("--method louvain --runs 5", @"^agreement +[01]")]
    public async Task A_table_has_the_details_of_its_method(string options, string row) =>
        Assert.Contains((await _server.RunAsync(["detect", "club", .. options.Split(' ')])).Lines, line => Regex.IsMatch(line, row));

    [Fact]
    public async Task A_consensus_of_a_file_has_the_same_confidences_as_csv_and_as_json()
    {
        string[] detect = ["detect", Files.Sample("les-miserables.csv"), "--runs", "4", "--max-size", "7", "--format"];
        IEnumerable<string> rows =
            from community in (await Shell.RunAsync([.. detect, "json"])).Json.GetProperty("communities").EnumerateArray()
            from member in community.GetProperty("members").EnumerateArray().Zip(community.GetProperty("confidences").EnumerateArray())
            select $"{member.First},{community.GetProperty("id")},{community.GetProperty("stability")},{member.Second}";
        Outcome table = await Shell.RunAsync([.. detect, "csv"]);
        Assert.Equal(rows.Prepend("vertex,community,stability,confidence"), table.Lines);
    }

    [Fact]
    public async Task Ctrl_c_cancels_the_job_on_the_server()
    {
        Process command = Shell.Start(
            "env",
            ["--default-signal=INT", Shell.Coterie, "detect", "club", "--method", "leiden", "--iterations", "1000000",
                "--server", _server.Url]);
        await Eventually.HoldsAsync(async () => (await _server.RunAsync("jobs", "list")).Output.Contains("running"), "the job runs");
        await Shell.SignalAsync(command, "INT");
        Assert.Equal(130, (await Shell.FinishAsync(command)).ExitCode);
        Assert.Contains("cancelled", (await _server.RunAsync("jobs", "list")).Output);
    }

    [Theory]
    [InlineData("KARATE --detach", "--detach needs a graph on a server")]
    [InlineData("KARATE --job-memory 1KB", "the limit --job-memory is 1KB")]
    [InlineData("club --threads 2", "a setting of 'coterie serve'")]
    [InlineData("club --resolution 2", "which is for leiden, louvain")]
    [InlineData("club --min-size 6 --max-size 5", "--min-size 6 is more than --max-size 5")]
    [InlineData("KARATE --min-size 35", "the graph has only 34 vertices")]
    [InlineData("club --runs 3 --from 0123456789abcdef", "--runs cannot go with --from")]
    [InlineData("club --objective cpm", "which is for leiden, louvain")]
    [InlineData("club --level 9", "no level 9")]
    [InlineData("club --level 0 --all-levels", "contradict each other")]
    [InlineData("KARATE --level all --format gexf", "cannot hold all levels")]
    [InlineData("KARATE --level all --method girvan-newman", "newick or linkage")]
    public async Task Bad_usage_is_one_sentence_and_exit_2(string arguments, string cause)
    {
        Outcome outcome = await _server.RunAsync(
            ["detect", .. arguments.Split(' ').Select(word => word == "KARATE" ? Files.Sample("karate.txt") : word)]);
        Assert.Equal((2, ""), (outcome.ExitCode, outcome.Output));
        Assert.Contains(cause, Assert.Single(outcome.Errors.Trim().Split('\n')));
    }
}
