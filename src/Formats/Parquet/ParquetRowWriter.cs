using System.Buffers;
using System.Globalization;
using Coterie.Formats.Tables;
using Parquet;
using Parquet.Schema;

namespace Coterie.Formats.Parquet;

/// <summary>Writes a table as Parquet, a group of rows at a time.</summary>
/// <remarks>The library is asynchronous, but it writes only to memory here, so nothing waits.</remarks>
internal sealed class ParquetRowWriter : IRowWriter
{
    public const long MostMemory = (long)CellsPerGroup * BytesPerCell;

    private const int CellsPerGroup = 3 << 17;
    private const int CharactersPerGroup = 1 << 21;

    // A cell's text, and the library's buffers for it.
    private const int BytesPerCell = 85;

    private readonly TableField[] _fields;
    private readonly DataField[] _stored;
    private readonly List<string?>[] _columns;
    private readonly ParquetWriter _writer;
    private int _column;
    private long _characters;

    /// <param name="hasGaps">Whether a number or a flag may be missing.</param>
    public ParquetRowWriter(IBufferWriter<byte> output, TableField[] fields, bool hasGaps)
    {
        _fields = fields;
        _stored = Array.ConvertAll(fields, field => new DataField(field.Title, TypeOf(field), hasGaps || field.Type == CellType.Text));
        _columns = Array.ConvertAll(fields, _ => new List<string?>());
        _writer = ParquetWriter.CreateAsync(new ParquetSchema(_stored), new OutputStream(output)).GetAwaiter().GetResult();
    }

    /// <summary>A method of its own, so that the library is loaded only for this format.</summary>
    public static IRowWriter Create(IBufferWriter<byte> output, TableField[] fields) => new ParquetRowWriter(output, fields, hasGaps: true);

    public static long WorkingMemory(long rows, int columns) => Math.Min(rows * columns, CellsPerGroup) * BytesPerCell;

    public void Cell(string text)
    {
        _columns[_column].Add(text.Length == 0 ? null : text);
        _characters += _fields[_column].Type == CellType.Text ? text.Length : 0;
        _column++;
    }

    public void EndRow()
    {
        while (_column < _columns.Length)
        {
            Cell("");
        }

        _column = 0;
        if (_columns[0].Count * _columns.Length >= CellsPerGroup || _characters >= CharactersPerGroup)
        {
            WriteGroupAsync().GetAwaiter().GetResult();
        }
    }

    public void Finish()
    {
        if (_columns[0].Count > 0)
        {
            WriteGroupAsync().GetAwaiter().GetResult();
        }

        _writer.DisposeAsync().AsTask().GetAwaiter().GetResult();
    }

    private static Type TypeOf(TableField field) => field.Type switch
    {
        CellType.Count => typeof(long),
        CellType.Number => typeof(double),
        CellType.Flag => typeof(bool),
        _ => typeof(string),
    };

    private static Task WriteAsync<T>(ParquetRowGroupWriter group, DataField field, List<string?> cells)
        where T : struct, IParsable<T>
    {
        IEnumerable<T?> values = cells.Select(cell => cell is null ? null : (T?)T.Parse(cell, CultureInfo.InvariantCulture));
        return field.IsNullable
            ? group.WriteAsync<T>(field, new ReadOnlyMemory<T?>([.. values]))
            : group.WriteAsync<T>(field, new ReadOnlyMemory<T>([.. values.Select(value => value!.Value)]));
    }

    private async Task WriteGroupAsync()
    {
        using ParquetRowGroupWriter group = _writer.CreateRowGroup();
        foreach ((int column, List<string?> cells) in _columns.Index())
        {
            await (_fields[column].Type switch
            {
                CellType.Count => WriteAsync<long>(group, _stored[column], cells),
                CellType.Number => WriteAsync<double>(group, _stored[column], cells),
                CellType.Flag => WriteAsync<bool>(group, _stored[column], cells),
                _ => group.WriteAsync(_stored[column], cells),
            });
            cells.Clear();
        }

        _characters = 0;
    }

    private sealed class OutputStream(IBufferWriter<byte> output) : ForwardStream
    {
        private long _written;

        public override bool CanRead => false;

        public override bool CanWrite => true;

        public override long Position { get => _written; set => throw new NotSupportedException(); }

        public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

        public override void Write(byte[] buffer, int offset, int count)
        {
            output.Write(buffer.AsSpan(offset, count));
            _written += count;
        }
    }
}
