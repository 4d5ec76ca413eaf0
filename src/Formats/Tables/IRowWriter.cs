namespace Coterie.Formats.Tables;

/// <summary>Writes a table whose columns were given when it was made, a cell at a time. An empty cell has no value.</summary>
public interface IRowWriter
{
    void Cell(string text);

    void EndRow();

    /// <summary>Writes whatever it has held back.</summary>
    void Finish();
}

public enum CellType
{
    Text,
    Count,
    Number,
    Flag,
}

/// <param name="Type">It matters only to a format that stores types.</param>
public sealed record TableField(string Title, CellType Type = CellType.Text);
