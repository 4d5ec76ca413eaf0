using System.Collections.Concurrent;
using System.Diagnostics;
using Coterie.Contracts.Storage;
using Coterie.Engine.Budget;
using Coterie.Engine.Storage;

namespace Coterie.Stores.S3;

/// <summary>Keeps the blocks of each write call as one <see cref="ShardObject"/>, and reads them by range.</summary>
public sealed class S3Blocks(S3Bucket bucket) : IDurableBlocks
{
    private const int MostShardsKnown = 8192;
    private const int ReadAttempts = 3;

    // Passing over this much costs less than another request.
    private const int LongestGap = 128 << 10;

    private static readonly TimeSpan Distrust = TimeSpan.FromMinutes(1);

    private readonly ConcurrentDictionary<ShardId, ShardObject[]> _known = [];
    private long _lastDamage;

    public S3Bucket Bucket => bucket;

    public async Task WriteAsync(ShardId shard, int first, Block[] blocks)
    {
        try
        {
            await CreateObjectsAsync(shard, first, blocks);
            if (_lastDamage != 0 && Stopwatch.GetElapsedTime(_lastDamage) < Distrust)
            {
                await DemandStoredAsync(shard, first, blocks);
            }
        }
        catch (CoterieException error) when (error.Code == ErrorCodes.DamagedData)
        {
            throw S3Errors.Unavailable("it returns damaged bytes");
        }
    }

    public async Task<Block[]> ReadAsync(ShardId shard, int[] indexes)
    {
        for (int attempt = 1; ; attempt++)
        {
            try
            {
                return await HeapRoom.RetryAsync(() => ReadOnceAsync(shard, indexes));
            }
            catch (CoterieException error) when (error.Code == ErrorCodes.DamagedData)
            {
                _lastDamage = Stopwatch.GetTimestamp();
                _known.TryRemove(shard, out _);
                if (attempt == ReadAttempts)
                {
                    // This fails if the server damages all that it sends. The object may then be sound, and need no backup.
                    await BucketClaim.ReadAsync(bucket);
                    throw;
                }
            }
        }
    }

    public async Task DeleteAsync(ShardId shard, int count)
    {
        _known.TryRemove(shard, out _);
        await Task.WhenAll((await ListFirstsAsync(shard)).Select(first => bucket.DeleteAsync(ShardObject.KeyOf(shard, first))));
    }

    /// <summary>Reads blocks back, and fails unless they are these.</summary>
    public async Task DemandStoredAsync(ShardId shard, int first, Block[] blocks)
    {
        for (int done = 0; done < blocks.Length;)
        {
            Block[] copies = await ReadAsync(shard, [.. Enumerable.Range(first + done, blocks.Length - done)]);
            bool areSame = copies.Zip(blocks.Skip(done)).All(pair => pair.First.Bytes.Span.SequenceEqual(pair.Second.Bytes.Span));
            if (copies.Length == 0 || !areSame)
            {
                throw S3Errors.Unavailable("it does not return what it was given");
            }

            done += copies.Length;
        }
    }

    /// <summary>The size of every object, with its shard. Whatever else lies among them is passed over.</summary>
    public async IAsyncEnumerable<(ShardId Shard, long Bytes)> ListAsync()
    {
        await foreach ((string key, long bytes) in bucket.ListAsync(ShardObject.Folder))
        {
            if (key.Split('/') is [_, var id, var column, var place, _] && Guid.TryParseExact(id, "N", out Guid write)
                && int.TryParse(place, out int number))
            {
                yield return (new ColumnId(write, column).Shard(number), bytes);
            }
        }
    }

    private static bool AreConsecutive(int[] indexes) => indexes.Index().All(item => item.Item == indexes[0] + item.Index);

    /// <summary>Groups blocks into the ranges that are worth one request each.</summary>
    private static List<List<int>> FindRanges(ShardObject stored, int[] indexes)
    {
        List<List<int>> ranges = [];
        foreach (int index in indexes.Distinct().Order())
        {
            if (ranges.Count == 0 || stored.StartOf(index) - stored.EndOf(ranges[^1][^1]) > LongestGap)
            {
                ranges.Add([]);
            }

            ranges[^1].Add(index);
        }

        return ranges;
    }

