using System.Numerics;
using Coterie.Client.Http;

namespace Coterie.Tests.Engine;

public class ImportTests(SharedEngine shared) : IClassFixture<SharedEngine>
{
    private readonly CoterieEngine _engine = shared.Engine;

    [Fact]
    public async Task Public_graphs_load_with_their_counts()
    {
        foreach (string[] row in Files.SharedTable("data/counts.tsv"))
        {
            await using FileStream file = File.OpenRead(Files.Shared("data/" + row[0]));
            Task<Graph> import = _engine.ImportAsync("public", file);
            if (row[0].EndsWith("Hamrle1.mtx", StringComparison.Ordinal))
            {
                Assert.Matches("line 9 .*'-.2039", (await Assert.ThrowsAsync<CoterieException>(() => import)).Message);
                file.Position = 0;
                import = _engine.ImportAsync("public", file, new() { Unweighted = true });
            }

            GraphInfo graph = (await import).Info;
            Assert.Equal(row, new[] { row[0], $"{graph.Vertices}", $"{graph.Edges}" });
        }
    }

    [Fact]
    public async Task Repeats_loops_and_zero_weights_are_counted_in_notes()
    {
        Graph graph = await _engine.ImportTextAsync("notes", "a b 1\nb a 2\na a 1\np q 0\nb c 4");
        Assert.Equal([new("a", "b", 3), new Edge("b", "c", 4)], await graph.ReadEdgesAsync().ToArrayAsync());
        Assert.Equal(
            ["Merged 1 repeated edge, adding up the weights.", "Dropped 1 self-loop.", "Dropped 1 edge of weight 0."],
            graph.Info.Notes.TakeLast(3));
        Assert.Equal((5, new DegreeSummary(0, 1, 0.8, 2, 2)), (graph.Info.Vertices, graph.Info.Degrees));
    }

    [Theory]
    [InlineData("loop", "a b\nb c\na c\nd e\ne f\nd f\nc d\na a", 7, "Dropped 1 self-loop.")]
    [InlineData(
        "repeat",
        "graph [ node [ id 1 ] node [ id 2 ] node [ id 3 ] node [ id 4 ] " +
        "edge [ source 1 target 2 ] edge [ source 2 target 1 ] edge [ source 2 target 3 ] edge [ source 3 target 4 ] ]",
        3,
        "Merged 1 repeated edge.")]
    public async Task Without_weights_a_loop_or_a_repeat_adds_only_a_note(string name, string text, long edges, string note)
    {
        GraphInfo graph = (await _engine.ImportTextAsync(name, text)).Info;
        Assert.Equal((edges, false), (graph.Edges, graph.Weighted));
        Assert.Contains(note, graph.Notes);
    }

