using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Global.Results;
using Coterie.Algorithms.Indexing;
using Coterie.Algorithms.Local.Diffusion;
using Coterie.Algorithms.Local.Growth;

namespace Coterie.Algorithms.Local.Scales;

/// <summary>
/// So many vertices as belong most with the seeds: by personalised PageRank over strength, with a bonus for the members of a group.
/// Each is taken next to one that has been taken, so all reach a seed. Past the reach of the ranks, the nearest follow.
/// </summary>
internal sealed class SizedSet
{
    private const double Damping = 0.9;
    private const double Bonus = 4;

    // The first tolerance is one over this many times the volume that is wanted, and each further one this many times finer.
    private const double Fineness = 16;
    private const double FinestTolerance = 2e-7;
    private const int RowsAtOnce = 256;

    private readonly Vicinity _vicinity = new();
    private readonly VertexIndex _taken = new();
    private readonly Marks _queued = new();
    private readonly PageRankPush _push;

    public SizedSet() => _push = new(_vicinity);

    /// <summary>The members, in rising order. They are fewer if no more can be reached, or the effort runs out.</summary>
    /// <param name="onlyFavoured">Whether no vertex outside the group may be taken.</param>
    public async ValueTask<int[]> FindAsync(Search search, Weighting weighting, int size, MeasuredSet favoured, bool onlyFavoured)
    {
        await _vicinity.StartAsync(search, weighting);
        await RankAsync(search, size);
        _taken.Clear();
        Array.ForEach(search.Seeds, seed => _taken.GetOrAdd(seed));
        TakeRanked(size, favoured, onlyFavoured);
        await TakeNearestAsync(search, size, favoured.Contains);
        if (!onlyFavoured)
        {
            await TakeNearestAsync(search, size, _ => true);
        }

        int[] members = _taken.Vertices.ToArray();
        Array.Sort(members);
        return members;
    }

    private async ValueTask RankAsync(Search search, int size)
    {
        double meanDegree = Math.Max(1, _vicinity.TotalVolume / search.Graph.VertexCount);
        double tolerance = 1 / (size * meanDegree);
        int wanted = Math.Min(2 * size, search.Graph.VertexCount);
        do
        {
            tolerance = Math.Max(FinestTolerance, tolerance / Fineness);
            await _push.RunAsync(Damping, tolerance);
        }
        while (_push.Ranking.Count < wanted && tolerance > FinestTolerance && !search.Effort.Exhausted);
    }

    private void TakeRanked(int size, MeasuredSet favoured, bool onlyFavoured)
    {
        PriorityQueue<int, (double MinusScore, uint TieBreak)> waiting = new();
        _queued.Reset(_vicinity.Slots.Count, _vicinity.Seeds.AsSpan());
        _vicinity.Seeds.ForEach(QueueNeighbours);
        while (_taken.Count < size && waiting.TryDequeue(out int next, out _))
        {
            _taken.GetOrAdd(_vicinity.Slots[next]);
            QueueNeighbours(next);
        }

        void QueueNeighbours(int taken)
        {
            foreach (int slot in _vicinity.Around(taken))
            {
                int vertex = _vicinity.Slots[slot];
                if (!_queued[slot] && _push.IsRanked(slot) && (!onlyFavoured || favoured.Contains(vertex)))
                {
                    double score = _push.ScoreOf(slot, Damping) * (favoured.Contains(vertex) ? Bonus : 1);
                    waiting.Enqueue(slot, (-score, _vicinity.Search.TieBreak(vertex)));
                }

                _queued.Mark(slot);
            }
        }
    }

    private async ValueTask TakeNearestAsync(Search search, int size, Func<int, bool> mayTake)
    {
        for (int first = 0; first < _taken.Count && _taken.Count < size && !search.Effort.Exhausted;)
        {
            int end = Math.Min(_taken.Count, first + RowsAtOnce);
            await search.Graph.LoadRowsAsync(_taken.Vertices[first..end]);
            for (; first < end && _taken.Count < size; first++)
            {
                ReadOnlySpan<int> neighbours = search.Graph.Neighbours(_taken[first]);
                for (int i = 0; i < neighbours.Length && _taken.Count < size; i++)
                {
                    if (mayTake(neighbours[i]))
                    {
                        _taken.GetOrAdd(neighbours[i]);
                    }
                }

                search.Effort.Spend(neighbours.Length + Effort.StepsPerVertex);
            }
        }
    }
}
