using Coterie.Algorithms.Global.Results;
using Coterie.Contracts.Jobs;
using Coterie.Contracts.Options;
using Coterie.Contracts.Workers;
using Coterie.Engine.Budget;
using Coterie.Engine.Graphs;
using Coterie.Engine.Hosting;
using Coterie.Engine.Results;

namespace Coterie.Engine.Tables;

/// <summary>Gives pages of sorted tables: of any leased version's vertices, and of the vertices and communities of its jobs.</summary>
public sealed class TableReader(EngineContext engine, ResultReader results)
{
    public async Task<VertexTable> ListVerticesAsync(GraphLease lease, VertexTableOptions options)
    {
        options.Check();
        return await new VertexLister(await engine.Opener.OpenAttributesAsync(lease.Content), options).ListAsync(among: null);
    }

    public async Task<VertexTable> ListResultVerticesAsync(GraphLease lease, string job, JobVertexTableOptions options)
    {
        options.Check();
        BrowsedResult result = await OpenAsync(job, options.Level);
        AttributeReader attributes = await engine.Opener.OpenAttributesAsync(lease.Content, result.Stored.Scope);
        CommunityList list = result.ListAt(result.Level);
        int[]? among = null;
        MemberRanks? ranks = null;
        if (options.Community is { } id)
        {
            int place = result.PlaceOf(id);
            await Reservation.GrowCurrentAsync((long)VertexLister.BytesPerVertex * list[place].Length);
            among = [.. list[place]];
            ranks = await MemberRanks.MeasureAsync(attributes.Graph, among, [.. list.Confidences(place)]);
        }

        if (options.Memberships is { } memberships)
        {
            Func<int, bool> fits = memberships == "none" ? count => count == 0 : count => count > 1;
            among = [.. (among ?? Enumerable.Range(0, attributes.VertexCount)).Where(vertex => fits(list.CommunitiesOf(vertex).Length))];
        }

        MembershipLister communities = new(result, options.Details);
        return await new VertexLister(attributes, options, ranks).ListAsync(among, communities.CompleteAsync);
    }

    public async Task<CommunityListing> ListCommunitiesAsync(string job, CommunityTableOptions options)
    {
        OptionSet.Validate(options);
        return await new CommunityLister(await OpenAsync(job, options.Level), options).ListAsync();
    }

    private async Task<BrowsedResult> OpenAsync(string id, int? wantedLevel)
    {
        IJobOwner owner = engine.Peers.Job(JobId.Checked(id));
        StoredResult stored = await owner.GetResultAsync();
        JobInfo job = await owner.GetAsync(TimeSpan.Zero);
        Grouping grouping = await results.ReadGroupingAsync(stored);
        int level = wantedLevel ?? job.Options.Level ?? grouping.ChosenLevel;
        ResultReader.CheckLevel(grouping, level);
        return new(results, job, stored, grouping, await stored.Names.OpenAsync(engine.Blocks, engine.Cache), level);
    }
}
