using Coterie.Contracts.Methods;

namespace Coterie.Tests.Contract;

/// <summary>The part about jobs within a community, jobs from given communities, and comparisons.</summary>
public abstract partial class ContractTests
{
    private static readonly Edge[] Triangles =
        [new("a", "b"), new("b", "c"), new("c", "a"), new("c", "x"), new("x", "y"), new("y", "z"), new("z", "x")];

    [Theory, MemberData(nameof(JobMethods))]
    public async Task A_job_within_a_community_answers_as_if_only_that_had_been_imported(string name)
    {
        await using FileStream file = File.OpenRead(Files.Sample("les-miserables.csv"));
        Graph graph = await Coterie.ImportAsync(_name, file);
        Job whole = await RunAsync(graph, new Leiden { Resolution = 0.5 });
        HashSet<string> members = [.. (await whole.GetResultAsync()).Communities[0].Members!];
        Edge[] edges = await graph.ReadEdgesAsync().Where(edge => members.IsSupersetOf([edge.Source, edge.Target])).ToArrayAsync();
        Assert.InRange(members.Count, 15, 60);

        JobMethod method = (JobMethod)MethodCatalog.Jobs.Get(name).Create() with { Describe = true };
        await using CoterieEngine other = new();
        Job expected = await RunAsync(await other.ImportAsync(_name, edges), method);
        Job found = await RunAsync(graph, method with { Within = $"{whole.Id}:0" });
        await Coterie.DeleteJobAsync(whole.Id);

        Assert.Equal($"{whole.Id}:0", found.Info.Options.Within);
        Assert.Equal(Json(await expected.GetResultAsync() with { Seconds = 0 }), Json(await found.GetResultAsync() with { Seconds = 0 }));
        Assert.Equal(Json(await expected.GetMapAsync() with { Seconds = 0 }), Json(await found.GetMapAsync() with { Seconds = 0 }));
        Assert.Equal(Json(await expected.GetSubgraphAsync()), Json(await found.GetSubgraphAsync()));
        Assert.Equal(
            await TextAsync(output => expected.ExportAsync(output, "gexf")), await TextAsync(output => found.ExportAsync(output, "gexf")));
    }

    [Fact]
    public async Task Jobs_within_communities_nest_and_follow_their_members_into_a_later_version()
    {
        Graph graph = await Coterie.ImportAsync(_name, Triangles);
        Job whole = await RunAsync(graph, new GreedyModularity());
        int top = (await whole.GetSummaryAsync()).Levels.Count - 1;
        Job all = await RunAsync(graph, new Leiden { Within = $"{whole.Id}:{top}:0" });
        Assert.Equal("0: a b c | 1: x y z", await SpellAsync(all));
        Job inner = await RunAsync(graph, new Leiden { Within = $"{all.Id}:1" });
        Assert.Equal("0: x y z", await SpellAsync(inner));

        Graph edited = await Coterie.EditAsync(_name, new() { RemoveVertices = ["a", "y"], AddEdges = [new("w", "x")] });
        Job later = await RunAsync(edited, new Leiden { Within = $"{inner.Id}:0" });
        Assert.Equal("0: x z", await SpellAsync(later));
        Assert.Equal(["Left out 1 member that version 2 does not have."], later.Info.Notes);
        Assert.Equal("1: x z", await SpellAsync(await RunAsync(edited, new Leiden { Within = $"{whole.Id}:1", From = whole.Id })));

        Graph emptied = await Coterie.EditAsync(_name, new() { RemoveVertices = ["x", "z"] });
        Assert.StartsWith(
            "Version 3 has no member",
            await FailsAsync(ErrorCodes.InvalidOption, () => emptied.StartJobAsync(new Leiden { Within = $"{inner.Id}:0" })));
    }

