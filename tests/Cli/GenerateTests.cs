using System.Text.Json;
using System.Text.RegularExpressions;
using Coterie.Cli.Commands;

namespace Coterie.Tests.Cli;

public sealed class GenerateTests(ServerFixture fixture) : IClassFixture<ServerFixture>
{
    private readonly TempFolder _folder = fixture.Folder;

    [Theory]
    [InlineData("agm")]
    [InlineData("birth-death")]
    [InlineData("configuration club")]
    [InlineData("nested --vertices 3000")]
    [InlineData("planted --vertices 3000")]
    [InlineData("rmat --vertices 10000")]
    [InlineData("regular --vertices 100")]
    public async Task The_same_random_seed_gives_the_same_bytes_on_any_number_of_cores(string model)
    {
        Outcome first = await RunAsync("5", cores: "1");
        Assert.Equal((0, "source,target"), (first.ExitCode, first.Lines[0]));
        Assert.Equal(first, await RunAsync("5", cores: "4"));
        Assert.NotEqual(first.Output, (await RunAsync("6", cores: "1")).Output);

        Task<Outcome> RunAsync(string seed, string cores) => Shell.FinishAsync(Shell.Start(
            Shell.Coterie,
            ["generate", .. model.Split(' '), "--random-seed", seed],
            ("DOTNET_PROCESSOR_COUNT", cores), ("COTERIE_SERVER", fixture.Server.Url)));
    }

    [Fact]
    public async Task At_a_step_the_graph_and_its_history_are_those_of_a_run_of_that_length()
    {
        Outcome early = await GenerateAsync("birth-death --steps 5000 --at 700 --format json --history", _folder["early.csv"]);
        Assert.Equal(await GenerateAsync("birth-death --steps 700 --format json"), early);
        string[] history = (await GenerateAsync("birth-death --steps 5000 --history - -o", _folder["late.edges"])).Lines;
        Assert.Equal(history[..701].Select(line => line.Replace('\t', ',')), File.ReadLines(_folder["early.csv"]));
        Assert.StartsWith($"700\t{PlainGraph.Read(early.Output).Count}\t", history[700]);
    }

    [Fact]
    public async Task Every_format_holds_the_same_graph()
    {
        string[] names = ["g.edges", "g.tsv.gz", "g.graphml", "g.net", "g.graph", "g.mtx", "g.parquet"];
        await Task.WhenAll(names.Select(name => GenerateAsync("regular --vertices 40 --degree 3 -o", _folder[name])));
        Assert.Equal(60, Assert.Single(names.Select(name => PlainGraph.Load(_folder[name]).Summary).Distinct()).Split(' ').Length);
    }

    [Fact]
    public async Task The_truth_names_the_groups_that_a_job_finds()
    {
        await GenerateAsync("planted --vertices 2000 --mixing 0.1 -o", _folder["planted.edges"], "--truth", _folder["planted.tsv"]);
        await Shell.RunAsync("detect", _folder["planted.edges"], "-o", _folder["found.csv"]);
        Outcome scores = await Shell.RunAsync("evaluate", _folder["found.csv"], "--truth", _folder["planted.tsv"], "--format", "json");
        Assert.InRange(scores.Json.GetProperty("nmi").GetDouble(), 0.99, 1.000001);
    }

    [Fact]
    public async Task Nested_writes_both_scales_and_a_job_finds_the_regions()
    {
        string graph = _folder["nested.edges"];
        string[] tables = ["--truth", _folder["circles.tsv"], "--regions", _folder["regions.tsv"]];
        await GenerateAsync("nested --groups-per-region 30 -o", [graph, .. tables]);
        Dictionary<string, string> regionOf = Rows("regions.tsv", '\t').ToDictionary(row => row[0], row => row[1]);
        IGrouping<string, string>[] circles = [.. Rows("circles.tsv", '\t').GroupBy(row => row[1], row => regionOf[row[0]])];
        Assert.All(circles, regions => Assert.Single(regions.Distinct()));
        Assert.Equal((10_000, (circles.Length + 29) / 30), (regionOf.Count, regionOf.Values.Distinct().Count()));

        await Shell.RunAsync("detect", graph, "--method", "leiden", "-o", _folder["regions.csv"]);
        Outcome scores = await Shell.RunAsync("evaluate", _folder["regions.csv"], "--truth", _folder["regions.tsv"], "--format", "json");
        Assert.InRange(scores.Json.GetProperty("nmi").GetDouble(), 0.9, 1.000001);
    }

