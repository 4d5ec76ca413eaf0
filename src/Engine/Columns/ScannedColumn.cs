using Coterie.Contracts.Storage;
using Coterie.Engine.Storage;

namespace Coterie.Engine.Columns;

/// <summary>Reads runs of consecutive rows straight from the store, and leaves nothing in any cache. It has one user.</summary>
internal sealed class ScannedColumn(Column column, IBlockStore store) : ColumnReader(column)
{
    private readonly Dictionary<int, Block> _blocks = [];
    private (int First, int End, Block Block) _current;

    public override ReadOnlySpan<byte> this[int row]
    {
        get
        {
            if (row < _current.First || row >= _current.End)
            {
                int block = Column.BlockOf(row);
                _current = (Column.Firsts[block], Column.EndOf(block), _blocks[block]);
            }

            return _current.Block[row - _current.First].Span;
        }
    }

    /// <param name="rows">In rising order. All blocks from the first one's to the last one's are read.</param>
    public override ValueTask LoadAsync(ReadOnlySpan<int> rows) =>
        rows.IsEmpty ? default : new(ReadAsync(Column.BlockOf(rows[0]), Column.BlockOf(rows[^1]) + 1));

    public override void Release()
    {
        _blocks.Clear();
        _current = default;
    }

    private async Task ReadAsync(int next, int end)
    {
        await foreach (Block block in store.ScanAsync(Column.Id, next, end))
        {
            _blocks[next++] = block;
        }
    }
}