    [Theory, MemberData(nameof(JobMethods))]
    public async Task A_job_within_a_community_of_one_vertex_has_that_vertex(string name)
    {
        Graph graph = await Coterie.ImportAsync(_name, Triangles);
        Job whole = await RunAsync(graph, new GreedyModularity());
        JobMethod method = (JobMethod)MethodCatalog.Jobs.Get(name).Create() with { Within = $"{whole.Id}:0:5" };
        JobResult result = await graph.DetectAsync(method);
        Assert.Equal(["z"], result.Communities.SelectMany(community => community.Members!).Concat(result.Unassigned));
    }

    [Fact]
    public async Task A_community_that_cannot_be_worked_within_is_refused_with_the_reason()
    {
        Graph graph = await Coterie.ImportAsync(_name, Triangles);
        Graph other = await Coterie.ImportAsync(_name + "-other", Triangles);
        string id = (await RunAsync(graph, new Leiden())).Id;

        Assert.Contains("takes JOB:ID or JOB:LEVEL:ID", await RefuseAsync(graph, id));
        Assert.Contains("takes JOB:ID or JOB:LEVEL:ID", await RefuseAsync(graph, $"{id}:-1"));
        Assert.Contains("has no community 2", await RefuseAsync(graph, $"{id}:2"));
        Assert.Contains("has no level 9", await RefuseAsync(graph, $"{id}:9:0"));
        Assert.Contains($"is one on the graph '{_name}'", await RefuseAsync(other, $"{id}:0"));
        await FailsAsync(ErrorCodes.UnknownJob, () => graph.StartJobAsync(new Leiden { Within = "0123456789abcdef:0" }));

        static Task<string> RefuseAsync(Graph graph, string within) =>
            FailsAsync(ErrorCodes.InvalidOption, () => graph.StartJobAsync(new Leiden { Within = within }));
    }

    [Theory, InlineData("auto"), InlineData("leiden"), InlineData("louvain")]
    public async Task A_job_mends_given_communities_keeps_their_ids_and_notes_what_did_not_fit(string name)
    {
        Graph graph = await Coterie.ImportAsync(_name, Triangles);
        List<List<string>> given = [["x", "y", "c", "nobody"], ["a", "b", "x"]];
        Job job = await RunAsync(graph, (UpdatableMethod)MethodCatalog.Jobs.Get(name).Create() with { FromCommunities = given });

        Assert.Equal("1: a b c | 0: x y z", await SpellAsync(job));
        Assert.Empty(((UpdatableMethod)job.Info.Options).FromCommunities!);
        Assert.Equal(
            [
                "Found 1 name in several of the given communities, such as 'x'. Each such vertex starts in the largest.",
                "Left out 1 name that no vertex of the graph has, such as 'nobody'.",
                "The given communities lack 1 vertex of the graph. Each such vertex starts alone.",
            ],
            job.Info.Notes.Take(3));
    }

    [Fact]
    public async Task Given_communities_decide_between_equally_good_answers_and_belong_to_the_idempotency_key()
    {
        Graph ring = await Coterie.ImportAsync(_name, Enumerable.Range(0, 9).Select(i => new Edge($"{i}", $"{(i + 1) % 9}")));
        Leiden one = new() { FromCommunities = [["0", "1", "2"], ["3", "4", "5"], ["6", "7", "8"]] };
        Leiden turned = new() { FromCommunities = [["8", "0", "1"], ["2", "3", "4"], ["5", "6", "7"]] };
        Assert.Equal("0: 0 1 2 | 1: 3 4 5 | 2: 6 7 8", await SpellAsync(await RunAsync(ring, one)));
        Assert.Equal("0: 0 1 8 | 1: 2 3 4 | 2: 5 6 7", await SpellAsync(await RunAsync(ring, turned)));

        Assert.Equal((await ring.StartJobAsync(one, "key")).Id, (await ring.StartJobAsync(one, "key")).Id);
        await FailsAsync(ErrorCodes.KeyReused, () => ring.StartJobAsync(turned, "key"));
        await FailsAsync(ErrorCodes.KeyReused, () => ring.StartJobAsync(new Leiden(), "key"));
    }

