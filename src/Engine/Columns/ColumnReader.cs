namespace Coterie.Engine.Columns;

/// <summary>Await the loading of some rows, then read them until <see cref="Release"/>.</summary>
internal abstract class ColumnReader(Column column)
{
    public Column Column { get; } = column;

    /// <summary>Whether the rows lie in the store as the column's blocks, so that they can be copied a block at a time.</summary>
    public virtual bool IsStored => true;

    public abstract ReadOnlySpan<byte> this[int row] { get; }

    public abstract ValueTask LoadAsync(ReadOnlySpan<int> rows);

    public virtual ValueTask LoadBlockAsync(int block) =>
        LoadAsync([.. Enumerable.Range(Column.Firsts[block], Column.EndOf(block) - Column.Firsts[block])]);

    /// <summary>Lets go of rows that were fetched for this reader alone.</summary>
    public virtual void Release()
    {
    }
}