    /// <summary>An object is never replaced. One that is there is from a repeat or from a move, and may hold fewer blocks.</summary>
    private async Task CreateObjectsAsync(ShardId shard, int first, Block[] blocks)
    {
        for (int next = first; next < first + blocks.Length;)
        {
            if (await bucket.PutAsync(ShardObject.KeyOf(shard, next), ShardObject.Pack(shard, next, blocks[(next - first)..])))
            {
                return;
            }

            next = (await ReadHeadAsync(shard, next))?.End ?? throw S3Errors.Unavailable("it does not return what it was given");
        }
    }

    private async Task<Block[]> ReadOnceAsync(ShardId shard, int[] indexes)
    {
        // Most reads are of a whole shard that is new here, and those take one request.
        if (indexes[0] == 0 && !_known.ContainsKey(shard) && AreConsecutive(indexes) && await ReadStartAsync(shard, indexes) is { } blocks)
        {
            return blocks;
        }

        return await LocateAsync(shard, indexes[0]) is { } stored ? await ReadRangesAsync(stored, stored.Limit(indexes)) : [];
    }

    /// <summary>The table and the first blocks. Null if they are not there, or if they reach further than was asked for.</summary>
    private async Task<Block[]?> ReadStartAsync(ShardId shard, int[] indexes)
    {
        // A bundle's blocks are four times the usual size.
        int length = ShardObject.LongestHead + Math.Min(indexes.Length * 5 * Block.TargetBytes, IDurableBlocks.BytesPerCall);
        Block[]? blocks = await bucket.GetAsync(ShardObject.KeyOf(shard, 0), 0, length, async (stream, cancellation) =>
        {
            ShardObject stored = Remember(await ShardObject.ReadHeadAsync(shard, 0, stream, cancellation));
            int[] covered = [.. stored.Limit(indexes).TakeWhile(index => stored.EndOf(index) <= length)];
            return covered.Length == 0 ? [] : await stored.ReadBlocksAsync(covered, stream, cancellation);
        });
        return blocks is [] ? null : blocks;
    }

    private async Task<Block[]> ReadRangesAsync(ShardObject stored, int[] indexes)
    {
        List<List<int>> ranges = FindRanges(stored, indexes);
        Block[]?[] replies = await Task.WhenAll(ranges.Select(range => bucket.GetAsync(
            stored.Key,
            stored.StartOf(range[0]),
            stored.EndOf(range[^1]) - stored.StartOf(range[0]),
            (stream, cancellation) => stored.ReadBlocksAsync([.. range], stream, cancellation))));
        if (replies.Contains(null))
        {
            _known.TryRemove(stored.Shard, out _);
            return [];
        }

        Dictionary<int, Block> byIndex = ranges.SelectMany(range => range).Zip(replies.SelectMany(reply => reply!)).ToDictionary();
        return Array.ConvertAll(indexes, index => byIndex[index]);
    }

    /// <summary>Each object of a shard is named for where the one before it ends, unless those blocks are still in Redis.</summary>
    private async Task<ShardObject?> LocateAsync(ShardId shard, int block)
    {
        ShardObject[] known = _known.GetValueOrDefault(shard, []);
        if (Array.Find(known, stored => stored.Holds(block)) is { } found)
        {
            return found;
        }

        int next = known.Where(stored => stored.End <= block).Select(stored => stored.End).DefaultIfEmpty().Max();
        while (await ReadHeadAsync(shard, next) is { } stored)
        {
            if (stored.Holds(block))
            {
                return stored;
            }

            next = stored.End;
        }

        foreach (int first in (await ListFirstsAsync(shard)).Where(first => first <= block).OrderDescending())
        {
            if (await ReadHeadAsync(shard, first) is { } stored && stored.Holds(block))
            {
                return stored;
            }
        }

        return null;
    }

    private Task<ShardObject?> ReadHeadAsync(ShardId shard, int first) => bucket.GetAsync(
        ShardObject.KeyOf(shard, first),
        0,
        ShardObject.LongestHead,
        async (stream, cancellation) => Remember(await ShardObject.ReadHeadAsync(shard, first, stream, cancellation)));

    private async Task<int[]> ListFirstsAsync(ShardId shard)
    {
        string folder = ShardObject.FolderOf(shard);
        return await bucket.ListAsync(folder)
            .Select(found => int.TryParse(found.Key[folder.Length..], out int first) ? first : -1)
            .Where(first => first >= 0)
            .ToArrayAsync();
    }

    private ShardObject Remember(ShardObject stored)
    {
        if (_known.Count >= MostShardsKnown)
        {
            _known.Clear();
        }

        _known.AddOrUpdate(stored.Shard, [stored], (_, others) => [stored, .. others.Where(other => other.First != stored.First)]);
        return stored;
    }
}
