using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Coterie.Algorithms.Collections;

namespace Coterie.Algorithms.Describing.Centralities;

/// <summary>
/// Betweenness (Freeman, 1977) by the accumulation of Brandes (2001), and from sampled sources as in Brandes and Pich (2007).
/// <para>Objective: for each member, the sum over pairs of other members of the share of their shortest paths that pass
/// through it. Every edge has length 1.</para>
/// <para>Guarantees: exact when all members are sources, and otherwise unbiased.</para>
/// <para>Cost: eight sources search together, one in each lane of a vector. A member's edges are scanned twice for each of its
/// different distances from them.</para>
/// </summary>
internal sealed class BetweennessCentrality(CommunitySubgraph graph)
{
    /// <summary>Four vectors, and a visit for each lane.</summary>
    public const int BytesPerMember = (4 * Lanes * sizeof(double)) + (Lanes * 2 * sizeof(int)) + 32;

    private const int Lanes = 8;

    // A large lattice has more shortest paths than a double can count, so each distance has a scale of its own.
    private const double MostPaths = 1e200;
    private const double Shrinking = 1e-100;
    private const double FewestPaths = 1e-250;

    private readonly Vector512<double>[] _paths = new Vector512<double>[graph.Count];
    private readonly Vector512<double>[] _dependencies = new Vector512<double>[graph.Count];

    // What passes between two distances: paths on the way out, and the load for each path on the way back. Zero in between.
    private readonly Vector512<double>[] _passing = new Vector512<double>[graph.Count];

    // A bit for each lane.
    private readonly byte[] _reached = new byte[graph.Count];
    private readonly byte[] _arriving = new byte[graph.Count];

    private readonly int[] _touched = new int[graph.Count + 1];
    private readonly List<Visit> _visits = [];
    private readonly List<Layer> _layers = [];

