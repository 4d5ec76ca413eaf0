using System.Text;
using System.Text.Json;
using Coterie.Contracts.Json;
using Coterie.Engine.Export;

namespace Coterie.Tests.Contract;

/// <summary>What <see cref="ICoterie"/> promises. Every test runs on each of its implementations. This part is about graphs.</summary>
public abstract partial class ContractTests
{
    private readonly string _name = $"g{Guid.NewGuid():N}";

    protected abstract ICoterie Coterie { get; }

    [Fact]
    public async Task A_file_becomes_a_graph_that_is_listed_until_it_is_deleted()
    {
        Graph graph = await ImportKarateAsync();
        Assert.Equal(
            (_name, 1, 34, 78L, false), (graph.Info.Name, graph.Info.Version, graph.Info.Vertices, graph.Info.Edges, graph.Info.Weighted));
        Assert.Equal(new DegreeSummary(1, 3, 156.0 / 34, 17, 0), graph.Info.Degrees);
        Assert.Equal(Json(graph.Info), Json((await Coterie.GetGraphAsync(_name)).Info));
        Assert.Equal(Json(graph.Info), Json(Assert.Single(await Coterie.ListGraphsAsync(), listed => listed.Name == _name)));

        await Coterie.DeleteGraphAsync(_name);
        Assert.DoesNotContain(await Coterie.ListGraphsAsync(), listed => listed.Name == _name);
        await FailsAsync(ErrorCodes.UnknownGraph, () => Coterie.GetGraphAsync(_name));
        await FailsAsync(ErrorCodes.UnknownGraph, () => Coterie.ListVersionsAsync(_name));
        await FailsAsync(ErrorCodes.UnknownGraph, () => Coterie.DeleteGraphAsync(_name));
    }

    [Fact]
    public async Task Edges_from_memory_keep_their_exact_names_and_weights()
    {
        string[] names =
        [
            "a", "A", " a", "a ", "007", "7", "7.0", "-0", "1e3", "#x", "=1+1", "'=1", "a,b", "a\tb", "a\nb", "\"q\"", "back\\slash",
            "null", "NA", "source", "é", "e\u0301", "\u00a0", "\ufeffa", "😀", "<&>",
        ];
        Edge[] edges = [.. names.Select((name, i) => new Edge("hub", name, 0.1 * (i + 1)))];
        Graph graph = await Coterie.ImportAsync(_name, edges);

        Assert.Equal((names.Length + 1, true), (graph.Info.Vertices, graph.Info.Weighted));
        Assert.Equal(Sorted([.. names, "hub"]), Sorted(await graph.ReadVerticesAsync().ToArrayAsync()));
        Assert.Equal(Normalized(edges), Normalized(await graph.ReadEdgesAsync().ToArrayAsync()));
        Assert.Equal(["7", "7.0"], await graph.ReadVerticesAsync("7").ToArrayAsync());
    }

    [Fact]
    public async Task Edges_from_memory_are_merged_and_dropped_as_those_of_a_file_are()
    {
        Graph plain = await Coterie.ImportAsync(_name, [new("a", "b"), new("b", "a"), new("c", "c")]);
        Assert.Equal((3, 1L, false), (plain.Info.Vertices, plain.Info.Edges, plain.Info.Weighted));
        Assert.Equal(["Merged 1 repeated edge.", "Dropped 1 self-loop."], plain.Info.Notes);

        Graph weighted = await Coterie.ImportAsync(_name, [new("a", "b"), new("b", "a", 2.5)]);
        Assert.Equal([new Edge("a", "b", 3.5)], await weighted.ReadEdgesAsync().ToArrayAsync());

        Graph empty = await Coterie.ImportAsync(_name, Array.Empty<Edge>());
        Assert.Equal((3, 0), (empty.Info.Version, empty.Info.Vertices));
    }

    [Theory]
    [InlineData(null, 1)]
    [InlineData("", 1)]
    [InlineData("b", double.NaN)]
    [InlineData("b", -1)]
    public async Task A_wrong_edge_from_memory_is_named_and_nothing_is_stored(string? target, double weight)
    {
        Edge[] edges = [new("a", "b"), new("a", target!, weight)];
        Assert.StartsWith("edges[1]: ", await FailsAsync(ErrorCodes.InvalidRequest, () => Coterie.ImportAsync(_name, edges)));
        await FailsAsync(ErrorCodes.UnknownGraph, () => Coterie.GetGraphAsync(_name));
    }

