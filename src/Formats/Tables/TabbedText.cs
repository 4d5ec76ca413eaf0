using System.Globalization;
using System.Text;

namespace Coterie.Formats.Tables;

/// <summary>The rows of a binary table as UTF-8, with tabs between the cells, and each cell that is no number in quotes.</summary>
internal sealed class TabbedText
{
    private const int PieceBytes = 64 << 10;
    private const int LongestNumber = 40;

    private byte[] _bytes = new byte[1024];
    private int _length;
    private bool _rowIsOpen;

    public bool IsFull => _length >= PieceBytes;

    /// <summary>A piece for each row.</summary>
    public static IEnumerable<ReadOnlyMemory<byte>> Of(IEnumerable<string[]> rows)
    {
        TabbedText text = new();
        foreach (string[] row in rows)
        {
            text.AddRow(row);
            yield return text.Take();
        }
    }

    public void AddRow(IEnumerable<string> cells)
    {
        foreach (string cell in cells)
        {
            AddText(cell);
        }

        EndRow();
    }

    public void AddText(string cell)
    {
        string escaped = cell.Replace("\"", "\"\"", StringComparison.Ordinal);
        Span<byte> room = OpenCell(checked(Encoding.UTF8.GetByteCount(escaped) + 2));
        room[0] = (byte)'"';
        int length = Encoding.UTF8.GetBytes(escaped, room[1..]);
        room[length + 1] = (byte)'"';
        _length += length + 2;
    }

    /// <summary>Without quotes, so that a row of two integers can be read without being split.</summary>
    public void AddNumber<T>(T number)
        where T : IUtf8SpanFormattable
    {
        number.TryFormat(OpenCell(LongestNumber), out int length, default, CultureInfo.InvariantCulture);
        _length += length;
    }

    public void EndRow()
    {
        MakeRoom(1);
        _bytes[_length] = (byte)'\n';
        _length++;
        _rowIsOpen = false;
    }

    /// <summary>The rows since the last call. They are good until another is added.</summary>
    public ReadOnlyMemory<byte> Take()
    {
        ReadOnlyMemory<byte> rows = _bytes.AsMemory(0, _length);
        _length = 0;
        return rows;
    }

    private Span<byte> OpenCell(int bytes)
    {
        MakeRoom(bytes + 1L);
        if (_rowIsOpen)
        {
            _bytes[_length] = (byte)'\t';
            _length++;
        }

        _rowIsOpen = true;
        return _bytes.AsSpan(_length);
    }

    private void MakeRoom(long bytes)
    {
        if (_length + bytes > _bytes.Length)
        {
            Array.Resize(ref _bytes, checked((int)Math.Max(_length + bytes, Math.Min(2L * _bytes.Length, Array.MaxLength))));
        }
    }
}