    public double[] From(ReadOnlySpan<int> sources)
    {
        double[] scores = new double[graph.Count];
        double weight = 0.5 * graph.Count / sources.Length;
        for (int first = 0; first < sources.Length; first += Lanes)
        {
            graph.Cancellation.ThrowIfCancellationRequested();
            CountPaths(sources[first..Math.Min(sources.Length, first + Lanes)]);
            FindDependencies();
            AddDependencies(scores, weight);
        }

        return scores;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<double> MaskOf(int lanes) =>
        ~Vector512.IsZero(Vector512.Create((long)lanes) & Vector512.Create(1L, 2, 4, 8, 16, 32, 64, 128)).AsDouble();

    private void CountPaths(ReadOnlySpan<int> sources)
    {
        Array.Clear(_reached);
        _visits.Clear();
        _layers.Clear();
        for (int lane = 0; lane < sources.Length; lane++)
        {
            _visits.Add(new(sources[lane], 1 << lane));
            _reached[sources[lane]] = (byte)(1 << lane);
            _paths[sources[lane]] = Vector512<double>.One;
        }

        _layers.Add(new(0, sources.Length, Vector512<double>.One));
        long unreached = (graph.Count - 1L) * sources.Length;
        while (unreached > 0 && !VisitsOf(_layers[^1]).IsEmpty)
        {
            int touched = Spread(VisitsOf(_layers[^1]));
            unreached -= AddLayer(_touched.AsSpan(0, touched));
        }
    }

    /// <returns>How many members were touched.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Spread(ReadOnlySpan<Visit> frontier)
    {
        Vector512<double>[] passing = _passing;
        byte[] arriving = _arriving;
        int[] touched = _touched;
        int count = 0;
        foreach ((int member, int lanes) in frontier)
        {
            Vector512<double> through = _paths[member] & MaskOf(lanes);
            foreach (int neighbour in graph.Neighbours(member))
            {
                byte before = arriving[neighbour];
                touched[count] = neighbour;
                count += before == 0 ? 1 : 0;
                arriving[neighbour] = (byte)(before | lanes);
                passing[neighbour] += through;
            }
        }

        return count;
    }

    /// <returns>How many pairs of a source and a member the layer has.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private long AddLayer(ReadOnlySpan<int> touched)
    {
        int start = _visits.Count;
        long pairs = 0;
        Vector512<double> tooMany = Vector512<double>.Zero;
        foreach (int member in touched)
        {
            int lanes = _arriving[member] & ~_reached[member];
            if (lanes != 0)
            {
                Vector512<double> fresh = MaskOf(lanes);
                _paths[member] = Vector512.ConditionalSelect(fresh, _passing[member], _paths[member]);
                tooMany |= Vector512.GreaterThan(_passing[member] & fresh, Vector512.Create(MostPaths));
                _reached[member] |= (byte)lanes;
                _visits.Add(new(member, lanes));
                pairs += BitOperations.PopCount((uint)lanes);
            }

            _arriving[member] = 0;
            _passing[member] = Vector512<double>.Zero;
        }

        _layers.Add(new(start, _visits.Count, Vector512.ConditionalSelect(tooMany, Vector512.Create(Shrinking), Vector512<double>.One)));
        Shrink(VisitsOf(_layers[^1]), (int)tooMany.ExtractMostSignificantBits());
        return pairs;
    }

    private void Shrink(ReadOnlySpan<Visit> layer, int fullLanes)
    {
        foreach ((int member, int lanes) in fullLanes == 0 ? [] : layer)
        {
            Vector512<double> shrunk = Vector512.Max(Vector512.Create(FewestPaths), _paths[member] * Shrinking);
            _paths[member] = Vector512.ConditionalSelect(MaskOf(lanes & fullLanes), shrunk, _paths[member]);
        }
    }

    /// <summary>From the farthest layer back to the sources' neighbours.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindDependencies()
    {
        Vector512<double>[] loadPerPath = _passing;
        for (int distance = _layers.Count - 1; distance > 0; distance--)
        {
            ReadOnlySpan<Visit> layer = VisitsOf(_layers[distance]);
            if (distance + 1 < _layers.Count)
            {
                Collect(layer, _layers[distance + 1]);
            }

            foreach ((int member, int lanes) in distance > 1 ? layer : [])
            {
                loadPerPath[member] = ((Vector512<double>.One + _dependencies[member]) / _paths[member]) & MaskOf(lanes);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Collect(ReadOnlySpan<Visit> layer, Layer beyond)
    {
        Vector512<double>[] loadPerPath = _passing;
        foreach ((int member, int lanes) in layer)
        {
            Vector512<double> load = Vector512<double>.Zero;
            foreach (int neighbour in graph.Neighbours(member))
            {
                load += loadPerPath[neighbour];
            }

            _dependencies[member] = Vector512.ConditionalSelect(MaskOf(lanes), _paths[member] * beyond.Scale * load, _dependencies[member]);
        }

        foreach (Visit visit in VisitsOf(beyond))
        {
            loadPerPath[visit.Member] = Vector512<double>.Zero;
        }
    }

    /// <summary>Lane by lane, so that the sums round as they would for one source at a time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddDependencies(double[] scores, double weight)
    {
        for (int member = 0; member < scores.Length; member++)
        {
            Vector512<double> added = _dependencies[member] * weight;
            scores[member] = scores[member] + added[0] + added[1] + added[2] + added[3] + added[4] + added[5] + added[6] + added[7];
            _dependencies[member] = Vector512<double>.Zero;
        }
    }

    private ReadOnlySpan<Visit> VisitsOf(Layer layer) => _visits.AsSpan()[layer.Start..layer.End];

    /// <param name="Lanes">A bit for each source from which the member is at the layer's distance.</param>
    private readonly record struct Visit(int Member, int Lanes);

    /// <summary>The visits at one distance, and the factor by which their counts of paths were shrunk.</summary>
    private readonly record struct Layer(int Start, int End, Vector512<double> Scale);
}
