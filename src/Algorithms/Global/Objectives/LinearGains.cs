using System.Runtime.CompilerServices;

namespace Coterie.Algorithms.Global.Objectives;

/// <summary><see cref="IObjective{TSelf}.FindGains"/> for an objective whose gain is the links less a multiple of the weight.</summary>
internal static class LinearGains
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Find(double costOfWeight, ReadOnlySpan<int> labels, long[] links, long[] weights, double[] gains)
    {
        double most = double.NegativeInfinity;
        for (int place = 0; place < labels.Length; place++)
        {
            double gain = links[place] - (costOfWeight * weights[labels[place]]);
            gains[place] = gain;
            most = double.MaxNative(most, gain);
        }

        return most;
    }
}