    [Fact]
    public async Task Payments_are_in_order_and_only_the_rings_send_wires_in_the_last_thirty_days()
    {
        string[] tables = ["-o", _folder["pay.csv"], "--accounts", _folder["accounts.csv"], "--truth", _folder["rings.csv"]];
        await GenerateAsync("payments --people 2000 --merchants 5 --days 59", tables);
        Dictionary<string, string> ringOf = Rows("rings.csv", ',').ToDictionary(row => row[0], row => row[1]);
        Dictionary<string, string> kindOf = Rows("accounts.csv", ',').ToDictionary(row => row[0], row => row[1]);
        string[][] payments = Rows("pay.csv", ',');
        string[][] wires = Array.FindAll(payments, row => row[4] == "wire");
        Assert.Equal(payments.Select(row => row[0]).Order(StringComparer.Ordinal), payments.Select(row => row[0]));
        Assert.All(payments, row => Assert.True(row[1] != row[2] && (row[4] == "card") == (kindOf[row[2]] == "merchant")));
        Assert.All(wires, row => Assert.Equal(ringOf[row[1]], ringOf[row[2]]));
        Assert.All(wires, row => Assert.InRange(row[0], "2026-01-30", "2026-03-01", StringComparer.Ordinal));
        Assert.Equal(ringOf.Keys.Order(), wires.SelectMany(row => row[1..3]).Distinct().Order());
        Assert.Equal(["0", "1"], Rows("accounts.csv", ',').Where(row => row[2] == "yes").Select(row => ringOf[row[0]]).Order());
        Assert.Equal(File.ReadAllText(_folder["pay.csv"]), (await GenerateAsync("payments --people 2000 --merchants 5 --days 59")).Output);
    }

    [Fact]
    public async Task Agm_takes_memberships_and_a_probability_for_each_group()
    {
        string memberships = _folder.Write("members.csv", "vertex,group\nann,x\nBo b,x\n007,x\n007,y\ncy,y\ndi,z\ncy,z\n");
        Outcome made = await GenerateAsync(
            "agm --probability 1,0,1 --epsilon 0 --memberships", memberships, "--truth", _folder["groups.csv"]);
        Assert.Equal("007-Bo b 007-ann Bo b-ann cy-di", PlainGraph.Read(made.Output, "made.csv").Summary);
        Assert.Equal(made, await GenerateAsync("agm --probability 1,0,1 --epsilon 0 --memberships", _folder["groups.csv"]));
    }

    [Fact]
    public async Task Configuration_keeps_the_names_with_their_degrees()
    {
        string source = _folder.Write(
            "odd.csv", "source,target,weight\n\"a \"\"b\"\"\",A&amp;M,2\n007,7,1\n7,東京,1\nc\\d,007,3\nlone,lone,1\n");
        Outcome made = await GenerateAsync("configuration --format json", source);
        Assert.Contains("weights are left out", made.Errors);
        Assert.Equal(DegreesOf(PlainGraph.Load(source)), DegreesOf(PlainGraph.Read(made.Output)));

        static IEnumerable<(string, int)> DegreesOf(PlainGraph graph) => graph.Names.Zip(graph.Rows.Select(row => row.Count)).Order();
    }

    /// <summary>At an even chance the graph dies out again and again, and some versions change nothing.</summary>
    [Theory]
    [InlineData("0.8", 250, 100)]
    [InlineData("0.45", 12, 2)]
    public async Task Each_imported_version_is_the_graph_at_its_step(string birth, int steps, int every)
    {
        int[] stored = [.. Enumerable.Range(1, steps).Where(step => step % every == 0 || step == steps)];
        Outcome made = await GenerateAsync(
            $"birth-death --birth {birth} --steps {steps} --every {every} --import w{steps} --server", fixture.Server.Url);
        Assert.Equal("", made.Output);
        Assert.StartsWith($"Stored steps {every} to {steps} as w{steps}@1 to w{steps}@{stored.Length}.", made.Errors);
        foreach ((int index, int step) in stored.Index())
        {
            await AssertStoredAsync(fixture.Server, $"w{steps}", index + 1, $"--birth {birth} --steps {step}");
        }
    }

