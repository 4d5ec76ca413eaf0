using Coterie.Algorithms.Global.Results;
using Coterie.Algorithms.Indexing;
using Coterie.Algorithms.Local.Growth;

namespace Coterie.Algorithms.Local.Scales;

/// <summary>The small groups around some seeds within a community: the peaks of the score as the seeds grow.</summary>
internal sealed class TightGroups
{
    private const int FewestMembers = 3;
    private const int MostMembers = 32;
    private const double LeastCohesion = 0.1;

    // A peak is the best of the sets whose sizes are within this ratio of its own.
    private const double PeakWidth = 1.25;

    // The last set is a peak only because the growth stops there. It is offered as a step towards a community this many times as large.
    private const int LargeGap = 4;

    private readonly GreedyGrowth _growth = new();

    /// <summary>The smallest first.</summary>
    public async ValueTask<List<SeedScale>> FindAsync(Search search, Weighting weighting, MeasuredSet within)
    {
        await _growth.RunAsync(search, weighting, Math.Min(MostMembers, within.Size - 1), within);
        List<SeedScale> peaks = [];
        foreach (Prefix prefix in _growth.Prefixes)
        {
            bool isCutOff = prefix.Size == MostMembers && within.Size < LargeGap * MostMembers;
            if (prefix.Size >= FewestMembers && !isCutOff && prefix.Figures.Cohesion >= LeastCohesion && IsPeak(prefix))
            {
                peaks.Add(SeedScale.Of(search.Graph, _growth.SetOf(prefix), weighting, prefix.Score) with { IsTight = true });
            }
        }

        return peaks;
    }

    private bool IsPeak(Prefix prefix)
    {
        foreach (Prefix other in _growth.Prefixes)
        {
            bool isNear = other.Size <= PeakWidth * prefix.Size && prefix.Size <= PeakWidth * other.Size;
            if (other.Score > prefix.Score && isNear && other.Size >= FewestMembers)
            {
                return false;
            }
        }

        return true;
    }
}
