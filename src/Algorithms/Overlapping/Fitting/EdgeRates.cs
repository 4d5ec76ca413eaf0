using System.Runtime.CompilerServices;
using Coterie.Algorithms.Collections;

namespace Coterie.Algorithms.Overlapping.Fitting;

/// <summary>F_u·F_v for one vertex and its neighbours, with u's row spread out in a dense table. One thread owns it.</summary>
internal sealed class EdgeRates(Affiliations model)
{
    private readonly float[] _own = new float[model.Communities];
    private double[] _rates = [];
    private int _vertex = -1;

    /// <summary>The strength of the vertex last asked about.</summary>
    public double this[int community] => _own[community];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Of(int vertex, int neighbour)
    {
        if (vertex != _vertex)
        {
            Spread(vertex);
        }

        double rate = 0;
        foreach (Affiliation entry in model[neighbour])
        {
            rate += (double)entry.Strength * _own[entry.Community];
        }

        return rate;
    }

    /// <summary>Padded with zeros to whole vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Span<double> Of(int vertex, ReadOnlySpan<int> neighbours)
    {
        Span<double> rates = Scratch.Zeroed(ref _rates, EdgeProbability.Padded(neighbours.Length));
        foreach (int neighbour in neighbours)
        {
            Prefetch.Element(model.Entries, model.Starts[neighbour]);
        }

        for (int i = 0; i < neighbours.Length; i++)
        {
            rates[i] = Of(vertex, neighbours[i]);
        }

        return rates;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Spread(int vertex)
    {
        foreach (Affiliation entry in _vertex < 0 ? [] : model[_vertex])
        {
            _own[entry.Community] = 0;
        }

        _vertex = vertex;
        foreach (Affiliation entry in model[vertex])
        {
            _own[entry.Community] = entry.Strength;
        }
    }
}
