using Coterie.Algorithms.Global.Results;
using Coterie.Engine.Budget;
using Coterie.Engine.Results;
using Coterie.Formats;

namespace Coterie.Engine.Tables;

/// <summary>Chooses, sorts and describes the rows of one <see cref="CommunityListing"/>.</summary>
internal sealed class CommunityLister(BrowsedResult result, CommunityTableOptions options)
{
    private const int BytesPerCommunity = 40;

    public async Task<CommunityListing> ListAsync()
    {
        if (options.Community is not { } id)
        {
            return await ListAsync(result.Level, Enumerable.Range(0, (int)result.Grouping.Figures[result.Level].Communities));
        }

        int place = result.PlaceOf(id);
        int[] members = [.. result.ListAt(result.Level)[place]];
        int[] changes = result.LevelsOfChange(members[0]);
        int below = changes.LastOrDefault(level => level <= result.Level) - 1;
        int above = changes.FirstOrDefault(level => level > result.Level, -1);
        CommunityListing parts = below < 0
            ? await ListAsync(result.Level, [])
            : await ListAsync(below, members.SelectMany(result.ListAt(below).CommunitiesOf).Distinct().Order());
        Community[] holders = above < 0 ? [] : await result.DescribeAsync(above, result.ListAt(above).CommunitiesOf(members[0]));
        return parts with { Whole = (await result.DescribeAsync(result.Level, [place]))[0], Above = holders.FirstOrDefault() };
    }

    private async Task<CommunityListing> ListAsync(int level, IEnumerable<int> chosen)
    {
        LevelFigures figures = result.Grouping.Figures[level];
        await Reservation.GrowCurrentAsync(BytesPerCommunity * figures.Communities);
        int[] places = [.. chosen];
        double? modularity = double.IsFinite(figures.Modularity(resolution: 1)) ? figures.Modularity(resolution: 1) : null;

        // A list of jobs asks only for the figures of each, and need not wait for their members.
        if (options.Limit == 0)
        {
            return new(level, places.Length, modularity, []);
        }

        int[] page = KeyOf(await result.OpenAsync(level)) is { } key
            ? RowOrder.Page(places, Array.ConvertAll(places, key), options)
            : RowOrder.Page(places, options);
        return new(level, places.Length, modularity, await result.DescribeAsync(level, page));
    }

    private Converter<int, double?>? KeyOf(LevelContent level) => options.SortAttribute is { } attribute
        ? place => ShareOf(level, place, attribute)
        : options.Sort switch
        {
            null => null,
            "id" => place => level.List.IdOf(place),
            "size" => place => level.List[place].Length,
            "inside" => level.Figures.InternalWeight,
            "outside" => level.Figures.BoundaryWeight,
            "conductance" => level.Figures.Conductance,
            _ => level.List.Stability,
        };

    private double? ShareOf(LevelContent level, int place, string attribute)
    {
        Dictionary<string, object> shares = level.Descriptions?.SharesOf(place) ?? throw new CoterieException(
            ErrorCodes.InvalidOption, "This level has no shares to sort by; a job with --describe has them.");
        return shares.GetValueOrDefault(attribute) switch
        {
            double mean => mean,
            Dictionary<string, int> counts => (double)counts.GetValueOrDefault(RequireValue()) / level.List[place].Length,
            _ => null,
        };

        string RequireValue() => options.SortValue ?? throw new CoterieException(
            ErrorCodes.InvalidOption, $"The attribute {SafeText.Quote(attribute)} has no mean, so it needs --sort-value.");
    }
}
