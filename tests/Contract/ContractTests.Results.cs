namespace Coterie.Tests.Contract;

/// <summary>The part about what a result says of its levels and communities.</summary>
public abstract partial class ContractTests
{
    [Fact]
    public async Task All_levels_are_the_single_levels_from_the_coarsest_and_each_community_lies_in_its_parent()
    {
        Job job = await RunAsync(await ImportKarateAsync(), new Leiden { Describe = true });
        JobResult all = await job.GetResultAsync(new() { AllLevels = true });
        List<Community> expected = [];
        for (int level = all.Levels.Count - 1; level >= 0; level--)
        {
            expected.AddRange((await job.GetResultAsync(new() { Level = level })).Communities.Select(one => one with { Level = level }));
        }

        Assert.InRange(all.Levels.Count, 2, 8);
        Assert.Equal(Json(expected), Json(all.Communities));
        Assert.All(all.Communities, community => Assert.NotNull(community.Name));
        foreach (Community child in all.Communities)
        {
            IEnumerable<Community> holders =
                all.Communities.Where(other => other.Level == child.Level + 1 && !child.Members!.Except(other.Members!).Any());
            Assert.Equal(holders.SingleOrDefault()?.Id, child.Parent);
        }
    }

    [Fact]
    public async Task A_job_that_asks_for_all_levels_shows_them_unless_a_reader_chooses_one()
    {
        Job job = await RunAsync(await ImportKarateAsync(), new Leiden { AllLevels = true });
        JobResult ofVertex = await job.GetResultAsync(new() { Vertex = "17" });

        Assert.Equal(Enumerable.Range(0, ofVertex.Levels.Count).Reverse(), ofVertex.Communities.Select(one => one.Level!.Value));
        Assert.Equal(ofVertex.Communities.SkipLast(1).Select(one => (int?)one.Id), ofVertex.Communities.Skip(1).Select(one => one.Parent));
        Assert.Equal(ofVertex.Levels[0].Communities, await job.ReadCommunitiesAsync(new() { Level = 0 }).CountAsync());
        Assert.Equal(ofVertex.Levels.Count, await job.ReadCommunitiesAsync(new() { MaxCommunities = 1 }).CountAsync());
        Assert.Equal(4, (await job.GetMapAsync()).Communities.Length);

        string[] rows = (await TextAsync(output => job.ExportAsync(output, "csv"))).TrimEnd().Split('\n');
        Assert.Equal(("vertex,community,level,parent", 1 + (34 * ofVertex.Levels.Count)), (rows[0], rows.Length));
    }

    [Fact]
    public async Task All_levels_are_refused_where_they_cannot_be_shown()
    {
        Graph graph = await ImportKarateAsync();
        Job job = await RunAsync(graph, new Leiden());
        Job tree = await RunAsync(graph, new GreedyModularity());

        await FailsAsync(ErrorCodes.InvalidOption, () => job.GetResultAsync(new() { AllLevels = true, Level = 0 }));
        await FailsAsync(ErrorCodes.InvalidOption, () => job.ExportAsync(Stream.Null, "gexf", new() { AllLevels = true }));
        await FailsAsync(ErrorCodes.InvalidOption, () => tree.GetResultAsync(new() { AllLevels = true }));
        await FailsAsync(ErrorCodes.InvalidOption, () => graph.StartJobAsync(new Leiden { AllLevels = true, Level = 0 }));
        await FailsAsync(ErrorCodes.InvalidOption, () => graph.StartJobAsync(new GreedyModularity { AllLevels = true }));
    }

    [Fact]
    public async Task The_standard_modularity_is_that_at_resolution_one_on_every_level()
    {
        PlainGraph karate = PlainGraph.Load(Files.Sample("karate.txt"));
        JobResult result = await (await ImportKarateAsync()).DetectAsync(new Leiden { Resolution = 2, AllLevels = true });
        foreach (IGrouping<int, Community> level in result.Communities.GroupBy(community => community.Level!.Value))
        {
            int[][] members = [.. level.Select(community => community.Members!.Select(name => karate[name]).ToArray())];
            Assert.Equal(karate.Modularity(members), result.Levels[level.Key].StandardModularity!.Value, 1e-12);
            Assert.Equal(karate.Modularity(members, 2), result.Levels[level.Key].Modularity!.Value, 1e-12);
        }

        Assert.Equal(result.Levels[result.Level].StandardModularity, result.StandardModularity);
    }

    [Fact]
    public async Task Weights_and_shares_are_those_of_the_members_and_outlive_the_graph()
    {
        Job job = await RunAsync(await ImportTrianglesAsync(), new Leiden { Describe = true });
        await Coterie.DeleteGraphAsync(_name);

        Community found = Assert.Single((await job.GetResultAsync(new() { Vertex = "a" })).Communities);
        Assert.Equal((9, 0.5, 0.5 / 14.5), (found.InternalWeight, found.BoundaryWeight, found.Conductance));
        Assert.Equal("""{"flagged":{"yes":2,"no":1},"amount":15,"tags":{"x":3,"y":1}}""", Json(found.Shares));
        Assert.Equal(2, Assert.IsAssignableFrom<IReadOnlyDictionary<string, int>>(found.Shares!["flagged"])["yes"]);
        Assert.Contains("tags = x (100%)", found.Name);
        Assert.EndsWith(
            $",,9,0.5,{0.5 / 14.5},\"flagged = yes (2) + no (1); amount = 15; tags = x (3) + y (1)\"\n",
            await TextAsync(output => job.ExportAsync(output, "csv", new() { Members = false, Figures = true })));
        Assert.StartsWith(
            "community,size,name,central,keys\n", await TextAsync(output => job.ExportAsync(output, "csv", new() { Members = false })));
    }
}
