using Coterie.Algorithms.Global.Results;
using Coterie.Contracts.Workers;
using Coterie.Engine.Names;
using Coterie.Engine.Results;

namespace Coterie.Engine.Tables;

/// <summary>A job's result, read at single places and not in order. Communities go by their places in the list of their level.</summary>
/// <param name="Level">The one that was asked for.</param>
internal sealed record BrowsedResult(ResultReader Reader, JobInfo Job, StoredResult Stored, Grouping Grouping, NameIndex Names, int Level)
{
    private const int MembersShown = 6;

    public CommunityList ListAt(int level) => Reader.ListCommunities(Stored, Grouping, level);

    public Task<LevelContent> OpenAsync(int level) => Reader.OpenLevelAsync(Job, Stored, level);

    public int PlaceOf(int id) => ListAt(Level).FindPlace(id)
        ?? throw new CoterieException(ErrorCodes.InvalidOption, $"Level {Level} of the result has no community {id}.");

    public async Task<Community[]> DescribeAsync(int level, int[] places)
    {
        CommunityPage page = new(await OpenAsync(level), new() { MaxMembers = MembersShown }, level);
        page.FillWith(places);
        return page.Finish(await Names.GetAsync(page.Mentioned));
    }

    /// <summary>The levels at which a vertex's community is another set than on the level below, in rising order.</summary>
    public int[] LevelsOfChange(int vertex)
    {
        if (Grouping is not Dendrogram dendrogram)
        {
            return [.. Enumerable.Range(1, Grouping.Figures.Count - 1).Where(level => SizeAt(level) != SizeAt(level - 1))];
        }

        List<int> levels = [];
        int cluster = vertex;
        foreach ((int before, Join join) in dendrogram.Joins.Index())
        {
            if (join.First == cluster || join.Second == cluster)
            {
                cluster = dendrogram.Vertices + before;
                levels.Add(before + 1);
            }
        }

        return [.. levels];

        int SizeAt(int level) => ListAt(level).CommunitiesOf(vertex) is [int place, ..] ? ListAt(level)[place].Length : 0;
    }
}