    [Fact]
    public async Task Communities_that_no_job_can_start_from_are_refused_with_the_reason()
    {
        Graph graph = await Coterie.ImportAsync(_name, Triangles);
        string id = (await RunAsync(graph, new Leiden())).Id;
        string[] tooMany = [.. Enumerable.Repeat("a", 4_000_001)];

        Assert.Contains("not from both", await RefuseAsync(ErrorCodes.InvalidOption, new() { From = id, FromCommunities = [["a"]] }));
        Assert.Contains("no members", await RefuseAsync(ErrorCodes.InvalidOption, new() { FromCommunities = [[]] }));
        Assert.Contains("[1] has an empty name", await RefuseAsync(ErrorCodes.InvalidOption, new() { FromCommunities = [["a"], [""]] }));
        Assert.Contains("4,000,000 names", await RefuseAsync(ErrorCodes.LimitExceeded, new() { FromCommunities = [tooMany] }));
        Assert.Contains(
            "name no vertex of the community. They have names such as 'x', and it has 'a', 'b', 'c'",
            await RefuseAsync(ErrorCodes.UnknownVertex, new() { Within = $"{id}:0", FromCommunities = [["x"]] }));

        Task<string> RefuseAsync(string code, Leiden method) => FailsAsync(code, () => graph.StartJobAsync(method));
    }

    [Fact]
    public async Task Two_results_are_compared_at_any_levels_by_the_names_of_their_vertices()
    {
        Job first = await RunAsync(await Coterie.ImportAsync(_name, Triangles), new GreedyModularity());
        Edge[] added = [new("w", "x"), new("w", "y"), new("w", "z")];
        Graph edited = await Coterie.EditAsync(_name, new() { RemoveVertices = ["b"], AddEdges = added });
        Job second = await RunAsync(edited, new Leiden());
        await Coterie.DeleteGraphAsync(_name);

        ResultComparison same = await first.CompareAsync(second.Id);
        Assert.Equal((5, 1, 1, 1), (same.Vertices, same.Nmi, same.Ami, same.Ari));
        Assert.Equal(new ComparedResult(Level: 4, Communities: 2, Unassigned: 0, LeftOut: 1), same.First);
        Assert.Equal(
            [new(CommunityRelation.Identical, new(1, 3), new(0, 3), 3), new(CommunityRelation.Identical, new(0, 2), new(1, 2), 2)],
            same.Pairs);

        ResultComparison split = await first.CompareAsync(first.Id, new() { Level = 5, OtherLevel = 4, Limit = 1 });
        Assert.Equal([new(CommunityRelation.Split, new(0, 6), new(0, 3), 3)], split.Pairs);
        Assert.Equal((1, 1, 0), (split.Counts.Split, split.Omitted, split.Ami));

        await FailsAsync(ErrorCodes.UnknownJob, () => first.CompareAsync("0123456789abcdef"));
        await FailsAsync(ErrorCodes.UnknownJob, () => first.CompareAsync("../graphs"));
        await FailsAsync(ErrorCodes.InvalidOption, () => first.CompareAsync(second.Id, new() { OtherLevel = 9 }));
        await FailsAsync(ErrorCodes.InvalidOption, () => first.CompareAsync(second.Id, new() { Limit = -1 }));
        Job stranger = await RunAsync(await Coterie.ImportAsync(_name, [new("p", "q")]), new Leiden());
        Assert.Contains("no vertex in common", await FailsAsync(ErrorCodes.InvalidRequest, () => first.CompareAsync(stranger.Id)));
    }

    private static async Task<string> SpellAsync(Job job) =>
        string.Join(" | ", (await job.GetResultAsync()).Communities.Select(one => $"{one.Id}: {string.Join(' ', one.Members!)}"));
}
