using System.Text.Json;
using Coterie.Contracts.Json;
using Coterie.Contracts.Methods;
using Coterie.Contracts.Options;

namespace Coterie.Tests.Engine;

public class ExclusionTests(SharedEngine shared) : IClassFixture<SharedEngine>
{
    private const string Triangles = "a b\nb c\nc a\nc hub\nhub x\nx y\ny z\nz x\nhub a\nhub y";

    private readonly CoterieEngine _engine = shared.Engine;

    /// <summary>The bits of the seed choose weights, edits and a cache that holds nothing. Each option is also tried alone.</summary>
    [Theory, InlineData(0), InlineData(1), InlineData(2), InlineData(3), InlineData(4), InlineData(5), InlineData(6), InlineData(7)]
    public async Task An_exclusion_gives_the_answers_of_the_graph_imported_without_those_vertices(int seed)
    {
        Random random = new(seed);
        await using CoterieEngine engine = new((seed & 4) == 0 ? new() : new() { CacheSize = 0 });
        Graph graph = await MakeGraphAsync(engine, random, weighted: (seed & 1) != 0, edited: (seed & 2) != 0);
        VertexAttributes[] vertices = await graph.ReadAttributesAsync().ToArrayAsync();
        Edge[] edges = await graph.ReadEdgesAsync().ToArrayAsync();
        Dictionary<string, int> degrees =
            edges.SelectMany(edge => new[] { edge.Source, edge.Target }).CountBy(name => name).ToDictionary();

        string[]? named = seed is 1 or 2 ? null : [.. random.GetItems(vertices, 4).Select(vertex => vertex.Vertex)];
        string? where = seed is 0 or 2 ? null : "kind = shop or age > 70";
        int? maxDegree = seed is 0 or 1 ? null : degrees.Values.Order().ElementAt(degrees.Count - 4);
        VertexAttributes[] kept = Array.FindAll(vertices, vertex => !IsExcluded(vertex));
        Assert.InRange(kept.Length, vertices.Length / 2, vertices.Length - 1);
        Graph without = await ImportPartAsync(engine, kept, edges, graph.Info.Weighted);

        string[][] queries = [.. Enumerable.Range(0, 6).Select(i => random.GetItems(kept, 1 + (i / 4)).Select(v => v.Vertex).ToArray())];
        foreach (OptionSet declared in MethodCatalog.Searches.All)
        {
            // Every vertex is within this limit. It makes auto search locally on both graphs.
            SearchMethod method = (SearchMethod)declared.Create() with { RandomSeed = seed, Runs = 2, Explain = true, Describe = true };
            SearchMethod plain = method is Auto ? method with { MaxDegree = int.MaxValue } : method;
            SearchMethod excluding = method with { Exclude = named, ExcludeWhere = where, MaxDegree = maxDegree };
            SearchResult[] expected = await without.FindCommunitiesAsync(queries, plain).Select(one => one.Result!).ToArrayAsync();
            SearchResult[] found = await graph.FindCommunitiesAsync(queries, excluding).Select(one => one.Result!).ToArrayAsync();
            Assert.Equal(
                expected.Select(one => Json(one with { Version = graph.Info.Version, Excluded = vertices.Length - kept.Length })),
                found.Select(Json));
        }

        // Jobs take longer, so each method meets two of the graphs.
        foreach (OptionSet declared in MethodCatalog.Jobs.All.Where((_, place) => place % 8 == seed || place % 8 == 7 - seed))
        {
            JobMethod method = (JobMethod)declared.Create() with { RandomSeed = seed, Describe = true };
            JobResult expected = await without.DetectAsync(method);
            JobResult found = await graph.DetectAsync(method with { Exclude = named, ExcludeWhere = where, MaxDegree = maxDegree });
            Assert.Equal(
                Json(expected with { Seconds = 0, Version = graph.Info.Version, Excluded = vertices.Length - kept.Length }),
                Json(found with { Seconds = 0 }));
        }

        bool IsExcluded(VertexAttributes vertex) =>
            named?.Contains(vertex.Vertex) == true
            || degrees.GetValueOrDefault(vertex.Vertex) > maxDegree
            || (where is not null && vertex.Values.Values.Any(value => value is "shop" or > 70.0));
    }

    [Fact]
    public async Task What_is_cached_belongs_to_one_version_and_one_exclusion()
    {
        await _engine.ImportTextAsync("cached", Triangles);
        Graph first = await _engine.SetAttributesAsync("cached", Files.Stream("vertex,kind\nhub,shop\na,person\n"));
        Graph relabelled = await _engine.SetAttributesAsync("cached", Files.Stream("vertex,kind\nhub,shop\na,shop\n"));
        Graph edited = await _engine.EditAsync("cached", new() { AddEdges = [new("b", "d")] });
        Graph editedAgain = await _engine.EditAsync("cached", new() { RemoveEdges = [new("b", "c")] });

        Assert.Equal("a b c", await ReachAsync(first, new() { ExcludeWhere = "kind = shop" }));
        Assert.Equal("b c", await ReachAsync(relabelled, new() { ExcludeWhere = "kind = shop" }));
        Assert.Equal("b c d", await ReachAsync(edited, new() { ExcludeWhere = "kind = shop" }));
        Assert.Equal("b d", await ReachAsync(editedAgain, new() { ExcludeWhere = "kind = shop" }));
        Assert.Equal("b c", await ReachAsync(first, new() { ExcludeWhere = "kind != nothing" }));
        Assert.Equal("a b", await ReachAsync(first, new() { Exclude = ["hub", "c"] }));
        Assert.Equal("b c", await ReachAsync(first, new() { Exclude = ["hub", "a"] }));
        Assert.Equal("a b c", await ReachAsync(first, new() { MaxDegree = 3 }));
        Assert.Equal("b", await ReachAsync(first, new() { MaxDegree = 2 }));

        static async Task<string> ReachAsync(Graph graph, LShell method) =>
            string.Join(' ', (await graph.FindCommunityAsync("b", method with { Alpha = 0.001 })).Members);
    }

