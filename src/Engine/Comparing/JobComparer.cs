using Coterie.Algorithms.Global.Results;
using Coterie.Contracts.Jobs;
using Coterie.Contracts.Options;
using Coterie.Contracts.Workers;
using Coterie.Engine.Budget;
using Coterie.Engine.Hosting;
using Coterie.Engine.Names;
using Coterie.Engine.Results;

namespace Coterie.Engine.Comparing;

/// <summary>Compares the stored results of two jobs. Vertices are matched by name, so the graphs may differ or be gone.</summary>
public sealed class JobComparer(EngineContext engine, ResultReader results)
{
    // The copies of a level's lists, the sets of each vertex, and the pairs before they are cut to the limit.
    private const int BytesPerMember = 32;
    private const int BytesPerCommunity = 320;

    public async Task<ResultComparison> CompareAsync(string job, string other, CompareOptions options)
    {
        OptionSet.Validate(options);
        EarlierJob first = await engine.Peers.Job(JobId.Checked(job)).OfferAsync();
        EarlierJob second = await engine.Peers.Job(JobId.Checked(other)).OfferAsync();
        ComparedLevel firstLevel = await ReadLevelAsync(first, options.Level);
        ComparedLevel secondLevel = await ReadLevelAsync(second, options.OtherLevel);
        int vertices = first.Vertices.Count;
        if (first.Vertices != second.Vertices)
        {
            vertices = Renumber(secondLevel, await LocateAsync(second, first), vertices);
        }

        return await Task.Run(() => LevelComparer.Compare(firstLevel, secondLevel, vertices, options.Limit));
    }

    /// <summary>Gives vertices their places in the first result, and new numbers to those that it lacks. Returns the new count.</summary>
    private static int Renumber(ComparedLevel second, int[] places, int vertices)
    {
        for (int vertex = 0; vertex < places.Length; vertex++)
        {
            if (places[vertex] == NameMatching.Absent)
            {
                places[vertex] = vertices++;
            }
        }

        foreach (int[] list in second.Communities.Select(community => community.Members).Append(second.Unassigned))
        {
            foreach (ref int vertex in list.AsSpan())
            {
                vertex = places[vertex];
            }
        }

        return vertices;
    }

    private async Task<int[]> LocateAsync(EarlierJob job, EarlierJob among) => await NameMatching.LocateAsync(
        await job.Result.Names.OpenAsync(engine.Blocks, engine.Cache),
        await among.Result.Names.OpenAsync(engine.Blocks, engine.Cache),
        CancellationToken.None);

    /// <summary>A copy, since the stored lists are shared with other readers.</summary>
    private async Task<ComparedLevel> ReadLevelAsync(EarlierJob job, int? chosen)
    {
        Grouping grouping = await results.ReadGroupingAsync(job.Result);
        int level = chosen ?? job.Level ?? grouping.ChosenLevel;
        ResultReader.CheckLevel(grouping, level);
        CommunityList list = results.ListCommunities(job.Result, grouping, level);
        IEnumerable<int> places = Enumerable.Range(0, list.Count);
        long members = places.Sum(place => (long)list[place].Length);
        await Reservation.GrowCurrentAsync((BytesPerMember * members) + (BytesPerCommunity * ((long)list.Count + list.Unassigned.Length)));

        NumberedCommunity[] communities = [.. places.Select(place => new NumberedCommunity(list.IdOf(place), null, list[place].ToArray()))];
        return new(level, communities, [.. list.Unassigned]);
    }
}
