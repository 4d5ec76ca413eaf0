using Coterie.Algorithms.Collections;

namespace Coterie.Algorithms.Local.Diffusion;

/// <summary>
/// Personalised PageRank by pushing: a vertex whose residue reaches the tolerance times its strength keeps a share and
/// hands the rest to its neighbours. It goes in rounds, so that the rows of a whole frontier are loaded together.
/// </summary>
internal sealed class PageRankPush(Vicinity vicinity)
{
    private readonly List<int> _pushed = [];
    private readonly List<(double MinusScore, uint TieBreak)> _keys = [];
    private List<int> _round = [];
    private List<int> _next = [];
    private (double Residue, double Threshold)[] _states = new (double, double)[64];
    private double[] _ranks = new double[64];
    private int _slots;

    /// <summary>
    /// The seeds, then the vertices with a rank by falling rank over strength. The strengths and neighbours of all are
    /// known.
    /// </summary>
    public List<int> Ranking => _pushed;

    /// <summary>The sum of the residues, from 0 to 1.</summary>
    public double Unspread { get; private set; }

    /// <summary>What orders the <see cref="Ranking"/>. A further push would leave a share of the residue, so that counts too.</summary>
    public double ScoreOf(int slot, double damping) => (_ranks[slot] + ((1 - damping) * _states[slot].Residue)) / vicinity.Strength(slot);

    /// <summary>Whether the slot is in the <see cref="Ranking"/> for its rank.</summary>
    public bool IsRanked(int slot) => _ranks[slot] > 0;

    /// <summary>Stops early, with the ranks so far, when the effort runs out.</summary>
    public async ValueTask RunAsync(double damping, double tolerance)
    {
        _slots = 0;
        AdoptNewSlots(tolerance);
        _pushed.Clear();
        _pushed.AddRange(vicinity.Seeds);
        _next.Clear();
        Unspread = 0;
        foreach (int seed in vicinity.Seeds.Where(seed => vicinity.Strength(seed) > 0))
        {
            _states[seed] = (1.0 / vicinity.Seeds.Count, double.PositiveInfinity);
            _next.Add(seed);
            Unspread += 1.0 / vicinity.Seeds.Count;
        }

        Effort effort = vicinity.Search.Effort;
        while (_next.Count > 0 && !effort.Exhausted)
        {
            (_round, _next) = (_next, _round);
            _next.Clear();
            await vicinity.WeighAsync(_round);
            KeepDue(tolerance, effort);
            await vicinity.ExpandAsync(_round);
            AdoptNewSlots(tolerance);
            PushRound(damping, tolerance, effort);
        }

        SortRanking(damping);
    }

    // The floor of 1 lets a vertex wait for the bare tolerance before its strength is even looked up.
    private double Threshold(int slot, double tolerance) => tolerance * Math.Max(1, vicinity.Strength(slot));

    private void AdoptNewSlots(double tolerance)
    {
        int count = vicinity.Slots.Count;
        Scratch.Reserve(ref _states, count);
        Scratch.Reserve(ref _ranks, count);
        _states.AsSpan(_slots..count).Fill((0, tolerance));
        _ranks.AsSpan(_slots..count).Clear();
        _slots = count;
    }

    /// <summary>
    /// Leaves in the round those whose residue is enough for their real strength, as far as the effort will pay for
    /// their rows.
    /// </summary>
    private void KeepDue(double tolerance, Effort effort)
    {
        Span<int> round = _round.AsSpan();
        int kept = 0;
        double cost = 0;
        foreach (int slot in round)
        {
            double threshold = Threshold(slot, tolerance);
            if (_states[slot].Residue < threshold)
            {
                _states[slot].Threshold = threshold;
            }
            else if (cost < effort.Left)
            {
                round[kept++] = slot;
                cost += (_ranks[slot] > 0 ? 1 : Effort.StepsPerVertex / 4) * vicinity.Strength(slot);
            }
            else
            {
                _next.Add(slot);
            }
        }

        _round.RemoveRange(kept, round.Length - kept);
    }

    private void PushRound(double damping, double tolerance, Effort effort)
    {
        (double Residue, double Threshold)[] states = _states;
        foreach (int slot in _round.AsSpan())
        {
            if (_ranks[slot] == 0 && slot >= vicinity.Seeds.Count)
            {
                _pushed.Add(slot);
            }

            double residue = states[slot].Residue;
            double share = damping * residue / vicinity.Strength(slot);
            _ranks[slot] += (1 - damping) * residue;
            Unspread -= (1 - damping) * residue;
            states[slot] = (0, Threshold(slot, tolerance));
            ReadOnlySpan<int> around = vicinity.Around(slot);
            ReadOnlySpan<double> weights = vicinity.Weights(slot);
            for (int i = 0; i < around.Length; i++)
            {
                ref (double Residue, double Threshold) state = ref states[around[i]];
                state.Residue += weights.IsEmpty ? share : share * weights[i];
                if (state.Residue >= state.Threshold)
                {
                    // No residue reaches this threshold, so the vertex waits in line only once.
                    state.Threshold = double.PositiveInfinity;
                    _next.Add(around[i]);
                }
            }

            effort.Spend(around.Length + 4);
        }
    }

    private void SortRanking(double damping)
    {
        Span<int> others = _pushed.AsSpan()[vicinity.Seeds.Count..];
        _keys.Clear();
        foreach (int slot in others)
        {
            _keys.Add((-ScoreOf(slot, damping), vicinity.Search.TieBreak(vicinity.Slots[slot])));
        }

        _keys.AsSpan().Sort(others);
        vicinity.Search.Effort.Spend(16L * others.Length);
    }
}
