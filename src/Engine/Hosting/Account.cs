using Coterie.Contracts.Calls;

namespace Coterie.Engine.Hosting;

/// <summary>One graph's or job's line to the ledger. Its owner uses it only within updates of its record, which keeps the order.</summary>
internal sealed class Account(string name, IPeers peers)
{
    public const string GraphPrefix = "graph/";
    public const string JobPrefix = "job/";

    // A write does not wait for a ledger whose silo has died.
    private static readonly TimeSpan LongestWait = TimeSpan.FromMilliseconds(500);

    private object? _reported;
    private bool _isUpToDate;

    public static string OfGraph(string graph) => GraphPrefix + graph;

    public static string OfJob(string job) => JobPrefix + job;

    /// <summary>Throws if the key may not store so much here. A key without a quota costs no call.</summary>
    public Task ClaimAsync(string? key, long? limit, long bytes)
    {
        if (key is null || limit is null)
        {
            return Task.CompletedTask;
        }

        _isUpToDate = false;
        return peers.Ledger.ClaimAsync(new(name, key, limit.Value, bytes));
    }

    /// <param name="state">Differs from the last whenever something that the ledger shows does.</param>
    public async Task ReportAsync(object? state)
    {
        if (_isUpToDate && Equals(state, _reported))
        {
            return;
        }

        _reported = state;
        _isUpToDate = true;
        Task noting = Retry.Transient.RunAsync(() => peers.Ledger.NoteChangeAsync(name), CancellationToken.None);
        noting.Forget();
        await noting.WaitAsync(LongestWait)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
    }
}
