namespace Coterie;

/// <summary>Holds a lease on a version, and renews it until disposed of.</summary>
internal sealed class LeaseKeeper : IDisposable
{
    private const int RenewalsPerTerm = 4;

    private readonly Timer _timer;

    private LeaseKeeper(IGraphGrain graph, GraphLease lease)
    {
        Lease = lease;

        // A renewal that fails is made up for by the next.
        _timer = new(_ => graph.RenewAsync(lease).Ignore(), null, lease.Term / RenewalsPerTerm, lease.Term / RenewalsPerTerm);
    }

    public GraphLease Lease { get; }

    public static async Task<LeaseKeeper> TakeAsync(IGraphGrain graph, GraphInfo info, CancellationToken cancellation) =>
        new(graph, await LeaseOnceAsync(graph, info, cancellation));

    /// <summary>A lease that is not renewed, on this very version and not on a later one that has taken its number.</summary>
    public static async Task<GraphLease> LeaseOnceAsync(IGraphGrain graph, GraphInfo info, CancellationToken cancellation)
    {
        GraphLease lease = await Retry.RunAsync(() => graph.LeaseAsync(info.Id, info.Version), cancellation);
        return lease.Created is null || lease.Created == info.Created
            ? lease
            : throw new CoterieException(
                ErrorCodes.GraphChanged, $"The store has lost version {info.Version} of '{info.Name}', and its number now belongs to another.");
    }

    public void Dispose() => _timer.Dispose();
}
