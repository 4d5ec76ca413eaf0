using Coterie.Grains.Storage;

namespace Coterie.Silo;

internal sealed class Readiness(ISiloStatusOracle silo, Store store)
{
    private static readonly TimeSpan StorePatience = TimeSpan.FromSeconds(2);

    public bool IsDraining { get; set; }

    /// <summary>Why the silo should get no requests, or null.</summary>
    public async Task<string?> FindObstacleAsync()
    {
        if (IsDraining || silo.CurrentStatus != SiloStatus.Active)
        {
            return IsDraining ? "The silo is draining." : "The silo is not an active member of the cluster.";
        }

        try
        {
            await store.ReadAsync(new(GrainId.Create("health", "0"), "probe")).WaitAsync(StorePatience);
            return null;
        }
        catch (Exception error) when (error is CoterieException or TimeoutException)
        {
            return "The store does not answer.";
        }
    }
}
