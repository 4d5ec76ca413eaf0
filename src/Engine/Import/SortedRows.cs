using Coterie.Algorithms.Collections;

namespace Coterie.Engine.Import;

/// <summary>The rows of a range of vertices, each sorted, with repeats merged.</summary>
internal sealed class SortedRows(bool weighted, bool keepsLargest)
{
    private int[] _starts = [];
    private int[] _lengths = [];
    private int[] _neighbours = [];
    private double[] _weights = [];

    public int First { get; private set; }

    public int Count { get; private set; }

    public Span<int> Neighbours(int row) => _neighbours.AsSpan(_starts[row], _lengths[row]);

    public Span<double> Weights(int row) => weighted ? _weights.AsSpan(_starts[row], _lengths[row]) : [];

    public void Load(int first, int count, ArcLog arcs)
    {
        First = first;
        Count = count;
        Reserve(ref _starts, Count);
        Reserve(ref _lengths, Count);
        Reserve(ref _neighbours, (int)arcs.Count);
        Reserve(ref _weights, weighted ? (int)arcs.Count : 0);
        Array.Clear(_lengths);
        foreach (ArcRun run in arcs.Read())
        {
            foreach ((int from, _, _) in run)
            {
                _lengths[from - first]++;
            }
        }

        for (int row = 0, start = 0; row < Count; row++)
        {
            _starts[row] = start;
            start += _lengths[row];
            _lengths[row] = 0;
        }

        foreach (ArcRun run in arcs.Read())
        {
            foreach ((int from, int to, double weight) in run)
            {
                int place = _starts[from - first] + _lengths[from - first]++;
                _neighbours[place] = to;
                if (weighted)
                {
                    _weights[place] = weight;
                }
            }
        }

        for (int row = 0; row < Count; row++)
        {
            _lengths[row] = Merge(Neighbours(row), Weights(row));
        }
    }

    private static void Reserve<T>(ref T[] array, int length)
    {
        if (array.Length < length)
        {
            array = new T[length + (length / 8)];
        }
    }

    private int Merge(Span<int> neighbours, Span<double> weights)
    {
        if (weights.IsEmpty)
        {
            neighbours.Sort();
        }
        else
        {
            neighbours.Sort(weights);
        }

        int kept = 0;
        for (int start = 0, end = 1; start < neighbours.Length; start = end++, kept++)
        {
            while (end < neighbours.Length && neighbours[end] == neighbours[start])
            {
                end++;
            }

            neighbours[kept] = neighbours[start];
            if (!weights.IsEmpty)
            {
                weights[kept] = end - start == 1 ? weights[start] : Combine(weights[start..end]);
            }
        }

        return kept;
    }

    // Rounding depends on the order, which must not be the file's: both ends of an edge need the same sum.
    private double Combine(Span<double> weights)
    {
        weights.Sort();
        if (keepsLargest)
        {
            return weights[^1];
        }

        double sum = 0;
        foreach (double weight in weights)
        {
            sum += weight;
        }

        return sum;
    }
}
