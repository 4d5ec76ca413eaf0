namespace Coterie.Contracts.Calls;

/// <summary>Renews a lease on a version until it is disposed of.</summary>
public sealed class LeaseKeeper : IDisposable
{
    private const int RenewalsPerTerm = 4;

    private readonly ITimer _timer;

    public LeaseKeeper(GraphLease lease, Func<GraphLease, Task> renew, TimeProvider time)
    {
        Lease = lease;
        TimeSpan interval = lease.Term / RenewalsPerTerm;

        // A renewal that fails is made up for by the next.
        _timer = time.CreateTimer(_ => RenewAsync().Forget(), null, interval, interval);

        async Task RenewAsync() => await renew(lease);
    }

    public GraphLease Lease { get; }

    /// <summary>Makes sure that a lease is on this very version, and not on a later one that has taken its number.</summary>
    public static GraphLease Checked(GraphLease lease, GraphInfo version)
    {
        if (lease.Created is { } created && created != version.Created)
        {
            throw new CoterieException(
                ErrorCodes.GraphChanged,
                $"The store has lost version {version.Version} of '{version.Name}', and its number now belongs to another.");
        }

        return lease;
    }

    public void Dispose() => _timer.Dispose();
}
