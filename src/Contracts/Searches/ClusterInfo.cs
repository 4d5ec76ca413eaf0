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
    [property: Id(4)] long AllocatedBytes)
{
    /// <summary>Its share of each graph that is too large for its cache and has lately been searched.</summary>
    [Id(5)]
    public IReadOnlyList<HeldShards> Holds { get => field ?? []; init; }
}

/// <summary>One silo's share of a graph's community shards.</summary>
/// <param name="Shards">The numbers of those that it owns.</param>
/// <param name="Of">How many the graph has.</param>
/// <param name="Vertices">How many vertices its shards have. Hubs are in none, as every silo keeps them.</param>
/// <param name="CachedBytes">How much of its shards and of the hubs is in its cache.</param>
[GenerateSerializer, Immutable, Alias("coterie.held-shards")]
public sealed record HeldShards(
    [property: Id(0)] string Graph,
    [property: Id(1)] IReadOnlyList<int> Shards,
    [property: Id(2)] int Of,
    [property: Id(3)] long Vertices,
    [property: Id(4)] long CachedBytes);

public sealed record ClusterInfo(IReadOnlyList<SiloInfo> Silos);
