using System.Runtime.CompilerServices;
using Coterie.Algorithms.Collections;

namespace Coterie.Algorithms.Global.Optimisation;

/// <summary>
/// The total vertex weight of each community, by label. Each is also kept in one byte, capped at 255. While communities are small,
/// a vertex needs the weight of every neighbour's community, and the bytes stay in the processor's cache where the full numbers do not.
/// </summary>
internal readonly struct CommunityWeights
{
    public const long Cap = byte.MaxValue;

    private readonly long[] _weights;
    private readonly byte[] _capped;

    public CommunityWeights(int[] labels, long[] vertexWeights, MoveScratch scratch)
    {
        _weights = scratch.ZeroedWeights(labels.Length);
        for (int vertex = 0; vertex < labels.Length; vertex++)
        {
            _weights[labels[vertex]] += vertexWeights[vertex];
        }

        _capped = scratch.CappedWeights(labels.Length);
        for (int label = 0; label < labels.Length; label++)
        {
            _capped[label] = (byte)Math.Min(_weights[label], Cap);
        }
    }

    public long[] All => _weights;

    public long this[int label] => _weights[label];

    /// <summary>The weight, or <see cref="Cap"/> if that is less.</summary>
    public long Capped(int label) => _capped[label];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int label, long weight)
    {
        long sum = _weights[label] + weight;
        _weights[label] = sum;
        _capped[label] = (byte)Math.Min(sum, Cap);
    }

    public void PrefetchWeight(int label) => Prefetch.Element(_weights, label);

    public void PrefetchCapped(int label) => Prefetch.Element(_capped, label);
}
