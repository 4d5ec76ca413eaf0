using System.Runtime.InteropServices;
using Coterie.Algorithms.Collections;

namespace Coterie.Algorithms.Local.Diffusion;

/// <summary>What a vertex must show to be in the next set.</summary>
internal enum AdmissionRule
{
    /// <summary>
    /// As <see cref="Careful"/>, and it must also have a fair share of its edges inside. The model compares with the whole
    /// graph, and would otherwise let a tight group melt into a looser one around it.
    /// </summary>
    Strict,

    /// <summary>The evidence of its edges must outweigh the prior odds against it.</summary>
    Careful,

    /// <summary>The evidence must outweigh half of the prior, which helps a poor start to grow.</summary>
    Bold,

    /// <summary>The evidence need only be in its favour, unless the prior is very large.</summary>
    Boldest,
}

/// <summary>
/// A set with the seeds, its <see cref="TwoBlockModel"/>, and the step that replaces it by all who then seem to belong.
/// </summary>
internal sealed class BlockFit(Vicinity vicinity)
{
    // A set may at most double in a step. Unchecked, a poor start takes in its whole shell, and then the shell of that.
    private const int MostGrowth = 2;

    // What is left of a weight that was added and taken off again.
    private const double Rounding = 1e-9;

    // Beyond these log odds, a vertex's side is as good as certain.
    private const double Certain = 6;

    // The bold rules waive at most this much of the prior. In a huge graph, more would let any single link in.
    private const double MostWaived = 5.5;
    private const double StrictShare = 0.55;

    private readonly List<int> _members = [];
    private readonly List<int> _next = [];
    private readonly List<double> _odds = [];
    private readonly Marks _inNext = new();
    private SlotState[] _states = new SlotState[64];
    private int[] _touched = new int[64];
    private int _touchedCount;
    private int _slots;

    public ReadOnlySpan<int> Members => _members.AsSpan();

    public TwoBlockModel Model { get; private set; }

    /// <summary>The same for the same members in any order.</summary>
    public ulong Fingerprint { get; private set; }

    public void Start()
    {
        _members.Clear();
        _slots = 0;
        _touchedCount = 0;
        Fingerprint = 0;
    }

    public bool Contains(int slot) => slot < _slots && _states[slot].IsMember;

    /// <summary>The weight of a slot's edges into the set.</summary>
    public double Links(int slot) => _states[slot].Links;

    public bool IsLinked(int slot) => _states[slot].Links >= Rounding;

    /// <summary>
    /// Makes these slots the set. Their strengths must be known. Only the difference from the last set costs anything.
    /// </summary>
    public async ValueTask MoveToAsync(List<int> set)
    {
        await vicinity.ExpandAsync(set);
        Scratch.Reserve(ref _states, vicinity.Slots.Count);
        Scratch.Reserve(ref _touched, vicinity.Slots.Count + 1);
        _states.AsSpan(_slots..vicinity.Slots.Count).Clear();
        _slots = vicinity.Slots.Count;
        _inNext.Reset(_slots, set.AsSpan());
        foreach (int slot in _members.AsSpan())
        {
            if (!_inNext[slot])
            {
                Change(slot, -1);
            }
        }

        _members.Clear();
        _members.AddRange(set);
        foreach (int slot in _members.AsSpan())
        {
            if (!_states[slot].IsMember)
            {
                Change(slot, +1);
            }
        }

        double volume = 0;
        double inner = 0;
        foreach (int slot in _members.AsSpan())
        {
            volume = volume + vicinity.Strength(slot);
            inner = inner + _states[slot].Links;
        }

        Model = new(_members.Count, volume, inner, vicinity.Search.Graph.VertexCount, vicinity.TotalVolume);
        vicinity.Search.Effort.Spend(2L * _members.Count);
    }

    /// <summary>The seeds, and all who pass this rule. The model must be a community.</summary>
    public async ValueTask<List<int>> ProposeAsync(AdmissionRule rule)
    {
        double waivedShare = rule switch
        {
            AdmissionRule.Bold => 0.5,
            AdmissionRule.Boldest => 1,
            _ => 0,
        };
        double waived = Math.Min(Model.Prior, MostWaived) * waivedShare;
        double leastShare = rule == AdmissionRule.Strict ? StrictShare * Model.Inner / Model.Volume : 0;
        await ListAboveAsync(Model.Prior - waived, leastShare);
        int most = (MostGrowth * _members.Count) - vicinity.Seeds.Count;
        if (_next.Count > most)
        {
            _odds.AsSpan().Sort(_next.AsSpan());
            vicinity.Search.Effort.Spend(8L * _next.Count);
            _next.RemoveRange(0, _next.Count - most);
        }

        _next.AddRange(vicinity.Seeds);
        return _next;
    }

