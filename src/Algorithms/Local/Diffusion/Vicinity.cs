using System.Runtime.InteropServices;
using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Global.Results;
using Coterie.Algorithms.Local.Growth;

namespace Coterie.Algorithms.Local.Diffusion;

/// <summary>
/// The part of a weighted graph that a search has met, by slot, with the seeds first. Weights are measured in mean weights,
/// so that no answer depends on their unit. Each row is looked up once, however often it is used.
/// </summary>
internal sealed class Vicinity
{
    private const double Unknown = -1;

    private readonly SlotLists _around = new();
    private readonly SlotLists _weights = new();
    private readonly List<int> _missingSlots = [];
    private readonly List<int> _missingVertices = [];
    private readonly List<int> _reach = [];
    private readonly Marks _unreached = new();
    private double[] _strengths = new double[64];
    private Weighting _weighting;
    private double _scale;

    /// <summary>Set by <see cref="StartAsync"/>.</summary>
    public Search Search { get; private set; } = null!;

    public VertexIndex Slots { get; } = new();

    public List<int> Seeds { get; } = [];

    public double TotalVolume => 2.0 * Search.Graph.EdgeCount;

    public async ValueTask StartAsync(Search search, Weighting weighting = Weighting.Given)
    {
        Search = search;
        _weighting = search.Graph.Weighted ? weighting : Weighting.Given;
        _scale = search.Graph.EdgeCount == 0 ? 1 : TotalVolume / _weighting.VolumeOf(search.Graph);
        Slots.Clear();
        _around.Clear();
        _weights.Clear();
        Seeds.Clear();
        Array.ForEach(search.Seeds, seed => Seeds.Add(Slots.GetOrAdd(seed)));
        AdoptNewSlots();
        await WeighAsync(Seeds);
        await ExpandAsync(Seeds);
    }

    /// <summary>The neighbours of an expanded slot.</summary>
    public ReadOnlySpan<int> Around(int slot) => _around[slot];

    /// <summary>For an expanded slot. Empty when the graph has no weights.</summary>
    public ReadOnlySpan<double> Weights(int slot) => MemoryMarshal.Cast<int, double>(_weights[slot]);

    /// <summary>For a slot that has been through <see cref="WeighAsync"/>.</summary>
    public double Strength(int slot) => _strengths[slot];

    /// <summary>Looks up the strengths of these slots.</summary>
    public async ValueTask WeighAsync(List<int> slots)
    {
        ListMissing(slots, expanding: false);
        bool fromRows = _weighting != Weighting.Given;
        await (fromRows
            ? Search.Graph.LoadRowsAsync(_missingVertices.AsSpan())
            : Search.Graph.LoadStrengthsAsync(_missingVertices.AsSpan()));
        for (int i = 0; i < _missingVertices.Count; i++)
        {
            double strength = fromRows
                ? SumRow(Search.Graph.Weights(_missingVertices[i]))
                : Search.Graph.Strength(_missingVertices[i]);
            _strengths[_missingSlots[i]] = _scale * strength;
        }

        Search.Effort.Spend(slots.Count + (8L * _missingVertices.Count));
    }

    /// <summary>Gives the neighbours of these slots slots of their own.</summary>
    public async ValueTask ExpandAsync(List<int> slots)
    {
        ListMissing(slots, expanding: true);
        await Search.Graph.LoadRowsAsync(_missingVertices.AsSpan());
        for (int i = 0; i < _missingVertices.Count; i++)
        {
            ReadOnlySpan<int> row = Search.Graph.Neighbours(_missingVertices[i]);
            Span<int> around = _around.Allocate(_missingSlots[i], row.Length);
            for (int j = 0; j < row.Length; j++)
            {
                around[j] = Slots.GetOrAdd(row[j]);
            }

            ReadOnlySpan<double> raw = _weighting == Weighting.None ? [] : Search.Graph.Weights(_missingVertices[i]);
            Span<double> weights = MemoryMarshal.Cast<int, double>(_weights.Allocate(_missingSlots[i], 2 * raw.Length));
            for (int j = 0; j < raw.Length; j++)
            {
                weights[j] = _scale * _weighting.Count(raw[j]);
            }

            Search.Effort.Spend((2L * row.Length) + Effort.StepsPerVertex);
        }

        AdoptNewSlots();
    }

    /// <summary>The vertices of those expanded slots that the seeds reach among them, in rising order.</summary>
    public int[] ReachedVertices(ReadOnlySpan<int> set)
    {
        _unreached.Reset(Slots.Count, set);
        _reach.Clear();
        _reach.AddRange(Seeds);
        Seeds.ForEach(_unreached.Unmark);
        for (int next = 0; next < _reach.Count; next++)
        {
            foreach (int neighbour in Around(_reach[next]))
            {
                if (_unreached[neighbour])
                {
                    _unreached.Unmark(neighbour);
                    _reach.Add(neighbour);
                }
            }
        }

        int[] vertices = new int[_reach.Count];
        for (int i = 0; i < vertices.Length; i++)
        {
            vertices[i] = Slots[_reach[i]];
        }

        Array.Sort(vertices);
        return vertices;
    }

    private double SumRow(ReadOnlySpan<double> weights)
    {
        if (_weighting == Weighting.None)
        {
            return weights.Length;
        }

        double sum = 0;
        foreach (double weight in weights)
        {
            sum += _weighting.Count(weight);
        }

        Search.Effort.Spend(weights.Length);
        return sum;
    }

    /// <summary>Lists those of the slots whose neighbours, or else whose strengths, are not known yet.</summary>
    private void ListMissing(List<int> slots, bool expanding)
    {
        CollectionsMarshal.SetCount(_missingSlots, slots.Count);
        Span<int> missing = _missingSlots.AsSpan();
        int count = 0;
        foreach (int slot in slots.AsSpan())
        {
            missing[count] = slot;
            count += (expanding ? _around[slot].IsEmpty : _strengths[slot] < 0) ? 1 : 0;
        }

        CollectionsMarshal.SetCount(_missingSlots, count);
        _missingVertices.Clear();
        foreach (int slot in missing[..count])
        {
            _missingVertices.Add(Slots[slot]);
        }
    }

    private void AdoptNewSlots()
    {
        int first = _around.Count;
        _around.Extend(Slots.Count);
        _weights.Extend(Slots.Count);
        Scratch.Reserve(ref _strengths, Slots.Count);
        _strengths.AsSpan(first..Slots.Count).Fill(Unknown);
        Search.Effort.Spend((long)(Slots.Count - first) * (Effort.StepsPerVertex / 2));
    }
}
