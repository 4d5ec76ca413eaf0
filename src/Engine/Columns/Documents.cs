using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using Coterie.Algorithms.Collections;
using Coterie.Contracts.Storage;
using Coterie.Engine.Storage;

namespace Coterie.Engine.Columns;

/// <summary>The JSON that says where a write's columns lie. It is the only row of the write's column <see cref="ColumnName"/>.</summary>
internal static class Documents
{
    public const string ColumnName = "manifest";

    public static async Task WriteAsync<T>(IBlockStore blocks, Guid write, T document, JsonTypeInfo<T> shape)
    {
        // The serializer's own buffer is pooled, and the pool would keep one of this size.
        using MemoryStream json = new();
        JsonSerializer.Serialize(json, document, shape);
        await using ColumnWriter writer = new(blocks, new(write, ColumnName));
        await writer.AddBlockAsync(Block.Of(json.GetBuffer().AsSpan(0, (int)json.Length)));
        await writer.FinishAsync();
    }

    public static async ValueTask<T> ReadAsync<T>(IBlockStore blocks, BlockCache cache, Guid write, JsonTypeInfo<T> shape)
        where T : class
    {
        ColumnId id = new(write, ColumnName);
        if (cache.Find(id, 0) is not LoadedDocument<T> loaded)
        {
            loaded = await cache.Loads.GetAsync((id, 0), () => LoadAsync(blocks, id, shape));
            cache.Add(id, 0, loaded, loaded.Bytes);
        }

        return loaded.Document;
    }

    private static async Task<LoadedDocument<T>> LoadAsync<T>(IBlockStore blocks, ColumnId id, JsonTypeInfo<T> shape)
    {
        Block block = (await blocks.ReadBlocksAsync(id.Shard(0), 0, 1))[0];
        return new(JsonSerializer.Deserialize(block[0].Span, shape)!, 2L * block.Bytes.Length);
    }

    private sealed record LoadedDocument<T>(T Document, long Bytes);
}
