using Coterie.Algorithms.Collections;

namespace Coterie.Algorithms.Global.Levels;

/// <summary>
/// The arrays that one phase on a level needs only while it lasts. All phases reuse them, since new ones would pile up as garbage.
/// An array may be longer than asked for, and is good until it is asked for again.
/// </summary>
internal class LevelScratch(int threads)
{
    private readonly LabelWeights[] _labelWeights = [.. Enumerable.Range(0, threads).Select(_ => new LabelWeights())];
    private int[] _counters = [];
    private int[] _vertices = [];

    /// <summary>With one to spare, for the end of the last item.</summary>
    public int[] ZeroedCounters(int items) => LargeArrays.ReuseCleared(ref _counters, items + 1);

    public int[] Vertices(int length) => LargeArrays.Reuse(ref _vertices, length);

    /// <summary>Lets go of the arrays that are as long as a level.</summary>
    public virtual void Trim()
    {
        _counters = [];
        _vertices = [];
    }

    /// <summary>An empty table for each thread, ready for labels below this number.</summary>
    public LabelWeights[] LabelWeightsOfThreads(int labels)
    {
        Array.ForEach(_labelWeights, table => table.Begin(labels));
        return _labelWeights;
    }
}