    [Fact]
    public async Task An_edit_beyond_the_servers_limit_goes_as_a_file_and_dropped_versions_are_noted()
    {
        using ServerProcess server =
            await ServerProcess.StartAsync(["--data", _folder["small"], "--max-edit", "20", "--keep-versions", "2"]);
        Outcome made = await GenerateAsync("birth-death --steps 310 --every 100 --import web --server", server.Url);
        Assert.Contains("dropped the versions before 3", made.Errors);
        await AssertStoredAsync(server, "web", 3, "--steps 300");
        await AssertStoredAsync(server, "web", 4, "--steps 310");
    }

    [Fact]
    public async Task The_plot_has_the_growth_and_the_degrees_of_the_graph_that_was_written()
    {
        PlainGraph graph =
            PlainGraph.Read((await GenerateAsync("birth-death --steps 2501 --format json --plot", _folder["plot.html"])).Output);
        string data = File.ReadAllText(_folder["plot.html"]).Split("id=\"plot\">")[1].Split("</script>")[0];
        JsonElement charts = JsonElement.Parse(data).GetProperty("charts");
        Assert.Equal([(0, 1), (2501, graph.Count)], PointsOf(charts[0]).Where(point => point.X is 0 or 2501));
        Assert.Equal(graph.Rows.CountBy(row => row.Count).Select(count => (count.Key, count.Value)).Order(), PointsOf(charts[1]));

        static IEnumerable<(int X, int Y)> PointsOf(JsonElement chart) =>
            chart.GetProperty("series")[0].GetProperty("points")
                .EnumerateArray()
                .Select(point => (point[0].GetInt32(), point[1].GetInt32()));
    }

    [Theory]
    [InlineData("birth-death --birth 1.5", "--birth must be a number of at least 0 and at most 1")]
    [InlineData("birth-death --steps 10 --at 11", "--at 11 must be at most --steps 10")]
    [InlineData("birth-death --every 5", "--every needs --import")]
    [InlineData("regular --vertices 5 --degree 3", "cannot both be odd")]
    [InlineData("regular --vertices 1e9 --degree 100", "holds at most 1,000,000,000")]
    [InlineData("planted --vertices 1e7 --max-memory 100MB", "the limit --max-memory is 100MB")]
    [InlineData("planted --vertices 100 --min-size 60 --max-size 70", "cannot add up to --vertices 100")]
    [InlineData("agm --groups 3 --probability 0.1,0.2", "has 2 values for 3 groups")]
    public async Task Bad_options_are_refused_with_their_cause_and_leave_no_file(string options, string cause)
    {
        using TempFolder folder = new();
        Outcome refused = await Shell.RunAsync(["generate", .. options.Split(' '), "-o", folder["g.edges"]]);
        Assert.Equal(2, refused.ExitCode);
        Assert.Matches($@"\Aerror: [^\n]*{Regex.Escape(cause)}[^\n]*\n\z", refused.Errors);
        Assert.Empty(Directory.GetFiles(folder.Root));
    }

    [Fact]
    public void Every_model_and_its_own_options_are_in_the_docs()
    {
        string docs = File.ReadAllText(Path.Combine(Files.Root, "docs", "generators.md"));
        IEnumerable<string> names =
            new GenerateCommand().Subcommands.SelectMany(model => model.Options.Select(option => option.Name).Append(model.Name));
        Assert.All(names.Except(new InfoCommand().Options.Select(option => option.Name)), name => Assert.Contains($"`{name}", docs));
    }

    private static async Task<Outcome> GenerateAsync(string options, params string[] more)
    {
        Outcome outcome = await Shell.RunAsync(["generate", .. options.Split(' '), .. more]);
        Assert.True(outcome.ExitCode == 0, outcome.Errors);
        return outcome;
    }

    private static async Task AssertStoredAsync(ServerProcess server, string name, int version, string options)
    {
        using HttpClient http = new();
        PlainGraph stored =
            PlainGraph.Read(await http.GetStringAsync($"{server.Url}/v1/graphs/{name}/export?format=json&version={version}"));
        PlainGraph expected = PlainGraph.Read((await GenerateAsync($"birth-death --format json {options}")).Output);
        Assert.Equal(expected.Names.Order(), stored.Names.Order());
        Assert.Equal(expected.Summary, stored.Summary);
    }

    private string[][] Rows(string file, char separator) =>
        [.. File.ReadLines(_folder[file]).Skip(1).Select(line => line.Split(separator))];
}