    [Fact]
    public async Task Bad_input_is_refused_with_its_code()
    {
        await FailsAsync(ErrorCodes.InvalidRequest, () => Coterie.GetGraphAsync("no/name"));
        await FailsAsync(ErrorCodes.InvalidFile, () => Coterie.ImportAsync(_name, Files.Stream("a b 1\nb c heavy\n")));
        ReadingOptions unknown = new() { InputFormat = "papyrus" };
        Assert.Contains(
            "graphml", await FailsAsync(ErrorCodes.InvalidOption, () => Coterie.ImportAsync(_name, Files.Stream("a b"), unknown)));

        Graph graph = await ImportKarateAsync();
        await FailsAsync(ErrorCodes.UnknownVersion, () => Coterie.GetGraphAsync(_name, 2));
        await FailsAsync(ErrorCodes.InvalidOption, () => graph.ExportAsync(Stream.Null, "papyrus"));
        await FailsAsync(ErrorCodes.InvalidOption, () => graph.GetSubgraphAsync(new() { Limit = 0 }));
    }

    [Fact]
    public async Task An_edit_makes_a_version_and_leaves_the_one_before_as_it_was()
    {
        Graph first = await Coterie.ImportAsync(_name, [new("a", "b"), new("b", "c")]);
        Graph second = await Coterie.EditAsync(_name, new()
        {
            AddEdges = new List<Edge> { new("c", "d", 2) },
            RemoveEdges = [new("a", "b")],
            AddVertices = ["e"],
            RemoveVertices = ["a"],
        });

        Assert.Equal(["b", "c", "d", "e"], await second.ReadVerticesAsync().ToArrayAsync());
        Assert.Equal([new("b", "c"), new Edge("c", "d", 2)], await second.ReadEdgesAsync().ToArrayAsync());
        Assert.Equal([new("a", "b"), new Edge("b", "c")], await first.ReadEdgesAsync().ToArrayAsync());
        Assert.Equal([1, 2], (await Coterie.ListVersionsAsync(_name)).Select(version => version.Version));
    }

    [Fact]
    public async Task A_repeat_with_the_same_key_changes_nothing_and_another_request_with_it_is_refused()
    {
        GraphEdit edit = new() { AddVertices = ["c"] };
        for (int round = 0; round < 2; round++)
        {
            Assert.Equal(1, (await Coterie.ImportAsync(_name, [new("a", "b")], idempotencyKey: "import")).Info.Version);
            Assert.Equal(2, (await Coterie.EditAsync(_name, edit, idempotencyKey: "edit")).Info.Version);
        }

        await FailsAsync(ErrorCodes.KeyReused, () => Coterie.EditAsync(_name, new() { AddVertices = ["d"] }, idempotencyKey: "edit"));
        await Coterie.DeleteGraphAsync(_name, idempotencyKey: "delete");
        await Coterie.DeleteGraphAsync(_name, idempotencyKey: "delete");
    }

    [Fact]
    public async Task A_write_is_refused_once_its_precondition_no_longer_holds()
    {
        Precondition isNew = new(IfMatch: null, IfNoneMatch: ["*"]);
        Graph first = await Coterie.ImportAsync(_name, [new("a", "b")], precondition: isNew);
        Precondition unchanged = Precondition.IsLatest(first.Info);
        await Coterie.EditAsync(_name, new() { AddVertices = ["c"] }, precondition: unchanged);

        await FailsAsync(ErrorCodes.GraphChanged, () => Coterie.ImportAsync(_name, [new("a", "b")], precondition: isNew));
        await FailsAsync(ErrorCodes.GraphChanged, () => Coterie.EditAsync(_name, new() { AddVertices = ["d"] }, precondition: unchanged));
        await FailsAsync(ErrorCodes.GraphChanged, () => Coterie.DeleteGraphAsync(_name, precondition: unchanged));
    }

    [Fact]
    public async Task A_graph_never_answers_from_another_that_has_taken_its_name()
    {
        Graph old = await Coterie.ImportAsync(_name, [new("a", "b")]);
        await Coterie.DeleteGraphAsync(_name);
        await Coterie.ImportAsync(_name, [new("a", "z")]);

        await FailsAsync(ErrorCodes.UnknownGraph, () => old.FindCommunityAsync("a"));
        await FailsAsync(ErrorCodes.UnknownGraph, async () => await old.ReadEdgesAsync().ToArrayAsync());
        await FailsAsync(ErrorCodes.UnknownGraph, () => old.StartJobAsync());
    }

