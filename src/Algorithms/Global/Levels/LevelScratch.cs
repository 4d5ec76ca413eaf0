using Coterie.Algorithms.Collections;

namespace Coterie.Algorithms.Global.Levels;

/// <summary>
/// The arrays that one step on a level needs only while it lasts. All steps reuse them, since new ones would pile up as garbage.
/// An array may be longer than asked for, and is good until it is asked for again.
/// </summary>
internal sealed class LevelScratch
{
    private readonly List<List<Move>> _moves = [];
    private int[] _counters = [];
    private int[] _vertices = [];
    private long[] _volumes = [];
    private byte[] _cappedVolumes = [];
    private LabelRange[] _ranges = [];

    public int[] ZeroedCounters(int length) => Zeroed(ref _counters, length);

    public long[] ZeroedVolumes(int length) => Zeroed(ref _volumes, length);

    public byte[] CappedVolumes(int length) => Reuse(ref _cappedVolumes, length);

    public int[] Vertices(int length) => Reuse(ref _vertices, length);

    public LabelRange[] Ranges(int length) => Reuse(ref _ranges, length);

    /// <summary>Exactly so many lists.</summary>
    public List<Move>[] MoveLists(int count)
    {
        while (_moves.Count < count)
        {
            _moves.Add([]);
        }

        return [.. _moves.Take(count)];
    }

    private static T[] Reuse<T>(ref T[] array, int length)
        where T : unmanaged => array.Length >= length ? array : array = LargeArrays.Uninitialized<T>(length);

    private static T[] Zeroed<T>(ref T[] array, int length)
        where T : unmanaged
    {
        Array.Clear(Reuse(ref array, length), 0, length);
        return array;
    }
}
