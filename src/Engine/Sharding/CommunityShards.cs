using System.Collections.Concurrent;

namespace Coterie.Engine.Sharding;

/// <summary>One base's community shards as this silo sees them, while the cluster has the same members. All searches share it.</summary>
internal sealed class CommunityShards(ShardOwners owners, ShardHolder holder, Func<string, IShardHolder> peers, TimeProvider time)
{
    private readonly ConcurrentDictionary<string, PeerLine> _lines = [];

    public ShardOwners Owners => owners;

    public ShardMap Map => owners.Map;

    public ShardHolder Holder => holder;

    public PeerLine LineTo(string silo) =>
        _lines.GetValueOrDefault(silo) ?? _lines.GetOrAdd(silo, new PeerLine(Map.Column.Id.Write, peers(silo), holder, time));

    /// <summary>The address of the silo that should search from a vertex. Null if any will do.</summary>
    public string? OwnerOf(int vertex) => (uint)vertex < Map.Places.Length ? owners.OwnerOf(Map.Locate(vertex).Block) : null;
}
