using System.Text;
using Coterie.Contracts.Methods;

namespace Coterie.Tests.Contract;

/// <summary>The part about searches and jobs.</summary>
public abstract partial class ContractTests
{
    public static TheoryData<string> SearchMethods => [.. MethodCatalog.Searches.All.Select(method => method.Method!.Name)];

    public static TheoryData<string> JobMethods => [.. MethodCatalog.Jobs.All.Select(method => method.Method!.Name)];

    [Fact]
    public async Task A_search_gives_the_known_answer_with_the_details_of_its_method()
    {
        Graph graph = await ImportKarateAsync();
        SearchResult result = await graph.FindCommunityAsync("1", new QuasiClique { Alpha = 0.5 });

        Assert.Equal((8, SearchStatus.Complete, true), (result.Size, result.Status, result.ContainsSeeds));
        Assert.True(Assert.IsType<ExactQuasiCliqueDetails>(result.Details).Optimal);
        await FailsAsync(ErrorCodes.UnknownVertex, () => graph.FindCommunityAsync("nobody"));
        await FailsAsync(ErrorCodes.InvalidOption, () => graph.FindCommunityAsync("1", new PageRank { Damping = 2 }));
    }

    [Theory, MemberData(nameof(SearchMethods))]
    public async Task Every_search_answers_as_a_separate_engine_does(string name)
    {
        SearchMethod method = (SearchMethod)MethodCatalog.Searches.Get(name).Create() with { Runs = 2, RandomSeed = 5 };
        method = method with { Explain = true, Describe = true };
        await using CoterieEngine other = new(new() { Threads = 1 });
        SearchOutcome[] expected = await (await ImportKarateAsync(other)).FindCommunityOfEachVertexAsync(method).ToArrayAsync();
        SearchOutcome[] found = await (await ImportKarateAsync()).FindCommunityOfEachVertexAsync(method).ToArrayAsync();

        Assert.Equal(Enumerable.Repeat(name, 34), found.Select(outcome => outcome.Result?.Method));
        Assert.Equal(expected[0].Result!.Details.GetType(), found[0].Result!.Details.GetType());
        Assert.Equal(Json(expected), Json(found));
    }

    [Fact]
    public async Task A_batch_keeps_its_order_and_goes_on_after_a_search_that_fails()
    {
        Graph graph = await ImportKarateAsync();
        string[][] queries = [["34"], ["nobody"], ["1", "2"], [], .. Enumerable.Range(0, 600).Select(i => new[] { $"{1 + (i % 34)}" })];
        SearchOutcome[] outcomes = await graph.FindCommunitiesAsync(queries, new LShell()).ToArrayAsync();

        Assert.Equal(queries, outcomes.Select(outcome => outcome.Seeds.ToArray()));
        Assert.Equal(
            [ErrorCodes.UnknownVertex, ErrorCodes.InvalidRequest], outcomes.Select(outcome => outcome.Error?.Code).OfType<string>());
        Assert.Empty(await graph.FindCommunitiesAsync(Array.Empty<string>()).ToArrayAsync());
    }

    [Fact]
    public async Task A_batch_as_json_has_the_same_results_and_errors()
    {
        Graph graph = await ImportKarateAsync();
        SearchResult result = await graph.FindCommunityAsync("1");
        JsonOutcome[] outcomes = await graph.FindCommunitiesAsJsonAsync([["1"], ["error"]]).ToArrayAsync();

        Assert.Equal([null, ErrorCodes.UnknownVertex], outcomes.Select(outcome => outcome.Error?.Code));
        Assert.Equal(Json(result), Encoding.UTF8.GetString(outcomes[0].Json.Span));
        Assert.StartsWith("""{"seeds":["error"],"error":{"code":"unknown-vertex",""", Encoding.UTF8.GetString(outcomes[1].Json.Span));
        Assert.Equal(34, await graph.FindCommunitiesAsJsonAsync(queries: null).CountAsync());
    }

    [Fact]
    public async Task An_endless_batch_is_answered_only_as_far_as_it_is_read()
    {
        Graph graph = await ImportKarateAsync();
        IEnumerable<string> endless = Enumerable.InfiniteSequence(0L, 1L).Select(_ => "1");
        Assert.Equal(5, await graph.FindCommunitiesAsync(endless, new LShell()).Take(5).CountAsync());

        using CancellationTokenSource stop = new();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(async () =>
        {
            await foreach (SearchOutcome outcome in graph.FindCommunitiesAsync(endless, new LShell(), stop.Token))
            {
                await stop.CancelAsync();
            }
        });
    }

    [Fact]
    public async Task Leiden_finds_the_best_partition_of_the_karate_club()
    {
        JobResult result = await (await ImportKarateAsync()).DetectAsync(new Leiden());

        Assert.Equal(0.41979, result.Modularity!.Value, 1e-5);
        Assert.Equal([12, 11, 6, 5], result.Communities.Select(community => community.Members!.Count));
        Assert.Empty(result.Unassigned);
    }

