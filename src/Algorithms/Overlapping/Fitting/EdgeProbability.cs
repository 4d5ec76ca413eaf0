using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Coterie.Algorithms.Overlapping.Fitting;

/// <summary>
/// The chance of an edge, P = 1 − (1 − ε)exp(−x), at the rate x = F_u·F_v. The likelihood first counts every pair as
/// unlinked, from the column totals, so what an edge adds is its log-odds, ln(P/(1 − P)). Vectors have four lanes on
/// every processor, so that sums keep their order.
/// </summary>
internal readonly struct EdgeProbability(double background)
{
    public const int Lanes = 4;

    private readonly double _baseRate = -Math.Log(1 - background);
    private readonly double _baseOdds = Math.Log(background / (1 - background));

    /// <summary>The rate that stands for ε.</summary>
    public double BaseRate => _baseRate;

    public static int Padded(int length) => (length + Lanes - 1) & -Lanes;

    public static Span<Vector256<double>> Vectors(Span<double> values) => MemoryMarshal.Cast<double, Vector256<double>>(values);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Sum(Vector256<double> lanes) => lanes[0] + lanes[1] + (lanes[2] + lanes[3]);

    public double LogOdds(double rate) => rate == 0 ? _baseOdds : Math.Log(1 - Math.Exp(-rate - _baseRate)) + rate + _baseRate;

    /// <summary>The sum of the log-odds. A lane of padding counts as a rate of 0.</summary>
    /// <param name="slopes">Gets (1 − P)/P for each rate.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double SumLogOdds(ReadOnlySpan<Vector256<double>> rates, Span<Vector256<double>> slopes)
    {
        // A logarithm costs more than the rest together, and a product of sixteen chances cannot underflow.
        Vector256<double> sum = default;
        Vector256<double> product = Vector256<double>.One;
        Vector256<double> one = Vector256<double>.One;
        for (int i = 0; i < rates.Length; i++)
        {
            Vector256<double> rate = rates[i] + Vector256.Create(_baseRate);
            Vector256<double> miss = Vector256.Exp(-rate);
            slopes[i] = miss / (one - miss);
            product *= one - miss;
            sum += rate;
            if (i % 16 == 15 || i == rates.Length - 1)
            {
                sum = sum + Vector256.Log(product);
                product = one;
            }
        }

        return Sum(sum);
    }
}
