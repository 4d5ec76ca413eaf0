using System.IO.Hashing;
using System.Runtime.InteropServices;
using System.Text;
using Coterie.Contracts.Storage;

namespace Coterie.Engine.Sharding;

/// <summary>
/// Deals a map's shards out to some silos by rendezvous hashing (Thaler and Ravishankar, 1998): a shard goes to the silo that draws
/// the highest lot for it. So all silos agree without a word, and when one comes or goes, only its own share moves.
/// </summary>
internal sealed class ShardOwners
{
    private const int Everybody = -1;

    private readonly int _own;
    private readonly int[] _byBlock;

    /// <param name="own">The address of this silo.</param>
    public ShardOwners(ShardMap map, string[] silos, string own)
    {
        Map = map;
        Silos = silos.Length > 0 ? silos : [own];
        _own = Array.IndexOf(Silos, own);
        _byBlock = new int[map.Column.Firsts.Length];
        Array.Fill(_byBlock, Everybody);
        long[] seeds = Array.ConvertAll(Silos, silo => SeedOf(silo, map.Column.Id));
        for (int shard = 0; shard < map.Starts.Length; shard++)
        {
            int owner = Enumerable.Range(0, seeds.Length).MaxBy(silo => XxHash3.HashToUInt64(MemoryMarshal.AsBytes([shard]), seeds[silo]));
            _byBlock.AsSpan(map.Starts[shard]..map.EndOf(shard)).Fill(owner);
        }
    }

    public ShardMap Map { get; }

    public string[] Silos { get; }

    public bool IsOwn(int block) => _byBlock[block] == _own || _byBlock[block] == Everybody;

    /// <summary>Null for a block of hubs, which every silo keeps.</summary>
    public string? OwnerOf(int block) => _byBlock[block] == Everybody ? null : Silos[_byBlock[block]];

    /// <summary>What follows the @ of an address changes at each start. It is left out, so that a silo gets its share back.</summary>
    private static long SeedOf(string silo, ColumnId column) =>
        (long)XxHash3.HashToUInt64(Encoding.UTF8.GetBytes($"{silo.Split('@')[0]}/{column.Write:N}"));
}
