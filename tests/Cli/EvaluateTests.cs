using System.Text.Json;
using Coterie.Cli.Evaluation;
using Coterie.Formats;
using Coterie.Formats.Containers;
using Coterie.Formats.Results;
using Coterie.Formats.VertexTables;

namespace Coterie.Tests.Cli;

public sealed class EvaluateTests : IDisposable
{
    private const string Searches = """
        {"seeds":["1"],"members":["1","2","4"]}
        {"seeds":["4"],"members":["4","5"]}
        {"seeds":["9"],"members":["9"]}
        {"seeds":["x"],"error":{"code":"unknown-vertex","message":"No."}}
        """;

    private readonly TempFolder _folder = new();

    [Theory]
    [InlineData("vertex\tgroup\n1\ta\n2\ta\n3\ta\n4\tb\n5\tb\n")]
    [InlineData("1 0\r\n2 0\r\n3 0\r\n4 1\r\n5 1")]
    [InlineData("\uFEFFCommunity;Note;Node\na;;1\na;x;2\na;;3\nb;;4\nb;;5\n;;9\n")]
    [InlineData("# two groups\n1 2 3\n4 5\n")]
    [InlineData("circle0\t1\t2\t3\ncircle1\t4\t5\n")]
    public async Task Searches_are_scored_against_any_layout_of_groups(string truth)
    {
        JsonElement scores = (await RunAsync(Searches, truth)).Json;
        Assert.Equal(((2.0 / 3) + 1) / 2, scores.GetProperty("f1").GetDouble(), 9);
        Assert.EndsWith("""
            "searches":2,"withoutGroup":1,"failed":1}
            """, scores.GetRawText());
    }

    [Fact]
    public async Task Every_saved_form_of_a_batch_scores_the_same_and_isolated_vertices_are_left_out()
    {
        string graph = _folder.Write("g.txt", "a b\nb c\na c\nd e\ne f\nd f\nc d\nz z");
        foreach (string name in new[] { "r.json", "r.jsonl.gz", "r.csv" })
        {
            await Shell.RunAsync("local", graph, "--each-vertex", "-o", _folder[name]);
            Outcome outcome = await Shell.RunAsync("evaluate", _folder[name], "--truth", _folder.Write("t.txt", "a b c z\nd e f"));
            Assert.Equal(["F1 1", "precision 1", "recall 1", "searches 6"],
                outcome.Lines.Take(4).Select(line => string.Join(' ', line.Split(' ', StringSplitOptions.RemoveEmptyEntries))));
        }
    }

    [Fact]
    public async Task A_table_of_searches_may_have_been_through_a_spreadsheet() => Assert.Equal(
        0.8, (await RunAsync("My searches\nVertex;Status;Seeds;Search;Conductance\n1;complete;1;1;0,5\n2;complete;1;1;0,5", "1 2 3"))
            .Json.GetProperty("f1").GetDouble());

    [Fact]
    public async Task Only_one_input_may_be_standard_input_and_only_the_known_groups_have_a_layout_flag()
    {
        Outcome twice = await Shell.FinishAsync(Shell.Start(Shell.Coterie, ["evaluate", "-", "--truth", "-"]), "1 a\n2 a\n");
        Assert.Equal(2, twice.ExitCode);
        Assert.Contains("Only one input can be '-'", twice.Errors);
        Outcome guessed = await Shell.FinishAsync(
            Shell.Start(Shell.Coterie, ["evaluate", "-", "--truth", Files.Sample("karate.truth.tsv")]), "1 a\n2 b\n");
        Assert.Contains("Each line was taken for a vertex and its group.", guessed.Errors);
    }

    [Fact]
    public async Task A_job_gets_nmi_and_ari_only_if_both_sides_are_partitions()
    {
        const string Job =
            """{"method":"leiden","unassigned":["5"],"communities":[{"id":0,"members":["1","2"]},{"id":1,"members":["3","4"]}]}""";
        Assert.EndsWith(
            "\"nmi\":1,\"ari\":1,\"communities\":2,\"groups\":3,\"vertices\":5,\"ami\":1}\n",
            (await RunAsync(Job, "1 a\n2 a\n3 b\n4 b\n5 c")).Output);
        Assert.Contains("\"nmi\":null,\"ari\":null", (await RunAsync(Job, "1 2 3\n3 4 5")).Output);
    }

