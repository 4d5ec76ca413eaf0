namespace Coterie.Contracts.Storage;

/// <summary>Asks whether a key may store so much in one graph or job, in place of what it has there now.</summary>
/// <param name="Account">Names the graph or job.</param>
/// <param name="Limit">The key's quota.</param>
[GenerateSerializer, Immutable, Alias("coterie.storage-claim")]
public sealed record StorageClaim(
    [property: Id(0)] string Account, [property: Id(1)] string Key, [property: Id(2)] long Limit, [property: Id(3)] long Bytes);

/// <summary>The stored bytes of a cluster, for its metrics.</summary>
/// <param name="Graphs">The largest, by name.</param>
/// <param name="Jobs">The largest, by id.</param>
[GenerateSerializer, Immutable, Alias("coterie.storage-report")]
public sealed record StorageReport(
    [property: Id(0)] KeyUsage[] Keys, [property: Id(1)] Dictionary<string, long> Graphs, [property: Id(2)] Dictionary<string, long> Jobs);
