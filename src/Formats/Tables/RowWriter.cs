using System.Buffers;
using System.Buffers.Text;
using System.Globalization;
using System.Text;

namespace Coterie.Formats.Tables;

/// <summary>Writes rows that <see cref="RowReader"/> reads back unchanged, and that a spreadsheet does not run.</summary>
/// <param name="verbatim">Whether to leave out the apostrophe that keeps a spreadsheet from running a cell.</param>
public sealed class RowWriter(IBufferWriter<byte> output, byte separator, bool verbatim = false) : IRowWriter
{
    private static readonly SearchValues<byte> Special = SearchValues.Create("\",;|\t\r\n"u8);

    private bool _rowIsOpen;

    public void Row(params ReadOnlySpan<string> cells)
    {
        foreach (string cell in cells)
        {
            Cell(cell);
        }

        EndRow();
    }

    /// <summary>Whole numbers need neither quotes nor a guard, which makes this many times faster than a row of text.</summary>
    public void Row(params ReadOnlySpan<int> numbers)
    {
        Span<byte> row = output.GetSpan(numbers.Length * "-2147483648,".Length);
        int length = 0;
        foreach (int number in numbers)
        {
            Utf8Formatter.TryFormat(number, row[length..], out int digits);
            row[length + digits] = separator;
            length += digits + 1;
        }

        row[length - 1] = (byte)'\n';
        output.Advance(length);
    }

    public void Cell(double number) => Cell(number.ToString(CultureInfo.InvariantCulture));

    public void Cell(string text)
    {
        if (_rowIsOpen)
        {
            output.Write([separator]);
        }

        _rowIsOpen = true;
        byte[] bytes = Encoding.UTF8.GetBytes(text);
        string cell = !verbatim && separator != RowReader.Blanks && FormulaGuard.IsNeeded(bytes) ? "'" + text : text;
        Encoding.UTF8.GetBytes(NeedsQuotes(bytes) ? Quote(cell) : cell, output);
    }

    public void EndRow()
    {
        output.Write("\n"u8);
        _rowIsOpen = false;
    }

    /// <summary>It holds nothing back.</summary>
    void IRowWriter.Finish()
    {
    }

    private static string Quote(string cell) => $"\"{cell.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";

    private bool NeedsQuotes(ReadOnlySpan<byte> cell)
    {
        bool mayOpenCommentOrOtherFormat = cell is [(byte)'#' or (byte)'%' or (byte)'{' or (byte)'[' or (byte)'<' or (byte)'*', ..];
        bool hasOuterBlank = cell is [(byte)' ', ..] or [.., (byte)' '];
        return mayOpenCommentOrOtherFormat || hasOuterBlank || cell.ContainsAny(Special) || cell.Contains(separator);
    }
}
