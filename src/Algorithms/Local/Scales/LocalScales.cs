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

    private const double LeastDensityOfMost = 0.1;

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

        List<SeedScale> scales = [];
        foreach ((Candidate set, Weighting each) in found.OrderByDescending(candidate => candidate.Set.Score))
        {
            bool addsScale = set.IsPlausible && scales.TrueForAll(better => Differs(better.Set, set.Members));
            if (scales.Count == 0 || (scales.Count < Offer.MostScales && addsScale))
            {
                scales.Add(await SeedScale.OfAsync(search.Graph, set, each, _measures));
            }
        }

        SeedScale? chosen = scales.Count == 0 ? null : Choose(scales);
        if (chosen is null)
        {
            chosen = await SeedScale.OfNeighbourhoodAsync(search, weightings[0], _measures);
            scales = [.. scales.Take(Offer.MostScales - 1), chosen];
        }

        return new([.. scales.OrderBy(scale => scale.Size)], chosen);
    }

    /// <summary>
    /// Most of a graph may stand apart only because a tight group is missing from it, which says nothing of the seeds.
    /// So such a set yields to a clear smaller one, and if it is sparse to any. Null if that leaves none.
    /// </summary>
    /// <param name="scales">The best first.</param>
    private static SeedScale? Choose(List<SeedScale> scales)
    {
        if (!HoldsMost(scales[0]))
        {
            return scales[0];
        }

        List<SeedScale> smaller = scales.FindAll(scale => !HoldsMost(scale));
        return smaller.Find(scale => scale.Model.IsClear) ?? (IsSparse(scales[0]) ? smaller.FirstOrDefault() : scales[0]);
    }

    /// <summary>The margin spares the larger of two camps, and is wider for one that is dense enough to be a group of its own.</summary>
    private static bool HoldsMost(SeedScale scale) => scale.Model.Volume > (IsSparse(scale) ? 1.25 : 1.5) * scale.Model.Rest;

    private static bool IsSparse(SeedScale scale) => scale.Figures.Density < LeastDensityOfMost;

    private static bool Differs(MeasuredSet first, int[] second) =>
        Math.Max(first.Size, second.Length) >= ScaleRatio * Math.Min(first.Size, second.Length)
        || second.Count(first.Contains) <= MostOverlap * Math.Min(first.Size, second.Length);
}
