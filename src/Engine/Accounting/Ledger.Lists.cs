using Coterie.Contracts.Graphs;
using Coterie.Contracts.Options;

namespace Coterie.Engine.Accounting;

/// <summary>Filters and pages the lists in memory, so that a page wakes no graph and no job that has ended.</summary>
public partial class Ledger
{
    private const int CallsAtOnce = 64;

    public async Task<ListPage<GraphInfo>> FindGraphsAsync(GraphFilter filter, KeyInfo caller)
    {
        OptionSet.Validate(filter);
        await _book.CatchUpAsync();
        IEnumerable<GraphInfo> found = _book.Graphs
            .Select(entry => entry.Latest)
            .Where(graph => string.CompareOrdinal(graph.Name, filter.After) > 0 && IsWanted(graph.Name, filter.Name, caller));
        return Cut(found.OrderBy(graph => graph.Name, StringComparer.Ordinal), filter.Limit, graph => graph.Name);
    }

    public async Task<ListPage<JobInfo>> FindJobsAsync(JobFilter filter, KeyInfo caller)
    {
        OptionSet.Validate(filter);
        if (filter.After is { } after && (after.Length != JobEntry.PositionLength || !after.All(char.IsAsciiHexDigitLower)))
        {
            throw new CoterieException(ErrorCodes.InvalidOption, "after must be what the page before has given for the next.");
        }

        await _book.CatchUpAsync();
        JobState? state = filter.State is null ? null : Enum.Parse<JobState>(filter.State, ignoreCase: true);
        DateTimeOffset createdBy = engine.Time.GetUtcNow() - filter.OlderThan ?? DateTimeOffset.MaxValue;
        int direction = filter.NewestFirst ? -1 : 1;
        IEnumerable<JobEntry> found =
            from entry in _book.Jobs
            where filter.After is null || direction * string.CompareOrdinal(entry.Position, filter.After) > 0
            where Matches(entry.Job)
            select entry;
        ListPage<JobEntry> page = Cut(
            filter.NewestFirst
                ? found.OrderByDescending(entry => entry.Position, StringComparer.Ordinal)
                : found.OrderBy(entry => entry.Position, StringComparer.Ordinal),
            filter.Limit,
            entry => entry.Position);

        List<JobInfo?> jobs = [];
        foreach (JobEntry[] some in page.Items.Chunk(CallsAtOnce))
        {
            jobs.AddRange(await Task.WhenAll(some.Select(entry => RefreshAsync(entry.Job))));
        }

        return new([.. jobs.OfType<JobInfo>().Where(Matches)], page.Next);

        bool Matches(JobInfo job) =>
            (state is null || job.State == state)
            && (filter.Owner is null || job.Owner == filter.Owner)
            && (filter.Label is null || (job.Label ?? "") == filter.Label)
            && job.Created <= createdBy
            && IsWanted(job.Graph, filter.Graph, caller);
    }

    private static bool IsWanted(string graph, string? pattern, KeyInfo caller) =>
        caller.Sees(graph) && (pattern is null || GraphName.Matches(pattern, graph));

    /// <summary>One more than the limit is taken, to see whether another page follows.</summary>
    private static ListPage<T> Cut<T>(IOrderedEnumerable<T> sorted, int? limit, Func<T, string> positionOf)
    {
        int most = Math.Min(limit ?? int.MaxValue, int.MaxValue - 1);
        T[] items = [.. sorted.Take(most + 1)];
        return items.Length <= most ? new(items, Next: null) : new(items[..most], positionOf(items[most - 1]));
    }

    /// <summary>Only its owner knows the progress of a job that has not ended.</summary>
    private Task<JobInfo?> RefreshAsync(JobInfo job) =>
        job.HasEnded ? Task.FromResult<JobInfo?>(job) : engine.Peers.Job(job.Id).DescribeAsync();
}
