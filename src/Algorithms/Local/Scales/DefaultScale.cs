namespace Coterie.Algorithms.Local.Scales;

/// <summary>
/// Chooses among the scales that an index gives. The level that a job answers with is the best guess for most vertices, so it takes
/// a clear reason to leave it. docs/benchmarks.md says on which graphs the thresholds were chosen.
/// </summary>
internal static class DefaultScale
{
    /// <summary>The default of <c>--max-size</c>. A broader community is offered, but does not say who belongs with a vertex.</summary>
    public const int MostMembers = 10_000;

    /// <summary>Null if none will do.</summary>
    /// <param name="answer">The seeds' community on the level that a job answers with.</param>
    /// <param name="chain">Their communities, each within the next.</param>
    /// <param name="shared">Those of the chain that hold all seeds, without any being added.</param>
    public static SeedScale? Choose(
        SeedScale answer, List<SeedScale> tight, List<SeedScale> chain, List<SeedScale> shared, int seeds, bool hasStructure)
    {
        SeedScale chosen = shared.Find(finer => IsMeantBySeeds(finer, answer, seeds))
            ?? tight.Where(group => IsNearlyAsClosed(group, answer)).MinBy(group => group.Leak)
            ?? (IsAnotherKindOfGroup(chain[0], answer) ? chain[0] : Climb(answer, chain));
        return WillDo(chosen)
            ? chosen
            : chain.FindLast(finer => finer.Size < chosen.Size && WillDo(finer)) ?? tight.MaxBy(group => group.Score);

        // A partition has communities even where the graph has none, and most of their weight then leaks.
        bool WillDo(SeedScale scale) => scale.Size <= MostMembers && (hasStructure || scale.Leak < 0.5);
    }

    /// <summary>Whether seeds drawn from the answer would all lie in the finer community less than one time in twenty.</summary>
    private static bool IsMeantBySeeds(SeedScale finer, SeedScale answer, int seeds) =>
        Math.Pow((double)finer.Size / answer.Size, seeds - 1) < 0.05;

    /// <summary>A mere part of a community leaks far more than the whole does.</summary>
    private static bool IsNearlyAsClosed(SeedScale group, SeedScale answer) =>
        group.Size <= 0.75 * answer.Size && group.Leak < Math.Min(0.5, 1.25 * answer.Leak);

    /// <summary>Whether it is a clear group that is dozens of times smaller, as a circle of friends is within a region.</summary>
    private static bool IsAnotherKindOfGroup(SeedScale finest, SeedScale answer) =>
        24 * finest.Size <= answer.Size && finest.Leak < 2.0 / 3 && 2 * finest.Model.Tightness > answer.Model.Tightness;

    private static SeedScale Climb(SeedScale answer, List<SeedScale> chain)
    {
        foreach (SeedScale broader in chain.Where(scale => scale.Size > answer.Size))
        {
            double share = broader.Model.Volume / broader.Model.TotalVolume;
            bool isBetterThanWeakOne = !answer.Model.IsClear && broader.Score > answer.Score && share < 0.75;
            bool halvesLeak = 2 * broader.Leak < answer.Leak && broader.Model.Tightness > answer.Model.Tightness && share < 0.25;
            if (!isBetterThanWeakOne && !halvesLeak)
            {
                break;
            }

            answer = broader;
        }

        return answer;
    }
}
