using Coterie.Algorithms.Local.Growth;

namespace Coterie.Algorithms.Local;

/// <summary>
/// The l-shell method (Bagrow and Bollt, "A local method for detecting communities", 2005).
/// <para>Objective: spread from the seeds shell by shell, and stop where the spreading slows. K(l) counts the edges from shell l
/// to vertices not yet visited; the last shell is the first l ≥ 1 with K(l)/K(l − 1) &lt; α, or the first with K(l) = 0.</para>
/// <para>Guarantees: the set is all vertices within some distance of the seeds, also at a limit. Its figures are K(0),
/// K(1), …</para>
/// <para>Cost: the rows of the members.</para>
/// </summary>
public sealed class LShellSearch
{
    private readonly GrowingSet _set = new();

    public async ValueTask<Found<long[]>> RunAsync(Search search, Fraction alpha)
    {
        await _set.StartAsync(search);

        // Only the outermost shell has edges that leave the set, so K is the set's boundary.
        List<long> emerging = [_set.BoundaryEdges];
        while (emerging[^1] > 0 && (emerging.Count == 1 || !alpha.Exceeds(emerging[^1], emerging[^2])))
        {
            if (!await TryAddShellAsync(search))
            {
                return new(_set.SortedVertices(), Ending.LimitReached, [.. emerging]);
            }

            emerging.Add(_set.BoundaryEdges);
        }

        return new(_set.SortedVertices(), Ending.Complete, [.. emerging]);
    }

    private async ValueTask<bool> TryAddShellAsync(Search search)
    {
        int first = _set.Count;
        int end = _set.Slots.Count;
        if (end > search.MaxSize || search.Effort.Exhausted)
        {
            return false;
        }

        await _set.LoadKnownAsync();
        for (int slot = first; slot < end; slot++)
        {
            if (search.Effort.Exhausted)
            {
                _set.ShrinkTo(first);
                return false;
            }

            _set.Add(slot);
        }

        return true;
    }
}
