using System.Buffers;
using Coterie.Formats.Graphs;
using Coterie.Formats.Tables;

namespace Coterie.Formats.Parquet;

/// <summary>Writes the columns source, target and, if there are weights, weight.</summary>
internal sealed class ParquetEdgeWriter(IBufferWriter<byte> output, GraphShape shape) : GraphWriter(output, shape)
{
    private static readonly TableField[] Columns = [new("source"), new("target"), new("weight", CellType.Number)];

    private ParquetRowWriter? _rows;

    public override bool ListsVertices => false;

    public override long WorkingMemory => ParquetRowWriter.WorkingMemory(Shape.Edges, Columns.Length);

    public override void Begin() => _rows = new(Output, Columns[..(Shape.Weighted ? 3 : 2)], hasGaps: false);

    public override void WriteEdge(string source, string target, double weight)
    {
        _rows!.Cell(source);
        _rows.Cell(target);
        if (Shape.Weighted)
        {
            _rows.Cell(Number(weight));
        }

        _rows.EndRow();
    }

    public override void Finish() => _rows!.Finish();
}
