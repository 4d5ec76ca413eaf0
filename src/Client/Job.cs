using System.Runtime.CompilerServices;

namespace Coterie;

/// <summary>A job in the cluster. It goes on whether or not anybody watches, and its result stays until it is deleted.</summary>
public sealed class Job
{
    private static readonly TimeSpan ProgressInterval = TimeSpan.FromMilliseconds(200);

    private readonly IJobGrain _grain;

    internal Job(IJobGrain grain, JobInfo info) => (_grain, Info) = (grain, info);

    public string Id => Info.Id;

    /// <summary>The job as it was when last heard of.</summary>
    public JobInfo Info { get; private set; }

    public Task<JobInfo> RefreshAsync(CancellationToken cancellation = default) => RefreshAsync(TimeSpan.Zero, cancellation);

    /// <summary>Returns when the job has ended, in whatever state. Cancelling stops the wait and not the job.</summary>
    public async Task<JobInfo> WaitAsync(IProgress<JobProgress>? progress = null, CancellationToken cancellation = default)
    {
        while (!Info.HasEnded)
        {
            await RefreshAsync(progress is null ? TimeSpan.MaxValue : ProgressInterval, cancellation);
            progress?.Report(Info.Progress);
        }

        return Info;
    }

    /// <summary>Stops the job, and deletes all of it but its record. A job that has ended stays as it is.</summary>
    public async Task<JobInfo> CancelAsync(CancellationToken cancellation = default) => Info = await Retry.RunAsync(_grain.CancelAsync, cancellation);

    /// <summary>The whole result in memory. The other reading methods stream it.</summary>
    public async Task<JobResult> GetResultAsync(ResultOptions? options = null, CancellationToken cancellation = default) => new(
        await GetSummaryAsync(options, cancellation),
        await ReadCommunitiesAsync(options, cancellation).ToArrayAsync(cancellation),
        await ReadUnassignedAsync(options, cancellation).ToArrayAsync(cancellation));

    public Task<JobSummary> GetSummaryAsync(ResultOptions? options = null, CancellationToken cancellation = default) =>
        Retry.RunAsync(() => _grain.GetSummaryAsync(options ?? new()), cancellation);

    /// <summary>By falling size, then by first member.</summary>
    public async IAsyncEnumerable<Community> ReadCommunitiesAsync(
        ResultOptions? options = null, [EnumeratorCancellation] CancellationToken cancellation = default)
    {
        await foreach (Community community in JoinAsync(ReadPiecesAsync(options ?? new(), cancellation), cancellation))
        {
            yield return community;
        }
    }

    /// <summary>The vertices that are in no community, in name order.</summary>
    public IAsyncEnumerable<string> ReadUnassignedAsync(ResultOptions? options = null, CancellationToken cancellation = default) =>
        Pages.ReadAsync(start => _grain.ReadUnassignedAsync(options ?? new(), start), cancellation);

    /// <summary>The joins that lead from each level to the next, for the methods that make a dendrogram.</summary>
    public IAsyncEnumerable<DendrogramJoin> ReadDendrogramAsync(CancellationToken cancellation = default) =>
        Pages.ReadAsync(_grain.ReadDendrogramAsync, cancellation);

    internal async Task<JobInfo> RefreshAsync(TimeSpan wait, CancellationToken cancellation) =>
        Info = await Retry.RunAsync(() => _grain.GetAsync(wait), cancellation);

    /// <summary>A community with more members than fit a page comes in several pieces with the same id.</summary>
    internal IAsyncEnumerable<Community> ReadPiecesAsync(ResultOptions options, CancellationToken cancellation) =>
        Pages.ReadAsync(start => _grain.ReadCommunitiesAsync(options, start), cancellation);

    internal static async IAsyncEnumerable<Community> JoinAsync(IAsyncEnumerable<Community> all, [EnumeratorCancellation] CancellationToken cancellation)
    {
        List<Community> pieces = [];
        await foreach (Community piece in all.WithCancellation(cancellation))
        {
            if (pieces.Count > 0 && pieces[0].Id != piece.Id)
            {
                yield return Join(pieces);
                pieces.Clear();
            }

            pieces.Add(piece);
        }

        if (pieces.Count > 0)
        {
            yield return Join(pieces);
        }
    }

    private static Community Join(List<Community> pieces) => pieces.Count == 1 ? pieces[0] : pieces[0] with
    {
        Members = Join(pieces, piece => piece.Members),
        Strengths = Join(pieces, piece => piece.Strengths),
        Central = Join(pieces, piece => piece.Central),
        Centralities = Join(pieces, piece => piece.Centralities),
    };

    private static T[]? Join<T>(List<Community> pieces, Func<Community, IReadOnlyList<T>?> list) =>
        list(pieces[0]) is null ? null : [.. pieces.SelectMany(piece => list(piece) ?? [])];
}