    [Fact]
    public async Task Attributes_come_back_in_their_own_types()
    {
        await Coterie.ImportAsync(_name, [new("a", "b"), new("b", "c")]);
        const string Table = "vertex,city,age,tags\na,Oslo,31.5,x;y\nb,007,2,y\n";
        AttributeOptions options = new() { AttributeTypes = "city=discrete,age=numeric,tags=terms" };
        Graph graph = await Coterie.SetAttributesAsync(_name, Files.Stream(Table), options);

        VertexAttributes[] vertices = await graph.ReadAttributesAsync().ToArrayAsync();
        Assert.Equal(["a", "b", "c"], vertices.Select(vertex => vertex.Vertex));
        Assert.Equal(31.5, Assert.IsType<double>(vertices[0].Values["age"]));
        Assert.Equal(["x", "y"], Assert.IsType<string[]>(vertices[0].Values["tags"]));
        Assert.Equal("007", Assert.IsType<string>(vertices[1].Values["city"]));
        Assert.Empty(vertices[2].Values);
        string exported = await TextAsync(output => graph.ExportAttributesAsync(output));
        Assert.StartsWith("vertex,city,age,tags\na,Oslo,31.5,", exported);
        Assert.EndsWith("\nc,,,\n", exported);
    }

    [Fact]
    public async Task Every_export_is_read_back_as_the_same_graph()
    {
        Graph graph = await ImportKarateAsync();
        foreach (string format in ExportFormats.Graphs)
        {
            using MemoryStream file = new();
            await graph.ExportAsync(file, format);
            file.Position = 0;
            Graph copy = await Coterie.ImportAsync(_name, file, new() { InputFormat = format });
            Assert.Equal(await graph.ReadEdgesAsync().ToArrayAsync(), await copy.ReadEdgesAsync().ToArrayAsync());
        }

        Graph withIsolated = await Coterie.EditAsync(_name, new() { AddVertices = ["alone"] });
        Assert.Empty(await graph.ExportAsync(Stream.Null, "csv"));
        Assert.Single(await withIsolated.ExportAsync(Stream.Null, "csv"));
    }

    [Fact]
    public async Task A_graph_of_many_pages_is_read_and_exported_whole()
    {
        const int Count = 120_000;
        Edge[] path = [.. Enumerable.Range(0, Count).Select(vertex => new Edge($"{vertex}", $"{vertex + 1}"))];
        Graph graph = await Coterie.ImportAsync(_name, path);

        Assert.Equal(Count + 1, await graph.ReadVerticesAsync().CountAsync());
        Assert.Equal(path, await graph.ReadEdgesAsync().ToArrayAsync());
        string expected = string.Concat(path.Select(edge => $"{edge.Source},{edge.Target}\n").Prepend("source,target\n"));
        Assert.Equal(expected, await TextAsync(output => graph.ExportAsync(output)));
    }

    [Fact]
    public async Task Pictures_of_a_graph_have_its_degrees_and_the_vertices_asked_for()
    {
        Graph graph = await Coterie.ImportAsync(_name, [new("a", "b"), new("b", "c"), new("c", "d")]);
        Assert.Equal([new(1, 2), new DegreeCount(2, 2)], await graph.CountDegreesAsync());

        Subgraph cut = await graph.GetSubgraphAsync(new() { Vertices = ["b"], Seeds = ["a"], Fringe = 5 });
        Assert.Equal((2, 2), (cut.Members, cut.Edges.Length));
        Assert.Equal(["a", "b", "c"], Sorted([.. cut.Vertices.Select(vertex => vertex.Name)]));
        Assert.Single((await Coterie.GetClusterAsync()).Silos);
    }

    private static string Json<T>(T value) => JsonSerializer.Serialize(value, CoterieJson.Options);

    private static string[] Sorted(string[] names) => [.. names.Order(StringComparer.Ordinal)];

    private static Edge[] Normalized(Edge[] star) =>
        [.. star.Select(edge => edge.Source == "hub" ? edge : new(edge.Target, edge.Source, edge.Weight)).OrderBy(edge => edge.Weight)];

    /// <summary>Returns the message.</summary>
    private static async Task<string> FailsAsync(string code, Func<Task> call)
    {
        CoterieException error = await Assert.ThrowsAsync<CoterieException>(call);
        Assert.True(error.Code == code, $"Expected {code}, but got {error.Code}: {error.Message}");
        return error.Message;
    }

    private static async Task<string> TextAsync(Func<Stream, Task> write)
    {
        using MemoryStream output = new();
        await write(output);
        return Encoding.UTF8.GetString(output.ToArray());
    }

    private async Task<Graph> ImportKarateAsync(ICoterie? into = null)
    {
        await using FileStream file = File.OpenRead(Files.Sample("karate.txt"));
        return await (into ?? Coterie).ImportAsync(_name, file);
    }
}
