namespace Coterie.Formats.Graphs;

/// <summary>
/// Checks in constant memory that every edge is listed from both ends. An edge's hash is added when it is seen from its lower end,
/// and subtracted when it is seen from its higher, so the sum is 0 if they all match.
/// </summary>
/// <param name="sumsByLowerEnd">If given, gets such a sum for each vertex, which shows where the fault is.</param>
internal sealed class MirrorCheck(long[]? sumsByLowerEnd = null)
{
    private long _sum;

    /// <summary>Those that were seen from their lower end, without loops.</summary>
    public long Edges { get; private set; }

    public long Loops { get; private set; }

    public bool IsBalanced => _sum == 0;

    public void Add(long vertex, long neighbour, double weight)
    {
        Edges += neighbour > vertex ? 1 : 0;
        Loops += neighbour == vertex ? 1 : 0;
        long lower = Math.Min(vertex, neighbour);
        long higher = Math.Max(vertex, neighbour);
        long hash = Mix(Mix(Mix(lower) + higher) + BitConverter.DoubleToInt64Bits(weight));
        long signedHash = Math.Sign(neighbour - vertex) * hash;
        _sum += signedHash;
        if (sumsByLowerEnd is not null)
        {
            sumsByLowerEnd[lower] += signedHash;
        }
    }

    private static long Mix(long value)
    {
        value = (value ^ (value >>> 32)) * 0x2545F4914F6CDD1D;
        return value ^ (value >>> 29);
    }
}
