namespace Coterie.Tests.Grains;

public class OverlappingJobTests(OneSilo silo) : IClassFixture<OneSilo>
{
    [Fact]
    public async Task A_shared_vertex_is_read_in_both_its_communities_with_strengths_or_probabilities()
    {
        Graph graph = await silo.Cluster.ImportAsync("bow", "a b\nb c\na c\nc d\nd e\nc e\nz z");
        Job job = await graph.StartJobAsync(new BigClam { Communities = 2 });
        await job.WaitAsync();
        JobResult result = await job.GetResultAsync();
        Assert.Equal(["abc", "cde"], result.Communities.Select(community => string.Concat(community.Members!)));
        Assert.Equal(["z"], result.Unassigned);
        Assert.True(result is { Modularity: null, Details.LogLikelihood: < 0 });
        Assert.Equal([0, 1], (await job.GetResultAsync(new() { Vertex = "c" })).Communities.Select(community => community.Id));
        Assert.Empty((await job.GetResultAsync(new() { Vertex = "z" })).Communities);
        Assert.Equal(
            result.Communities[1].Strengths!.Take(2), (await job.GetResultAsync(new() { MaxMembers = 2 })).Communities[1].Strengths!);
        Assert.All(
            (await graph.DetectAsync(new Agm { Communities = 2 })).Communities,
            community => Assert.Equal(1, community.Probability!.Value, 2));
    }

    [Fact]
    public async Task Three_silos_with_small_caches_find_what_one_does()
    {
        await using Cluster three = await Cluster.StartAsync(3, new() { CacheSize = 200_000, Threads = 1 });

        // Just large enough to be shared out among workers.
        string edges = PlainGraph.Planted(10_000, 100, 40, 1).ToEdgeList();
        Graph alone = await silo.Cluster.ImportAsync("shared", edges);
        Graph shared = await three.ImportAsync("shared", edges);
        foreach (JobMethod method in new JobMethod[] { new Agm { Communities = 100 }, new AlphaBetaCores { Runs = 40, Size = 100 } })
        {
            JobResult result = await shared.DetectAsync(method);
            Assert.Equal(JobTests.Text(await alone.DetectAsync(method)), JobTests.Text(result));
            Assert.NotEmpty(result.Communities);
        }

        Assert.All(await three.Client.ListJobsAsync(), job => Assert.True(job is { Silos: 3, BytesSent: > 0, Resumes: 0 }));
    }
}
