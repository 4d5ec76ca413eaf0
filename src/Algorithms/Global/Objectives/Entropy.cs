using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Coterie.Algorithms.Global.Objectives;

/// <summary>
/// The terms p ln p of an entropy, to within a few roundings. They come from the four basic operations alone, and so are the same
/// on every machine. The system's logarithm is not, and workers that disagreed about one gain would go on with different partitions.
/// </summary>
internal static class Entropy
{
    private const long BitsOfRootHalf = 0x3FE6A09E667F3BCD;
    private const long BitsOfOne = 0x3FF0000000000000;
    private const long BitsOfTwoTo52 = 0x4330000000000000;
    private const long Mantissa = (1L << 52) - 1;
    private const double TwoTo52AndBias = (1L << 52) + 1023.0;
    private const double LogOfTwo = 0.6931471805599453;

    public static double Term(double share) => Terms(Vector256.Create(share)).ToScalar();

    /// <summary>Four terms at once. That of a share of 0 or less is 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<double> Terms(Vector256<double> shares)
    {
        shares &= Vector256.GreaterThan(shares, Vector256<double>.Zero);

        // A share is 2^exponent × m, with m from √½ to √2.
        Vector256<long> shifted = shares.AsInt64() + Vector256.Create(BitsOfOne - BitsOfRootHalf);
        Vector256<double> exponent = ((shifted >>> 52) | Vector256.Create(BitsOfTwoTo52)).AsDouble() - Vector256.Create(TwoTo52AndBias);
        Vector256<double> m = ((shifted & Vector256.Create(Mantissa)) + Vector256.Create(BitsOfRootHalf)).AsDouble();

        // ln m = 2(s + s³/3 + s⁵/5 + …). The series is summed in pairs, which the processor can work on side by side.
        Vector256<double> s = (m - Vector256<double>.One) / (m + Vector256<double>.One);
        Vector256<double> s2 = s * s;
        Vector256<double> s4 = s2 * s2;
        Vector256<double> s8 = s4 * s4;
        Vector256<double> low = Pair(s2, 2.0, 2.0 / 3) + (s4 * Pair(s2, 2.0 / 5, 2.0 / 7));
        Vector256<double> middle = Pair(s2, 2.0 / 9, 2.0 / 11) + (s4 * Pair(s2, 2.0 / 13, 2.0 / 15));
        Vector256<double> series = low + (s8 * (middle + (s8 * Pair(s2, 2.0 / 17, 2.0 / 19))));
        return shares * ((exponent * LogOfTwo) + (s * series));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Pair(Vector256<double> x, double constant, double factor) => Vector256.Create(constant) + (x * factor);
}
