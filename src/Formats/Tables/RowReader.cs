using Coterie.Formats.Text;

namespace Coterie.Formats.Tables;

/// <summary>
/// One pass over a table, as rows of cells. Cells may be quoted as in RFC 4180, and lose the blanks around them.
/// Blank rows and empty cells at the end of a row are left out. A separator of <see cref="Blanks"/> means any run of spaces and tabs.
/// </summary>
internal sealed class RowReader(InputFile file, byte separator)
    : TableRow(hasGuards: separator != Blanks && !file.IsTable), IDisposable
{
    public const byte Blanks = (byte)' ';

    private const byte Quote = (byte)'"';

    private readonly LineReader _lines = new(file);
    private readonly List<int> _quotedColumns = [];
    private byte[] _unquoted = new byte[256];
    private int _unquotedLength;
    private int _writtenCells;

    /// <summary>Whether a quote that its line does not close is part of the cell, and does not open one of several lines.</summary>
    public bool QuotesEndWithLine { get; init; }

    /// <summary>
    /// Whether the row starts with <c>#</c> or <c>%</c>. Only the table's reader can tell if that is a comment or a
    /// name.
    /// </summary>
    public bool HasCommentMark { get; private set; }

    /// <summary>Whether a quote stands inside a cell, which hints that the separator is the wrong one.</summary>
    public bool HasStrayQuote { get; private set; }

    public bool Next()
    {
        while (_lines.Next())
        {
            Line = _lines.Number;
            Count = 0;
            HasStrayQuote = false;
            _quotedColumns.Clear();
            ReadOnlySpan<byte> line = _lines.Line;
            HasCommentMark = line[SkipBlanks(line, 0)..] is [(byte)'#' or (byte)'%', ..];
            if (line.Contains(Quote))
            {
                SplitQuoted();
            }
            else
            {
                SplitPlain(_lines.Line);
            }

            _writtenCells = Count;
            DropEmptyCellsAtEnd();
            if (Count > 0)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// As <see cref="TableRow.Count"/>, but in a list split at blanks a lone <c>#</c> ends the row, and NetworkX's braces are
    /// one field.
    /// </summary>
    public override int CountFields()
    {
        for (int column = 2; column < Count && separator == Blanks; column++)
        {
            if (this[column] is [(byte)'#'] or [(byte)'{', ..])
            {
                return this[column][0] == '#' ? column : column + 1;
            }
        }

        return Count;
    }

    /// <summary>Whether the file's author has put the cell in quotes. A binary table has none of its own.</summary>
    public override bool IsQuoted(int column) => !file.IsTable && _quotedColumns.Contains(column);

    /// <summary>As <see cref="TableRow.Count"/>, with the empty cells at the end of the row.</summary>
    public int CountWithEmptyCells() => _writtenCells + (separator != Blanks && _lines.Line.AsSpan().EndsWith(separator) ? 1 : 0);

    public long Integer(int column, long least, long most) =>
        Numbers.TryParseCount(this[column], out long number) && number >= least && number <= most
            ? number
            : throw file.ErrorAt(Line, $"{SafeText.Quote(this[column])} is not a number from {least} to {most}");

    /// <summary>See <see cref="LineReader.TryTakeIntegerPair"/>. It leaves the cells as they were.</summary>
    public bool TryTakeIntegerPair(out int first, out int second) => _lines.TryTakeIntegerPair(separator, out first, out second);

    public void Dispose() => _lines.Dispose();

    private void SplitPlain(ArraySegment<byte> segment)
    {
        Bytes = segment.Array!;
        ReadOnlySpan<byte> line = segment;
        for (int start = SkipBlanks(line, 0); start < line.Length;)
        {
            int end = EndOfCell(line, start);
            AddCell(segment.Offset + start, TrimmedLength(line[start..end]));
            start = SkipBlanks(line, end + 1);
        }
    }

    private void SplitQuoted()
    {
        _unquotedLength = 0;
        for (int start = SkipBlanks(_lines.Line, 0); start < _lines.Line.Count;)
        {
            int cellStart = _unquotedLength;
            int end = _lines.Line[start] == Quote ? ReadQuoted(start + 1) : -1;
            if (end < 0)
            {
                end = EndOfCell(_lines.Line, start);
                _unquotedLength = cellStart;
                HasStrayQuote |= _lines.Line.AsSpan(start..end).Contains(Quote);
                Append(_lines.Line.AsSpan(start, TrimmedLength(_lines.Line.AsSpan(start..end))));
            }
            else
            {
                _quotedColumns.Add(Count);
            }

            AddCell(cellStart, _unquotedLength - cellStart);
            start = SkipBlanks(_lines.Line, end + 1);
        }

        Bytes = _unquoted;
    }

    /// <summary>Returns where the cell ends, or −1 if its quotes are part of its text, as in <c>"Weird Al" Yankovic</c>.</summary>
    private int ReadQuoted(int position)
    {
        long opened = _lines.Number;
        while (true)
        {
            ReadOnlySpan<byte> line = _lines.Line;
            int length = line[position..].IndexOf(Quote);
            Append(length < 0 ? line[position..] : line.Slice(position, length));
            if (length < 0)
            {
                if (HasCommentMark || QuotesEndWithLine)
                {
                    return -1;
                }

                Append("\n"u8);
                position = _lines.Next() ? 0 : throw Unclosed(opened);
                continue;
            }

            position += length + 1;
            if (position < line.Length && line[position] == Quote)
            {
                Append([Quote]);
                position++;
                continue;
            }

            int end = EndOfCell(line, position);
            if (TrimmedLength(line[position..end]) == 0)
            {
                return end;
            }

            return opened == _lines.Number ? -1 : throw Unclosed(opened);
        }
    }

    private InputException Unclosed(long line) => file.ErrorAt(line, "it opens a quote that is not closed");

    private void Append(ReadOnlySpan<byte> bytes)
    {
        if ((long)_unquotedLength + bytes.Length > file.Limits.LineBytes)
        {
            throw file.ErrorAt(Line, $"a quote stays open past the limit --max-line of {file.Limits.LineBytes} bytes", overLimit: true);
        }

        if (_unquotedLength + bytes.Length > _unquoted.Length)
        {
            file.KeepBriefly((long)InputFile.BytesPerByteOfLine * (_unquotedLength + bytes.Length));
            Array.Resize(ref _unquoted, (int)Math.Min(2L * (_unquotedLength + bytes.Length), Array.MaxLength));
        }

        bytes.CopyTo(_unquoted.AsSpan(_unquotedLength));
        _unquotedLength += bytes.Length;
    }

    private int EndOfCell(ReadOnlySpan<byte> line, int position)
    {
        byte mark = separator;
        byte otherMark = separator == Blanks ? (byte)'\t' : separator;
        while (position < line.Length && line[position] != mark && line[position] != otherMark)
        {
            position++;
        }

        return position;
    }

    private int SkipBlanks(ReadOnlySpan<byte> line, int position)
    {
        while (position < line.Length && (line[position] == ' ' || (line[position] == '\t' && separator != '\t')))
        {
            position++;
        }

        return position;
    }

    private static int TrimmedLength(ReadOnlySpan<byte> cell)
    {
        int length = cell.Length;
        while (length > 0 && cell[length - 1] is (byte)' ' or (byte)'\t')
        {
            length--;
        }

        return length;
    }
}
