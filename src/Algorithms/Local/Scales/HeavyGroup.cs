using Coterie.Algorithms.Global.Results;
using Coterie.Algorithms.Indexing;
using Coterie.Algorithms.Local.Growth;

namespace Coterie.Algorithms.Local.Scales;

/// <summary>
/// Finds a group that its weights alone set apart, such as a ring of large payments among friends who pay little. It has too few
/// edges to show in the graph's pattern, and a weighting that suits the whole graph may hide it.
/// <para>Its members keep most of their weight among themselves, and have far more of it than the vertices around them.</para>
/// </summary>
internal sealed class HeavyGroup
{
    // Each member joins by an edge of this many mean weights, and has on average this many times the strength of a typical neighbour.
    private const double LeastWeight = 4;
    private const double LeastContrast = 3;

    // Two or three who are close are found everywhere.
    private const int FewestMembers = 4;
    private const int MostMembers = 128;

    private readonly GreedyGrowth _growth = new();

    public async ValueTask<SeedScale?> FindAsync(Search search)
    {
        IGraphView graph = search.Graph;
        if (!graph.Weighted || graph.EdgeCount == 0)
        {
            return null;
        }

        double heavy = LeastWeight * graph.Volume / (2 * graph.EdgeCount);
        await _growth.RunAsync(search, Weighting.Given, MostMembers, within: null, leastWeight: heavy);
        Prefix best = default;
        foreach (Prefix prefix in _growth.Prefixes)
        {
            best = prefix.Size >= FewestMembers && (best.Size == 0 || prefix.Score > best.Score) ? prefix : best;
        }

        if (best.Size == 0 || best.Figures.Cohesion <= 0.5)
        {
            return null;
        }

        MeasuredSet group = _growth.SetOf(best);
        double[] around = [.. _growth.Met.ToArray().Where(vertex => !group.Contains(vertex)).Select(graph.Strength).Order()];
        bool standsOut = around.Length > 0 && best.Figures.Volume / best.Size >= LeastContrast * around[around.Length / 2];
        return standsOut ? SeedScale.Of(graph, group, Weighting.Given, best.Score) : null;
    }
}