    [Fact]
    public async Task The_row_of_a_hub_is_the_same_when_it_is_made_and_when_it_is_shared()
    {
        Edge[] edges = [.. Enumerable.Range(0, 900).Select(leaf => new Edge($"hub{leaf % 3}", $"{leaf}", 1 + leaf))];
        Graph graph = await _engine.ImportAsync("stars", edges);
        LShell method = new() { Exclude = ["0", "4", "8"], Explain = true };
        string[] seeds = ["hub0", "hub1", "hub2", "hub0", "hub1", "hub2"];
        await foreach (SearchOutcome outcome in graph.FindCommunitiesAsync(seeds, method))
        {
            Assert.Equal(
                edges.Where(edge => edge.Source == outcome.Seeds[0] && !method.Exclude.Contains(edge.Target))
                    .Select(edge => (edge.Target, edge.Weight)),
                outcome.Result!.Evidence!.Skip(1).Select(member => (member.Vertex, member.WeightInside)).Reverse());
        }
    }

    [Fact]
    public async Task A_job_excludes_within_a_community_by_the_degrees_of_the_whole_graph()
    {
        Graph graph = await _engine.ImportTextAsync("within", Triangles);
        Job whole = await graph.StartJobAsync(new Leiden { Exclude = ["hub"] });
        await whole.WaitAsync();
        JobResult part = await graph.DetectAsync(new Leiden { Within = $"{whole.Id}:1", MaxDegree = 2 });
        Assert.Equal(2, part.Excluded);
        Assert.Equal(["z"], part.Communities.SelectMany(community => community.Members!).Concat(part.Unassigned));
    }

    [Fact]
    public async Task A_job_starts_from_communities_that_had_other_exclusions()
    {
        Graph graph = await _engine.ImportTextAsync("from", Triangles);
        string[][] communities = [["x", "y", "z", "hub"], ["a", "b", "c"]];
        Job given = await graph.StartJobAsync(new Leiden { Exclude = ["hub"], FromCommunities = communities });
        Assert.Equal(
            ["Excluded 1 of 7 vertices.", "Left out 1 name that no vertex of the remaining graph has, such as 'hub'."],
            (await given.WaitAsync()).Notes);

        JobResult same = await graph.DetectAsync(new Leiden { From = given.Id, Exclude = ["hub"] });
        JobResult other = await graph.DetectAsync(new Leiden { From = given.Id, Exclude = ["hub", "b"] });
        Assert.Equal(0, same.Details.Changes!.ChangedVertices);
        Assert.Equal(5, other.Details.Changes!.ChangedVertices);
        Assert.Equal(["0: x y z", "1: a c"], other.Communities.Select(one => $"{one.Id}: {string.Join(' ', one.Members!)}"));
    }

    private static string Json(object value) => JsonSerializer.Serialize(value, CoterieJson.Options);

    /// <summary>Four groups, a few edges between them and two hubs. An edit adds names amid the others, and removes one.</summary>
    private static async Task<Graph> MakeGraphAsync(CoterieEngine engine, Random random, bool weighted, bool edited)
    {
        const int Count = 48;
        IEnumerable<Edge> edges =
            from first in Enumerable.Range(0, Count)
            from second in Enumerable.Range(0, first)
            where random.NextDouble() < (first % 4 == second % 4 || second < 2 ? 0.35 : 0.02)
            select new Edge($"{2 * first}", $"{2 * second}", Weight());
        await engine.ImportAsync("g", edges.ToArray());
        string[] kinds = ["shop", "", "a", "a", "b", "b", "b", "c"];
        IEnumerable<string> rows = Enumerable.Range(0, Count).Select(v => $"{2 * v},{kinds[random.Next(8)]},{random.Next(18, 80)}.5\n");
        Graph graph = await engine.SetAttributesAsync("g", Files.Stream("vertex,kind,age\n" + string.Concat(rows)));
        Edge[] added = [.. Enumerable.Range(0, 12).Select(i => new Edge($"{21 + (20 * (i % 3))}", $"{6 * (i + 2)}", Weight()))];
        return edited ? await engine.EditAsync("g", new() { AddEdges = added, RemoveVertices = ["6"] }) : graph;

        double Weight() => weighted ? 0.1 + (10 * random.NextDouble()) : 1;
    }

    private static async Task<Graph> ImportPartAsync(CoterieEngine engine, VertexAttributes[] vertices, Edge[] edges, bool weighted)
    {
        HashSet<string> names = [.. vertices.Select(vertex => vertex.Vertex)];

        // A loop is dropped, and leaves its vertex in the graph.
        IEnumerable<string> lines = edges.Where(edge => names.Contains(edge.Source) && names.Contains(edge.Target))
            .Concat(names.Select(name => new Edge(name, name)))
            .Select(edge => $"{edge.Source},{edge.Target}{(weighted ? $",{edge.Weight:R}" : "")}\n");
        await engine.ImportTextAsync("part", $"source,target{(weighted ? ",weight" : "")}\n{string.Concat(lines)}");
        IEnumerable<string> rows =
            vertices.Select(one => $"{one.Vertex},{one.Values.GetValueOrDefault("kind")},{one.Values.GetValueOrDefault("age")}\n");
        return await engine.SetAttributesAsync("part", Files.Stream("vertex,kind,age\n" + string.Concat(rows)));
    }
}
