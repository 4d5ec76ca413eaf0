using Coterie.Contracts.Jobs;
using Coterie.Engine.Jobs;
using Coterie.Engine.Services;
using Coterie.Engine.Versions;
using Microsoft.Extensions.DependencyInjection;

namespace Coterie.Tests.Engine;

/// <summary>A silo that was cut off answers for some seconds after others have taken over its graphs and jobs.</summary>
public class ReplacedOwnerTests
{
    private const string Triangle = "1 2\n2 3\n3 1\n";

    [Fact]
    public async Task A_replaced_owner_of_a_job_shows_what_its_successor_has_done()
    {
        await using Cluster cluster = await Cluster.StartAsync(storage: new RewindableStorage());
        EngineServices engine = cluster.Silos.Silos[0].ServiceProvider.GetRequiredService<EngineServices>();
        Graph graph = await cluster.ImportAsync("g", Triangle);

        // One for each question, since the first answer brings an owner up to date.
        string id = JobId.For(graph.Info.Id, "once");
        using JobOwner askedForState = await ReadBeforeTheJobAsync();
        using JobOwner askedForResult = await ReadBeforeTheJobAsync();
        using JobOwner askedForList = await ReadBeforeTheJobAsync();
        Job job = await graph.StartJobAsync(new Leiden(), "once");
        await Eventually.HoldsAsync(async () => (await job.RefreshAsync()).State == JobState.Succeeded, "the job succeeds");

        Assert.Equal(JobState.Succeeded, (await askedForState.GetAsync(TimeSpan.Zero)).State);
        Assert.Equal(3, (await askedForResult.ReadCommunitiesAsync(new(), start: 0)).Items.Single().Size);
        Assert.Equal(JobState.Succeeded, (await askedForList.DescribeAsync())?.State);

        async Task<JobOwner> ReadBeforeTheJobAsync()
        {
            JobOwner owner = new(id, engine.Context, engine.Results);
            Assert.Null(await owner.DescribeAsync());
            return owner;
        }
    }

    [Fact]
    public async Task Replaced_owners_of_the_lists_show_later_graphs_and_jobs()
    {
        await using Cluster cluster = await Cluster.StartAsync(storage: new RewindableStorage());
        EngineServices engine = cluster.Silos.Silos[0].ServiceProvider.GetRequiredService<EngineServices>();
        using GraphCatalog catalog = new(engine.Context);
        using JobScheduler queue = new(engine.Context);
        Assert.Empty(await catalog.ListAsync());
        Assert.Empty(await queue.ListAsync());

        Job job = await (await cluster.ImportAsync("g", Triangle)).StartJobAsync(new Leiden());

        Assert.Equal("g", Assert.Single(await catalog.ListAsync()).Name);
        Assert.Equal(job.Id, Assert.Single(await queue.ListAsync()).Id);
    }
}
