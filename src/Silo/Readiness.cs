using Coterie.Silo.Membership;

namespace Coterie.Silo;

/// <summary>The store has no part in this. All silos share it, and while it is away they still answer searches from their caches.</summary>
internal sealed class Readiness(ISiloStatusOracle silo, RedisMembership? membership = null)
{
    public bool IsDraining { get; set; }

    /// <summary>Why the silo should get no requests, or null.</summary>
    public string? Obstacle =>
        IsDraining ? "The silo is draining."
        : silo.CurrentStatus != SiloStatus.Active || membership?.IsExcluded == true ? "The silo is not an active member of the cluster."
        : null;
}
