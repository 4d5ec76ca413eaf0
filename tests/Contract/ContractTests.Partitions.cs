using Coterie.Tests.Algorithms;

namespace Coterie.Tests.Contract;

/// <summary>The part about the scales, objectives, sizes and runs of a partition.</summary>
public abstract partial class ContractTests
{
    [Fact]
    public async Task An_answer_below_the_last_level_is_what_results_pictures_exports_and_later_jobs_take()
    {
        PlainGraph plain = ScaleGraphs.OfTwoScales(regions: 4, circles: 6, size: 16);
        Graph graph = await Coterie.ImportAsync(_name, plain.Edges.Select(edge => new Edge($"{edge.Source}", $"{edge.Target}")));
        Job job = await RunAsync(graph, new Infomap { Describe = true });
        JobResult result = await job.GetResultAsync();
        Assert.Equal([24, 4], result.Levels.Select(level => level.Communities));
        Assert.Equal((0, 24), (result.Level, result.Communities.Count));
        Assert.Equal([6, 6, 6, 6], result.Communities.CountBy(community => community.Parent!.Value).Select(children => children.Value));
        Assert.All((await job.GetResultAsync(new() { Level = 1 })).Communities, region => Assert.NotNull(region.Name));
        Assert.Equal(24, (await job.GetMapAsync()).Communities.Length);
        Assert.Contains("community 23", await TextAsync(output => job.ExportAsync(output, "gml")));

        Assert.Equal(16, (await graph.DetectAsync(new Leiden { Within = $"{job.Id}:0" })).Communities.Sum(community => community.Size));
        Job updated = await RunAsync(graph, new Infomap { From = job.Id });
        Assert.Equal(24, (await job.CompareAsync(updated.Id)).Counts.Identical);
        Assert.Equal(result.Details.Codelength!.Value, (await updated.GetSummaryAsync()).Details.Codelength!.Value, 1e-12);
    }

    [Fact]
    public async Task Vertices_that_a_least_size_leaves_unassigned_are_so_in_results_pictures_and_later_jobs()
    {
        Graph graph = await Coterie.ImportAsync(_name, [.. Triangles, new("p", "q")]);
        AutoPartition method = new() { MinSize = 3, MaxSize = 3, Runs = 3, Weights = "sqrt", Describe = true };
        Job job = await RunAsync(graph, method);
        JobResult result = await job.GetResultAsync();
        Assert.Equal(method, job.Info.Options);
        Assert.Equal(["p", "q"], result.Unassigned);
        Assert.StartsWith("2 vertices are unassigned, since a community below --min-size 3 had no", Assert.Single(job.Info.Notes));
        Assert.Equal(("sqrt", 1), (result.Details.Weights, result.Details.Agreement));
        Assert.All(result.Communities, community => Assert.Equal([1, 1, 1], community.Confidences));
        Assert.All(result.Communities, one => Assert.Equal((1, 3, 1), (one.Stability, one.InternalWeight, one.BoundaryWeight)));
        Assert.Equal(2, (await job.GetMapAsync()).Survey.Unassigned);
        IEnumerable<SubgraphVertex> drawn = (await job.GetSubgraphAsync()).Vertices.OrderBy(vertex => vertex.Name);
        Assert.Equal([1, 1, 1, null, null, 1, 1, 1], drawn.Select(vertex => vertex.Confidence));

        Graph edited = await Coterie.EditAsync(_name, new() { AddEdges = [new("q", "r")] });
        Assert.Equal("0: a b c | 2: p q r | 1: x y z", await SpellAsync(await RunAsync(edited, method with { Runs = 1, From = job.Id })));
    }

    [Fact]
    public async Task Options_that_contradict_each_other_or_cannot_be_met_are_refused_with_the_reason()
    {
        Graph graph = await Coterie.ImportAsync(_name, Triangles);
        (JobMethod Method, string Reason)[] refused =
        [
            (new Leiden { MinSize = 4, MaxSize = 3 }, "--min-size 4 is more than --max-size 3"),
            (new AutoPartition { MinSize = 4, MaxSize = 3 }, "--min-size 4 is more than --max-size 3"),
            (new Louvain { MinSize = 7 }, "the graph has only 6 vertices"),
            (new Infomap { Runs = 2, FromCommunities = [["a"]] }, "--runs cannot go with --from"),
            (new Leiden { Objective = "surprise" }, "one of modularity, cpm"),
            (new Leiden { MaxSize = 0 }, "at least 1"),
        ];
        foreach ((JobMethod method, string reason) in refused)
        {
            Assert.Contains(reason, await FailsAsync(ErrorCodes.InvalidOption, () => graph.DetectAsync(method)));
        }
    }
}
