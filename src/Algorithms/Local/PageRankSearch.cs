using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Local.Diffusion;
using Coterie.Algorithms.Local.Growth;

namespace Coterie.Algorithms.Local;

/// <param name="Ranked">How many vertices the sweep could choose from.</param>
/// <param name="Residue">The share of the rank that the tolerance left unsettled.</param>
public readonly record struct PageRankFigures(int Ranked, double Residue);

/// <summary>
/// PageRank-Nibble (Andersen, Chung and Lang, "Local graph partitioning using PageRank vectors", 2006).
/// <para>Objective: a set of low conductance near the seeds. Vertices are ranked by personalised PageRank over strength,
/// and the prefix of least conductance is kept.</para>
/// <para>Guarantees: the set holds the seeds, and every member reaches one inside it.</para>
/// <para>Cost: at most 1 / ((1 − damping) × tolerance) edges, whatever the size of the graph.</para>
/// </summary>
public sealed class PageRankSearch
{
    private readonly Vicinity _vicinity = new();
    private readonly PageRankPush _push;
    private readonly Sweep _sweep;

    public PageRankSearch()
    {
        _push = new(_vicinity);
        _sweep = new(_vicinity);
    }

    public async ValueTask<Found<PageRankFigures>> RunAsync(Search search, double damping, double tolerance)
    {
        await _vicinity.StartAsync(search);
        await _push.RunAsync(damping, tolerance);
        bool cutShort = search.Effort.Exhausted;
        (int best, int bestAllowed) = _sweep.Run(_push.Ranking.AsSpan());
        return new(
            _vicinity.ReachedVertices(_push.Ranking.AsSpan()[..bestAllowed]),
            cutShort || best != bestAllowed ? Ending.LimitReached : Ending.Complete,
            new(_push.Ranking.Count, Math.Clamp(_push.Unspread, 0, 1)));
    }
}
