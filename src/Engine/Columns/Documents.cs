using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using Coterie.Algorithms.Collections;
using Coterie.Contracts.Storage;
using Coterie.Engine.Storage;

namespace Coterie.Engine.Columns;

/// <summary>
/// The JSON that says where a write's columns lie. It is the only row of the write's column <see cref="ColumnName"/>.
/// A store in memory keeps the object instead, because preparing the JSON takes longer than a whole search on a small file.
/// </summary>
internal static class Documents
{
    public const string ColumnName = "manifest";

    public static async Task WriteAsync<T>(IBlockStore blocks, Guid write, T document, Func<JsonTypeInfo<T>> shape)
        where T : class
    {
        if (blocks is MemoryBlockStore memory)
        {
            memory.KeepObject(new ColumnId(write, ColumnName).Shard(0), document);
            return;
        }

        // The serializer's own buffer is pooled, and the pool would keep one of this size.
        using MemoryStream json = new();
        JsonSerializer.Serialize(json, document, shape());
        await using ColumnWriter writer = new(blocks, new(write, ColumnName));
        await writer.AddBlockAsync(Block.Of(json.GetBuffer().AsSpan(0, (int)json.Length)));
        await writer.FinishAsync();
    }

    public static ValueTask<T> ReadAsync<T>(IBlockStore blocks, BlockCache cache, Guid write, Func<JsonTypeInfo<T>> shape)
        where T : class
    {
        ColumnId id = new(write, ColumnName);
        if (blocks is MemoryBlockStore memory)
        {
            return new((T)memory.GetObject(id.Shard(0)));
        }

        return cache.Find(id, 0) is LoadedDocument<T> known ? new(known.Document) : new(ReadIntoCacheAsync(blocks, cache, id, shape()));
    }

    private static async Task<T> ReadIntoCacheAsync<T>(IBlockStore blocks, BlockCache cache, ColumnId id, JsonTypeInfo<T> shape)
    {
        LoadedDocument<T> loaded = await cache.Loads.GetAsync((id, 0), () => LoadAsync(blocks, id, shape));
        cache.Add(id, 0, loaded, loaded.Bytes);
        return loaded.Document;
    }

    private static async Task<LoadedDocument<T>> LoadAsync<T>(IBlockStore blocks, ColumnId id, JsonTypeInfo<T> shape)
    {
        Block block = (await blocks.ReadBlocksAsync(id.Shard(0), 0, 1))[0];
        return new(JsonSerializer.Deserialize(block[0].Span, shape)!, 2L * block.Bytes.Length);
    }

    private sealed record LoadedDocument<T>(T Document, long Bytes);
}
