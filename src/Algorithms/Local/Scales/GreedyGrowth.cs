using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Global.Results;
using Coterie.Algorithms.Indexing;
using Coterie.Algorithms.Local.Diffusion;
using Coterie.Algorithms.Local.Growth;

namespace Coterie.Algorithms.Local.Scales;

/// <summary>A set on the way of a <see cref="GreedyGrowth"/>.</summary>
internal readonly record struct Prefix(int Size, SetSums Figures, double Score);

/// <summary>
/// A short search for small groups: the seeds take in one vertex at a time, that with the most links for the root of its strength.
/// It reads a bounded number of edges, and so stops before a hub.
/// </summary>
internal sealed class GreedyGrowth
{
    private const int MostArcs = 8_000;

    private readonly VertexIndex _slots = new();
    private readonly List<int> _order = [];
    private readonly List<int> _met = [];
    private readonly List<Prefix> _prefixes = [];
    private SlotState[] _states = new SlotState[64];
    private Search _search = null!;
    private Weighting _weighting;

    /// <summary>The sets that it has passed, each with one more member than the one before. The seeds alone are none.</summary>
    public ReadOnlySpan<Prefix> Prefixes => _prefixes.AsSpan();

    /// <summary>The members, and the vertices that could have been next.</summary>
    public ReadOnlySpan<int> Met => _slots.Vertices;

    /// <param name="within">Null to let any vertex in.</param>
    /// <param name="leastWeight">A vertex needs an edge of this weight to a member.</param>
    public async ValueTask RunAsync(Search search, Weighting weighting, int mostMembers, MeasuredSet? within, double leastWeight = 0)
    {
        _search = search;
        _weighting = weighting;
        _slots.Clear();
        _order.Clear();
        _met.Clear();
        _prefixes.Clear();
        Array.ForEach(search.Seeds, seed => SlotOf(seed));
        SetSums figures = default;
        double seedVolume = 0;
        for (int next = 0; next >= 0 && _order.Count < mostMembers && !search.Effort.Exhausted; next = ChooseNext(leastWeight))
        {
            await search.Graph.LoadRowsAsync(_slots.Vertices.Slice(next, 1));
            if (figures.Arcs + search.Graph.Neighbours(_slots[next]).Length > MostArcs)
            {
                break;
            }

            figures = Admit(next, figures, within);
            await WeighMetAsync();
            if (_order.Count <= search.Seeds.Length)
            {
                seedVolume = figures.CountedVolume;
                continue;
            }

            TwoBlockModel model = TwoBlockModel.Of(search.Graph, weighting, _order.Count, figures);
            _prefixes.Add(new(_order.Count, figures, model.Score(SumLinksOfSeeds() / seedVolume)));
        }
    }

    public MeasuredSet SetOf(Prefix prefix)
    {
        int[] members = _order.AsSpan()[..prefix.Size].ToArray();
        Array.Sort(members);
        return new(members, prefix.Figures);
    }

    private int SlotOf(int vertex)
    {
        int known = _slots.Count;
        int slot = _slots.GetOrAdd(vertex);
        if (slot == known)
        {
            Scratch.Reserve(ref _states, known + 1);
            _states[slot] = default;
            _met.Add(vertex);
        }

        return slot;
    }

    private SetSums Admit(int slot, SetSums figures, MeasuredSet? within)
    {
        _order.Add(_slots[slot]);
        _states[slot].IsMember = true;
        _states[slot].Appeal = 0;
        ReadOnlySpan<int> neighbours = _search.Graph.Neighbours(_slots[slot]);
        ReadOnlySpan<double> weights = _search.Graph.Weights(_slots[slot]);
        for (int i = 0; i < neighbours.Length; i++)
        {
            double weight = weights.IsEmpty ? 1 : weights[i];
            double counted = _weighting.Count(weight);
            int other = _slots.Find(neighbours[i]);
            other = other < 0 && within?.Contains(neighbours[i]) != false ? SlotOf(neighbours[i]) : other;
            figures = figures.With(weight, counted, leadsInside: other >= 0 && _states[other].IsMember);
            if (other >= 0)
            {
                _states[other].Links += counted;
                _states[other].HeaviestLink = Math.Max(_states[other].HeaviestLink, counted);
            }
        }

        _search.Effort.Spend((4L * neighbours.Length) + _slots.Count);
        return figures;
    }

    private async ValueTask WeighMetAsync()
    {
        IGraphView graph = _search.Graph;
        await graph.LoadStrengthsAsync(_met.AsSpan());
        await graph.LoadRowsAsync(_weighting == Weighting.Given ? [] : _met.AsSpan());
        for (int i = 0; i < _met.Count; i++)
        {
            // Taking all of a vertex's weights as equal is near enough for an order, and spares reading them.
            double strength = graph.Strength(_met[i]);
            int degree = _weighting == Weighting.Given ? 1 : graph.Neighbours(_met[i]).Length;
            ref SlotState state = ref _states[_slots.Count - _met.Count + i];
            state.Appeal = state.IsMember ? 0 : 1 / Math.Sqrt(degree * _weighting.Count(strength / degree));
        }

        _met.Clear();
    }

    /// <summary>The slot of the next member, or −1.</summary>
    private int ChooseNext(double leastWeight)
    {
        if (_order.Count < _search.Seeds.Length)
        {
            return _order.Count;
        }

        int best = -1;
        double highest = 0;
        ReadOnlySpan<SlotState> states = _states.AsSpan(0, _slots.Count);
        for (int slot = 0; slot < states.Length; slot++)
        {
            double priority = states[slot].Links * states[slot].Appeal;
            if (priority >= highest && states[slot].HeaviestLink >= leastWeight && (priority > highest || WinsTie(slot, best)))
            {
                best = slot;
                highest = priority;
            }
        }

        return best;
    }

    private bool WinsTie(int slot, int best) => best >= 0 && _search.TieBreak(_slots[slot]) < _search.TieBreak(_slots[best]);

    private double SumLinksOfSeeds()
    {
        double sum = 0;
        foreach (SlotState seed in _states.AsSpan(0, _search.Seeds.Length))
        {
            sum += seed.Links;
        }

        return sum;
    }

    private struct SlotState
    {
        public double Links;
        public double HeaviestLink;

        /// <summary>One over the root of the strength, and 0 for a member.</summary>
        public double Appeal;
        public bool IsMember;
    }
}
