using Coterie.Algorithms.Global.Results;
using Coterie.Engine.Jobs.Records;
using Coterie.Engine.Names;

namespace Coterie.Engine.Results;

/// <summary>The part of a result that some options ask for, a page at a time.</summary>
internal sealed class OpenResult(
    JobRecord job,
    Grouping grouping,
    LevelChoice shown,
    Func<int, CommunityList> listCommunities,
    Func<int, Task<LevelContent>> openLevel,
    NameIndex names,
    int? vertex,
    ResultOptions options,
    int namesPerPage)
{
    public JobSummary Summarize()
    {
        LevelSummary[] levels = new LevelSummary[grouping.Figures.Count];
        for (int level = 0; level < levels.Length; level++)
        {
            LevelFigures figures = grouping.Figures[level];
            levels[level] = new((int)figures.Communities, Modularity(figures, job.Result!.Resolution))
            {
                StandardModularity = Modularity(figures, resolution: 1),
            };
        }

        LevelSummary own = levels[shown.Level];
        double seconds = Math.Round(job.TimeRunUntil(job.Finished!.Value).TotalSeconds, 3);
        return new(job.Spec!.Method, job.Spec.Lease.Version, own.Modularity, seconds, shown.Level, levels, job.Result!.Details)
        {
            StandardModularity = own.StandardModularity,
            Excluded = job.Spec.Inputs?.Excluded,
            Side = options.Side,
        };
    }

    /// <summary>
    /// A page starts at a community, in the upper half of the number, and at a position among its members and its
    /// central members. With all levels the communities are counted on from the coarsest, and a page ends with its level.
    /// </summary>
    public async Task<Page<Community>> ReadCommunitiesAsync(long start)
    {
        if (options.MaxCommunities == 0)
        {
            return new([], null);
        }

        int level = shown.IsAll ? grouping.Figures.Count - 1 : shown.Level;
        long levelStart = 0;
        while (HasLevelAfter(level) && start >= levelStart + LengthOf(level))
        {
            levelStart += LengthOf(level);
            level--;
        }

        CommunityPage page = new(await openLevel(level), options, shown.IsAll ? level : null);
        long? next = levelStart + page.Fill(start - levelStart, vertex, namesPerPage);
        next ??= HasLevelAfter(level) ? levelStart + LengthOf(level) : null;
        return new(page.Finish(await names.GetAsync(page.Mentioned)), next);
    }

    public Page<DendrogramJoin> ReadDendrogram(long start)
    {
        IReadOnlyList<Join> joins = (grouping as Dendrogram)?.Joins ?? throw new CoterieException(
            ErrorCodes.InvalidOption, $"The method {job.Spec!.Method} makes no dendrogram; girvan-newman and greedy-modularity do.");
        int first = (int)Math.Clamp(start, 0, joins.Count);
        int end = (int)Math.Min(joins.Count, (long)first + namesPerPage);
        return new([.. joins.Take(first..end).Select(join => new DendrogramJoin(join.First, join.Second))], end < joins.Count ? end : null);
    }

    public async Task<Page<string>> ReadUnassignedAsync(long start)
    {
        int[] all = listCommunities(shown.Level).Unassigned;
        if (vertex is { } only)
        {
            all = Array.BinarySearch(all, only) >= 0 ? [only] : [];
        }

        int count = Math.Min(all.Length, CommunityPage.MostMembers(options));
        int first = (int)Math.Clamp(start, 0, count);
        int end = (int)Math.Min(count, (long)first + namesPerPage);
        return new(await names.GetAsync(all[first..end]), end < count ? end : null);
    }

    private static double? Modularity(LevelFigures figures, double resolution) =>
        double.IsFinite(figures.Modularity(resolution)) ? figures.Modularity(resolution) : null;

    private bool HasLevelAfter(int level) => shown.IsAll && level > 0;

    /// <summary>How far the starts of pages move through a level.</summary>
    private long LengthOf(int level) => grouping.Figures[level].Communities << 32;
}
