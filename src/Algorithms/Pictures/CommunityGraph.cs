using Coterie.Algorithms.Global.Results;

namespace Coterie.Algorithms.Pictures;

/// <param name="Source">A place in the list of communities, as the target is.</param>
/// <param name="Edges">Those from a member of only the one to a member of only the other.</param>
/// <param name="Shared">The vertices that are in both.</param>
internal readonly record struct CommunityConnection(int Source, int Target, long Edges, long Shared);

/// <summary>
/// How the largest communities hang together: for each, its strongest links to the others and its member of highest degree.
/// It reads a bounded number of rows, so on a large graph the figures are estimates from members at even steps.
/// </summary>
internal sealed record CommunityGraph(int[] Hubs, CommunityConnection[] Links, bool Estimated)
{
    private const int LinksEach = 3;
    private const int RowsRead = 60_000;
    private const int NeighboursRead = 500;

    /// <param name="open">Gives a new view, so that rows are held for one community at a time.</param>
    public static async Task<CommunityGraph> SurveyAsync(Func<IGraphView> open, CommunityList list, int count)
    {
        (double[,] edges, double[,] shared, int[] hubs, bool estimated) = (new double[count, count], new double[count, count], new int[count], false);
        for (int community = 0; community < count; community++)
        {
            (IGraphView graph, int[] sample) = (open(), EvenSample.Of(list[community], RowsRead / count));
            await graph.LoadRowsAsync(sample);
            hubs[community] = sample.MaxBy(member => graph.Neighbours(member).Length);
            estimated |= sample.Length < list[community].Length || graph.Neighbours(hubs[community]).Length > NeighboursRead;
            Array.ForEach(sample, member => Tally(graph, community, member, (double)list[community].Length / sample.Length));
        }

        // Each pair was seen from both sides.
        CommunityConnection Link(int a, int b) =>
            new(Math.Min(a, b), Math.Max(a, b), (long)Math.Ceiling((edges[a, b] + edges[b, a]) / 2), (long)Math.Ceiling((shared[a, b] + shared[b, a]) / 2));

        // Plain counts would tie every community to the largest.
        double Strength(CommunityConnection link) => (link.Edges + (10.0 * link.Shared)) / Math.Sqrt((double)list[link.Source].Length * list[link.Target].Length);

        IEnumerable<int> all = Enumerable.Range(0, count);
        IEnumerable<CommunityConnection> links = all.SelectMany(a => all
            .Where(b => b != a).Select(b => Link(a, b)).Where(link => link.Edges + link.Shared > 0).OrderByDescending(Strength).Take(LinksEach));
        return new(hubs, [.. links.Distinct()], estimated);

        void Tally(IGraphView graph, int community, int member, double scale)
        {
            (int[] own, int[] neighbours) = (list.CommunitiesOf(member), EvenSample.Of(graph.Neighbours(member), NeighboursRead));
            foreach (int other in own.Where(other => other < count))
            {
                shared[community, other] += scale;
            }

            scale *= (double)graph.Neighbours(member).Length / Math.Max(1, neighbours.Length);
            foreach (int[] theirs in neighbours.Select(list.CommunitiesOf).Where(theirs => !theirs.Contains(community)))
            {
                foreach (int other in theirs)
                {
                    if (other < count && !own.Contains(other))
                    {
                        edges[community, other] += scale;
                    }
                }
            }
        }
    }
}
