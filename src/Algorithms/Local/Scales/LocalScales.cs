using Coterie.Algorithms.Global.Results;
using Coterie.Algorithms.Indexing;
using Coterie.Algorithms.Local.Diffusion;
using Coterie.Algorithms.Local.Growth;
using Coterie.Algorithms.Measures;

namespace Coterie.Algorithms.Local.Scales;

/// <summary>
/// The scales of some seeds without an index: the sets that a two-block model settles on from starts of many sizes
/// (<see cref="CandidateFinder"/>). The default is that with the best <see cref="TwoBlockModel.Score"/>.
/// </summary>
internal sealed class LocalScales
{
    // A set adds nothing beside a better one unless it is of another scale, or mostly elsewhere.
    private const double ScaleRatio = 1.7;
    private const double MostOverlap = 0.3;

    private readonly Vicinity _vicinity = new();
    private readonly SetMeasures _measures = new();
    private readonly CandidateFinder _finder;

    public LocalScales() => _finder = new(_vicinity);

    /// <param name="weighting">Null to try square roots and no weights, since weights may mark the groups or be mere noise.</param>
    public async ValueTask<Offer> FindAsync(Search search, Weighting? weighting)
    {
        Weighting[] weightings = weighting is { } asked ? [asked] : [Weighting.Sqrt, Weighting.None];
        List<(Candidate Set, Weighting Weighting)> found = [];
        foreach (Weighting each in weightings.TakeWhile((_, place) => place == 0 || !search.Effort.Exhausted))
        {
            await _vicinity.StartAsync(search, each);
            await _finder.FindAsync();
            found.AddRange(_finder.Found.Where(set => set.Members.Length > search.Seeds.Length).Select(set => (set, each)));
        }

        List<Scale> scales = [];
        foreach ((Candidate set, Weighting each) in found.OrderByDescending(candidate => candidate.Set.Score))
        {
            bool addsScale = set.IsPlausible && scales.TrueForAll(better => Differs(better.Set, set.Members));
            if (scales.Count == 0 || (scales.Count < Offer.MostScales && addsScale))
            {
                scales.Add(await Scale.OfAsync(search.Graph, set, each, _measures));
            }
        }

        if (scales.Count == 0)
        {
            scales.Add(await Scale.OfNeighbourhoodAsync(search, weightings[0], _measures));
        }

        // Most of a graph stands apart only because a tight group is missing from it, and that says nothing of the seeds.
        Scale chosen = HoldsMost(scales[0]) ? scales.Find(scale => !HoldsMost(scale) && scale.Model.IsClear) ?? scales[0] : scales[0];
        return new([.. scales.OrderBy(scale => scale.Size)], chosen);
    }

    /// <summary>The margin spares the larger of two equal halves.</summary>
    private static bool HoldsMost(Scale scale) => scale.Model.Volume > 1.25 * scale.Model.Rest;

    private static bool Differs(MeasuredSet first, int[] second) =>
        Math.Max(first.Size, second.Length) >= ScaleRatio * Math.Min(first.Size, second.Length)
        || second.Count(first.Contains) <= MostOverlap * Math.Min(first.Size, second.Length);
}
