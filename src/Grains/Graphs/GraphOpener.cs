using System.Text.Json;
using Coterie.Grains.Storage;

namespace Coterie.Grains.Graphs;

internal sealed class GraphOpener(BlockCache cache, IGrainFactory grains)
{
    /// <summary>A view of a leased version, for one user at a time.</summary>
    public async ValueTask<StoredGraph> OpenAsync(Guid content)
    {
        ColumnId id = new(content, Manifest.ColumnName);
        if (cache.Find(id, 0) is not Manifest manifest)
        {
            Block block = (await id.Shard(grains, 0).ReadBlocksAsync(0, 1))[0];
            manifest = JsonSerializer.Deserialize(block[0].Span, StoredJson.Default.Manifest)!;
            cache.Add(id, 0, manifest, 2L * block.Bytes.Length);
        }

        long total = ResidentColumn.SizeOf(manifest.Rows) + ResidentColumn.SizeOf(manifest.Names) + ResidentColumn.SizeOf(manifest.Strengths);
        return new(manifest, column => cache.Open(column, total));
    }
}
