namespace Coterie;

/// <param name="Searches">How many searches the silo has answered since it started.</param>
/// <param name="Queued">How many requests wait for a thread.</param>
/// <param name="AllocatedBytes">All the memory that its process has asked for since it started, most of it long freed.</param>
[GenerateSerializer, Immutable, Alias("coterie.silo-info")]
public sealed record SiloInfo(
    [property: Id(0)] string Address,
    [property: Id(1)] long Searches,
    [property: Id(2)] long CacheBytes,
    [property: Id(3)] int Queued,
    [property: Id(4)] long AllocatedBytes);

public sealed record ClusterInfo(IReadOnlyList<SiloInfo> Silos);