    [Theory, MemberData(nameof(JobMethods))]
    public async Task Every_job_answers_as_a_separate_engine_does(string name)
    {
        JobMethod method = (JobMethod)MethodCatalog.Jobs.Get(name).Create() with { RandomSeed = 5, Describe = true };
        await using CoterieEngine other = new(new() { Threads = 1 });
        Job expected = await RunAsync(await ImportKarateAsync(other), method);
        Job found = await RunAsync(await ImportKarateAsync(), method);

        Assert.Equal(method, found.Info.Options);
        Assert.Equal(Json(await expected.GetResultAsync() with { Seconds = 0 }), Json(await found.GetResultAsync() with { Seconds = 0 }));
        Assert.Equal(Json(await expected.GetMapAsync() with { Seconds = 0 }), Json(await found.GetMapAsync() with { Seconds = 0 }));
        Assert.Equal(Json(await expected.GetSubgraphAsync()), Json(await found.GetSubgraphAsync()));
        Assert.Equal(
            await TextAsync(output => expected.ExportAsync(output, "gexf")), await TextAsync(output => found.ExportAsync(output, "gexf")));
    }

    [Fact]
    public async Task A_result_is_read_in_parts_and_outlives_its_graph_until_the_job_is_deleted()
    {
        Graph graph = await Coterie.ImportAsync(_name, [new("a", "b"), new("b", "c"), new("c", "a"), new("x", "y")]);
        Job job = await RunAsync(graph, new GreedyModularity());
        await Coterie.DeleteGraphAsync(_name);

        Job again = await Coterie.GetJobAsync(job.Id);
        Assert.Equal(["x", "y"], Assert.Single(await again.ReadCommunitiesAsync(new() { Vertex = "y" }).ToArrayAsync()).Members);
        Assert.Equal([null, null], await again.ReadCommunitiesAsync(new() { Members = false }).Select(one => one.Members).ToArrayAsync());
        DendrogramJoin[] joins = await again.ReadDendrogramAsync().ToArrayAsync();
        Assert.Equal(3, joins.Length);
        Assert.Equal([3, 4], new[] { joins[0].First, joins[0].Second }.Order());
        Assert.Equal("vertex,community\na,0\nb,0\nc,0\nx,1\ny,1\n", await TextAsync(output => again.ExportAsync(output, "csv")));
        await FailsAsync(ErrorCodes.InvalidOption, () => again.GetSummaryAsync(new() { Level = 99 }));
        await FailsAsync(ErrorCodes.UnknownGraph, () => again.ExportAsync(Stream.Null, "gexf"));

        Assert.Contains(await Coterie.ListJobsAsync(), listed => listed.Id == job.Id);
        await Coterie.DeleteJobAsync(job.Id);
        await FailsAsync(ErrorCodes.UnknownJob, () => Coterie.GetJobAsync(job.Id));
        await FailsAsync(ErrorCodes.UnknownJob, () => Coterie.GetJobAsync("no id"));
    }

    [Fact]
    public async Task A_job_is_started_once_for_a_key_and_a_later_one_can_start_from_it()
    {
        Graph graph = await ImportKarateAsync();
        Job first = await graph.StartJobAsync(new Leiden(), idempotencyKey: "once");
        Assert.Equal(first.Id, (await graph.StartJobAsync(new Leiden(), idempotencyKey: "once")).Id);
        await FailsAsync(ErrorCodes.KeyReused, () => graph.StartJobAsync(new Louvain(), idempotencyKey: "once"));
        await first.WaitAsync();

        Graph edited = await Coterie.EditAsync(_name, new() { AddEdges = [new("1", "newcomer")] });
        JobResult updated = await edited.DetectAsync(new Leiden { From = first.Id });
        Assert.Equal(2, updated.Details.Changes!.ChangedVertices);
        Assert.Contains(updated.Communities, community => community.Members!.Contains("1") && community.Members!.Contains("newcomer"));
    }

    [Fact]
    public async Task A_cancelled_job_has_no_result_and_a_failed_one_says_why()
    {
        Graph graph = await Coterie.ImportAsync(_name, SlowGraph.Edges());
        Job endless = await graph.StartJobAsync(SlowGraph.Method);
        Assert.Equal(JobState.Cancelled, (await endless.CancelAsync()).State);
        await FailsAsync(ErrorCodes.NoResult, () => endless.GetSummaryAsync());

        Graph karate = await ImportKarateAsync();
        await FailsAsync(ErrorCodes.LimitExceeded, () => karate.DetectAsync(new ComTector { MaxCliques = 1 }));
    }

    private static async Task<Job> RunAsync(Graph graph, JobMethod method)
    {
        Job job = await graph.StartJobAsync(method);
        Assert.Equal(JobState.Succeeded, (await job.WaitAsync()).State);
        return job;
    }
}

/// <summary>A job that would run for many minutes.</summary>
internal static class SlowGraph
{
    public static JobMethod Method => new GirvanNewman();

    public static IEnumerable<Edge> Edges()
    {
        Random random = new(1);
        return Enumerable.Range(0, 15_000).Select(_ => new Edge($"{random.Next(3000)}", $"{random.Next(3000)}"));
    }
}