    [Fact]
    public async Task Names_are_kept_exactly_sorted_and_found_by_prefix()
    {
        Random random = new(1);
        string[] names =
        [
            .. Enumerable.Range(0, 30_000).Select(i => (i % 6) switch
            {
                0 or 1 => $"{random.Next(200_000)}",
                2 => $"{random.NextInt64(-999, 999):000}",
                3 => $"{random.NextInt64()}{random.Next(100)}",
                _ => "user" + random.GetString("abé-1", random.Next(9)),
            }).Distinct(),
        ];
        Graph graph = await _engine.ImportTextAsync("names", string.Concat(names.Select(name => $"{name} {names[0]}\n")));
        string[] sorted = [.. names.OrderBy(name => name[0] == 'u')
            .ThenBy(name => name[0] == 'u' ? 0 : BigInteger.Parse(name, null)).ThenBy(name => name, StringComparer.Ordinal)];
        foreach (string prefix in new[] { "", "1", "12", "1999", "0", "00", "-", "-01", "u", "userab", "useré", "z", "!" })
        {
            Assert.Equal(
                sorted.Where(name => name.StartsWith(prefix, StringComparison.Ordinal)),
                await graph.ReadVerticesAsync(prefix).ToArrayAsync());
        }

        List<SearchOutcome> found = await graph.FindCommunitiesAsync(names[1..3000], new Layers { MaxLayers = 0 }).ToListAsync();
        Assert.Equal(names[1..3000], found.Select(outcome => outcome.Result!.Members.Single()));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_graph_that_spills_to_disk_comes_back_whole_in_any_order_of_lines(bool weighted)
    {
        Random random = new(2);
        PlainGraph plain = PlainGraph.Empty(20_000, weighted);
        string[] lines = new string[300_000];
        for (int i = 0; i < lines.Length; i++)
        {
            int source = random.Next(4) == 0 ? 7 : random.Next(20_000);
            int target = random.Next(20_000);
            double weight = random.Next(1, 9) / 4.0;
            plain.AddEdge(source, target, weight);
            lines[i] = $"{source} {target}{(weighted ? $" {weight}" : "")}";
        }

        Graph graph = await _engine.ImportTextAsync($"spill{weighted}", string.Join('\n', lines));
        Assert.Equal(
            plain.Edges.Select(e => new Edge($"{e.Source}", $"{e.Target}", weighted ? e.Weight : 1)),
            await graph.ReadEdgesAsync().ToArrayAsync());
    }

    [Fact]
    public async Task The_order_of_lines_changes_neither_sums_nor_answers()
    {
        string[] lines = ["a b 0.1", "b a 0.2", "a b 0.3", "b c 1", "c d 1", "d e 1", "e f 1", "f a 1"];
        HashSet<string> answers = [];
        for (int turn = 0; turn < lines.Length; turn++)
        {
            Graph graph = await _engine.ImportTextAsync("ring", string.Join('\n', [.. lines[turn..], .. lines[..turn]]));
            SearchResult result = await graph.FindCommunityAsync("c", new Rnn());
            answers.Add($"{(await graph.ReadEdgesAsync().FirstAsync()).Weight:R} {string.Concat(result.Members)} {result.Conductance:R}");
        }

        Assert.Single(answers);
    }

    [Theory]
    [InlineData("a b 1e308\nb c 1e308", ErrorCodes.InvalidFile)]
    [InlineData("a b\nc", ErrorCodes.InvalidFile)]
    [InlineData("", ErrorCodes.InvalidFile)]
    public async Task A_refused_file_changes_nothing(string text, string code)
    {
        string name = $"refused{text.Length}";
        await _engine.ImportTextAsync(name, "x y");
        int blocks = _engine.Host.Blocks.CountShards();
        Assert.Equal(code, (await Assert.ThrowsAsync<CoterieException>(() => _engine.ImportTextAsync(name, text))).Code);
        Assert.Single(await _engine.ListVersionsAsync(name));
        await Eventually.HoldsAsync(() => _engine.Host.Blocks.CountShards() <= blocks, "the failed write is cleared away");
    }

    [Fact]
    public async Task Each_import_is_a_version_and_a_repeated_key_is_applied_once()
    {
        Graph first = await _engine.ImportTextAsync("versions", "a b", key: "one");
        Graph[] repeats =
            await Task.WhenAll(Enumerable.Range(0, 4).Select(_ => _engine.ImportTextAsync("versions", "a b\nb c", key: "two")));
        Assert.All(repeats, repeat => Assert.Equal((2, first.Info.Id), (repeat.Info.Version, repeat.Info.Id)));
        Assert.Equal(1, (await _engine.ImportTextAsync("versions", "a b", key: "one")).Info.Version);
        Assert.Equal(
            ErrorCodes.KeyReused,
            (await Assert.ThrowsAsync<CoterieException>(() => _engine.ImportTextAsync("versions", "x y", key: "one"))).Code);
        Assert.Equal([1L, 2], (await _engine.ListVersionsAsync("versions")).Select(version => version.Edges));
        Assert.Single(await first.ReadEdgesAsync().ToArrayAsync());
    }

    [Fact]
    public async Task A_name_that_is_deleted_and_used_again_is_another_graph()
    {
        Graph old = await _engine.ImportTextAsync("reused", "a b");
        await old.FindCommunityAsync("a");
        await _engine.DeleteGraphAsync("reused", "delete-once");
        Assert.DoesNotContain(await _engine.ListGraphsAsync(), graph => graph.Name == "reused");
        await _engine.ImportTextAsync("reused", "a c");
        await _engine.DeleteGraphAsync("reused", "delete-once");
        Assert.Equal(["a", "c"], (await (await _engine.GetGraphAsync("reused", 1)).FindCommunityAsync("a", new Rnn())).Members);
        Assert.Equal(ErrorCodes.UnknownGraph, (await Assert.ThrowsAsync<CoterieException>(() => old.FindCommunityAsync("a"))).Code);
    }
}
