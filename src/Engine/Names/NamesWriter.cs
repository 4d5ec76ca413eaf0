using Coterie.Contracts.Storage;
using Coterie.Engine.Columns;
using Coterie.Engine.Storage;

namespace Coterie.Engine.Names;

/// <summary>Names in UTF-8 and in <see cref="NameOrder"/>.</summary>
/// <param name="Firsts">The first name in each block, which is the index to them.</param>
internal sealed record NameColumn(Column Column, byte[][] Firsts);

/// <summary>Writes names that come in name order.</summary>
internal sealed class NamesWriter(IBlockStore blocks, ColumnId id) : IAsyncDisposable
{
    private readonly ColumnWriter _column = new(blocks, id);
    private readonly List<byte[]> _firsts = [];

    /// <summary>
    /// The most memory that writing such names takes. The first of each block is kept, and copied as the manifest is
    /// stored.
    /// </summary>
    public static long MostMemory(long count, long bytes, long longest)
    {
        const int CopiesOfIndex = 8;
        long index = Math.Min(bytes, ColumnWriter.MostBlocks(count, bytes) * longest);
        return ColumnWriter.MostMemory(bytes + (sizeof(int) * count)) + (CopiesOfIndex * index);
    }

    public ValueTask AddAsync(ReadOnlySpan<byte> name)
    {
        if (_column.AtBlockStart)
        {
            _firsts.Add(name.ToArray());
        }

        return _column.AddAsync(name);
    }

    /// <summary>Adds a block of another column of names as it is.</summary>
    public ValueTask AddBlockAsync(Block names)
    {
        _firsts.Add(names[0].ToArray());
        return _column.AddBlockAsync(names);
    }

    public async Task<NameColumn> FinishAsync() => new(await _column.FinishAsync(), [.. _firsts]);

    public ValueTask DisposeAsync() => _column.DisposeAsync();
}
