using Coterie.Contracts.Methods;
using Coterie.Tests.Grains;

namespace Coterie.Tests.Engine;

public class EditTests(SharedEngine shared) : IClassFixture<SharedEngine>
{
    private const string Triangles = "a b\nb c\na c\nd e\ne f\nd f\nc d";

    private readonly CoterieEngine _engine = shared.Engine;

    [Fact]
    public async Task An_edit_says_what_it_did_and_a_bad_one_changes_nothing()
    {
        await _engine.ImportTextAsync("notes", Triangles);
        GraphEdit edit = new()
        {
            AddEdges = [new("a", "b", 3), new("x", "x"), new("f", "g")],
            RemoveEdges = [new("a", "f"), new("d", "c")],
            RemoveVertices = ["e", "?"],
        };
        Graph graph = await _engine.EditAsync("notes", edit);
        Assert.Equal((2, 7, 5, true), (graph.Info.Version, graph.Info.Vertices, graph.Info.Edges, graph.Info.Weighted));
        Assert.All(["no edge to remove for 1 pair", "no vertex to remove for 1 name", "weight of 1 edge", "1 self-loop"], words =>
            Assert.Contains(graph.Info.Notes, note => note.Contains(words)));
        Edge[] badEdges = [new("a", "z", double.NaN), new("a", "z", -1), new("", "z"), new("a", "\ud800"), new("a", "z", 1e308)];
        foreach (Edge bad in badEdges)
        {
            await Assert.ThrowsAsync<CoterieException>(() => _engine.EditAsync("notes", new() { AddEdges = [new("p", "q", 1e308), bad] }));
        }

        Assert.Equal(2, (await _engine.GetGraphAsync("notes")).Info.Version);
    }

    [Fact]
    public async Task Every_job_sees_an_edited_graph_as_if_it_had_been_imported_even_an_emptied_one()
    {
        await _engine.ImportTextAsync("edited", Triangles);
        Graph edited = await _engine.EditAsync(
            "edited", new() { AddEdges = [new("0", "b"), new("0", "c"), new("dd", "e", 2)], RemoveVertices = ["a"] });
        await _engine.ImportTextAsync("fresh", "x y");
        Graph fresh = await _engine.ImportTextAsync("fresh", (await ModelGraph.ReadAsync(edited)).ToString());
        Graph empty = await _engine.EditAsync("edited", new() { RemoveVertices = await edited.ReadVerticesAsync().ToArrayAsync() });
        foreach (JobMethod method in MethodCatalog.Jobs.All.Select(method => method.Create()).Cast<JobMethod>())
        {
            Assert.Equal(JobTests.Text(await fresh.DetectAsync(method)), JobTests.Text(await edited.DetectAsync(method)));
            Assert.True(await empty.DetectAsync(method) is { Communities: [], Unassigned: [], Modularity: null });
        }

        Assert.Empty(await empty.FindCommunityOfEachVertexAsync().ToArrayAsync());
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("louvain")]
    [InlineData("leiden")]
    public async Task Ids_live_on_through_edits_and_imports_and_are_never_used_twice(string name)
    {
        Job job = await (await _engine.ImportTextAsync(name, Triangles)).StartJobAsync(Method(null));
        await _engine.EditAsync(name, new() { AddEdges = [new("f", "g"), new("e", "g")] });
        Assert.Equal(("1:defg 0:abc", "3 changed"), await UpdateAsync());
        await _engine.EditAsync(name, new() { AddEdges = [new("0", "1"), new("1", "2"), new("0", "2")], RemoveVertices = ["a", "b", "c"] });
        Assert.Equal(("1:defg 2:012", "4 changed born 2 ended 0"), await UpdateAsync());
        await _engine.ImportTextAsync(name, "0 1\n1 2\n0 2\nx y\ny z\nx z\nx w\nw y");
        Assert.Equal(("3:wxyz 2:012", "4 changed born 3 ended 1"), await UpdateAsync());
        Assert.Equal(("3:wxyz 2:012", "0 changed"), await UpdateAsync());
        Assert.Equal(2, Assert.Single((await job.GetResultAsync(new() { Vertex = "0" })).Communities).Id);

        UpdatableMethod Method(string? from) => (UpdatableMethod)MethodCatalog.Jobs.Get(name).Create() with { From = from };

        async Task<(string, string)> UpdateAsync()
        {
            await job.WaitAsync();
            Graph latest = await _engine.GetGraphAsync(name);
            job = await latest.StartJobAsync(Method(job.Id));
            await job.WaitAsync();
            JobResult result = await job.GetResultAsync();
            CommunityChanges changes = result.Details.Changes!;
            Assert.True(changes is { Merged: [], Split: [], Omitted: 0 });
            return (
                string.Join(' ', result.Communities.Select(community => $"{community.Id}:{string.Concat(community.Members!)}")),
                $"{changes.ChangedVertices} changed" +
                string.Concat(changes.Born.Select(id => $" born {id}").Concat(changes.Ended.Select(id => $" ended {id}"))));
        }
    }

    [Fact]
    public async Task A_job_starts_from_any_finished_job_of_its_graph_and_from_no_other()
    {
        Graph graph = await _engine.ImportTextAsync("from", Triangles);
        Graph other = await _engine.ImportTextAsync("another", Triangles);
        foreach (JobMethod method in MethodCatalog.Jobs.All.Select(method => method.Create()).Cast<JobMethod>())
        {
            string id = (await (await graph.StartJobAsync(method)).WaitAsync()).Id;
            Assert.Equal(5.0 / 14, (await graph.DetectAsync(new Leiden { From = id })).Modularity!.Value, 1e-12);
        }

        Job done = await graph.StartJobAsync();
        Job running = await graph.StartJobAsync(new Leiden { Iterations = 1_000_000 });
        await done.WaitAsync();
        Job orphan = await graph.StartJobAsync(new Louvain { From = done.Id });
        Assert.Contains("on the graph 'from'", (await RefuseAsync(other, done.Id)).Message);
        Assert.Equal(ErrorCodes.NoResult, (await RefuseAsync(graph, running.Id)).Code);
        Assert.Equal(ErrorCodes.UnknownJob, (await RefuseAsync(graph, "nonsense")).Code);
        await _engine.DeleteJobAsync(done.Id);
        await running.CancelAsync();
        Assert.Equal(new JobError(ErrorCodes.UnknownJob, $"There is no job {done.Id}."), (await orphan.WaitAsync()).Error);

        static Task<CoterieException> RefuseAsync(Graph on, string from) =>
            Assert.ThrowsAsync<CoterieException>(() => on.StartJobAsync(new Leiden { From = from }));
    }
}
