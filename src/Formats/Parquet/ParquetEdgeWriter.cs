using System.Buffers;
using Coterie.Formats.Graphs;
using Parquet;
using Parquet.Schema;

namespace Coterie.Formats.Parquet;

/// <summary>Writes the columns source, target and, if there are weights, weight.</summary>
internal sealed class ParquetEdgeWriter(IBufferWriter<byte> output, GraphShape shape) : GraphWriter(output, shape)
{
    private const int RowsPerGroup = 1 << 17;
    private const int CharactersPerGroup = 1 << 21;

    private readonly DataField[] _fields =
        [new DataField<string>("source"), new DataField<string>("target"), new DataField<double>("weight")];
    private readonly List<(string Source, string Target, double Weight)> _rows = [];
    private ParquetWriter? _writer;
    private long _characters;

    public override bool ListsVertices => false;

    /// <summary>The rows of a group with their names, and the library's buffers for them.</summary>
    public override long WorkingMemory => Math.Min(Shape.Edges, RowsPerGroup) * 256;

    // The library is asynchronous, but it writes only to memory here, so nothing waits.
    public override void Begin()
    {
        ParquetSchema schema = new(_fields[..(Shape.Weighted ? 3 : 2)]);
        _writer = ParquetWriter.CreateAsync(schema, new OutputStream(Output)).GetAwaiter().GetResult();
    }

    public override void WriteEdge(string source, string target, double weight)
    {
        _rows.Add((source, target, weight));
        _characters += source.Length + target.Length;
        if (_rows.Count == RowsPerGroup || _characters >= CharactersPerGroup)
        {
            WriteGroupAsync().GetAwaiter().GetResult();
        }
    }

    public override void Finish()
    {
        if (_rows.Count > 0)
        {
            WriteGroupAsync().GetAwaiter().GetResult();
        }

        _writer!.DisposeAsync().AsTask().GetAwaiter().GetResult();
    }

    private async Task WriteGroupAsync()
    {
        using ParquetRowGroupWriter group = _writer!.CreateRowGroup();
        await group.WriteAsync(_fields[0], _rows.ConvertAll(row => row.Source));
        await group.WriteAsync(_fields[1], _rows.ConvertAll(row => row.Target));
        if (Shape.Weighted)
        {
            await group.WriteAsync<double>(_fields[2], new ReadOnlyMemory<double>([.. _rows.Select(row => row.Weight)]));
        }

        _rows.Clear();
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
