using Coterie.Contracts.Storage;
using Coterie.Engine.Columns;
using Coterie.Engine.Graphs;
using Coterie.Engine.Names;
using Coterie.Engine.Storage;

namespace Coterie.Engine.Results;

/// <summary>Writes and opens a result's <see cref="StoredNames"/>.</summary>
internal static class ResultNames
{
    private const string ColumnName = "names";

    /// <param name="intend">Records the write before it begins.</param>
    public static async Task<StoredNames> CopyAsync(
        NameIndex original, IBlockStore blocks, Func<BlockWrite, Task> intend, CancellationToken cancellation)
    {
        Guid write = Guid.NewGuid();
        await intend(new(write, new() { [ColumnName] = original.MostBlocks, [Documents.ColumnName] = 1 }));
        await using NamesWriter names = new(blocks, new(write, ColumnName));
        await original.CopyToAsync(names, blocks, cancellation);
        NameColumn written = await names.FinishAsync();
        await Documents.WriteAsync(blocks, write, written, () => GraphJson.Default.NameColumn);
        return new(write) { Bytes = written.Column.Bytes };
    }

    public static async Task<NameIndex> OpenAsync(this StoredNames stored, IBlockStore blocks, BlockCache cache)
    {
        NameColumn names = await Documents.ReadAsync(blocks, cache, stored.Write, () => GraphJson.Default.NameColumn);
        return new(cache.Open(names.Column, ResidentColumn.SizeOf(names.Column)), names.Firsts);
    }
}
