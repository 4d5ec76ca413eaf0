using Coterie.Algorithms.Collections;

namespace Coterie.Algorithms.Local.Diffusion;

/// <summary>
/// Finds the sets that could be the seeds' group, by settling a <see cref="BlockFit"/> from starts of many sizes.
/// </summary>
internal sealed class CandidateFinder
{
    private const double Damping = 0.9;
    private const double Tolerance = 1e-4;
    private const double FinestTolerance = 1e-6;
    private const double OrdinaryVolume = 100;
    private const int SmallestPrefix = 4;
    private const int LargestPrefix = 512;
    private const int LargestStrictSet = 64;
    private const int CloseNeighbours = 3;
    private const int MostRounds = 15;
    private const double LargestShare = 0.6;

    // Every start is tried until CheapSteps are spent. After that the search ends as soon as one set is beyond doubt,
    // and at MostSteps in any case.
    private const long CheapSteps = 50_000;
    private const long MostSteps = 2_000_000;

    private readonly Vicinity _vicinity;
    private readonly PageRankPush _push;
    private readonly Sweep _sweep;
    private readonly BlockFit _fit;
    private readonly Dictionary<ulong, Candidate> _found = [];
    private readonly Dictionary<(ulong Set, AdmissionRule Rule), Candidate?> _outcomes = [];
    private readonly List<ulong> _path = [];
    private readonly List<int> _start = [];
    private readonly List<int> _close = [];
    private readonly List<double> _closeness = [];
    private bool _hasCertainSet;
    private long _spentBefore;

    public CandidateFinder(Vicinity vicinity)
    {
        _vicinity = vicinity;
        _push = new(vicinity);
        _sweep = new(vicinity);
        _fit = new(vicinity);
    }

    public IReadOnlyCollection<Candidate> Found => _found.Values;

    private Effort Effort => _vicinity.Search.Effort;

    private bool ShouldStop => Effort.Exhausted || Effort.Spent - _spentBefore > (_hasCertainSet ? CheapSteps : MostSteps);

    public async ValueTask FindAsync()
    {
        _found.Clear();
        _outcomes.Clear();
        _fit.Start();
        _hasCertainSet = false;

        // The rank of seeds with many edges is spread thin, and would move nobody at the usual tolerance.
        double seedVolume = _vicinity.Seeds.Sum(_vicinity.Strength);
        await _push.RunAsync(Damping, Math.Clamp(Tolerance * OrdinaryVolume / seedVolume, FinestTolerance, Tolerance));
        List<int> ranking = _push.Ranking;
        await _fit.MoveToAsync(Prefix(_sweep.Run(ranking.AsSpan()).Best));
        if (_fit.Model.Size > _vicinity.Seeds.Count && _fit.Model.IsCommunity)
        {
            await KeepAsync();
        }

        await ChooseCloseNeighboursAsync();
        _spentBefore = Effort.Spent;
        foreach (AdmissionRule rule in Enum.GetValues<AdmissionRule>())
        {
            int largest = Math.Min(ranking.Count, rule == AdmissionRule.Strict ? LargestStrictSet / 4 : LargestPrefix);
            for (int size = SmallestPrefix, last = 0; last < largest && !ShouldStop; size *= 2)
            {
                last = Math.Min(ranking.Count, _vicinity.Seeds.Count - 1 + size);
                await SettleAsync(Prefix(last), rule);
            }

            for (int i = 0; i < _close.Count && !ShouldStop; i++)
            {
                await SettleAsync(await CommonNeighboursAsync(_close[i]), rule);
            }
        }
    }

    private List<int> Prefix(int length)
    {
        _start.Clear();
        _start.AddRange(_push.Ranking.AsSpan()[..length]);
        return _start;
    }

    /// <summary>The ranked neighbours of the seeds that share most neighbours with them.</summary>
    private async ValueTask ChooseCloseNeighboursAsync()
    {
        await _fit.MoveToAsync(_vicinity.Seeds);
        _close.Clear();
        _closeness.Clear();
        foreach (int slot in _push.Ranking.AsSpan()[_vicinity.Seeds.Count..])
        {
            if (_fit.IsLinked(slot))
            {
                int shared = 1;
                foreach (int neighbour in _vicinity.Around(slot))
                {
                    shared += _fit.IsLinked(neighbour) ? 1 : 0;
                }

                _close.Add(slot);
                _closeness.Add(-shared * _fit.Links(slot) / Math.Sqrt(_vicinity.Strength(slot)));
            }
        }

        _closeness.AsSpan().Sort(_close.AsSpan());
        _close.RemoveRange(Math.Min(CloseNeighbours, _close.Count), Math.Max(0, _close.Count - CloseNeighbours));
    }

    private async ValueTask<List<int>> CommonNeighboursAsync(int neighbour)
    {
        await _fit.MoveToAsync(_vicinity.Seeds);
        Prefix(_vicinity.Seeds.Count).Add(neighbour);
        foreach (int slot in _vicinity.Around(neighbour))
        {
            if (_fit.IsLinked(slot) && !_fit.Contains(slot))
            {
                _start.Add(slot);
            }
        }

        await _vicinity.WeighAsync(_start);
        return _start;
    }

    /// <summary>Repeats the step until a set comes round again, or leads where an earlier start has been.</summary>
    private async ValueTask SettleAsync(List<int> set, AdmissionRule rule)
    {
        Candidate? outcome = null;
        _path.Clear();
        while (!ShouldStop
            && set.Count > _vicinity.Seeds.Count
            && (rule != AdmissionRule.Strict || set.Count <= LargestStrictSet))
        {
            await _fit.MoveToAsync(set);
            if (_outcomes.TryGetValue((_fit.Fingerprint, rule), out outcome) || !_fit.Model.IsCommunity)
            {
                break;
            }

            if (_path.Count == MostRounds || _path.Contains(_fit.Fingerprint))
            {
                bool isWorthKeeping = _fit.Model.Size >= 3 && _fit.Model.Volume <= LargestShare * _vicinity.TotalVolume;
                outcome = isWorthKeeping ? await KeepAsync() : null;
                break;
            }

            _path.Add(_fit.Fingerprint);
            set = await _fit.ProposeAsync(rule);
        }

        _path.ForEach(visited => _outcomes[(visited, rule)] = outcome);
        if (outcome is not null)
        {
            outcome.Votes++;
            _hasCertainSet |= outcome.IsSharp && outcome.Votes >= 2;
        }
    }

    private async ValueTask<Candidate> KeepAsync()
    {
        if (!_found.TryGetValue(_fit.Fingerprint, out Candidate? candidate))
        {
            double seedCohesion = _vicinity.Seeds.Sum(_fit.Links) / _vicinity.Seeds.Sum(_vicinity.Strength);
            int[] members = _vicinity.ReachedVertices(_fit.Members);
            candidate = new(members, _fit.Model, seedCohesion, await _fit.MeasureUncertaintyAsync());
            _found[_fit.Fingerprint] = candidate;
        }

        return candidate;
    }
}
