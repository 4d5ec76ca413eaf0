namespace Coterie.Algorithms.Local.Scales;

/// <summary>The scales of some seeds from the tightest to the broadest, and the one that is the answer by default.</summary>
internal sealed record Offer(List<SeedScale> Scales, SeedScale Default)
{
    public const int MostScales = 8;

    // Groups whose sizes are closer than the first are one scale, and so are those closer than the second if there are too many.
    private const double SameSize = 1.05;
    private const double SimilarSize = 1.2;

    /// <summary>Orders the scales, and leaves out those that add least. The default always stays.</summary>
    public static Offer Of(IEnumerable<SeedScale> all, SeedScale chosen)
    {
        List<SeedScale> scales = [.. all.Where(IsOther).Prepend(chosen).OrderBy(scale => scale.Size)];
        while (scales.Count > 1)
        {
            int closest = 1;
            for (int place = 2; place < scales.Count; place++)
            {
                closest = RatioAt(place) < RatioAt(closest) ? place : closest;
            }

            if (scales.Count <= MostScales && RatioAt(closest) >= SameSize)
            {
                break;
            }

            SeedScale ofPair = IsOther(scales[closest - 1]) ? scales[closest - 1] : scales[closest];
            SeedScale? weakest = scales.Where(scale => scale.IsTight && IsOther(scale)).MinBy(scale => scale.Score);
            SeedScale needless = RatioAt(closest) < SimilarSize ? ofPair : weakest ?? ofPair;
            scales.RemoveAll(scale => ReferenceEquals(scale, needless));
        }

        return new(scales, chosen);

        bool IsOther(SeedScale scale) => !ReferenceEquals(scale, chosen);

        double RatioAt(int place) => (double)scales[place].Size / scales[place - 1].Size;
    }
}
