using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Global.Levels;

namespace Coterie.Algorithms.Global.Optimisation;

/// <summary>What local moving and refinement need beyond a <see cref="LevelScratch"/>, and on the same terms.</summary>
internal sealed class MoveScratch(int threads) : LevelScratch(threads)
{
    private readonly List<List<Move>> _moves = [];
    private readonly RowCounters[] _counters = [.. Enumerable.Range(0, threads).Select(_ => new RowCounters())];
    private long[] _weights = [];
    private byte[] _cappedWeights = [];

    public long[] ZeroedWeights(int length) => LargeArrays.ReuseCleared(ref _weights, length);

    public byte[] CappedWeights(int length) => LargeArrays.Reuse(ref _cappedWeights, length);

    public override void Trim()
    {
        base.Trim();
        _weights = [];
        _cappedWeights = [];
        _moves.Clear();
    }

    /// <summary>Empty counters for each thread, ready for labels below this number.</summary>
    public RowCounters[] CountersOfThreads(int labels)
    {
        Array.ForEach(_counters, counters => counters.AnyRow.Begin(labels));
        return _counters;
    }

    /// <summary>Exactly so many lists.</summary>
    public List<Move>[] MoveLists(int count)
    {
        while (_moves.Count < count)
        {
            _moves.Add([]);
        }

        return [.. _moves.Take(count)];
    }
}