    /// <summary>
    /// How many vertices the model expects to be on the wrong side, for each member. A real group has a sharp boundary.
    /// </summary>
    public async ValueTask<double> MeasureUncertaintyAsync()
    {
        await ListAboveAsync(Model.Prior - Certain, leastShare: 0);
        double prior = Model.Prior;
        double wrong = _members.Count - vicinity.Seeds.Count;
        for (int i = 0; i < _next.Count; i++)
        {
            double belonging = 1 / (1 + Math.Exp(prior - _odds[i]));
            wrong += _states[_next[i]].IsMember ? -belonging : belonging;
        }

        vicinity.Search.Effort.Spend(4L * _next.Count);
        return Math.Max(0, wrong) / _members.Count;
    }

    /// <summary>
    /// Lists the slots, but for the seeds, whose log odds without the prior exceed the bar, and that have this share of
    /// their edges inside.
    /// </summary>
    private async ValueTask ListAboveAsync(double bar, double leastShare)
    {
        double perLink = Model.PerLink;
        double perStrength = Model.PerStrength;

        // A vertex's strength is at least its links, which rules out much of the shell before a strength is looked up.
        double leastLinks = bar < 0 ? Rounding : double.PositiveInfinity;
        if (perLink > perStrength)
        {
            leastLinks = Math.Max(Rounding, bar / (perLink - perStrength));
        }

        ListLinked(leastLinks);
        await vicinity.WeighAsync(_next);
        KeepAbove(bar, perLink, perStrength, leastShare);
    }

    // This loop and the next write every slot and count those that pass, because a branch could not be predicted.
    private void KeepAbove(double bar, double perLink, double perStrength, double leastShare)
    {
        CollectionsMarshal.SetCount(_odds, _next.Count);
        Span<int> next = _next.AsSpan();
        Span<double> odds = _odds.AsSpan();
        SlotState[] states = _states;
        int kept = 0;
        foreach (int slot in next)
        {
            double own = (states[slot].Links * perLink) - (vicinity.Strength(slot) * perStrength);
            next[kept] = slot;
            odds[kept] = own;
            kept += (own > bar ? 1 : 0) & (states[slot].Links >= leastShare * vicinity.Strength(slot) ? 1 : 0);
        }

        CollectionsMarshal.SetCount(_next, kept);
        CollectionsMarshal.SetCount(_odds, kept);
    }

    private void ListLinked(double least)
    {
        CollectionsMarshal.SetCount(_next, _touchedCount);
        Span<int> touched = _touched.AsSpan(0, _touchedCount);
        Span<int> next = _next.AsSpan();
        SlotState[] states = _states;
        int seeds = vicinity.Seeds.Count;
        int kept = 0;
        int listed = 0;
        foreach (int slot in touched)
        {
            ref SlotState state = ref states[slot];
            touched[kept] = slot;
            next[listed] = slot;
            int isLinked = state.Links >= Rounding ? 1 : 0;
            state.Touched = isLinked;
            kept += isLinked;
            listed += (state.Links >= least ? 1 : 0) & (slot >= seeds ? 1 : 0);
        }

        _touchedCount = kept;
        CollectionsMarshal.SetCount(_next, listed);
        vicinity.Search.Effort.Spend(touched.Length / 2);
    }

    private void Change(int slot, int sign)
    {
        SlotState[] states = _states;
        int[] touched = _touched;
        int count = _touchedCount;
        states[slot].IsMember = sign > 0;
        Fingerprint ^= Hash(slot);
        ReadOnlySpan<int> around = vicinity.Around(slot);
        ReadOnlySpan<double> weights = vicinity.Weights(slot);
        for (int i = 0; i < around.Length; i++)
        {
            ref SlotState state = ref states[around[i]];
            state.Links += weights.IsEmpty ? sign : sign * weights[i];
            touched[count] = around[i];
            count += 1 - state.Touched;
            state.Touched = 1;
        }

        _touchedCount = count;
        vicinity.Search.Effort.Spend(around.Length + 4);
    }

    private static ulong Hash(int slot)
    {
        ulong mixed = (ulong)(slot + 1) * 0x9E3779B97F4A7C15;
        mixed = (mixed ^ (mixed >> 29)) * 0xBF58476D1CE4E5B9;
        return mixed ^ (mixed >> 32);
    }

    private struct SlotState
    {
        public double Links;

        /// <summary>1 if the slot is in the list of touched slots, and otherwise 0.</summary>
        public int Touched;
        public bool IsMember;
    }
}