    [Fact]
    public async Task Unassigned_vertices_count_as_missed_in_every_form_of_an_overlapping_result()
    {
        const string Truth = "1 2 3 6\n3 4 5 7";
        const string Lines = """{"members":[1,2,3]}""" + "\n" + """{"members":[3,4,5]}""";
        Outcome whole = await RunAsync(
            """{"communities":[{"members":[1,2,3],"strengths":[1,1,1]},{"members":[3,4,5]}],"unassigned":[6,7]}""", Truth);
        Assert.Equal(6.0 / 7, whole.Json.GetProperty("f1").GetDouble(), 9);
        Assert.InRange(whole.Json.GetProperty("overlappingNmi").GetDouble(), 0.4, 0.6);
        Assert.Equal(
            whole.Output,
            (await RunAsync("vertex,community,strength\n1,0,1\n2,0,1\n3,0,1\n3,1,1\n4,1,1\n5,1,1\n6,,\n7,,\n", Truth)).Output);
        Assert.Equal(whole.Output, (await RunAsync(Lines, Truth, "--graph", _folder.Write("g.txt", "1 2\n3 4\n5 6\n6 7"))).Output);
        Assert.Contains("does not name 2 of", (await RunAsync(Lines, Truth)).Errors);
    }

    [Theory]
    [InlineData("vertex,community\n1,\n4,\n", 0)]
    [InlineData("vertex;community;strength\n1;0;0,5\n2;;\n3;;\n4;;\n5;;\n", 0.5)]
    [InlineData("vertex\tcommunity\n1\t0\n2\t\n3\t\n4\t\n5\t\n", 0.5)]
    public async Task A_table_may_have_mostly_unassigned_vertices(string result, double f1)
    {
        JsonElement scores = (await RunAsync(result, "1 2 3")).Json;
        Assert.Equal(f1, scores.GetProperty("f1").GetDouble());
    }

    [Theory]
    [InlineData("{\"seeds\":[\"1\"],\n\"members\":[", "1 a", "line 2")]
    [InlineData("{\"other\":1}", "1 a", "neither")]
    [InlineData(Searches, "p a\nq a", "The result has names such as '1', and the groups have names such as 'p'.")]
    [InlineData(Searches, "", "empty")]
    public async Task What_cannot_be_scored_is_refused(string result, string truth, string message)
    {
        Outcome outcome = await RunAsync(result, truth);
        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains(message, outcome.Errors);
    }

    [Theory]
    [InlineData("1,024 communities by auto\n\nid  size  members\n 0     2  1, 2\n", "made for reading")]
    [InlineData("No community of 1 by rnn: the method found no set.\n", "made for reading")]
    [InlineData("community,size\n0,12\n1,11\n", "does not list all members")]
    [InlineData("""{"communities":[{"id":0,"size":12}]}""", "does not list all members")]
    [InlineData("""{"id":0,"size":3,"members":["1","2"]}""", "does not list all members")]
    [InlineData("graph [\n  node [\n    id 1\n    community 0\n  ]\n]\n", "it is a graph")]
    [InlineData("<?xml version=\"1.0\"?>\n<gexf>\n</gexf>\n", "it is a graph")]
    [InlineData("0\n0\n1\n1\n", "only one column")]
    public void What_only_looks_like_a_result_is_refused(string text, string message)
    {
        using UnpackedFile file = new(Files.Stream(text), "result", new());
        Assert.Contains(message, Assert.Throws<InputException>(() => ResultFile.Read(file, new Evaluator())).Message);
    }

    [Fact]
    public void A_no_break_space_makes_no_new_group_and_json_is_no_table_of_groups()
    {
        using UnpackedFile pasted = new(Files.Stream("1\tMr.\u00A0Hi\n2\tMr. Hi\n3\tOfficer\n"), "truth", new());
        using UnpackedFile json = new(Files.Stream("[[1, 2], [3]]"), "truth", new());
        Assert.Equal([["1", "2"], ["3"]], GroupFile.Read(pasted, null));
        Assert.Contains("it is JSON", Assert.Throws<InputException>(() => GroupFile.Read(json, null)).Message);
    }

    public void Dispose() => _folder.Dispose();

    private Task<Outcome> RunAsync(string result, string truth, params string[] more) =>
        Shell.FinishAsync(
            Shell.Start(Shell.Coterie, ["evaluate", "-", "--truth", _folder.Write("truth.txt", truth), "--format", "json", .. more]),
            result);
}
