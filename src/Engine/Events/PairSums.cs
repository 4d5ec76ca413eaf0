using Coterie.Contracts.Storage;

namespace Coterie.Engine.Events;

/// <summary>
/// Running sums. Each is kept as two doubles, with about 32 digits (Dekker, 1971), so a large payment that expires leaves
/// no trace in the small ones beside it.
/// </summary>
internal sealed class PairSums : IPairWeights
{
    // A sum that has fallen by 50 of its 106 bits still has those of a double.
    private const int MostBitsLost = 50;

    private readonly PairMap<RunningSum> _sums = new();

    public long Bytes => _sums.Bytes;

    public bool IsPrecise { get; private set; } = true;

    public double this[VertexPair pair] => _sums.Find(pair)?.High ?? 0;

    public void FetchAhead(VertexPair pair) => _sums.FetchAhead(pair);

    public void Add(TimedRow row)
    {
        ref RunningSum sum = ref _sums.GetOrAdd(VertexPair.Of(row), out bool exists);
        sum.Rows++;
        sum.Add(row.Weight);
        int exponent = Math.ILogB(sum.High);
        sum.PeakExponent = exists ? Math.Max(sum.PeakExponent, exponent) : exponent;
    }

    public void Expire(TimedRow row)
    {
        VertexPair pair = VertexPair.Of(row);
        ref RunningSum sum = ref _sums.GetOrAdd(pair, out _);
        sum.Rows--;
        if (sum.Rows == 0)
        {
            _sums.Remove(pair);
            return;
        }

        sum.Add(-row.Weight);
        IsPrecise &= sum.High > 0 && double.IsFinite(sum.High) && Math.ILogB(sum.High) >= sum.PeakExponent - MostBitsLost;
    }

    private struct RunningSum
    {
        public double High;
        public double Low;
        public int Rows;
        public int PeakExponent;

        /// <summary>The rounding error of an addition is itself a double, and goes into the low part.</summary>
        public void Add(double value)
        {
            double sum = High + value;
            double taken = sum - High;
            double error = High - (sum - taken) + (value - taken) + Low;
            High = sum + error;
            Low = error - (High - sum);
        }
    }
}
