using System.Numerics;
using System.Runtime.CompilerServices;

namespace Coterie.Algorithms;

/// <summary>Random numbers that depend only on a seed and an item, by the hash of SplitMix64 (Steele, Lea and Flood, 2014).</summary>
internal static class SplitMix
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Hash(long seed, long item)
    {
        ulong hash = ((ulong)seed * 0xD1B54A32D192ED03) + (((ulong)item + 1) * 0x9E3779B97F4A7C15);
        hash = (hash ^ (hash >> 30)) * 0xBF58476D1CE4E5B9;
        return (hash ^ (hash >> 27)) * 0x94D049BB133111EB;
    }

    /// <summary>The seed of one part of a computation.</summary>
    public static long Derive(long seed, long part) => (long)BitOperations.RotateLeft(Hash(seed, part), 32);

    /// <summary>A number from 0 to just under the bound.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Below(int bound, long seed, long item) => (int)(((Hash(seed, item) >> 32) * (ulong)bound) >> 32);

    public static void Shuffle(Span<int> items, long seed)
    {
        for (int last = items.Length - 1; last > 0; last--)
        {
            int other = Below(last + 1, seed, last);
            (items[last], items[other]) = (items[other], items[last]);
        }
    }
}
