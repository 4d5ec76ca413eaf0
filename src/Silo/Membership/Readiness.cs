namespace Coterie.Silo.Membership;

/// <summary>
/// Whether a silo should get requests. The store is not asked: while it is away, silos still answer searches from their
/// caches.
/// </summary>
internal sealed class Readiness(ISiloStatusOracle silo, RedisMembership? membership = null)
{
    public bool IsDraining { get; set; }

    /// <summary>Why the silo should get no requests, or null.</summary>
    public string? Obstacle
    {
        get
        {
            if (IsDraining)
            {
                return "The silo is draining.";
            }

            bool isMember = silo.CurrentStatus == SiloStatus.Active && membership?.IsExcluded != true;
            return isMember ? null : "The silo is not an active member of the cluster.";
        }
    }
}
