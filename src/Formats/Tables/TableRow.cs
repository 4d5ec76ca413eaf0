using System.Text;

namespace Coterie.Formats.Tables;

/// <summary>The cells of the row at which a pass over a table stands, in UTF-8. They are good until the pass moves on.</summary>
/// <param name="hasGuards">Whether an apostrophe may stand before a cell, to keep a spreadsheet from running it.</param>
internal abstract class TableRow(bool hasGuards)
{
    private (int Start, int Length)[] _cells = new (int, int)[8];

    /// <summary>The line on which the row starts.</summary>
    public long Line { get; protected set; }

    public int Count { get; protected set; }

    /// <summary>Where the cells lie.</summary>
    protected byte[] Bytes { get; set; } = [];

    /// <summary>Empty beyond the last cell.</summary>
    public ReadOnlySpan<byte> this[int column] => column < Count ? Bytes.AsSpan(_cells[column].Start, _cells[column].Length) : [];

    /// <summary>The cell without the apostrophe that keeps a spreadsheet from running it.</summary>
    public ReadOnlySpan<byte> Name(int column)
    {
        ReadOnlySpan<byte> cell = this[column];
        return cell is [(byte)'\'', ..] && hasGuards && FormulaGuard.IsNeeded(cell[1..]) ? cell[1..] : cell;
    }

    public string Text(int column) => Encoding.UTF8.GetString(Name(column));

    /// <summary>As <see cref="Count"/>, without what only looks like cells.</summary>
    public virtual int CountFields() => Count;

    /// <summary>Whether the file's author has marked the cell as text.</summary>
    public abstract bool IsQuoted(int column);

    public string[] ToArray(int mostCells = int.MaxValue)
    {
        string[] cells = new string[Math.Min(Count, mostCells)];
        for (int column = 0; column < cells.Length; column++)
        {
            cells[column] = Text(column);
        }

        return cells;
    }

    protected void AddCell(int start, int length)
    {
        if (Count == _cells.Length)
        {
            Array.Resize(ref _cells, 2 * Count);
        }

        _cells[Count] = (start, length);
        Count++;
    }

    protected void DropEmptyCellsAtEnd()
    {
        while (Count > 0 && _cells[Count - 1].Length == 0)
        {
            Count--;
        }
    }
}
