using Coterie.Algorithms.Global.Results;

namespace Coterie.Algorithms.Pictures;

/// <param name="Source">A place in the list of communities, as the target is.</param>
/// <param name="Edges">Those from a member of only the one to a member of only the other.</param>
/// <param name="Shared">The vertices that are in both.</param>
public readonly record struct CommunityConnection(int Source, int Target, long Edges, long Shared);

/// <summary>
/// How the largest communities hang together: for each, its strongest connections to the others and its member of highest degree.
/// It reads a bounded number of rows, so on a large graph the figures are estimates from members at even steps.
/// </summary>
public sealed record CommunityGraph(int[] Hubs, CommunityConnection[] Links, bool Estimated)
{
    private const int ConnectionsEach = 3;
    private const int RowsRead = 60_000;
    private const int NeighboursRead = 500;

    /// <param name="open">Gives a new view, so that rows are held for one community at a time.</param>
    public static async Task<CommunityGraph> SurveyAsync(Func<IGraphView> open, CommunityList list, int count)
    {
        double[,] edges = new double[count, count];
        double[,] shared = new double[count, count];
        int[] hubs = new int[count];
        bool estimated = false;
        for (int community = 0; community < count; community++)
        {
            IGraphView graph = open();
            int[] sample = EvenSample.Of(list[community], RowsRead / count);
            await graph.LoadRowsAsync(sample);
            hubs[community] = sample.MaxBy(member => graph.Neighbours(member).Length);
            estimated |= sample.Length < list[community].Length || graph.Neighbours(hubs[community]).Length > NeighboursRead;
            double scale = (double)list[community].Length / sample.Length;
            Array.ForEach(sample, member => CountAround(graph, community, member, scale));
        }

        // Each pair was seen from both sides.
        CommunityConnection Connect(int a, int b) => new(
            Math.Min(a, b),
            Math.Max(a, b),
            (long)Math.Ceiling((edges[a, b] + edges[b, a]) / 2),
            (long)Math.Ceiling((shared[a, b] + shared[b, a]) / 2));

        // Plain counts would tie every community to the largest.
        double Strength(CommunityConnection connection) =>
            (connection.Edges + (10.0 * connection.Shared))
            / Math.Sqrt((double)list[connection.Source].Length * list[connection.Target].Length);

        IEnumerable<int> all = Enumerable.Range(0, count);
        IEnumerable<CommunityConnection> connections = all.SelectMany(a => all
            .Where(b => b != a)
            .Select(b => Connect(a, b))
            .Where(connection => connection.Edges + connection.Shared > 0)
            .OrderByDescending(Strength)
            .Take(ConnectionsEach));
        return new(hubs, [.. connections.Distinct()], estimated);

        void CountAround(IGraphView graph, int community, int member, double scale)
        {
            int[] own = list.CommunitiesOf(member);
            int[] neighbours = EvenSample.Of(graph.Neighbours(member), NeighboursRead);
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
