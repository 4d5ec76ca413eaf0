using Coterie.Algorithms;
using Coterie.Algorithms.Global.Results;

namespace Coterie.Engine.Tables;

/// <summary>Adds to a vertex's row what a result says of it.</summary>
internal sealed class MembershipLister(BrowsedResult result, bool hasDetails)
{
    private const int MostTies = 5;
    private const int MostOwn = 20;
    private const int MostLevelsOfDendrogram = 6;

    private readonly CommunityList _list = result.ListAt(result.Level);

    public async Task<VertexRow> CompleteAsync(int vertex, IGraphView view, VertexRow row) => row with
    {
        Communities = Array.ConvertAll(_list.CommunitiesOf(vertex), _list.IdOf),
        Ties = hasDetails ? await FindTiesAsync(vertex, view) : null,
        Levels = hasDetails ? await ListLevelsAsync(vertex) : null,
    };

    private async Task<CommunityTie[]> FindTiesAsync(int vertex, IGraphView view)
    {
        Dictionary<int, (int Edges, double Weight)> ties = [];
        ReadOnlySpan<int> neighbours = view.Neighbours(vertex);
        ReadOnlySpan<double> weights = view.Weights(vertex);
        for (int i = 0; i < neighbours.Length; i++)
        {
            foreach (int place in _list.CommunitiesOf(neighbours[i]))
            {
                (int edges, double weight) = ties.GetValueOrDefault(place);
                ties[place] = (edges + 1, weight + (weights.IsEmpty ? 1 : weights[i]));
            }
        }

        int[] places = [.. Heaviest(Heaviest(ties.Keys).Take(MostTies).Union(_list.CommunitiesOf(vertex).Take(MostOwn)))];
        Community[] communities = await result.DescribeAsync(result.Level, places);
        return [.. communities.Zip(places.Select(ties.GetValueOrDefault), (one, tie) => new CommunityTie(one, tie.Edges, tie.Weight))];

        IEnumerable<int> Heaviest(IEnumerable<int> some) => some.OrderBy(place => (-ties.GetValueOrDefault(place).Weight, place));
    }

    private async Task<Community[]> ListLevelsAsync(int vertex)
    {
        IEnumerable<int> levels = Enumerable.Range(0, result.Grouping.Figures.Count);
        if (result.Grouping is Dendrogram)
        {
            int[] changes = result.LevelsOfChange(vertex);
            int step = (changes.Length / MostLevelsOfDendrogram) + 1;
            int same = changes.LastOrDefault(level => level <= result.Level);
            levels = changes.Where((level, place) => (changes.Length - 1 - place) % step == 0 && level != same).Append(result.Level);
        }

        List<Community> communities = [];
        foreach (int level in levels.OrderDescending())
        {
            communities.AddRange(await result.DescribeAsync(level, [.. result.ListAt(level).CommunitiesOf(vertex).Take(MostOwn)]));
        }

        return [.. communities];
    }
}
